// Each alternative, as the list of its changes to the rest of the study.
import { addNamed, focusOn, namedBox } from "../forms/collections.js";
import { adder, signButton, textBox } from "../forms/controls.js";
import { el } from "../forms/elements.js";
import { pathAttribute, withFindings } from "../forms/findings.js";
import { schemaAt } from "../model/schema.js";
import { edit, removal, renaming, setting, state, valueAt } from "../model/state.js";
import { asMap, isMap, typed, written } from "../model/tree.js";

const SECTION = ["alternatives"];
const DEEPEST_OFFERED = 3;
const MOST_OFFERED = 2000;

export function alternativesView() {
  const paths = new Map(pathsIn(state.study.tree, []).slice(0, MOST_OFFERED));
  const box = ([name, changes]) => {
    const path = [...SECTION, name];
    // A change starts from what the study has there.
    const add = (key) => addNamed([...path, key], paths.get(key) ?? "", focusOn([...path, key], 2));
    const rows = [...asMap(changes)].map(([key, value]) => changeRow([...path, key], value));
    const none = !rows.length && el("p.hint", "No changes: this is the study as it stands.");
    const more = adder(`change to ${name}`, add, { list: "paths", placeholder: "Key to change" });
    return namedBox(path, "alternative", el("div.pairs.changes", none, rows, more));
  };
  const add = (name) => addNamed([...SECTION, name], new Map(), { shownCase: name });
  const card = el(
    "section.card",
    pathAttribute(SECTION),
    el("h2", "Alternatives"),
    el(
      "p.hint",
      `${schemaAt(SECTION).description} Only those listed are searched. `,
      "A key is a path such as ",
      el("code", "blocks.pumps.count"),
      ", and its value is YAML such as ",
      el("code", "{min: 2, max: 4}"),
      ". ",
      el("code", "null"),
      " removes a block.",
    ),
    el("div.findings"),
    el("div.records", [...asMap(valueAt(SECTION))].map(box), adder("alternative", add)),
    el(
      "datalist",
      { id: "paths" },
      [...paths.keys()].map((value) => el("option", { value })),
    ),
  );
  return withFindings(el("div.alternatives", card));
}

function changeRow(path, value) {
  const [, name, key] = path;
  return el(
    "div.pair",
    pathAttribute(path),
    textBox(`${name}: key ${key}`, key, (text) => edit([renaming(path, text)]), { list: "paths" }),
    textBox(`${name}: ${key}`, written(value), (text) => edit([setting(path, typed(text))])),
    signButton("×", `Remove ${key} from ${name}`, () => edit([removal(path)])),
  );
}

/** Return [dotted path, value] for the keys that the study has. */
function pathsIn(tree, path) {
  return [...tree].flatMap(([key, value]) => {
    const own = [...path, key];
    if (own[0] === SECTION[0]) return [];
    const isOpened = isMap(value) && own.length < DEEPEST_OFFERED && own[0] !== "structure";
    return [[own.join("."), value], ...(isOpened ? pathsIn(value, own) : [])];
  });
}
