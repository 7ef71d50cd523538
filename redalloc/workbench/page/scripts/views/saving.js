// Saving, and leaving a study, without ever losing work unasked.
import { commitTyping } from "../forms/controls.js";
import { el } from "../forms/elements.js";
import { send, state } from "../model/state.js";
import { question } from "./dialogs.js";

const REPLACE = "Replace it with mine";
const LOAD = "Load it from disk";

/** Return whether the study was saved. One that has no file yet is first given its name. */
export function save() {
  commitTyping();
  return state.study.hasFile ? write({}) : saveAs();
}

export async function saveAs() {
  commitTyping();
  const box = el("input", { type: "text", name: "name", value: state.study.name, required: true });
  const content = [el("label", "File name", box), el("p.hint", "It goes in the study's folder.")];
  const { choice, form } = await question("Save the study", content, ["Save"]);
  const name = form.get("name").trim();
  return Boolean(choice) && write({ name: /\.(ya?ml|json)$/i.test(name) ? name : `${name}.yaml` });
}

/** Return whether another study may take this one's place. */
export async function mayLeave() {
  if (!state.study?.hasUnsavedWork) return true;
  const content = el("p", `${state.study.name} has changes that are not saved.`);
  const { choice } = await question("Save first?", content, ["Save", "Discard"]);
  return choice === "Save" ? save() : choice === "Discard";
}

async function write(asked) {
  const { conflict, digest, errors } = await send("save", asked);
  if (!conflict) return !errors;
  const isOwn = state.study.hasFile && (asked.name ?? state.study.name) === state.study.name;
  const advice = isOwn ? " If you load it, Undo brings back your own version." : "";
  const choices = isOwn ? [REPLACE, LOAD] : [REPLACE];
  const content = el("p", conflict + advice);
  const { choice } = await question("Replace the file?", content, choices, { isRisky: true });
  if (choice === LOAD) await send("reload");
  return choice === REPLACE && write({ ...asked, replacing: digest });
}
