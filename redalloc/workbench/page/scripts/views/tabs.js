// The views of a study, and which of them holds each key.
import { byId } from "../../../../report/shell/dom.js";
import { counted } from "../../../../report/shell/numbers.js";
import { button } from "../forms/controls.js";
import { el, show } from "../forms/elements.js";
import { dot } from "../forms/findings.js";
import { keysAt } from "../model/schema.js";
import { state, update } from "../model/state.js";

const TABS = {
  study: { title: "Study", keys: [] },
  components: { title: "Components", keys: ["components"] },
  blocks: { title: "Blocks", keys: ["blocks", "structure", "fault_tree"] },
  resources: { title: "Resources", keys: ["crews", "trades", "spares", "shutdowns", "buffers"] },
  goals: { title: "Costs and goals", keys: ["costs", "objectives", "limits"] },
  alternatives: { title: "Alternatives", keys: ["alternatives"] },
  yaml: { title: "YAML", keys: [] },
  run: { title: "Run", keys: [] },
};

/** A key that no other view claims is in the first. */
export function tabOf(path) {
  if (!path.length) return "yaml";
  return Object.keys(TABS).find((tab) => TABS[tab].keys.includes(path[0])) ?? "study";
}

export function keysOf(tab) {
  return tab === "study" ? keysAt([]).filter((key) => tabOf([key]) === tab) : TABS[tab].keys;
}

/** A text that is not a study has no forms, so it is shown as text. */
export function openTab() {
  return state.study.tree || state.tab === "run" ? state.tab : "yaml";
}

export function drawTabs() {
  const { tree, findings, designs } = state.study;
  const names = Object.keys(TABS).filter((tab) => tree || ["yaml", "run"].includes(tab));
  const keydown = (event) => {
    const place = names.indexOf(openTab());
    const places = {
      ArrowLeft: place - 1,
      ArrowRight: (place + 1) % names.length,
      Home: 0,
      End: -1,
    };
    if (!(event.key in places)) return;
    const tab = names.at(places[event.key]);
    update({ tab, focus: `#tab-${tab}` });
  };
  const tabButton = ([tab, { title }]) =>
    button(
      [title, dot(findings.filter(({ path }) => tabOf(path) === tab))],
      () => update({ tab }),
      {
        role: "tab",
        id: `tab-${tab}`,
        "aria-label": title,
        "aria-selected": tab === openTab(),
        tabindex: tab === openTab() ? 0 : -1,
        disabled: !names.includes(tab),
      },
    );
  show(
    byId("tabs"),
    el("div.tabs", { role: "tablist", keydown }, Object.entries(TABS).map(tabButton)),
    el("p", { id: "designs", role: "status" }, designs ? designWords(designs) : mistakeWords()),
  );
  byId("view").setAttribute("aria-labelledby", `tab-${openTab()}`);
}

function designWords(count) {
  return [el("b", count), count === "1" ? " design" : " designs"];
}

function mistakeWords() {
  const count = state.study.findings.filter(({ isMistake }) => isMistake).length;
  return el("span.faulty", `${counted(count, "mistake")} to mend`);
}
