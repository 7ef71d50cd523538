// A form for any part of the study, made from the schema. A new key needs nothing here.
import { kindFor, suggestionsFor } from "../model/names.js";
import { defaultOf, holdsRecords, isText, shapeOf, titleOf } from "../model/schema.js";
import { edit, removal, setting } from "../model/state.js";
import { asMap, flow, isBlank, isMap, isNone, typed, written } from "../model/tree.js";
import { nameList, recordBoxes, textRows, valueRows } from "./collections.js";
import { checkbox, menu, signButton, textBox } from "./controls.js";
import { el } from "./elements.js";
import { pathAttribute } from "./findings.js";
import { plotOf } from "./plot.js";
import { recast, variantOf, variantsOf } from "./variants.js";

const FLAGS = [
  ["true", "yes"],
  ["false", "no"],
];

/**
 * Return a field for each key of a record. Options: `keys` picks some, where by default unknown
 * ones are shown too; `prefix` starts each label; `inherited` has the values that hold where the
 * record gives none; `family` is its distribution's; `keepsKeys` empties a key and never removes it.
 */
export function fieldsOf(path, record, value, { keys, inherited, ...options } = {}) {
  const given = asMap(value);
  const known = Object.keys(record.properties).filter((key) => key !== "distribution");
  const fields = (keys ?? known).map((key) =>
    field([...path, key], record.properties[key], given.get(key), {
      ...options,
      inherited: asMap(inherited).get(key),
      keepsKeys: options.keepsKeys && record.required?.includes(key),
    }),
  );
  return [...fields, ...(keys ? [] : strayFields(path, record, value))];
}

/** Return a field for each key that the schema does not have, so that it can be removed. */
export function strayFields(path, record, value) {
  const strays = [...asMap(value)].filter(([key]) => !Object.hasOwn(record.properties, key));
  return strays.map(([key, each]) => {
    const remove = signButton("×", `Remove ${key}`, () => edit([removal([...path, key])]));
    return frame([...path, key], key, {}, [el("code", written(each)), remove]);
  });
}

/** `title` may stand in place of the key's name, and `instead` is a key that this one replaces. */
export function field(path, schema, value, options = {}) {
  const shape = shapeOf(schema);
  const key = path.at(-1);
  const label = [options.prefix, titleOf(key)].filter(Boolean).join(" ");
  const put = (next) => {
    const isDropped = next === "" && !options.keepsKeys;
    edit([isDropped ? removal(path) : setting(path, next, { instead: options.instead })]);
  };
  const spot = { ...options, path, schema, shape, value, label, put };
  const [control, below] = controlsOf(spot);
  return frame(path, options.title ?? titleOf(key), schema, control, below);
}

export function frame(path, title, schema, control, below) {
  return el(
    "div.key",
    { "data-key": String(path.at(-1)), ...pathAttribute(path) },
    el("span.title", { title: path.join(".") }, title),
    el("div.control", control),
    schema.description && el("p.help", schema.description),
    el("div.findings"),
    below && el("div.below", below),
  );
}

/** Return what stands beside the key's name, and anything that goes below. */
function controlsOf(spot) {
  const { path, schema, shape, value, label, inherited } = spot;
  const isMapping = isMap(value) || isNone(value);
  if (shape.isLogic) return [scalarBox(spot)];
  if (shape.list && kindFor(path.at(-1))) return [nameList(label, path, schema, value)];
  if (shape.map && isMapping) {
    if (holdsRecords(shape)) return [false, recordBoxes(path, shape.map, value, fieldsOf)];
    return [valueRows(label, path, value, inherited)];
  }
  if (shape.list && isText(shapeOf(shape.list)) && !isMap(value))
    return [textRows(label, path, value)];
  if (shape.scalar)
    return shape.records.length || shape.laws.length ? varied(spot) : [scalarBox(spot)];
  if (shape.records.length && isMapping) return optionalRecord(spot);
  if (shape.list) return [listBox(spot)];
  if (shape.isFlag) return [wordMenu(spot, FLAGS)];
  const words = shape.words.map((word) => [word, word]);
  return [words.length > 1 ? wordMenu(spot, words) : scalarBox(spot)];
}

function placeholder({ schema, shape, inherited }) {
  if (!isBlank(inherited)) return written(inherited);
  return defaultOf(schema) || (shape.words.includes("unlimited") ? "unlimited" : "");
}

function scalarBox(spot) {
  const { path, shape, value, label, put } = spot;
  const commit = (text) => put(isText(shape) && text !== "null" ? text : typed(text));
  const attributes = { placeholder: placeholder(spot), list: suggestionsFor(path.at(-1)) };
  return textBox(label, written(value), commit, attributes);
}

function listBox({ value, label, put }) {
  const text = Array.isArray(value) ? flow(value).slice(1, -1) : written(value);
  const commit = (items) => put({ yaml: `[${items}]` });
  return textBox(label, text, commit, { placeholder: "Values, with commas between" });
}

function wordMenu(spot, words) {
  const fallback = new Map(FLAGS).get(placeholder(spot)) ?? placeholder(spot);
  const unset = ["", fallback ? `${fallback} (default)` : "(default)"];
  return menu(spot.label, [unset, ...words], written(spot.value), spot.put);
}

/** A record that a study may leave out, such as a block's standby, has a box to tick. */
function optionalRecord({ path, schema, shape, value, label, put }) {
  const fields = () => fieldsOf(path, shape.records[0], value, { prefix: label });
  if (schema.default) return [false, fields()];
  const toggle = checkbox(label, isMap(value), (isOn) => put(isOn ? new Map() : ""));
  return [toggle, isMap(value) && fields()];
}

/** A key with several forms has a menu of them. */
function varied(spot) {
  const { path, shape, value, label, inherited, family, put } = spot;
  const variants = variantsOf(shape);
  const variant = variantOf(variants, value);
  const choose = (name) =>
    put(
      recast(
        value,
        variants.find((each) => each.name === name),
      ),
    );
  const names = variants.map(({ name }) => [name, name]);
  const forms = menu(`${label}: form`, names, variant.name, choose, {
    class: `form ${variant.kind}`,
  });
  const plot = shape.laws.length > 0 && plotOf(path.at(-1), value ?? inherited, family);
  if (variant.kind !== "record") {
    return [[variant.kind === "list" ? listBox(spot) : scalarBox(spot), forms], plot];
  }
  const options = { prefix: label, family: variant.family, keepsKeys: true };
  return [forms, [fieldsOf(path, variant.schema, value, options), plot]];
}
