// The study file's JSON Schema, as the forms that each key's value may take.
import { state } from "./state.js";

const CAPITALS = /\b(pm|sd|mtbf|mttf|mttr)\b/g;
const shapes = new WeakMap();

/**
 * Return what a schema allows: `words`; `isFlag`; any `scalar`; a `list`'s items; `records` with
 * fixed keys; `laws`, which are the records of distributions; and the values of a `map` of names.
 */
export function shapeOf(schema) {
  if (!shapes.has(schema)) {
    const shape = { words: [], records: [], laws: [], isLogic: false };
    gather(schema, shape, new Set());
    shapes.set(schema, shape);
  }
  return shapes.get(schema);
}

function gather(schema, shape, seen) {
  if (schema.$ref) {
    const definition = state.facts.schema.$defs[schema.$ref.split("/").at(-1)];
    if (!seen.has(definition)) gather(definition, shape, seen.add(definition));
  } else if (schema.anyOf) {
    for (const each of schema.anyOf) gather(each, shape, seen);
  } else if (schema.enum || schema.const !== undefined) {
    shape.words.push(...(schema.enum ?? [schema.const]));
  } else if (schema.properties) {
    (schema.properties.distribution ? shape.laws : shape.records).push(schema);
    shape.isLogic ||= "at_least" in schema.properties;
  } else if (schema.type === "object") {
    shape.map = schema.additionalProperties === true ? {} : schema.additionalProperties;
  } else if (schema.type === "array") {
    shape.list = schema.items;
  } else if (schema.type === "boolean") {
    shape.isFlag = true;
  } else if (schema.type !== "null") {
    shape.scalar = schema;
  }
}

/** Whether a key holds a name or free text, in which a bracket is only a bracket. */
export function isText(shape) {
  return [shape.scalar?.type].flat()[0] === "string" && !shape.isLogic;
}

/** Whether a key maps names to records, which have no short form that one box could hold. */
export function holdsRecords({ map }) {
  return Boolean(map) && shapeOf(map).records.length > 0 && !shapeOf(map).scalar;
}

/** Return the schema of the key at a path, whose names may be any. */
export function schemaAt(path) {
  const below = (schema, step) => {
    const { records, map } = shapeOf(schema);
    return records.find(({ properties }) => step in properties)?.properties[step] ?? map ?? {};
  };
  return path.reduce(below, state.facts.schema);
}

/** Return the keys of the record at a path. */
export function keysAt(path) {
  return Object.keys(shapeOf(schemaAt(path)).records[0].properties);
}

export function titleOf(key) {
  const words = String(key)
    .replaceAll("_", " ")
    .replace(CAPITALS, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Return a key's default in words, or "" if it has none. */
export function defaultOf(schema) {
  const value = schema.default;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.join(", ");
  if (value?.max !== undefined && value.min === value.max) return String(value.max);
  return value === undefined || typeof value === "object" ? "" : String(value);
}
