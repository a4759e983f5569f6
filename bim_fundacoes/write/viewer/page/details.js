"use strict";
// The panel of the selected item: its data, loads, bars and checks.

function checkRow(check, open = false) {
  const unit = check.unit && ` ${check.unit}`;
  const sides = `${check.demand}${unit} ${check.ok ? "≤" : "contra o limite de"} ${check.capacity}${unit}`;
  const heading = [
    make(check.ok ? "span" : "span.bad", check.title),
    make(check.ok ? "span" : "span.bad", check.ratio),
    make("span.note.sides", `${sides}: ${check.ok ? "atende" : "NÃO ATENDE"}`),
  ];
  return folded("details.check", heading, () => working(check), open);
}

function working(check) {
  const lines = check.formula.map((line, k) => [
    make("p.formula", line),
    check.substituted[k] && check.substituted[k] !== line && make("p.formula.numbers", check.substituted[k]),
  ]);
  const symbols = check.symbols.map(([symbol, meaning], k) => [symbol, meaning, check.values[k]]);
  return [
    check.reason && make("p.bad", check.reason),
    make("p.note", `Referência: ${check.clause}`),
    check.combination && make("p.note", `Combinação: ${check.combination}`),
    lines,
    symbols.length > 0 && grid([], symbols, "table.symbols"),
  ];
}

function verdictOf(item) {
  const failed = item.checks.map(checkAt).filter((check) => !check.ok).length, made = item.checks.length;
  if (made === 0) return item.kind !== "borehole" && make("p.box.preliminary", "Nenhuma verificação foi feita.");
  const governing = item.governing !== null && checkAt(item.governing);
  const count = failed ? `Verificações não atendidas: ${failed}` : `Verificações atendidas: ${made}`;
  return make(
    failed ? "p.box.failed" : "p.box",
    make("b", `${count} de ${made}.`),
    item.ratio !== null && [make("br"), `Aproveitamento: ${governing.ratio}. Governa: ${governing.title}.`],
  );
}

/** Failures, then the check that governs, then the rest as the design made them. */
function checksOf(item) {
  const rank = (ref) => (!checkAt(ref).ok ? 0 : ref === item.governing ? 1 : 2);
  return [...item.checks].sort((a, b) => rank(a) - rank(b)).map(checkAt).map((check) => checkRow(check, !check.ok));
}

function barsTable(item) {
  const row = ({ colour, callOut, use, massKg }) => [[swatch(colour), callOut, " ", make("span.note", use)], massKg];
  const rows = marksOf(item).map(row);
  return rows.length > 0 && section("Armadura", () => grid(["Barras (ø em mm; c/ e C em cm)", "Massa (kg)"], rows));
}

function actionsOf(item) {
  const isolate = button(() => isolateSelected(!state.isolated), "Isolar");
  isolate.setAttribute("aria-pressed", state.isolated);
  return make(
    "div.actions",
    button(() => select(null), "‹ Resumo"),
    item.shape && [button(() => goTo(item), "Aproximar"), isolate],
    views.model && item.marks !== null && button(showSelectedBars, "Ver armadura"),
  );
}

function showDetails(changed) {
  const item = state.selected, panel = byId("details");
  byId("summary").hidden = Boolean(item);
  panel.hidden = !item;
  if (!changed.includes("selected")) {
    panel.firstChild.replaceWith(actionsOf(item));
    return;
  }
  panel.parentElement.scrollTop = 0;
  if (!item) return;
  const tables = item.tables.map(tableAt);
  if (item.failed) closedSections.delete("Verificações");
  const checks = item.checks.length > 0 && section("Verificações", () => checksOf(item));
  fill(
    panel,
    actionsOf(item),
    make("h2", item.name),
    make("p.note", item.title),
    verdictOf(item),
    item.notices.map((ref) => make("p.box.preliminary.note", shared[ref])),
    make("div.actions.small", relatedTo(item).map((other) => button(() => goTo(other), other.name))),
    item.failed ? [checks, tables, barsTable(item)] : [tables, checks, barsTable(item)],
  );
}
