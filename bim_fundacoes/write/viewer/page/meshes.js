"use strict";
// The scene's records as three.js objects.

const CREASE_COSINE = Math.cos(Math.PI / 8); // sides that turn less than this are of a round section
const FINE_BAR_SEGMENTS = 150_000; // with more than this in view, bars have three sides and not six
const METRES_PER_BLOW = 0.03, MOST_BLOWS_DRAWN = 50;

function matrixOf(item) {
  return new THREE.Matrix4().set(...item.shape.matrix, 0, 0, 0, 1);
}

const vector = (point) => new THREE.Vector3(...point);
const bodies = new Map();

/** The corners of its triangles and the ends of its edges, in the scene's axes. */
function bodyOf(item) {
  if (!bodies.has(item)) {
    const body = { faces: [], edges: [] }, matrix = matrixOf(item);
    for (const rings of shared[item.shape.solids]) {
      const lids = THREE.ShapeUtils.triangulateShape(rings[0].map(([x, y]) => new THREE.Vector2(x, y)), []).flat();
      addLoft(body, rings.map((ring) => ring.map((point) => vector(point).applyMatrix4(matrix))), lids);
    }
    if (item.kind === "borehole") addReadings(body, item);
    bodies.set(item, body);
  }
  return bodies.get(item);
}

function addLoft({ faces, edges }, rings, lids) {
  faces.push(...lids.map((k) => rings[0][k]), ...lids.map((k) => rings.at(-1)[k]));
  rings.forEach((ring, level) => ring.forEach((corner, k) => {
    const before = ring.at(k - 1), after = ring[(k + 1) % ring.length], above = rings[level + 1];
    edges.push(before, corner);
    if (!above) return;
    faces.push(before, corner, above[k], before, above[k], above.at(k - 1));
    const turn = corner.clone().sub(before).normalize().dot(after.clone().sub(corner).normalize());
    if (turn < CREASE_COSINE) edges.push(corner, above[k]);
  }));
}

/** Where the bar of a borehole's reading ends: along x, in proportion to its blow count. */
function readingEnd(item, [level, blows]) {
  const [x, y] = item.shape.top;
  return [x + METRES_PER_BLOW * Math.min(blows, MOST_BLOWS_DRAWN), y, level];
}

function addReadings(body, item) {
  const [x, y] = item.shape.top, half = 0.07;
  for (const reading of item.readings) {
    const [end, , level] = readingEnd(item, reading);
    const ring = (z) => [[x, y - half, z], [end, y - half, z], [end, y + half, z], [x, y + half, z]].map(vector);
    addLoft({ faces: body.faces, edges: [] }, [ring(level - half), ring(level + half)], [0, 1, 2, 0, 2, 3]);
  }
}

function geometryOf(lists) {
  const positions = new Float32Array(3 * lists.reduce((count, list) => count + list.length, 0));
  let at = 0;
  for (const list of lists) for (const point of list) point.toArray(positions, 3 * at++);
  return new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(positions, 3));
}

function linesOf(lists, style) {
  return new THREE.LineSegments(geometryOf(lists), new THREE.LineBasicMaterial({ transparent: true, ...style }));
}

/** One mesh for all of them. Its `owners` are the item of each triangle. */
function concreteOf(shown, translucent) {
  const lists = shown.map((item) => bodyOf(item).faces), geometry = geometryOf(lists);
  const colours = new Float32Array(geometry.attributes.position.array.length), owners = [];
  shown.forEach((item, k) => {
    const colour = new THREE.Color(colourOf(item));
    for (let corner = 0; corner < lists[k].length; corner++) colour.toArray(colours, 9 * owners.length + 3 * corner);
    for (let corner = 0; corner < lists[k].length; corner += 3) owners.push(item);
  });
  geometry.setAttribute("color", new THREE.Float32BufferAttribute(colours, 3));
  const mesh = new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({
    vertexColors: true, flatShading: true, side: THREE.DoubleSide,
    polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1,
    ...(translucent && { transparent: true, opacity: 0.1, depthWrite: false, forceSinglePass: true }),
  }));
  return Object.assign(mesh, { owners });
}

