// What there is to start from.
import { button } from "../forms/controls.js";
import { el } from "../forms/elements.js";
import { titleOf } from "../model/schema.js";
import { state, update } from "../model/state.js";
import { openStudy, takeFile } from "./opening.js";

const MEGABYTE = 2 ** 20;
const KINDS = ".yaml,.yml,.json,.csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods";

export function startView() {
  const { folder, files, examples } = state.choices;
  const open = (name) => button(name, () => openStudy("open", { name }));
  const example = (name) => button(titleOf(name), () => openStudy("new", { example: name }));
  const back = () => update({ choices: null, focus: "[role=tab][aria-selected=true]" });
  return el(
    "div.start",
    state.study && button(`‹ Back to ${state.study.name}`, back, { class: "back" }),
    dropZone(),
    el(
      "section.card",
      el("h2", "Start a new study"),
      el("p.hint", "From nothing, or from a copy of an example."),
      el(
        "div.options",
        button("Empty study", () => openStudy("new", {}, "components"), { class: "empty-study" }),
        examples.map(example),
      ),
    ),
    el(
      "section.card",
      el("h2", "Open a study"),
      el("p.hint", folder),
      files.length
        ? el("div.options", files.map(open))
        : el("p.empty", "This folder has none yet."),
    ),
  );
}

function dropZone() {
  const change = ({ target }) => {
    const [file] = target.files;
    if (file) takeFile(file).finally(() => target.form.reset());
  };
  const picker = el("input", { type: "file", accept: KINDS, hidden: true, change });
  const pick = ({ target }) => target.form.querySelector("input").click();
  const limit = state.facts.mostUploaded / MEGABYTE;
  return el(
    "form.drop-zone",
    el("h2", "Drop an equipment list, a catalogue or a study here"),
    el(
      "p.hint",
      `CSV, xlsx, xls, ods or YAML, of up to ${limit} MB. It never leaves this machine.`,
    ),
    picker,
    button("Choose a file…", pick, { class: "primary" }),
  );
}
