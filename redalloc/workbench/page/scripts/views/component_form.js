// Every key of the selected component or mode, with the plots of its distributions.
import { addNamed, focusOn } from "../forms/collections.js";
import { adder, menu } from "../forms/controls.js";
import { el } from "../forms/elements.js";
import { field, fieldsOf, frame, strayFields } from "../forms/fields.js";
import { pathAttribute, withFindings } from "../forms/findings.js";
import { plotOf } from "../forms/plot.js";
import { isLocked, modesOf, rowAt } from "../model/components.js";
import { rivalsOf } from "../model/names.js";
import { schemaAt, shapeOf, titleOf } from "../model/schema.js";
import { edit, removal, setting, state } from "../model/state.js";
import { asMap, mapOf, written } from "../model/tree.js";

const FIRST_KEYS = ["price", "capacity", "repair_cost"];
const USUAL = { life: "mtbf", repair: "mttr" };

export function componentForm(row) {
  const { path, isMode, own, listed } = row;
  const record = shapeOf(schemaAt(path)).records[0];
  const defaults = isMode
    ? [...asMap(rowAt(path.slice(0, 2)).listed), ...rowAt(path.slice(0, 2)).own]
    : [];
  const inherited = new Map([...defaults, ...asMap(listed)]);
  const plain = Object.keys(record.properties).filter(
    (key) => key !== "modes" && !rivalsOf(key).length,
  );
  const keys = [...new Set([...FIRST_KEYS.filter((key) => plain.includes(key)), ...plain])];
  const hasLife =
    isMode || !modesOf(path[1]).length || rivalsOf("life").some((key) => own.has(key));
  const form = el(
    "section.card.form.detail",
    { "aria-label": "The selected component", ...pathAttribute(path) },
    el(
      "h2",
      isMode ? `${path[1]} / ${path[3]}` : path[1],
      el("span.badge", isMode ? "failure mode" : "component"),
    ),
    listed &&
      el("p.hint", "Grey values are the catalogue's. What you type here takes their place."),
    el("div.findings"),
    strayFields(path, record, own),
    hasLife && oneOf("life", row, inherited),
    oneOf("repair", row, inherited),
    !isMode && frame([...path, "modes"], "Modes", record.properties.modes, modeAdder(row)),
    fieldsOf(path, record, own, { keys, inherited }),
  );
  return withFindings(form);
}

/** A life or a repair is given by one of several keys, and the field's title chooses which. */
function oneOf(subject, row, inherited) {
  const rivals = rivalsOf(subject);
  const given = rivals.filter((key) => row.own.has(key));
  const keys = given.length ? given : [rivals.find((key) => inherited.has(key)) ?? USUAL[subject]];
  return keys.map((key) => {
    const path = [...row.path, key];
    if (isLocked(row, key) && !given.length) {
      const value = inherited.get(key);
      return frame(
        path,
        titleOf(key),
        schemaAt(path),
        el("code", written(value)),
        plotOf(key, value),
      );
    }
    const choose = (other) => {
      const start =
        other === "life" ? mapOf({ distribution: "weibull", shape: "", scale: "" }) : "";
      edit(
        [setting([...row.path, other], start, { instead: key })],
        focusOn([...row.path, other], 1, ".control"),
      );
    };
    const options = rivals.map((each) => [each, titleOf(each)]);
    const title = menu(`${titleOf(subject)} is given as`, options, key, choose);
    return field(path, schemaAt(path), row.own.get(key), { title, inherited: inherited.get(key) });
  });
}

/** The first mode takes over the component's own life. */
function modeAdder({ path, own }) {
  const life = [...own].filter(([key]) => state.facts.lifeKeys.includes(key));
  const add = (name) => {
    const mode = [...path, "modes", name];
    const moved = () => life.map(([key]) => removal([...path, key]));
    addNamed(mode, new Map(life), { component: mode, ...focusOn([...mode, "mtbf"]) }, moved);
  };
  return adder("mode", add);
}