function highlightOf(item) {
  const { faces, edges } = bodyOf(item), over = { color: SELECTED, depthTest: false, transparent: true };
  const glow = new THREE.MeshBasicMaterial({ ...over, opacity: 0.12, side: THREE.DoubleSide });
  const parts = [linesOf([edges], over), ...(state.bars ? [] : [new THREE.Mesh(geometryOf([faces]), glow)])];
  return parts.map((part) => Object.assign(part, { renderOrder: 1 }));
}

function boundaryLines() {
  const ends = (points) => points.slice(1).flatMap((point, k) => [points[k], point]);
  return scene.boundaries.map(({ kind, points, margin }) => {
    const onGround = [...ends(points), ...ends(margin)].map(([x, y]) => vector([x, y, scene.ground_m]));
    return linesOf([onGround], { color: kind === "keep_out" ? KEEP_OUT : INK });
  });
}

/** A tube round a centre line, whose section is carried along it without twisting. */
function tubeOf(line, radius, sides) {
  const points = line.map(vector), positions = [], normals = [], corners = [];
  const steps = points.slice(1).map((point, k) => point.clone().sub(points[k]).normalize());
  let along = steps[0];
  const across = vector(Math.abs(along.z) < 0.9 ? [0, 0, 1] : [1, 0, 0]).cross(along).normalize();
  points.forEach((point, k) => {
    const next = (steps[k - 1] ?? steps[k]).clone().add(steps[k] ?? steps[k - 1]).normalize();
    across.applyQuaternion(new THREE.Quaternion().setFromUnitVectors(along, next));
    along = next;
    for (let side = 0; side < sides; side++) {
      const normal = across.clone().applyAxisAngle(along, 2 * Math.PI * side / sides);
      normals.push(...normal);
      positions.push(...point.clone().addScaledVector(normal, radius));
      const a = k * sides + side, b = k * sides + (side + 1) % sides;
      if (k > 0) corners.push(a - sides, b - sides, b, a - sides, b, a);
    }
  });
  return new THREE.BufferGeometry().setIndex(corners)
    .setAttribute("position", new THREE.Float32BufferAttribute(positions, 3))
    .setAttribute("normal", new THREE.Float32BufferAttribute(normals, 3));
}

/** One instanced mesh for each distinct bar. */
function barsOf(shown) {
  const kinds = new Map();
  let segments = 0;
  for (const item of shown) {
    const frame = matrixOf(item);
    for (const mark of marksOf(item)) {
      const key = [mark.line, mark.diameterMm, mark.colour].join();
      if (!kinds.has(key)) kinds.set(key, { mark, copies: [] });
      for (const place of mark.places) kinds.get(key).copies.push([frame, place]);
      segments += mark.places.length * shared[mark.line].length;
    }
  }
  const materials = new Map(scene.steel.map(([, color]) => [color, new THREE.MeshLambertMaterial({ color })]));
  const matrix = new THREE.Matrix4(), sides = segments > FINE_BAR_SEGMENTS ? 3 : 6;
  return [...kinds.values()].map(({ mark, copies }) => {
    const tube = tubeOf(shared[mark.line], mark.diameterMm / 2000, sides);
    const mesh = new THREE.InstancedMesh(tube, materials.get(mark.colour), copies.length);
    copies.forEach(([frame, [x, y, z, angle]], k) => {
      mesh.setMatrixAt(k, matrix.makeRotationZ(angle).setPosition(x, y, z).premultiply(frame));
    });
    return mesh;
  });
}

/** Frees what the graphics card holds of the old ones. */
function replaceAll(group, objects) {
  for (const old of group.children) {
    old.geometry.dispose();
    old.material.dispose();
    if (old.isInstancedMesh) old.dispose();
  }
  group.clear();
  for (const object of objects) group.add(object);
}
