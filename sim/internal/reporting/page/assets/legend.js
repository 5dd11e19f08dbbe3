// The colour bar, or the list of a palette's bands.

/** A palette with more bands than this is shown as a bar. */
const mostSwatches = 14;

/**
 * @param {Movie} movie
 * @returns {string}
 */
function captionOf({ name, units }) {
  return units ? `${name} (${units})` : name;
}

/**
 * @param {View} view
 * @param {Scale} scale
 */
function drawLegend(view, scale) {
  /** @type {(label: string, colour?: number) => HTMLElement} */
  const swatch = (label, colour) => html("li", {}, html("i", colour ? { style: `background:${cssColour(colour)}` } : {}), label);
  const parts = /** @type {HTMLElement[]} */ ([html("h3", {}, captionOf(view.movie))]);
  const list = html("ul", {});
  if (scale.bands && scale.bands.length <= mostSwatches) {
    for (const band of scale.bands.toSorted((a, b) => a.low - b.low)) list.append(swatch(spellBand(band), band.colour));
  } else if (scale.bands) {
    // The outermost bands often reach far beyond any value.
    const { low, high } = view.extent;
    parts.push(colourBar(scale, low, high));
  } else if (scale.low === scale.high) {
    list.append(swatch(briefly(scale.low), scale.colourOf(scale.low)));
  } else {
    parts.push(colourBar(scale, scale.low, scale.high));
  }
  if (scale.bands && hasUnlisted(view, scale)) list.append(swatch("other", unlisted));
  if (view.extent.gaps) list.append(swatch("undefined"));
  byId("legend").replaceChildren(...parts, ...(list.children.length > 0 ? [list] : []));
}

/**
 * @param {Swatch} band
 * @returns {string}
 */
function spellBand({ low, high }) {
  if (low === high) return briefly(low, 6);
  if (low === -Number.MAX_VALUE) return high === Number.MAX_VALUE ? "any" : `below ${briefly(high, 6)}`;
  return high === Number.MAX_VALUE ? `from ${briefly(low, 6)}` : `${briefly(low, 6)} to ${briefly(high, 6)}`;
}

/**
 * @param {View} view
 * @param {Scale} scale
 * @returns {boolean}
 */
function hasUnlisted(view, scale) {
  if (scale.bands?.some((band) => band.colour === unlisted)) return false;
  return view.frames.some((values) => values.some((v, i) => v === v && v !== values[i - 1] && scale.colourOf(v) === unlisted));
}

/**
 * @param {Scale} scale
 * @param {number} low
 * @param {number} high
 * @returns {HTMLElement}
 */
function colourBar(scale, low, high) {
  const stops = Array.from({ length: 129 }, (_, i) => cssColour(scale.colourOf(low * (1 - i / 128) + high * (i / 128))));
  const labels = ticks(low, high, 5).map(({ value, label }) => html("span", { style: `--at:${100 * share(value, low, high)}%` }, label));
  return html("div", { class: "bar", style: `--stops:${stops.join(",")}`, title: `${exactly(low)} to ${exactly(high)}` }, ...labels);
}
