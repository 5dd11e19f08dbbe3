// The picture of the cells, its axes and marks, and the cell that the user points at.

const canvas = /** @type {HTMLCanvasElement} */ (byId("grid"));

/**
 * Gives the picture all the room that the window has for its shape.
 * @param {View} view
 */
function layOutGrid(view) {
  const full = document.fullscreenElement !== null;
  const wide = view.aspect > 2.2;
  byId("stage").parentElement?.classList.toggle("wide", wide);
  const figure = byId("figure");
  const level = wide || figure.clientWidth < 520;
  figure.classList.toggle("level", level);
  const sliceRoom = byId("slices").offsetHeight;
  const width = figure.clientWidth - (level ? 54 : 170);
  const height = Math.max(240, innerHeight - sliceRoom - (full ? 190 : 310) - (level ? 60 : 0));
  const fitted = Math.floor(Math.max(40, Math.min(width, height * view.aspect)));
  const tall = Math.round(fitted / view.aspect);
  Object.assign(byId("field").style, { width: `${fitted}px`, height: `${tall}px` });
  figure.style.setProperty("--bar", `${Math.max(140, Math.min(tall * 0.7, 420))}px`);
  canvas.width = view.columns;
  canvas.height = view.rows;
  canvas.classList.toggle("shrunk", view.columns > fitted * devicePixelRatio || view.rows > tall * devicePixelRatio);
  labelAxis(byId("columns"), "left", view, view.columnAxis, fitted / 90);
  labelAxis(byId("rows"), "top", view, view.rowAxis, tall / 60);
}

/**
 * @param {HTMLElement} element
 * @param {"left" | "top"} side
 * @param {View} view
 * @param {number} axis
 * @param {number} count
 */
function labelAxis(element, side, view, axis, count) {
  const { size, stride, times } = view.movie;
  const label = (/** @type {number} */ at, /** @type {string} */ text) => html("span", { style: `${side}:${100 * at}%` }, text);
  if (axis === timeAxis) {
    const end = times[times.length - 1], unit = timeUnit(end);
    element.replaceChildren(...ticks(times[0] / unit.nanoseconds, end / unit.nanoseconds, Math.max(count, 2)).map((tick, i) =>
      label((indexAt(times, Math.round(tick.value * unit.nanoseconds)) + 0.5) / times.length, i > 0 ? tick.label : `${tick.label} ${unit.name}`)));
    return;
  }
  const whole = ticks(0, size[axis] - 1, Math.max(count, 2)).filter((tick) => Number.isInteger(tick.value));
  element.replaceChildren(...whole.map((tick) => label((tick.value + 0.5) / (view.shape[axis] * stride[axis]), tick.label)));
}

/**
 * Undefined cells stay clear, and show the hatching behind the canvas.
 * @param {Float64Array} values
 * @param {Scale} scale
 */
function paintGrid(values, scale) {
  const image = new ImageData(canvas.width, canvas.height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let i = 0; i < values.length; i++) {
    const v = values[i];
    if (v === v) pixels[i] = i > 0 && v === values[i - 1] ? pixels[i - 1] : scale.colourOf(v);
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/**
 * Outlines the cells that have curves, and the one that is pointed at.
 * @param {View} view
 * @param {number} frame
 * @param {Series[]} series
 * @param {?Spot} spot
 */
function markGrid(view, frame, series, spot) {
  const { stride } = view.movie;
  /** @type {(from: Spot, to: Spot, style: string) => HTMLElement} */
  const box = (from, to, style) => html("div", {
    style: `left:${(50 * (from.column + to.column + 1)) / view.columns}%;width:${(100 * (to.column - from.column + 1)) / view.columns}%;` +
      `top:${(50 * (from.row + to.row + 1)) / view.rows}%;height:${(100 * (to.row - from.row + 1)) / view.rows}%;${style}`,
  });
  /** @type {(cell: number[]) => Spot} */
  const spotOf = (cell) => ({
    row: view.overTime ? frame : Math.floor(cell[view.rowAxis] / stride[view.rowAxis]),
    column: Math.floor(cell[view.columnAxis] / stride[view.columnAxis]),
  });
  const marks = series
    .filter(({ low, high }) => view.hiddenAxes.every((axis) => view.nearest(low)[axis] <= view.through[axis] && view.through[axis] <= high[axis]))
    .map(({ low, high, style }) => box(spotOf(low), spotOf(high), style));
  if (view.overTime) marks.push(fill(box({ row: frame, column: 0 }, { row: frame, column: view.columns - 1 }, "height:0"), { class: "now" }, []));
  if (spot) marks.push(box(spot, spot, ""));
  byId("marks").replaceChildren(...marks);
}

/**
 * Tells the value of the cell that is pointed at: briefly beside it, and in full below the grid.
 * @param {View} view
 * @param {number} frame
 * @param {?Spot} spot
 */
function tellValue(view, frame, spot) {
  const tip = byId("tip");
  tip.hidden = !spot;
  if (!spot) {
    byId("readout").replaceChildren();
    return;
  }
  const { name, units, frames, times } = view.movie;
  const at = view.overTime ? spot.row : frame;
  const cell = view.cellAt(spot);
  const value = view.frames[at][view.indexOf(cell)];
  const defined = !Number.isNaN(value);
  const suffix = defined && units ? ` ${units}` : "";
  const sign = !defined ? "is" : frames[at].exponent === undefined ? "=" : "≈";
  const when = view.overTime ? ` at ${spellTime(times[at])}` : "";
  byId("readout").replaceChildren(`${name} of `, html("b", { id: "cell" }, spellCell(cell)), `${when} ${sign} `, html("b", { id: "value" }, exactly(value)), suffix);
  tip.textContent = briefly(value) + suffix;
  const x = (spot.column + 0.5) / view.columns, y = (spot.row + 0.5) / view.rows;
  Object.assign(tip.style, { left: `${100 * x}%`, top: `${100 * y}%`, translate: `${x > 0.6 ? "calc(-100% - 12px)" : "12px"} calc(-100% - 8px)` });
}

/**
 * Follows the pointer and the arrow keys over the grid.
 * @param {(spot: ?Spot) => void} point
 * @param {(spot: Spot) => void} choose
 */
function watchGrid(point, choose) {
  let spot = { row: 0, column: 0 };
  /** @type {(row: number, column: number) => void} */
  const moveTo = (row, column) => {
    spot = { row: Math.max(0, Math.min(Math.floor(row), canvas.height - 1)), column: Math.max(0, Math.min(Math.floor(column), canvas.width - 1)) };
    point(spot);
  };
  /** @type {(event: MouseEvent) => void} */
  const follow = ({ clientX, clientY }) => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    moveTo(((clientY - top) / height) * canvas.height, ((clientX - left) / width) * canvas.width);
  };
  canvas.onpointermove = follow;
  // A click does not take the focus, so the arrow keys go on stepping through time.
  canvas.onmousedown = (event) => event.preventDefault();
  canvas.onclick = (event) => {
    follow(event);
    choose(spot);
  };
  canvas.onpointerleave = canvas.onblur = () => point(null);
  canvas.onfocus = () => moveTo(canvas.height / 2, canvas.width / 2);
  canvas.onkeydown = (event) => {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Enter: [0, 0] }[event.key];
    if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const step = event.shiftKey ? 10 : 1;
    moveTo(spot.row + step * move[0], spot.column + step * move[1]);
    if (event.key === "Enter") choose(spot);
  };
}
