// Numbers and times as people read them.

/**
 * The shortest text that reads back as the value.
 * @param {number} value
 * @returns {string}
 */
function exactly(value) {
  return Number.isNaN(value) ? "undefined" : String(value);
}

/**
 * @param {number} value
 * @param {number} [digits]
 * @returns {string}
 */
function briefly(value, digits = 4) {
  if (!Number.isFinite(value)) return exactly(value);
  const size = Math.abs(value);
  if (size >= 1e6 || (size > 0 && size < 1e-4)) {
    return Number(value.toPrecision(digits)).toExponential().replace("e+", "e").replace(/^-/, "−");
  }
  const whole = Math.floor(Math.log10(Math.max(size, 1))) + 1;
  return String(Number(value.toPrecision(Math.max(digits, whole)))).replace(/^-/, "−");
}

/**
 * Round values from low to high, about so many of them.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 * @returns {{value: number, label: string}[]}
 */
function ticks(low, high, count) {
  const rough = high / count - low / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((m) => m * power * 1.4 >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  if (!(step > 0) || !Number.isSafeInteger(first)) return [{ value: low, label: briefly(low) }];
  const all = [];
  for (let i = 0; i <= 2 * count && first + i <= high / step + 1e-9; i++) {
    const value = (first + i) * step;
    all.push({ value, label: briefly(value, 14) });
  }
  return all;
}

/**
 * How far a value is from low to high. The halves keep the difference from overflowing.
 * @param {number} value
 * @param {number} low
 * @param {number} high
 * @returns {number}
 */
function share(value, low, high) {
  if (!(high > low)) return value > high ? 1 : 0;
  return (value / 2 - low / 2) / (high / 2 - low / 2);
}

/** @typedef {{name: string, nanoseconds: number}} TimeUnit */

/**
 * The unit that suits a run of some length.
 * @param {number} nanoseconds
 * @returns {TimeUnit}
 */
function timeUnit(nanoseconds) {
  if (nanoseconds >= 5e9) return { name: "s", nanoseconds: 1e9 };
  if (nanoseconds >= 1e6 || nanoseconds === 0) return { name: "ms", nanoseconds: 1e6 };
  return { name: "µs", nanoseconds: 1e3 };
}

/**
 * @param {number} nanoseconds
 * @param {TimeUnit} [unit]
 * @returns {string}
 */
function spellTime(nanoseconds, unit = timeUnit(nanoseconds)) {
  return `${nanoseconds / unit.nanoseconds} ${unit.name}`;
}

/**
 * @param {number[]} cell
 * @returns {string}
 */
function spellCell(cell) {
  return `(${cell.join(", ")})`;
}
