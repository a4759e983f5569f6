"use strict";
// The 3D view: its camera, what is in it, and what a click picks. It is drawn only when something changes.

const FIELD_DEG = 12; // a wider lens makes upright piles look raked
const LEAST_SCALE_TO_NAME_3D = { column: 7, borehole: 0, cap: 45, footing: 35, beam: 45, pile: 90, collar: 200 };
const LEAST_SCALE_FOR_BLOWS = 11; // px/m

class Model {
  /** Null where the browser has no WebGL 2. */
  static open(view) {
    const context = view.querySelector(".solid").getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
    return context && new Model(view, context);
  }

  constructor(view, context) {
    this.canvas = context.canvas;
    this.overlay = view.querySelector(".names");
    this.renderer = new THREE.WebGLRenderer({ canvas: this.canvas, context, alpha: true });
    this.camera = new THREE.PerspectiveCamera(FIELD_DEG);
    this.camera.up.set(0, 0, 1);
    const [[left, low], [right, high]] = scene.window;
    this.camera.position.set(...(right - left >= high - low ? [-0.36, -0.76, 0.54] : [0.76, -0.36, 0.54]));
    this.orbit = Object.assign(new THREE.OrbitControls(this.camera, this.canvas), { zoomToCursor: true });
    [this.solids, this.steel, this.highlight] = [new THREE.Group(), new THREE.Group(), new THREE.Group()];
    const lamp = new THREE.DirectionalLight(0xffffff, 1.7);
    lamp.position.set(-0.45, 0.75, 0.6);
    this.camera.add(lamp, lamp.target);
    this.world = new THREE.Scene().add(this.solids, this.steel, this.highlight, this.camera);
    this.world.add(new THREE.AmbientLight(0xffffff, 1.6));
    this.redraw = oncePerFrame(() => this.draw());
    this.orbit.addEventListener("change", this.redraw);
    this.orbit.addEventListener("start", () => { this.fitted = null; });
    this.canvas.addEventListener("webglcontextrestored", this.redraw);
    new ResizeObserver(this.redraw).observe(this.canvas);
    onTap(this.canvas, (x, y) => this.pick(x, y));
    onChange(["colouring", "hidden", "selected", "isolated", "bars"], (changed) => this.update(changed));
    this.update([]);
    this.fitAll();
  }

  update(changed) {
    const differ = (now, before) => now.length !== before?.length || now.some((item, k) => item !== before[k]);
    const shown = items.filter(isShown), caged = shown.filter(showsBars);
    if (differ(shown, this.shown) || changed.some((key) => key !== "selected")) {
      const edges = linesOf(shown.map((item) => bodyOf(item).edges), { color: INK, opacity: 0.45 });
      this.concrete = concreteOf(shown, state.bars);
      replaceAll(this.solids, [this.concrete, edges, ...(showsLot() ? boundaryLines() : [])]);
    }
    if (differ(caged, this.caged)) replaceAll(this.steel, barsOf(caged));
    Object.assign(this, { shown, caged });
    replaceAll(this.highlight, state.selected?.shape ? highlightOf(state.selected) : []);
    this.redraw();
  }

  /** A borehole far from the building is left out of the picture, as it is on the drawings. */
  fitAll() {
    const [low, high] = scene.window;
    const isNear = ({ shape }) => [0, 1].every((axis) => shape.top[axis] >= low[axis] && shape.top[axis] <= high[axis]);
    const corners = [low, high, [low[0], high[1]], [high[0], low[1]]].map((at) => vector([...at, scene.ground_m]));
    this.show([...corners, ...this.shown.filter(isNear).flatMap((item) => bodyOf(item).edges)], 0.3);
  }

  focus(item) {
    const { edges } = bodyOf(item);
    this.show(edges.length > 0 ? edges : [vector(item.shape.top)], state.isolated ? 0.5 : 3.5);
  }

  /** The points stay fitted to the canvas, whatever its size, until the user moves the camera. */
  show(points, marginM) {
    this.fitted = { points, marginM, stale: true };
    this.redraw();
  }

