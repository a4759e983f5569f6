"use strict";
// The panel that the page opens on.

const MOST_USED = 8;
const MOST_OPEN_FAILURES = 30;

function failuresList() {
  const failed = items.filter((item) => item.failed), { strays } = scene.summary;
  const why = (item) => [...new Set(item.checks.map(checkAt).filter((x) => !x.ok).map((x) => x.title))].join("; ");
  const rows = failed.map((item) => itemButton(item, why(item)));
  const rest = rows.slice(MOST_OPEN_FAILURES);
  return failed.length + strays.length > 0 && [
    make("h3", "O que não atende"),
    strays.map(([subject, ref]) => [make("p", subject), checkRow(checkAt(ref), true)]),
    make("div.list", rows.slice(0, MOST_OPEN_FAILURES)),
    rest.length > 0 && folded("details.section", `Mais ${rest.length}`, () => make("div.list", rest)),
  ];
}

function mostUsedList() {
  const ranked = items.filter((item) => item.ratio !== null).sort((a, b) => b.ratio - a.ratio);
  const list = (some) => make("div.list", some.map((item) => {
    const { title, ratio } = checkAt(item.governing);
    return itemButton(item, title, ratio);
  }));
  const rest = ranked.slice(MOST_USED);
  return ranked.length > 0 && [
    make("h3", "Maior aproveitamento"),
    list(ranked.slice(0, MOST_USED)),
    rest.length > 0 && folded("details.note", `Os outros ${rest.length}`, () => list(rest)),
  ];
}

function boreholesList() {
  const rows = items.filter((item) => item.kind === "borehole").map(
    (item) => itemButton(item, item.shape ? "" : "sem posição informada: fora das vistas"),
  );
  return rows.length > 0 && section("Sondagens", () => make("div.list", rows));
}

/** Of texts that say the same of several elements, the first is shown and the rest are folded. */
function noticesList(title, groups) {
  const line = (ref) => make("li", shared[ref]);
  const more = (rest) => folded("details", `Mais ${rest.length} como este`, () => make("ul", rest.map(line)));
  const group = ([first, ...rest]) => make("li", shared[first], rest.length > 0 && more(rest));
  const count = groups.flat().length;
  return count > 0 && section(`${title} (${count})`, () => make("ul", groups.map(group)));
}

function showSummary() {
  const { status, verdict, banner, alerts, tables, warnings, not_checked: notChecked } = scene.summary;
  document.title = `${scene.name} - Fundações`;
  byId("name").textContent = scene.name;
  Object.assign(byId("banner"), { textContent: banner, hidden: !banner });
  const counts = `Avisos: ${warnings.flat().length}. Itens não verificados: ${notChecked.flat().length}.`;
  fill(
    byId("summary"),
    make(`p.box.${status}`, make("b", verdict), make("br"), counts),
    alerts.map((text) => make("p.box.preliminary", text)),
    make("p.note", "Clique em um elemento para ver suas cargas, barras e verificações."),
    failuresList(),
    tableAt(tables[0]),
    mostUsedList(),
    noticesList("Não verificado", notChecked),
    noticesList("Avisos", warnings),
    boreholesList(),
    tables.slice(1).map(tableAt),
  );
}
