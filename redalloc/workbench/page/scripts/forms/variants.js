// The forms that one key's value may take, such as a number, a range or a Weibull distribution.
import { titleOf } from "../model/schema.js";
import { asMap, isBlank, isMap } from "../model/tree.js";

/** Return {name, kind} for each form. A "record" has its `schema`, and a distribution its `family`. */
export function variantsOf(shape) {
  const law = (schema) => {
    const family = schema.properties.distribution.const;
    const parameters = schema.required.filter((key) => key !== "distribution");
    const hasRival = shape.laws.some(
      (x) => x !== schema && x.properties.distribution.const === family,
    );
    const name =
      titleOf(family) + (hasRival ? ` (${parameters.join(", ").replaceAll("_", " ")})` : "");
    return { name, kind: "record", schema, family };
  };
  return [
    { name: "One value", kind: "scalar" },
    ...(shape.list ? [{ name: "A list", kind: "list" }] : []),
    ...shape.records.map((schema) => ({ name: "A range", kind: "record", schema })),
    ...shape.laws.map(law),
  ];
}

/** Return the form that a value has. One that fits none is shown as text. */
export function variantOf(variants, value) {
  if (Array.isArray(value)) return variants.find(({ kind }) => kind === "list") ?? variants[0];
  if (!isMap(value)) return variants[0];
  const given = value.get("distribution");
  const family = typeof given === "string" ? given.toLowerCase() : given;
  const fitting = variants.filter((each) => each.kind === "record" && each.family === family);
  const known = ({ schema }) => [...value.keys()].filter((key) => key in schema.properties).length;
  return fitting.toSorted((a, b) => known(b) - known(a))[0] ?? variants[0];
}

/** Return a value in another form, with as much of it as that can hold. The rest is left empty. */
export function recast(value, { kind, schema, family }) {
  const old = asMap(value);
  const one = Array.isArray(value)
    ? value[0]
    : isMap(value)
      ? (old.get("max") ?? old.get("mean"))
      : value;
  const plain = typeof one === "string" && !/^(none|unlimited)$/i.test(one) ? one : "";
  if (kind === "scalar") return plain;
  if (kind === "list") return isBlank(plain) ? [] : [plain];
  const keys = Object.keys(schema.properties).filter(
    (key) => key === "min" || schema.required.includes(key),
  );
  const carried = family ? ["mean", "median", "value"] : ["min", "max"];
  const start = (key) => {
    if (key === "distribution") return family;
    if (key === "values") return old.get(key) ?? [];
    return old.get(key) ?? (carried.includes(key) ? plain : "");
  };
  return new Map(keys.map((key) => [key, start(key)]));
}
