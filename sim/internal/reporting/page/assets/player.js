// Play, pause and scrub.

class Player {
  /** @param {() => void} changed called when the frame is another */
  constructor(changed) {
    this.changed = changed;
    this.times = [0];
    this.frame = 0;
    /** The pending animation frame, or 0 while paused. */
    this.request = 0;
    this.scrub = /** @type {HTMLInputElement} */ (byId("scrub"));
    this.scrub.oninput = () => this.stopAt(this.scrub.valueAsNumber);
    byId("play").onclick = () => this.toggle();
    addEventListener("keydown", (event) => this.press(event));
  }

  get time() { return this.times[this.frame]; }
  get last() { return this.times.length - 1; }

  /**
   * Takes the times of another movie, and stays as near as it can to the present one.
   * @param {number[]} times
   */
  load(times) {
    this.frame = indexAt(times, this.time);
    this.times = times;
    this.scrub.max = String(this.last);
    const unit = timeUnit(times[this.last]);
    const decimals = Math.max(...times.map((t) => (t / unit.nanoseconds).toFixed(9).replace(/0*$/, "").split(".")[1].length));
    this.labels = times.map((t) => `${(t / unit.nanoseconds).toFixed(decimals)} ${unit.name}`);
    byId("clock").style.minWidth = `${this.labels[this.last].length + 0.5}ch`;
    this.showClock();
  }

  showClock() {
    this.scrub.value = String(this.frame);
    this.scrub.ariaValueText = byId("clock").textContent = this.labels?.[this.frame] ?? "";
  }

  /** @param {number} frame */
  goTo(frame) {
    this.frame = Math.max(0, Math.min(frame, this.last));
    this.showClock();
    this.changed();
  }

  /** @param {number} frame */
  stopAt(frame) {
    if (this.request) this.toggle();
    this.goTo(frame);
  }

  toggle() {
    const playing = this.request === 0;
    byId("play").classList.toggle("playing", playing);
    byId("play").ariaLabel = playing ? "Pause" : "Play";
    // A screen reader would be flooded by the value of a cell in every frame.
    byId("readout").ariaLive = playing ? "off" : "polite";
    cancelAnimationFrame(this.request);
    this.request = 0;
    if (!playing) return;
    let before = performance.now();
    // Frames that are due, with a rest on the last one before the movie starts again.
    let due = this.frame === this.last ? 1 : 0;
    const tick = (/** @type {number} */ now) => {
      const speed = Number(/** @type {HTMLSelectElement} */ (byId("speed")).value);
      const perSecond = this.frame === this.last ? 1 : speed * Math.max(4, Math.min(this.last / 6, 30));
      due += (Math.max(0, Math.min(now - before, 250)) / 1000) * perSecond;
      before = now;
      if (due >= 1) this.goTo(this.frame === this.last ? 0 : this.frame + Math.floor(due));
      due %= 1;
      this.request = requestAnimationFrame(tick);
    };
    this.request = requestAnimationFrame(tick);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey || target.tagName === "SELECT") return;
    const step = event.shiftKey ? 10 : 1;
    const frame = { ArrowLeft: this.frame - step, ArrowRight: this.frame + step, Home: 0, End: this.last }[event.key];
    if (event.key === " " && !target.matches("button, summary")) this.toggle();
    else if (frame !== undefined && (target === this.scrub || target.tagName !== "INPUT")) this.stopAt(frame);
    else return;
    event.preventDefault();
  }
}
