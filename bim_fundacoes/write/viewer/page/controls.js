"use strict";
// The toolbar, the search box and the legend.

const LAYERS = {
  column: "Pilares", cap: "Blocos", footing: "Sapatas", collar: "Colarinhos e tocos", beam: "Vigas", pile: "Estacas",
  borehole: "Sondagens", lot: "Terreno e interferências", names: "Nomes",
};
const MOST_FOUND = 40;

const views = { model: null, plan: null };

function inEachView(action) {
  Object.values(views).filter(Boolean).forEach(action);
}

function goTo(item) {
  byId("found").hidden = true;
  select(item);
  if (item.shape) inEachView((view) => view.focus(item));
}

function isolateSelected(isolated) {
  change({ isolated });
  goTo(state.selected);
}

function showSelectedBars() {
  change({ isolated: true, bars: true, view: state.view === "plan" ? "model" : state.view });
  goTo(state.selected);
}

function showToolbar() {
  for (const each of byId("views").children) each.setAttribute("aria-pressed", each.value === state.view);
  byId("bars").setAttribute("aria-pressed", state.bars);
  byId("model").hidden = state.view === "plan";
  byId("plan").hidden = state.view === "model";
}

function showLegend() {
  const line = (title, swatches) => make(
    "div", make("b", title), swatches.map(([label, colour]) => make("span", swatch(colour), label)),
  );
  const { title, legend, note } = state.colouring;
  fill(byId("legend"), state.bars && line("Armaduras", scene.steel), line(title, legend), note && make("p.note", note));
}

function layerBox(layer) {
  const box = Object.assign(make("input"), { type: "checkbox", checked: true });
  box.addEventListener("change", () => {
    const hidden = new Set(state.hidden);
    if (box.checked) hidden.delete(layer);
    else hidden.add(layer);
    change({ hidden });
  });
  return make("label", box, LAYERS[layer]);
}

function setUpToolbar() {
  for (const each of byId("views").children) {
    each.addEventListener("click", () => change({ view: each.value }));
    each.disabled = !views.model && each.value !== "plan";
  }
  const chooser = fill(byId("colouring"), scene.colourings.map(({ title }) => make("option", title)));
  chooser.addEventListener("change", () => change({ colouring: scene.colourings[chooser.selectedIndex] }));
  const present = new Set(["names", ...items.filter((item) => item.shape).map((item) => item.kind)]);
  if (scene.boundaries.length > 0) present.add("lot");
  fill(byId("layers").lastElementChild, Object.keys(LAYERS).filter((layer) => present.has(layer)).map(layerBox));
  byId("bars").disabled = !views.model || items.every((item) => item.marks === null);
  byId("bars").addEventListener("click", () => {
    change({ bars: !state.bars, view: state.view === "plan" && !state.bars ? "model" : state.view });
  });
  byId("fit").addEventListener("click", () => {
    change({ isolated: false });
    inEachView((view) => view.fitAll());
  });
  document.addEventListener("pointerdown", ({ target }) => {
    if (!byId("layers").contains(target)) byId("layers").open = false;
    if (!byId("finder").contains(target)) byId("found").hidden = true;
  });
  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Escape" && target !== byId("search")) select(null);
  });
}

/** Ignoring case and accents; the exact name first, then those that begin with it. */
function itemsNamed(query) {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
  const wanted = plain(query);
  const rank = (item) => (plain(item.name) === wanted ? 0 : plain(item.name).startsWith(wanted) ? 1 : 2);
  return wanted ? items.filter((item) => plain(item.name).includes(wanted)).sort((a, b) => rank(a) - rank(b)) : [];
}

function setUpSearch() {
  const box = byId("search");
  const list = () => {
    const rows = itemsNamed(box.value).slice(0, MOST_FOUND).map((item) => itemButton(item, item.title));
    fill(byId("found"), rows.length > 0 ? rows : make("p.note", "Nenhum elemento com esse nome.")).hidden = !box.value;
  };
  box.addEventListener("input", list);
  box.addEventListener("focus", list);
  box.addEventListener("keydown", ({ key }) => {
    const [first] = key === "Enter" ? itemsNamed(box.value) : [];
    if (first) goTo(first);
  });
}
