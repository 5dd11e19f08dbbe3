// The two axes of a movie that are on the screen. A line of cells has time as its other axis.

/** @typedef {{row: number, column: number}} Spot A pixel of the view. */

const timeAxis = -1;

class View {
  /**
   * @param {Movie} movie
   * @param {Float64Array[]} frames
   * @param {View} [before] a view whose slice this one keeps, if it is of the same space
   */
  constructor(movie, frames, before) {
    /** @type {Movie} */
    this.movie = movie;
    this.frames = frames;
    this.extent = extentOf(frames);
    this.mean = meanSeries(this);
    this.shape = movie.size.map((n, axis) => Math.ceil(n / movie.stride[axis]));
    this.steps = this.shape.map((_, axis) => this.shape.slice(axis + 1).reduce((a, b) => a * b, 1));
    /** The axes that have more than one cell. */
    this.axes = movie.size.flatMap((n, axis) => (n > 1 ? [axis] : []));
    const same = before?.movie.space === movie.space ? before : undefined;
    /** @type {number} */
    this.rowAxis = same?.rowAxis ?? (this.axes.length > 1 ? this.axes[0] : timeAxis);
    /** @type {number} */
    this.columnAxis = same?.columnAxis ?? this.axes[1] ?? this.axes[0] ?? 0;
    /** @type {number[]} A cell of the slice. */
    this.through = this.nearest(same?.through ?? movie.size.map(() => 0));
  }

  get overTime() { return this.rowAxis === timeAxis; }
  get rows() { return this.overTime ? this.frames.length : this.shape[this.rowAxis]; }
  get columns() { return this.shape[this.columnAxis]; }
  get hiddenAxes() { return this.axes.filter((axis) => axis !== this.rowAxis && axis !== this.columnAxis); }

  /** Width over height: that of square cells, unless the grid would be a sliver. */
  get aspect() {
    const { size } = this.movie;
    return this.overTime ? 1.4 : Math.max(1 / 6, Math.min(size[this.columnAxis] / size[this.rowAxis], 10));
  }

  /**
   * The cell that stands for another in a thinned movie.
   * @param {number[]} cell
   * @returns {number[]}
   */
  nearest(cell) {
    return cell.map((i, axis) => i - (i % this.movie.stride[axis]));
  }

  /**
   * @param {number[]} cell
   * @returns {number} its index in a frame
   */
  indexOf(cell) {
    return cell.reduce((sum, i, axis) => sum + Math.floor(i / this.movie.stride[axis]) * this.steps[axis], 0);
  }

  /**
   * @param {Spot} spot
   * @returns {number[]}
   */
  cellAt({ row, column }) {
    const { stride } = this.movie;
    return this.through.map((i, axis) => (axis === this.rowAxis ? row * stride[axis] : axis === this.columnAxis ? column * stride[axis] : i));
  }

  /**
   * The values on the screen, row by row.
   * @param {number} frame
   * @returns {Float64Array}
   */
  slice(frame) {
    if (this.axes.length === 2) return this.frames[frame];
    const { rows, columns, overTime } = this;
    const values = new Float64Array(rows * columns);
    const origin = this.indexOf(this.cellAt({ row: 0, column: 0 }));
    const down = overTime ? 0 : this.steps[this.rowAxis], across = this.steps[this.columnAxis];
    for (let row = 0; row < rows; row++) {
      const source = this.frames[overTime ? row : frame];
      for (let column = 0; column < columns; column++) values[row * columns + column] = source[origin + row * down + column * across];
    }
    return values;
  }

  /** @returns {Generator<Float64Array>} the slice in every frame */
  *slices() {
    for (const frame of this.frames.keys()) yield this.slice(frame);
  }
}

/**
 * Offers the choice of plane and slice, if the space has more than two axes.
 * @param {View} view
 * @param {() => void} turned called after a change of plane
 * @param {() => void} moved called after a change of slice
 */
function offerSlices(view, turned, moved) {
  const { size, stride } = view.movie;
  const planes = view.axes.flatMap((a) => view.axes.filter((b) => b > a).map((b) => [`${a},${b}`, `axes ${a} and ${b}`]));
  const menu = html("select", { id: "plane" });
  const sliders = html("span", { class: "choices" });
  const offerSliders = () => sliders.replaceChildren(...view.hiddenAxes.map((axis) => {
    const slider = html("input", { id: `slice-${axis}`, type: "range", max: size[axis] - 1, step: stride[axis], value: view.through[axis] });
    const shown = html("output", {}, String(view.through[axis]));
    slider.oninput = () => {
      view.through[axis] = slider.valueAsNumber;
      shown.value = slider.value;
      moved();
    };
    return html("label", {}, `Slice of axis ${axis}`, slider, shown);
  }));
  offer(menu, planes, `${view.rowAxis},${view.columnAxis}`, (plane) => {
    [view.rowAxis, view.columnAxis] = plane.split(",").map(Number);
    offerSliders();
    turned();
  });
  offerSliders();
  byId("slices").hidden = view.axes.length <= 2;
  byId("slices").replaceChildren(html("label", {}, "Plane", menu), sliders);
}
