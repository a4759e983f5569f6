"use strict";
// The data that records.py describes, what the user has chosen, and who is told when that changes.

const scene = JSON.parse(document.getElementById("scene").textContent);
const { items, shared } = scene;
items.forEach((item, index) => { item.index = index; });

const INK = "#1d2430", FAINT = "#5c6675", ACCENT = "#1f5fa8";
const BAD = "#c22d05", SELECTED = "#e6009e", KEEP_OUT = "#a15c00";

const state = {
  view: "model",
  colouring: scene.colourings[0],
  hidden: new Set(), // kinds of item, "lot" and "names"
  selected: null,
  isolated: false,
  bars: false,
};
const listeners = [];

function onChange(keys, listener) {
  listeners.push({ keys, listener });
}

function change(changes) {
  const changed = Object.keys(changes).filter((key) => state[key] !== changes[key]);
  Object.assign(state, changes);
  for (const { keys, listener } of listeners) {
    if (keys.some((key) => changed.includes(key))) listener(changed);
  }
}

/** While an item is isolated, choosing one that is joined to it moves the isolation there. */
function select(item) {
  change({ selected: item, isolated: state.isolated && Boolean(item?.shape) });
}

/** Of the items under a click, the first, or the one after that which is already selected. */
function selectAmong(under) {
  if (under.length > 0) select(under[(under.indexOf(state.selected) + 1) % under.length]);
  else if (!state.isolated) select(null);
}

function isShown(item) {
  if (!item.shape) return false;
  if (item === state.selected) return true;
  if (state.hidden.has(item.kind)) return false;
  return !state.isolated || state.selected.related.includes(item.index);
}

function relatedTo(item) {
  return item.related.map((index) => items[index]);
}

function isColumn(item) {
  return item.kind === "column";
}

/** Round an isolated item, the bars of beams and caps would hide its own. */
function showsBars(item) {
  return state.bars && (!state.isolated || item === state.selected || ["pile", "collar"].includes(item.kind));
}

function showsLot() {
  return !state.hidden.has("lot") && !state.isolated;
}

function colourOf(item, colouring = state.colouring) {
  return colouring.legend[colouring.swatches[item.index]][1];
}

function checkAt(ref) {
  const [rule, ok, demand, capacity, ratio, combination, reason, substituted, values] = shared[ref];
  const [title, clause, formula, symbols, unit] = shared[rule];
  const numbers = { demand, capacity, ratio, substituted, values };
  return { title, clause, formula, symbols, unit, ok, combination, reason, ...numbers };
}

function marksOf(item) {
  return (shared[item.marks] ?? []).map(([line, diameterMm, places, swatch, callOut, use, massKg]) => (
    { line, diameterMm, places: shared[places], colour: scene.steel[swatch][1], callOut, use, massKg }
  ));
}
