// A study's values. A mapping is a Map, which keeps any name in its order. A scalar is text or null.

export function unpack(value) {
  if (Array.isArray(value)) return value.map(unpack);
  return value?.pairs ? new Map(value.pairs.map(([name, each]) => [name, unpack(each)])) : value;
}

export function pack(value) {
  if (Array.isArray(value)) return value.map(pack);
  if (!isMap(value)) return value;
  return { pairs: [...value].map(([name, each]) => [name, pack(each)]) };
}

export function isMap(value) {
  return value instanceof Map;
}

/** Return the value if it is a mapping, and else an empty one. */
export function asMap(value) {
  return isMap(value) ? value : new Map();
}

export function asList(value) {
  if (Array.isArray(value)) return value;
  return isBlank(value) ? [] : [value];
}

export function mapOf(object) {
  return new Map(Object.entries(object));
}

export function isBlank(value) {
  return value === undefined || value === null || value === "";
}

export function isNone(value) {
  return isBlank(value) || (typeof value === "string" && value.toLowerCase() === "none");
}

export function at(tree, path) {
  const step = (node, name) =>
    isMap(node) ? node.get(name) : Array.isArray(node) ? node[name] : undefined;
  return path.reduce(step, tree);
}

export function startsWith(path, start) {
  return start.length <= path.length && start.every((step, place) => step === path[place]);
}

export function isSamePath(one, other) {
  return one.length === other.length && startsWith(one, other);
}

/** Write a value for a text box. `typed` reads it back. */
export function written(value) {
  if (value === undefined) return "";
  return typeof value === "string" ? value : flow(value);
}

/** Text in brackets is YAML, which the server reads. */
export function typed(text) {
  return /^[[{]|^null$/.test(text) ? { yaml: text } : text;
}

export function flow(value) {
  if (isMap(value)) {
    return `{${[...value].map(([name, each]) => `${flow(name)}: ${flow(each)}`).join(", ")}}`;
  }
  if (Array.isArray(value)) return `[${value.map(flow).join(", ")}]`;
  if (value === null) return "null";
  return /^(null|~|)$|^[!&*|>'"%@`?]|^-\s|[[\]{},:#]/.test(value) ? JSON.stringify(value) : value;
}

/** Return the name, with a number if it is taken. */
export function freeName(name, taken) {
  let free = name;
  for (let number = 2; taken.includes(free); number += 1) free = `${name}-${number}`;
  return free;
}
