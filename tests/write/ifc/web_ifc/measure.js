// node measure.js FILE.ifc...
// Prints one line of JSON for each file: by GlobalId, the volume and the box of each solid, in world metres.
const fs = require("node:fs");
const { IfcAPI, IFCFOOTING, IFCPILE, IFCREINFORCINGBAR } = require("web-ifc");

// Bars keep the defaults: in a file in metres, web-ifc drops a bend whose chords are under a millimetre.
const PASSES = [
  [[IFCPILE, IFCFOOTING], { CIRCLE_SEGMENTS: 64 }],
  [[IFCREINFORCINGBAR], {}],
];

function measure(api, model, placed) {
  const geometry = api.GetGeometry(model, placed.geometryExpressID);
  const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
  const corners = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
  const m = placed.flatTransformation;
  const zUp = ([x, y, z]) => [x, -z, y];
  const origin = zUp(m.slice(12, 15));
  const axes = [0, 4, 8].map((at) => zUp(m.slice(at, at + 3)));
  const points = new Float64Array(vertices.length / 2); // a normal follows each point
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at++) {
    const k = at % 3;
    const from = 2 * (at - k);
    points[at] = axes[0][k] * vertices[from] + axes[1][k] * vertices[from + 1] + axes[2][k] * vertices[from + 2];
    low[k] = Math.min(low[k], origin[k] + points[at]);
    high[k] = Math.max(high[k], origin[k] + points[at]);
  }
  let volume = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const a = 3 * corners[at];
    const b = 3 * corners[at + 1];
    const c = 3 * corners[at + 2];
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      volume += (points[a + k] * (points[b + i] * points[c + j] - points[b + j] * points[c + i])) / 6;
    }
  }
  geometry.delete();
  return { volume_m3: volume, low_m: low, high_m: high };
}

async function main() {
  const api = new IfcAPI();
  await api.Init();
  for (const file of process.argv.slice(2)) {
    const found = {};
    for (const [types, settings] of PASSES) {
      const model = api.OpenModel(fs.readFileSync(file), settings);
      api.StreamAllMeshesWithTypes(model, types, ({ expressID, geometries }) => {
        const solids = Array.from({ length: geometries.size() }, (_, k) => measure(api, model, geometries.get(k)));
        found[api.GetLine(model, expressID).GlobalId.value] = solids;
      });
      api.CloseModel(model);
    }
    console.log(JSON.stringify(found));
  }
}

main();
