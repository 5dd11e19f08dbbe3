// The curves of the probes and of the chosen cells.

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {number[]} low the first of its cells
 * @property {number[]} high the last
 * @property {ArrayLike<number>} times
 * @property {Float64Array} values
 * @property {boolean} held whether a value stays until the next, as a probe's does
 * @property {string} style sets its colour
 */

const seriesColours = 6;
const margin = { left: 52, right: 20, top: 10, bottom: 40 };

/**
 * @param {Probe} probe
 * @param {number} colour
 * @returns {Series}
 */
function probeSeries({ name, low, high, points }, colour) {
  const pairs = new Float64Array(bytesOf(points).buffer);
  const times = pairs.filter((_, i) => i % 2 === 0), values = pairs.filter((_, i) => i % 2 === 1);
  return { name: `probe ${name}`, low, high, times, values, held: true, style: seriesStyle(colour) };
}

/**
 * @param {View} view
 * @param {number[]} chosen
 * @param {number} colour
 * @returns {Series}
 */
function cellSeries(view, chosen, colour) {
  const cell = view.nearest(chosen), index = view.indexOf(cell);
  const values = Float64Array.from(view.frames, (frame) => frame[index]);
  return { name: spellCell(cell), low: cell, high: cell, times: view.movie.times, values, held: false, style: seriesStyle(colour) };
}

/**
 * The mean of the defined cells, which the chart shows until it has another curve.
 * @param {View} view
 * @returns {Series}
 */
function meanSeries({ movie, frames }) {
  const values = Float64Array.from(frames, (frame) => {
    let sum = 0, count = 0;
    for (let i = 0; i < frame.length; i++) {
      if (frame[i] === frame[i]) {
        sum += frame[i];
        count++;
      }
    }
    return sum / count;
  });
  return { name: "mean of the cells", low: [], high: [], times: movie.times, values, held: false, style: "--series:var(--quiet)" };
}

/**
 * @param {number} colour
 * @returns {string}
 */
function seriesStyle(colour) {
  return `--series:var(--series-${colour % seriesColours})`;
}

class Chart {
  /** @param {(time: number) => void} seek */
  constructor(seek) {
    this.element = byId("chart");
    /** @type {Series[]} */
    this.series = [];
    this.end = 0;
    this.span = 1;
    this.now = svg("line", { class: "now" });
    this.element.onpointerdown = this.element.onpointermove = ({ buttons, clientX }) => {
      if (buttons === 1) seek(((clientX - this.element.getBoundingClientRect().left - margin.left) / this.span) * this.end);
    };
  }

  /** @param {number} time */
  x(time) {
    return margin.left + this.span * share(time, 0, this.end);
  }

  /**
   * @param {View} view
   * @param {Series[]} series
   */
  draw(view, series) {
    const { times } = view.movie;
    this.series = series;
    this.end = times[times.length - 1];
    byId("curves-title").textContent = `${captionOf(view.movie)} over time`;
    byId("keys").replaceChildren(...series.map(({ name, style }) => html("li", { style }, `${name} `, html("b", {}))));
    const { width, height } = this.element.getBoundingClientRect();
    const bottom = height - margin.bottom;
    this.span = width - margin.left - margin.right;
    let { low, high } = extentOf(series.map((s) => s.values));
    if (low === high) [low, high] = [low - (Math.abs(low) / 8 || 1), high + (Math.abs(high) / 8 || 1)];
    const y = (/** @type {number} */ v) => bottom - (bottom - margin.top) * (0.03 + 0.94 * share(v, low, high));
    const unit = timeUnit(this.end), middle = margin.left + this.span / 2;
    this.element.replaceChildren(
      ...ticks(low, high, Math.max(3, height / 60)).flatMap(({ value, label }) => [
        svg("line", { x1: margin.left, x2: margin.left + this.span, y1: y(value), y2: y(value) }),
        svg("text", { x: margin.left - 7, y: y(value) + 4, "text-anchor": "end" }, label),
      ]),
      ...ticks(0, this.end / unit.nanoseconds, Math.max(2, this.span / 80)).map(({ value, label }) =>
        svg("text", { x: this.x(value * unit.nanoseconds), y: bottom + 17, "text-anchor": "middle" }, label)),
      svg("text", { x: middle, y: bottom + 35, "text-anchor": "middle" }, `time (${unit.name})`),
      fill(this.now, { y1: margin.top, y2: bottom }, []),
      ...series.map((s) => svg("path", { d: this.path(s, y), style: s.style })),
    );
  }

  /**
   * A curve breaks where its value is undefined.
   * @param {Series} series
   * @param {(value: number) => number} y
   * @returns {string}
   */
  path({ times, values, held }, y) {
    let path = "", drawing = false;
    values.forEach((value, i) => {
      const x = this.x(times[i]).toFixed(1), finite = Number.isFinite(value);
      if (drawing && held) path += `H${x}`;
      if (finite) path += `${drawing ? "L" : "M"}${x} ${y(value).toFixed(1)}${drawing ? "" : "h0"}`;
      drawing = finite;
    });
    return drawing && held ? `${path}H${this.x(this.end)}` : path;
  }

  /** @param {number} time */
  showTime(time) {
    fill(this.now, { x1: this.x(time), x2: this.x(time) }, []);
    byId("keys").querySelectorAll("b").forEach((key, i) => {
      const { times, values } = this.series[i];
      key.textContent = briefly(values[indexAt(times, time)]);
    });
  }
}
