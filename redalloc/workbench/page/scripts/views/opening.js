// Opening a study, and taking a file that is dropped on the page or chosen.
import { refuse } from "../forms/collections.js";
import { el } from "../forms/elements.js";
import { ask } from "../model/server.js";
import { send, state, update } from "../model/state.js";
import { question } from "./dialogs.js";
import { mayLeave } from "./saving.js";

const MEGABYTE = 2 ** 20;
const LIST = "Equipment list";
const CATALOGUE = "Catalogue";
const FRESH = {
  choices: null,
  block: null,
  component: null,
  group: null,
  ticked: [],
  shownCase: null,
  filter: "",
  page: 0,
  addedColumns: [],
  options: {},
};

export async function showChoices() {
  const choices = await ask("choices");
  if (choices.errors) refuse(choices.errors[0]);
  else update({ choices, notice: null, focus: state.study && "#view button" });
}

/** `action` is "open", "new" or "upload". */
export async function openStudy(action, asked, tab = "blocks") {
  if (!(await mayLeave())) return undefined;
  return send(action, asked, { ...FRESH, tab, focus: "[role=tab][aria-selected=true]" });
}

export async function takeFile(file) {
  const { mostUploaded } = state.facts;
  if (file.size > mostUploaded) {
    return refuse(`${file.name} is larger than the limit of ${mostUploaded / MEGABYTE} MB.`);
  }
  const asked = { file, name: file.name };
  if (/\.(ya?ml|json)$/i.test(file.name)) return openStudy("upload", { ...asked, kind: "study" });
  const { choice, form } = await question(`What is ${file.name}?`, kinds(), [LIST, CATALOGUE]);
  if (choice === CATALOGUE) {
    await send("upload", { ...asked, kind: "catalogue" }, { choices: null, tab: "components" });
  } else if (choice === LIST) {
    const list = { kind: "list", open: form.has("open"), columns: form.get("columns") };
    await openStudy("upload", { ...asked, ...list });
  }
}

export function watchDrops() {
  const hasFiles = ({ dataTransfer }) => dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    const { files } = event.dataTransfer;
    if (files.length > 1) refuse("Drop one file at a time.");
    else if (files.length && !document.querySelector("dialog")) takeFile(files[0]);
  });
}

function kinds() {
  const open = el("input", { type: "checkbox", name: "open", checked: true });
  const columns = el("textarea", { name: "columns", rows: 2, placeholder: "Pcs=quantity" });
  return [
    el("p", "An ", el("b", "equipment list"), " becomes a new study, with a block for each row."),
    el("label.tick", open, "Leave each block's count open, for the search"),
    el(
      "details",
      el("summary", "Say what its columns are"),
      el("label", "One TITLE=KEY a line", columns),
    ),
    el(
      "p",
      "A ",
      el("b", "catalogue"),
      " lists components to choose from. It is copied into the study's folder, and stays linked.",
    ),
  ];
}
