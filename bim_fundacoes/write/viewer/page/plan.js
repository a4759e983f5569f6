"use strict";
// The plan, on a 2D canvas: it needs no WebGL.

const PAINTING_ORDER = ["footing", "cap", "beam", "pile", "collar", "column", "borehole"];
const LEAST_SCALE_TO_NAME = { column: 6, borehole: 0, cap: 24, footing: 14, beam: 24, pile: 60, collar: 150 }; // px/m

function boundsOf(points) {
  const along = (axis, pick) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis]);
  return [[along(0, Math.min), along(1, Math.min)], [along(0, Math.max), along(1, Math.max)]];
}

function encloses(outline, [x, y]) {
  const crosses = ([x0, y0], [x1, y1]) => (y0 > y) !== (y1 > y) && x < x0 + (y - y0) * (x1 - x0) / (y1 - y0);
  return outline.filter((point, k) => crosses(point, outline.at(k - 1))).length % 2 === 1;
}

class Plan {
  constructor(canvas) {
    this.canvas = canvas;
    this.painted = PAINTING_ORDER.flatMap((kind) => items.filter((item) => item.kind === kind && item.shape));
    this.redraw = oncePerFrame(() => this.draw());
    this.fitAll();
    this.listen();
    new ResizeObserver(this.redraw).observe(canvas);
    onChange(["colouring", "hidden", "selected", "isolated"], this.redraw);
  }

  fitAll() {
    this.show(scene.window, 0.5);
  }

  focus(item) {
    this.show(boundsOf(item.shape.outline), state.isolated ? 2 : 4);
  }

  /** The bounds stay fitted to the canvas, whatever its size, until the user pans or zooms. */
  show([low, high], marginM) {
    this.centre = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
    this.fitted = [high[0] - low[0] + 2 * marginM, high[1] - low[1] + 2 * marginM];
    this.redraw();
  }

  get scale() {
    const { clientWidth, clientHeight } = this.canvas;
    return this.fitted ? 0.88 * Math.min(clientWidth / this.fitted[0], clientHeight / this.fitted[1]) : this.zoom;
  }

  measure() {
    this.zoom = this.scale;
    this.middle = [this.canvas.clientWidth / 2, this.canvas.clientHeight / 2];
  }

  toScreen([x, y]) {
    return [this.middle[0] + (x - this.centre[0]) * this.zoom, this.middle[1] - (y - this.centre[1]) * this.zoom];
  }

  toSite([x, y]) {
    return [this.centre[0] + (x - this.middle[0]) / this.zoom, this.centre[1] - (y - this.middle[1]) / this.zoom];
  }

  /** Zooms by `factor`, and puts what was at the pixel `from` at the pixel `to`. */
  move(from, to, factor) {
    const held = this.toSite(from);
    this.fitted = null;
    this.zoom = Math.min(Math.max(this.zoom * factor, 0.2), 2000);
    const now = this.toSite(to);
    this.centre = this.centre.map((value, axis) => value + held[axis] - now[axis]);
    this.redraw();
  }

