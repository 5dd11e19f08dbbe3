// From values to colours, as package colour does it. A colour is a pixel of an ImageData.

/**
 * @typedef {{low: number, high: number, gaps: boolean}} Extent
 * The least and the greatest finite value, and whether any is undefined.
 * @typedef {{low: number, high: number, colour: number}} Swatch
 * @typedef {{colourOf: (value: number) => number, ramp?: Uint32Array, bands?: Swatch[], low: number, high: number}} Scale
 */

const unlisted = 0xff969696;

/**
 * @param {string} base64 three bytes for each colour
 * @returns {Uint32Array}
 */
function coloursOf(base64) {
  const rgb = bytesOf(base64);
  return Uint32Array.from({ length: rgb.length / 3 }, (_, i) => 0xff000000 | (rgb[3 * i + 2] << 16) | (rgb[3 * i + 1] << 8) | rgb[3 * i]);
}

/**
 * @param {number} colour
 * @returns {string}
 */
function cssColour(colour) {
  return `rgb(${colour & 255} ${(colour >> 8) & 255} ${(colour >> 16) & 255})`;
}

/**
 * @param {Iterable<Float64Array>} frames
 * @returns {Extent}
 */
function extentOf(frames) {
  let low = Infinity, high = -Infinity, gaps = false;
  for (const values of frames) {
    for (let i = 0; i < values.length; i++) {
      const v = values[i];
      if (v < low && v > -Infinity) low = v;
      if (v > high && v < Infinity) high = v;
      if (v !== v) gaps = true;
    }
  }
  return low <= high ? { low, high, gaps } : { low: 0, high: 0, gaps };
}

/**
 * @param {Uint32Array} ramp
 * @param {number} low
 * @param {number} high
 * @returns {Scale}
 */
function rampScale(ramp, low, high) {
  const colourOf = (/** @type {number} */ v) => ramp[Math.max(0, Math.min(Math.floor(share(v, low, high) * ramp.length), ramp.length - 1))];
  return { colourOf, ramp, low, high };
}

/**
 * @param {Band[]} palette
 * @returns {Scale}
 */
function paletteScale(palette) {
  const bands = palette.map(({ low, high, rgb }) => ({ low, high, colour: coloursOf(rgb)[0] }));
  const colourOf = (/** @type {number} */ value) => {
    const v = Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE));
    for (const band of bands) if (band.low <= v && v < band.high) return band.colour;
    return bands.find((band) => v === band.high)?.colour ?? unlisted;
  };
  return { colourOf, bands, low: Math.min(...bands.map((b) => b.low)), high: Math.max(...bands.map((b) => b.high)) };
}
