"use strict";
// Puts the page together.

showSummary();
views.plan = new Plan(byId("plan").querySelector("canvas"));
views.model = Model.open(byId("model"));
if (!views.model) {
  state.view = "plan";
  byId("no-webgl").hidden = false;
}
setUpToolbar();
setUpSearch();
showToolbar();
showLegend();
onChange(["view", "bars"], showToolbar);
onChange(["colouring", "bars"], showLegend);
onChange(["selected", "isolated"], showDetails);
