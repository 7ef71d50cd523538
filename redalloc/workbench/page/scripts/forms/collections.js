// Keys that hold several things: a list of names, or a mapping from names to values or records.
import { kindFor, namesOf, suggestionsFor } from "../model/names.js";
import { shapeOf, titleOf } from "../model/schema.js";
import { edit, removal, renaming, setting, update, valueAt } from "../model/state.js";
import { asList, asMap, typed, written } from "../model/tree.js";
import { adder, menu, signButton, textBox } from "./controls.js";
import { el } from "./elements.js";
import { pathAttribute } from "./findings.js";

const COUNTS = ["units", "parts"];

/** Add a named thing, unless that name is taken. `more` returns any edits that go with it. */
export function addNamed(path, value, then = {}, more = () => []) {
  if (valueAt(path) !== undefined) return refuse(`The name "${path.at(-1)}" is taken.`);
  return edit(() => [setting(path, value), ...more()], then);
}

export function refuse(text) {
  update({ notice: { isError: true, lines: [text] } });
}

/** The names in their order, and a menu of the others. */
export function nameList(label, path, schema, value) {
  const current = (given) => asList(given ?? schema.default);
  const change = (alter) => edit(() => [setting(path, alter(current(valueAt(path))))]);
  const names = current(value).map(written);
  const others = namesOf(kindFor(path.at(-1))).filter((name) => !names.includes(name));
  const chip = (name) =>
    el(
      "span.name",
      name,
      signButton("×", `Remove ${name} from ${label}`, () =>
        change((all) => all.filter((each) => written(each) !== name)),
      ),
    );
  const options = [["", "Add…"], ...others.map((name) => [name, name])];
  return [
    names.map(chip),
    menu(`Add to ${label}`, options, "", (name) => change((all) => [...all, name]), {
      class: "add",
    }),
  ];
}

/** A line for each text of a list. */
export function textRows(label, path, value) {
  const change = (alter) => edit(() => [setting(path, alter(asList(valueAt(path))))]);
  const row = (each, place) => {
    const remove = () => change((all) => all.toSpliced(place, 1));
    const put = (text) => (text ? change((all) => all.with(place, text)) : remove());
    return el(
      "div.pair.single",
      pathAttribute([...path, place]),
      textBox(`${label} ${place + 1}`, written(each), put, { title: written(each) }),
      signButton("×", `Remove ${label} ${place + 1}`, remove),
    );
  };
  const add = (text) => change((all) => [...all, text]);
  return el("div.pairs", asList(value).map(row), adder(singular(path.at(-1)), add));
}

/** A line for each name with its value. */
export function valueRows(label, path, value, inherited) {
  const key = path.at(-1);
  const list = suggestionsFor(key);
  const own = asMap(value);
  const row = ([name, each]) => {
    const isOwn = own.has(name);
    const put = (text) => edit([setting([...path, name], typed(text))]);
    const rename = (text) => edit([renaming([...path, name], text)]);
    return el(
      "div.pair",
      pathAttribute([...path, name]),
      textBox(`${label}: name of ${name}`, name, rename, { list, readonly: !isOwn }),
      textBox(`${label}: ${name}`, written(each), put, { readonly: !isOwn }),
      isOwn &&
        signButton("×", `Remove ${name} from ${label}`, () => edit([removal([...path, name])])),
    );
  };
  const isCount = COUNTS.includes(key);
  const add = (name) => addNamed([...path, name], isCount ? "1" : "", focusOn([...path, name], 2));
  return el(
    isCount ? "div.pairs.counts" : "div.pairs",
    [...new Map([...asMap(inherited), ...own])].map(row),
    adder(singular(key), add, { list }),
  );
}

/** A box for each named record, whose fields `fieldsOf(path, schema, value)` draws. */
export function recordBoxes(path, schema, value, fieldsOf) {
  const noun = singular(path.at(-1));
  const record = shapeOf(schema).records[0];
  const box = ([name, each]) =>
    namedBox([...path, name], noun, fieldsOf([...path, name], record, each, { prefix: name }));
  const add = (name) => addNamed([...path, name], new Map(), focusOn([...path, name], 1, ".key"));
  return el(
    "div.records",
    [...asMap(value)].map(box),
    adder(noun, add, { list: suggestionsFor(path.at(-1)) }),
  );
}

export function namedBox(path, noun, content) {
  const name = path.at(-1);
  return el(
    "div.record",
    { role: "group", "aria-label": `${titleOf(noun)} ${name}`, ...pathAttribute(path) },
    el(
      "header",
      textBox(`Name of ${noun} ${name}`, name, (text) => edit([renaming(path, text)])),
      signButton("×", `Remove ${noun} ${name}`, () => edit([removal(path)])),
    ),
    el("div.findings"),
    content,
  );
}

/** Return the change of state that gives the focus to a field's first or second box. */
export function focusOn(path, place = 1, within = "") {
  const field = `[data-path="${CSS.escape(JSON.stringify(path))}"]`;
  return { focus: `${field} ${within} input:nth-of-type(${place})` };
}

function singular(key) {
  return key.endsWith("s") ? key.slice(0, -1) : `entry of ${key}`;
}
