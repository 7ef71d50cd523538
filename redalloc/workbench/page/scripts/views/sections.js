// The views that are nothing but the schema's forms for some of the study's keys.
import { el } from "../forms/elements.js";
import { field, fieldsOf, strayFields } from "../forms/fields.js";
import { pathAttribute, withFindings } from "../forms/findings.js";
import { recordBoxes } from "../forms/collections.js";
import { holdsRecords, shapeOf, titleOf } from "../model/schema.js";
import { state } from "../model/state.js";
import { isMap, isNone } from "../model/tree.js";
import { keysOf } from "./tabs.js";

const FIRST_CARDS = {
  study: "The study",
  resources: "General crews",
  goals: "What the search is for",
};
// Only redalloc writes these.
const UNASKED = ["format", "as_typed"];

export function sectionsView(tab) {
  const { schema } = state.facts;
  const { tree } = state.study;
  const keys = keysOf(tab).filter((key) => tree.has(key) || !UNASKED.includes(key));
  const sections = keys.filter((key) => isSection(schema.properties[key], tree.get(key)));
  const plain = keys.filter((key) => !sections.includes(key));
  const first = el(
    "section.card.form",
    el("h2", FIRST_CARDS[tab]),
    plain.map((key) => field([key], schema.properties[key], tree.get(key))),
    tab === "study" && strayFields([], schema, tree),
  );
  const cards = sections.map((key) => card(key, schema.properties[key], tree.get(key)));
  return withFindings(el("div.sections", { "data-key": tab }, first, cards));
}

/** Whether a key holds enough to have a card of its own. */
function isSection(schema, value) {
  const shape = shapeOf(schema);
  const isRecord = shape.records.length > 0 && !shape.scalar;
  return (isRecord || holdsRecords(shape)) && (isMap(value) || isNone(value));
}

function card(key, schema, value) {
  const { map, records } = shapeOf(schema);
  return el(
    "section.card.form",
    { "data-key": key, ...pathAttribute([key]) },
    el("h2", titleOf(key)),
    el("p.hint", schema.description),
    el("div.findings"),
    map
      ? recordBoxes([key], map, value, fieldsOf)
      : fieldsOf([key], records[0], value, { prefix: titleOf(key) }),
  );
}
