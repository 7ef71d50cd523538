// The names that a study defines, and which of them a key may refer to.
import { state, valueAt } from "./state.js";
import { asMap } from "./tree.js";

const REFERS_TO = {
  choose: "components",
  units: "components",
  parts: "components",
  trade: "trades",
  spare: "spares",
  backs_up: "blocks",
  objectives: "measures",
  limits: "measures",
};

export const KINDS_OF_NAME = [...new Set(Object.values(REFERS_TO))];

export function namesOf(kind) {
  if (kind === "measures") return [...new Set([...state.facts.measures, ...attributes()])];
  const listed = kind === "components" ? state.study.listed.keys() : [];
  return [...new Set([...listed, ...asMap(valueAt([kind])).keys()])];
}

/** Return the kind of name that a key takes, or undefined. */
export function kindFor(key) {
  return Object.hasOwn(REFERS_TO, key) ? REFERS_TO[key] : undefined;
}

/** Return the id of the list that a text box offers for a key. */
export function suggestionsFor(key) {
  return kindFor(key) && `names-of-${kindFor(key)}`;
}

/** Return the keys of which a component gives only one, if this is one of them. */
export function rivalsOf(key) {
  return [state.facts.lifeKeys, ["repair", "mttr"]].find((keys) => keys.includes(key)) ?? [];
}

function attributes() {
  const components = [...state.study.listed.values(), ...asMap(valueAt(["components"])).values()];
  return components.flatMap((each) => [...asMap(asMap(each).get("attributes")).keys()]);
}
