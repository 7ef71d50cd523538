// The study's name, whether it is saved, and what can be done with the whole of it.
import { byId } from "../../../../report/shell/dom.js";
import { button, commitTyping } from "../forms/controls.js";
import { el, show } from "../forms/elements.js";
import { send, state, valueAt } from "../model/state.js";
import { written } from "../model/tree.js";
import { showChoices } from "./opening.js";
import { save, saveAs } from "./saving.js";

/** `action` is "undo" or "redo". */
export function step(action) {
  commitTyping();
  send(action, {}, { group: null, ticked: [] });
}

export function drawMasthead() {
  const { study } = state;
  const title = study ? written(valueAt(["name"])) || study.name : "Build and run a study";
  document.title = `${study?.hasUnsavedWork ? "• " : ""}${study ? title : "Workbench"} · redalloc`;
  show(
    byId("masthead"),
    el("div.heading", el("p.eyebrow", el("b", "redalloc"), " Workbench"), el("h1", title)),
    study && !state.choices && tools(study),
  );
}

function tools({ name, isSaved, canUndo, canRedo }) {
  return el(
    "div.tools",
    el(
      "p.summary",
      { id: "saved", role: "status" },
      el("b", name),
      isSaved ? " · saved" : " · not saved",
    ),
    button("Open…", showChoices),
    el(
      "div.segmented",
      button("Undo", () => step("undo"), { "aria-disabled": !canUndo, title: "Ctrl+Z" }),
      button("Redo", () => step("redo"), { "aria-disabled": !canRedo, title: "Ctrl+Shift+Z" }),
    ),
    button("Save as…", saveAs),
    button("Save", save, { class: isSaved ? false : "primary", title: "Ctrl+S" }),
  );
}
