// What is on show, and the menus that change it.

class Viewer {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    /** @type {View | undefined} */
    this.view = undefined;
    /** @type {?Spot} The pixel that is pointed at. */
    this.spot = null;
    /** @type {Map<number, number[]>} The cells that have curves, by colour. */
    this.chosen = new Map();
    /** @type {Series[]} */
    this.series = [];
    /** @type {?Scale} Null where each frame has its own. */
    this.scale = null;
    /** The menus' choices for each movie. */
    this.looks = run.movies.map((_, i) => ({
      colours: i === 0 && run.banded ? "palette" : run.ramp,
      range: i === 0 && run.range ? "given" : "run",
    }));
    this.index = 0;
    this.player = new Player(() => this.drawFrame());
    this.chart = new Chart((time) => this.player.stopAt(indexAt(this.player.times, time)));
    watchGrid((spot) => this.point(spot), (spot) => this.choose(spot));
    addEventListener("resize", () => this.layOut());
    addEventListener("fullscreenchange", () => this.layOut());
    addEventListener("keydown", (event) => this.press(event));
    const spaces = new Set(run.movies.map((movie) => movie.space));
    const names = run.movies.map((movie, i) => [String(i), spaces.size > 1 ? `${movie.space}: ${movie.name}` : movie.name]);
    offer(byId("quantity"), names, "0", (index) => this.open(Number(index)));
    byId("quantity").parentElement?.toggleAttribute("hidden", names.length < 2);
  }

  /** @param {number} index of a movie */
  async open(index) {
    const movie = this.run.movies[index];
    document.body.ariaBusy = "true";
    byId("notes").textContent = "Unpacking…";
    this.wanted = index;
    const frames = await unpack(movie);
    if (this.wanted !== index) return;
    this.series = [];
    if (this.view?.movie.space !== movie.space) this.chosen.clear();
    const view = new View(movie, frames, this.view);
    [this.view, this.index, this.spot] = [view, index, null];
    byId("subtitle").textContent = `${movie.space} · ${movie.size.join(" × ")} cells`;
    byId("notes").textContent = describe(movie);
    this.player.load(movie.times);
    this.offerLooks(view);
    offerSlices(view, () => this.layOut(), () => this.recolour());
    this.layOut();
    document.body.ariaBusy = "false";
  }

  /** @param {View} view */
  offerLooks(view) {
    const { ramps, palette, range } = this.run;
    const look = this.looks[this.index];
    const colours = [...(palette ? ["palette"] : []), ...ramps.map((ramp) => ramp.name)];
    offer(byId("colours"), colours.map((name) => [name, name]), look.colours, (name) => {
      look.colours = name;
      this.recolour();
    });
    const ranges = [["run", "whole run"]];
    if (view.axes.length > 2) ranges.push(["slice", "this slice"]);
    if (!view.overTime) ranges.push(["frame", "each frame"]);
    if (range && this.index === 0) ranges.push(["given", `${briefly(range[0])} to ${briefly(range[1])}`]);
    offer(byId("range"), ranges, look.range, (name) => {
      look.range = name;
      this.recolour();
    });
  }

  layOut() {
    if (!this.view) return;
    this.spot = null;
    layOutGrid(this.view);
    this.recolour();
    // Last, because the chart takes the height that the grid and its legend leave.
    this.drawCurves();
  }

  /**
   * @param {{low: number, high: number}} extent
   * @returns {Scale}
   */
  rampOver({ low, high }) {
    const ramp = this.run.ramps.find(({ name }) => name === this.looks[this.index].colours) ?? this.run.ramps[0];
    return rampScale(coloursOf(ramp.rgb), low, high);
  }

  recolour() {
    const { view, run } = this;
    if (!view) return;
    const { colours, range } = this.looks[this.index];
    byId("range").toggleAttribute("disabled", colours === "palette");
    if (colours === "palette" && run.palette) this.scale = paletteScale(run.palette);
    else if (range === "given" && run.range) this.scale = this.rampOver({ low: run.range[0], high: run.range[1] });
    else if (range === "frame") this.scale = null;
    else this.scale = this.rampOver(range === "slice" ? extentOf(view.slices()) : view.extent);
    if (this.scale) drawLegend(view, this.scale);
    this.drawFrame();
  }

  drawFrame() {
    if (!this.view) return;
    const values = this.view.slice(this.player.frame);
    const scale = this.scale ?? this.rampOver(extentOf([values]));
    if (!this.scale) drawLegend(this.view, scale);
    paintGrid(values, scale);
    this.chart.showTime(this.player.time);
    this.point(this.spot);
  }

  drawCurves() {
    const { view } = this;
    if (!view) return;
    const probes = this.run.curves.filter((probe) => probe.movie === this.index);
    this.series = [...probes.map(probeSeries), ...[...this.chosen].map(([colour, cell]) => cellSeries(view, cell, colour))];
    const stretch = Math.max(0, ...probes.map((probe) => probe.stretch));
    const notes = [this.chosen.size > 0 ? "A cell's curve has one point for each frame." : "Click a cell to draw its curve."];
    if (stretch > 0) notes.push(`Probes are thinned to the extremes of every ${briefly(stretch / 1e6, 2)} ms.`);
    else if (probes.length > 0) notes.push("Probes show every change.");
    byId("curves-note").textContent = notes.join(" ");
    this.chart.draw(view, this.series.length > 0 ? this.series : [view.mean]);
    this.chart.showTime(this.player.time);
    this.point(this.spot);
  }

  /** @param {?Spot} spot */
  point(spot) {
    if (!this.view) return;
    this.spot = spot;
    markGrid(this.view, this.player.frame, this.series, spot);
    tellValue(this.view, this.player.frame, spot);
  }

  /**
   * Adds a cell's curve, or takes it away. Once every colour is in use, the oldest curve goes.
   * @param {Spot} spot
   */
  choose(spot) {
    const { view, chosen } = this;
    if (!view) return;
    const cell = view.cellAt(spot);
    const same = [...chosen].find(([, other]) => view.indexOf(other) === view.indexOf(cell));
    if (same) {
      chosen.delete(same[0]);
    } else {
      if (chosen.size === seriesColours) chosen.delete([...chosen.keys()][0]);
      let colour = this.run.curves.length;
      while (chosen.has(colour)) colour++;
      chosen.set(colour, cell);
    }
    this.drawCurves();
  }

  /** @param {KeyboardEvent} event */
  press({ key, altKey, ctrlKey, metaKey, target }) {
    if (altKey || ctrlKey || metaKey || target instanceof HTMLSelectElement) return;
    if (key === "Escape") {
      this.chosen.clear();
      this.drawCurves();
    } else if (key.toLowerCase() === "f" && document.fullscreenEnabled) {
      if (document.fullscreenElement) document.exitFullscreen();
      else byId("stage").requestFullscreen();
    }
  }
}

byId("theme").onclick = () => {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
};

for (const figure of byId("figures").querySelectorAll("dd")) {
  if (/^\d+$/.test(figure.innerText)) figure.innerText = BigInt(figure.innerText).toLocaleString("en");
}

new Viewer(JSON.parse(byId("run").textContent ?? "")).open(0);
