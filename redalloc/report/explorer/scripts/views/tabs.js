// The tabs under the plot.
import { byId, fill } from "../../../shell/dom.js";
import { isOpen, state, update, watch } from "../model/state.js";
import { segmented } from "./controls.js";

const tabs = [...document.querySelectorAll("[role=tab]")];

for (const [index, tab] of tabs.entries()) {
  tab.addEventListener("click", () => update({ tab: tab.dataset.tab }));
  tab.addEventListener("keydown", ({ key }) => {
    const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[
      key
    ];
    if (next === undefined) return;
    tabs.at(next).focus();
    tabs.at(next).click();
  });
}
for (const holder of document.querySelectorAll(".scope")) {
  fill(
    holder,
    segmented("List", "scope", [
      ["front", "The front"],
      ["all", "All evaluated"],
    ]),
  );
}
watch(["tab", "printed"], () => {
  for (const tab of tabs) {
    const isChosen = tab.dataset.tab === state.tab;
    tab.ariaSelected = isChosen;
    tab.tabIndex = isChosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls")).hidden = !isOpen(tab.dataset.tab);
  }
});
