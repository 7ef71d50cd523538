// The selected block: its candidates and counts, standby, PM and tests.
import { button, segmented, textBox } from "../forms/controls.js";
import { el } from "../forms/elements.js";
import { fieldsOf, frame, strayFields } from "../forms/fields.js";
import { pathAttribute, withFindings } from "../forms/findings.js";
import { schemaAt, shapeOf } from "../model/schema.js";
import { edit, removal, renaming, setting, valueAt } from "../model/state.js";
import { asList, asMap, isBlank, isMap, mapOf } from "../model/tree.js";
import { removeBlock } from "./arranging.js";

const FIXED = ["units"];
const OPEN = ["choose", "count", "mix"];
const WAYS = [
  [false, "Fixed"],
  [true, "Left to the search"],
];
const HELP = {
  description: "Say which units it has, or which the search may choose and how many.",
};

/** `placing` is the field that says where the block stands in the logic. */
export function blockForm(name, placing) {
  const path = ["blocks", name];
  const block = longForm(valueAt(path));
  const record = shapeOf(schemaAt(path)).records[0];
  const isOpen = block.has("choose");
  const idle = isOpen ? FIXED : OPEN;
  const keys = Object.keys(record.properties).filter(
    (key) => block.has(key) || !idle.includes(key),
  );
  const turn = (toOpen) => toOpen !== isOpen && edit(() => (toOpen ? opening : fixing)(path));
  return withFindings(
    el(
      "section.card.form.detail",
      { "aria-label": "The selected block", ...pathAttribute(path) },
      el(
        "header",
        textBox("Name of the block", name, (text) => edit([renaming(path, text)])),
        button("Remove block", () => removeBlock(name), { class: "small" }),
      ),
      el("div.findings"),
      strayFields(path, record, block),
      frame([...path, "?design"], "Design", HELP, segmented("Design", WAYS, isOpen, turn)),
      fieldsOf(path, record, block, { keys }),
      placing,
    ),
  );
}

/** `control: relay` is a block of one unit. */
function longForm(value) {
  if (isMap(value) || isBlank(value) || Array.isArray(value)) return asMap(value);
  return mapOf({ units: new Map([[value, "1"]]) });
}

/** It starts with as many units as it had, or one more. */
function opening(path) {
  const units = asMap(longForm(valueAt(path)).get("units"));
  const total = [...units.values()].reduce((sum, count) => sum + (Number(count) || 0), 0) || 1;
  return [
    setting([...path, "choose"], [...units.keys()], { instead: "units" }),
    setting([...path, "count"], mapOf({ min: `${total}`, max: `${total + 1}` }), {
      after: "choose",
    }),
  ];
}

/** It keeps its first candidate, at its lowest count. */
function fixing(path) {
  const block = asMap(valueAt(path));
  const count = block.get("count");
  const fewest = (isMap(count) ? count.get("min") : count) ?? block.get("need") ?? "1";
  const units = new Map(
    asList(block.get("choose"))
      .slice(0, 1)
      .map((name) => [name, fewest]),
  );
  return [
    setting([...path, "units"], units, { instead: "choose" }),
    ...OPEN.map((key) => removal([...path, key])),
  ];
}
