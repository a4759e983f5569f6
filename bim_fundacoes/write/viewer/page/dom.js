"use strict";
// Builds the page's elements. Text only ever goes in as text nodes: nothing here parses HTML.

function byId(id) {
  return document.getElementById(id);
}

/** `tag` may carry classes, as in "p.note". Children that are false, null or empty are left out. */
function make(tag, ...children) {
  const [name, ...classes] = tag.split(".");
  const node = document.createElement(name);
  node.classList.add(...classes);
  return fill(node, ...children);
}

function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

function button(action, ...children) {
  const node = make("button", ...children);
  node.addEventListener("click", action);
  return node;
}

function swatch(colour) {
  const node = make("span.swatch");
  node.style.background = colour;
  return node;
}

/** Its body is built when it is first opened. */
function folded(tag, heading, body, open = false) {
  const node = make(tag, make("summary", heading));
  const build = () => { if (node.children.length === 1) node.append(make("div", body())); };
  node.addEventListener("toggle", build);
  if (open) build();
  node.open = open;
  return node;
}

function grid(header, rows, tag = "table") {
  const row = (cell, cells) => make("tr", cells.map((each) => make(cell, each)));
  const head = header.length > 0 && make("thead", row("th", header));
  return make("div.scrolls", make(tag, head, make("tbody", rows.map((cells) => row("td", cells)))));
}

const MOST_OPEN_ROWS = 60;
const closedSections = new Set();

/** One that the user closes stays closed for the next item, so that items can be compared. */
function section(title, body, open = true) {
  const node = folded("details.section", title, body, open && !closedSections.has(title));
  node.firstChild.addEventListener("click", () => closedSections[node.open ? "add" : "delete"](title));
  return node;
}

function tableAt(ref) {
  const [title, header, rows, note] = shared[ref];
  const body = () => [grid(header, rows.map((row) => shared[row])), note && make("p.note", note)];
  return section(title, body, rows.length <= MOST_OPEN_ROWS);
}

/** A line of a list, which selects its item and brings it into view. */
function itemButton(item, text, value) {
  const name = make("b", swatch(colourOf(item, scene.colourings[0])), item.name);
  return button(() => goTo(item), name, make("span.note", text), value && make("span", value));
}
