// The data of the page, as stored.go and pack.go write it. Times are in nanoseconds.

/**
 * @typedef {{data: string, follows?: boolean, exponent?: number}} PackedFrame
 * @typedef {{space: string, name: string, units: string, size: number[], stride: number[], step: number, times: number[], frames: PackedFrame[]}} Movie
 * @typedef {{name: string, movie: number, low: number[], high: number[], points: string, stretch: number}} Probe
 * @typedef {{low: number, high: number, rgb: string}} Band
 * @typedef {{movies: Movie[], curves: Probe[], ramps: {name: string, rgb: string}[], ramp: string, palette: ?Band[], banded: boolean, range: ?number[]}} Run
 */

/**
 * @param {string} base64
 * @returns {Uint8Array<ArrayBuffer>}
 */
function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/**
 * @param {string} base64
 * @returns {Promise<Uint8Array>}
 */
async function inflate(base64) {
  const inflater = new DecompressionStream("deflate-raw");
  const writer = inflater.writable.getWriter();
  writer.write(bytesOf(base64));
  writer.close();
  return new Uint8Array(await new Response(inflater.readable).arrayBuffer());
}

/**
 * @param {Uint8Array} planes
 * @param {Float64Array | undefined} before
 * @returns {Float64Array}
 */
function exactFrame(planes, before) {
  const n = planes.length / 8;
  const values = before ? before.slice() : new Float64Array(n);
  const bytes = new Uint8Array(values.buffer);
  for (let plane = 0; plane < 8; plane++) {
    for (let i = 0; i < n; i++) bytes[8 * i + plane] ^= planes[plane * n + i];
  }
  return values;
}

/**
 * @param {Uint8Array} planes
 * @param {number} exponent
 * @returns {Float64Array}
 */
function roundedFrame(planes, exponent) {
  const n = planes.length / 4;
  const values = new Float64Array(n);
  const power = Number(`1e${Math.abs(exponent)}`);
  let units = 0;
  for (let i = 0; i < n; i++) {
    const word = planes[i] | (planes[n + i] << 8) | (planes[2 * n + i] << 16) | (planes[3 * n + i] << 24);
    if (word !== 0) units += ((word - 1) >>> 1) ^ -((word - 1) & 1);
    values[i] = word === 0 ? NaN : exponent < 0 ? units / power : units * power;
  }
  return values;
}

/**
 * @param {Movie} movie
 * @returns {Promise<Float64Array[]>}
 */
async function unpack(movie) {
  /** @type {Float64Array[]} */
  const frames = [];
  for (const { data, follows, exponent } of movie.frames) {
    const planes = await inflate(data);
    frames.push(exponent === undefined ? exactFrame(planes, follows ? frames.at(-1) : undefined) : roundedFrame(planes, exponent));
  }
  return frames;
}

/**
 * The index of the last of some rising times that is not after a time, or 0.
 * @param {ArrayLike<number>} times
 * @param {number} time
 * @returns {number}
 */
function indexAt(times, time) {
  let low = 0;
  for (let high = times.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * Says what the page holds of a movie, and what it left out.
 * @param {Movie} movie
 * @returns {string}
 */
function describe({ times, frames, step, stride, size }) {
  const interval = times[2] - times[1];
  const notes = times.length > 3 ? [`${interval > step ? "Thinned in time to " : ""}${times.length} frames, ${spellTime(interval)} apart.`] : [];
  if (stride.some((s) => s > 1)) {
    const kept = size.map((n, axis) => Math.ceil(n / stride[axis]));
    notes.push(`Thinned in space to ${kept.join(" × ")} of the ${size.join(" × ")} cells.`);
  }
  const rounded = frames.flatMap((frame) => frame.exponent ?? []);
  if (rounded.length > 0) {
    notes.push(`Values marked ≈ are rounded to fit, to ${briefly(10 ** Math.max(...rounded))} or finer; the last frame is exact.`);
  } else {
    notes.push("Values are exact.");
  }
  return notes.join(" ");
}