  listen() {
    const canvas = this.canvas, fingers = new Map();
    const place = (event) => [event.offsetX, event.offsetY];
    const grip = () => {
      const [a, b = a] = fingers.values();
      return { at: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], span: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
    };
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      fingers.set(event.pointerId, place(event));
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!fingers.has(event.pointerId)) return;
      const before = grip();
      fingers.set(event.pointerId, place(event));
      const after = grip();
      this.move(before.at, after.at, after.span / before.span);
    });
    canvas.addEventListener("lostpointercapture", (event) => fingers.delete(event.pointerId));
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.move(place(event), place(event), Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)));
    }, { passive: false });
    onTap(canvas, (x, y) => this.pick(this.toSite([x, y])));
  }

  /** The topmost item there; a second click takes the one under it. */
  pick(point) {
    selectAmong(this.painted.filter((item) => isShown(item) && encloses(item.shape.outline, point)).reverse());
  }

  draw() {
    if (this.canvas.clientWidth === 0 || this.canvas.clientHeight === 0) return;
    this.context = freshContext(this.canvas);
    this.measure();
    const boundaries = showsLot() ? scene.boundaries : [];
    boundaries.forEach((boundary) => this.drawBoundary(boundary));
    this.painted.filter(isShown).forEach((item) => this.drawItem(item));
    if (state.selected?.shape) {
      this.trace(state.selected.shape.outline, { closed: true, stroke: "#fff", width: 5 });
      this.trace(state.selected.shape.outline, { closed: true, stroke: SELECTED, width: 3 });
    }
    const labels = new Labels(this.context);
    this.drawCompass(labels);
    const named = toName((item) => this.zoom >= LEAST_SCALE_TO_NAME[item.kind]);
    for (const item of named) labels.name(item, this.placesFor(item));
    const span = ({ points }) => Math.hypot(...points[0].map((value, axis) => value - points.at(-1)[axis]));
    const divisas = boundaries.filter(({ kind }) => kind === "divisa").sort((a, b) => span(b) - span(a));
    const worded = [...boundaries.filter(({ kind }) => kind !== "divisa"), ...divisas.slice(0, 2)];
    if (!state.hidden.has("names")) worded.forEach((boundary) => this.nameBoundary(boundary, labels));
  }

  /** Beside its middle, on the side away from the middle of the site. */
  nameBoundary({ kind, label, points }, labels) {
    const halfway = (a, b) => this.toScreen([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
    const k = Math.floor((points.length - 1) / 2), [a, b] = points.slice(k, k + 2);
    const [x, y] = halfway(a, b), [middleX, middleY] = halfway(...scene.window);
    const level = Math.abs(b[0] - a[0]) > Math.abs(b[1] - a[1]);
    const out = Math.sign(level ? y - middleY : x - middleX) || 1;
    const places = [0, 40, -40].map((along) => (level ? [x + along, y + 11 * out] : [x + 4 * out, y + along, out]));
    labels.put(label, [...places, [x, y]], { colour: kind === "keep_out" ? KEEP_OUT : FAINT, size: 11 });
  }

  trace(points, { closed = false, fill = null, stroke = INK, width = 1, dash = [] }) {
    const context = this.context;
    context.beginPath();
    for (const point of points) context.lineTo(...this.toScreen(point));
    if (closed) context.closePath();
    Object.assign(context, { fillStyle: fill ?? "#0000", strokeStyle: stroke, lineWidth: width });
    context.setLineDash(dash);
    if (fill) context.fill();
    context.stroke();
    context.setLineDash([]);
  }

  drawBoundary({ kind, points, margin }) {
    if (kind !== "keep_out") return this.trace(points, { width: 1.5, dash: kind === "divisa" ? [14, 4, 2, 4] : [] });
    this.trace(margin, { fill: `${KEEP_OUT}22`, stroke: KEEP_OUT, dash: [4, 3] });
    return this.trace(points, { stroke: KEEP_OUT, width: 2 });
  }

  drawItem(item) {
    const { outline, lines } = item.shape;
    const haloed = this.zoom > 15 && (isColumn(item) || item.kind === "pile");
    const width = item.failed ? 2 : Math.min(1, this.zoom / 25);
    if (haloed) this.trace(outline, { closed: true, stroke: "#fff", width: Math.min(3, this.zoom / 8) });
    this.trace(outline, { closed: true, fill: colourOf(item), stroke: item.failed ? BAD : INK, width });
    for (const line of lines) this.trace(line, item.kind === "pile" ? { dash: [5, 3] } : { stroke: "#0006" });
  }

  /** A beam is named on its axis, and anything else just outside its outline. */
  placesFor(item) {
    const [x, y] = this.toScreen(item.shape.top);
    if (item.kind === "beam") return [[x, y], [x, y - 15], [x, y + 15]];
    const [low, high] = boundsOf(item.shape.outline);
    const [left, bottom] = this.toScreen(low), [right, top] = this.toScreen(high);
    const above = [x, top - 8], below = [x, bottom + 9], sides = [[right + 1, y, 1], [left - 1, y, -1]];
    if (item.kind === "pile") return [below, above, ...sides];
    return item.kind === "cap" || item.kind === "footing" ? [below, ...sides] : [above, below, ...sides];
  }

  /** The axes of the setting-out at their origin, a scale bar and, where it is known, north. */
  drawCompass(labels) {
    const pixels = (count) => count / this.zoom, height = this.canvas.clientHeight;
    const arrow = ([x, y], angle, name, colour) => {
      const at = (far, turn = 0) => [
        x + pixels(far) * Math.cos(angle + turn), y + pixels(far) * Math.sin(angle + turn),
      ];
      this.trace([[x, y], at(30)], { stroke: colour, width: 1.5 });
      this.trace([at(32), at(23, 0.15), at(23, -0.15)], { closed: true, fill: colour, stroke: colour });
      labels.put(name, [this.toScreen(at(42))], { colour, bold: true });
    };
    arrow([0, 0], 0, "x", ACCENT);
    arrow([0, 0], Math.PI / 2, "y", ACCENT);
    if (scene.north_rad !== null) arrow(this.toSite([this.canvas.clientWidth - 56, 56]), scene.north_rad, "N", INK);
    const decade = 10 ** Math.floor(Math.log10(pixels(120)));
    const metres = decade * [5, 2, 1].find((step) => step * decade <= pixels(120.001));
    const end = 16 + metres * this.zoom;
    const bar = [[16, height - 17], [16, height - 12], [end, height - 12], [end, height - 17]];
    this.trace(bar.map((at) => this.toSite(at)), { width: 1.5 });
    labels.put(`${metres.toLocaleString("pt-BR")} m`, [[end + 3, height - 14, 1]]);
  }
}