  /** Keeps the direction of view, and comes as near as the four sides of the picture allow. */
  fit({ points, marginM }) {
    const { camera, orbit } = this, turn = camera.quaternion;
    const [right, up, back] = [0, 1, 2].map((k) => vector([0, 0, 0]).setComponent(k, 1).applyQuaternion(turn));
    const slope = 0.9 * Math.tan(FIELD_DEG * Math.PI / 360);
    const [wide, tall] = [[right, slope * camera.aspect], [up, slope]].map(([axis, tangent]) => {
      const reach = (sign) => marginM + points.reduce(
        (most, point) => Math.max(most, sign * point.dot(axis) + tangent * point.dot(back)), -Infinity);
      return { offset: (reach(1) - reach(-1)) / 2, distance: (reach(1) + reach(-1)) / (2 * tangent) };
    });
    const across = right.multiplyScalar(wide.offset).addScaledVector(up, tall.offset);
    const middle = new THREE.Box3().setFromPoints(points).getCenter(new THREE.Vector3());
    camera.position.copy(across).addScaledVector(back, Math.max(wide.distance, tall.distance));
    orbit.target.copy(across).addScaledVector(back, middle.dot(back));
    orbit.update();
  }

  /** The nearest item on the ray; a second click takes the one behind it. */
  pick(x, y) {
    const ray = new THREE.Raycaster(), { clientWidth, clientHeight } = this.canvas;
    ray.setFromCamera(new THREE.Vector2(2 * x / clientWidth - 1, 1 - 2 * y / clientHeight), this.camera);
    selectAmong([...new Set(ray.intersectObject(this.concrete).map((hit) => this.concrete.owners[hit.faceIndex]))]);
  }

  /** NaN behind the camera. */
  toScreen(point) {
    const { x, y, z } = vector(point).project(this.camera);
    return Math.abs(z) > 1 ? [NaN, NaN] : [(1 + x) * this.width / 2, (1 - y) * this.height / 2];
  }

  /** Pixels to the metre, at a point. */
  scaleAt(point) {
    return this.height / (2 * Math.tan(FIELD_DEG * Math.PI / 360) * this.camera.position.distanceTo(vector(point)));
  }

  draw() {
    const { camera, renderer, canvas: { clientWidth: width, clientHeight: height } } = this;
    if (width === 0 || height === 0) return;
    const resized = width !== this.width || height !== this.height;
    if (resized) renderer.setDrawingBufferSize(width, height, Math.min(window.devicePixelRatio, 2));
    Object.assign(this, { width, height });
    camera.aspect = width / height;
    if (this.fitted && (resized || this.fitted.stale)) {
      this.fitted.stale = false;
      this.fit(this.fitted);
    }
    const distance = camera.position.distanceTo(this.orbit.target);
    Object.assign(camera, { near: distance / 50, far: 20 * distance + 1000 }).updateProjectionMatrix();
    renderer.render(this.world, camera);
    this.drawNames();
  }

  drawNames() {
    const labels = new Labels(freshContext(this.overlay));
    const named = toName((item) => state.isolated || this.scaleAt(item.shape.top) >= LEAST_SCALE_TO_NAME_3D[item.kind]);
    for (const item of named) {
      const [x, y] = this.toScreen(this.anchorOf(item));
      labels.name(item, isColumn(item) || item.kind === "borehole" ? [[x, y - 10]] : [[x, y], [x, y + 15]]);
    }
    for (const item of named.filter((each) => each.kind === "borehole")) {
      if (item !== state.selected && this.scaleAt(item.shape.top) < LEAST_SCALE_FOR_BLOWS) continue;
      if (item.water_m !== null) {
        const [x, y] = this.toScreen([...item.shape.top.slice(0, 2), item.water_m]);
        labels.put("N.A. ▸", [[x - 2, y, -1]], { colour: ACCENT, size: 10 });
      }
      for (const reading of item.readings) {
        const [x, y] = this.toScreen(readingEnd(item, reading));
        labels.put(reading[2], [[x + 2, y, 1]], { colour: colourOf(item), size: 10 });
      }
    }
  }

  /** A pile is named a metre down its axis, clear of its cap. */
  anchorOf(item) {
    return item.kind === "pile" ? vector([0, 0, -1]).applyMatrix4(matrixOf(item)).toArray() : item.shape.top;
  }
}
