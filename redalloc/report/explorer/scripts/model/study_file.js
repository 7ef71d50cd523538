// One design as a study file that `redalloc simulate` reads: the study, with the changes that
// study_changes.py found for each option that the design took.
import { caseOf, data, designs, isBaseline } from "./data.js";
import { decisions, effectsOf } from "./decisions.js";

const PLAIN = /^(?!(?:true|false|null)$)[a-z][\w-]*(?: [\w-]+)*$/i;
// JSON leaves these as they are, but YAML takes them for line breaks or refuses them.
const UNPRINTABLE = /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;

export function studyFile(row, prices) {
  const study = maps(caseOf(row).study);
  for (const decision of decisions) {
    for (const change of effectsOf(decision, row).changes ?? []) apply(study, change);
  }
  const moved = movedPrices(study, row, prices);
  for (const { key, now } of moved) parentOf(study, key).set(key.at(-1), now);
  for (const [key, value, text] of caseOf(row).typed) {
    if (valueAt(study, key) === value) parentOf(study, key).set(key.at(-1), text);
  }
  const remark = moved.length ? ", at the prices set in the explorer" : "";
  return [
    `# ${isBaseline(row) ? "A baseline" : `Design ${designs.id[row]}`}${remark}.`,
    ...[...study].flatMap(lines),
    "",
  ].join("\n");
}

/** Return {key, now} for each price in a design's study that has been changed. */
function movedPrices(study, row, prices) {
  // A study may also hold the same price for something that none of its designs buys.
  const isOwn = ({ key, value, cases }) =>
    cases.includes(designs.case[row]) || valueAt(study, key) === value;
  return data.charges.prices.flatMap(({ value: was, stands }, place) => {
    if (prices[place] === was) return [];
    const now = (value) => (value === was ? prices[place] : (value * prices[place]) / was);
    return stands.filter(isOwn).map(({ key, value }) => ({ key, now: now(value) }));
  });
}

function valueAt(study, key) {
  return key.reduce((map, step) => map?.get?.(step), study);
}

/** A change without a place removes its key. */
function apply(study, [path, place, value]) {
  const parent = parentOf(study, path);
  const key = path.at(-1);
  if (place === undefined) {
    parent.delete(key);
  } else if (parent.has(key)) {
    parent.set(key, maps(value));
  } else {
    const entries = [...parent].toSpliced(place, 0, [key, maps(value)]);
    parent.clear();
    for (const entry of entries) parent.set(...entry);
  }
}

/** Return the map that holds the last key of a path, adding any map that is missing on the way. */
function parentOf(study, path) {
  let parent = study;
  for (const key of path.slice(0, -1)) {
    if (!parent.has(key)) parent.set(key, new Map());
    parent = parent.get(key);
  }
  return parent;
}

/** A section of named things, such as the blocks, gets a line for each. */
function lines([key, value]) {
  const members = value instanceof Map ? [...value] : [];
  const isSection = members.length > 0 && members.every(([, each]) => each instanceof Map);
  if (!isSection) return pair([key, value]);
  return [`${yaml(key)}:`, ...members.map((member) => `  ${pair(member)}`)];
}

/** A Map keeps any name as a key, in its order. */
function maps(value) {
  if (Array.isArray(value)) return value.map(maps);
  return value?.pairs ? new Map(value.pairs.map(([key, each]) => [key, maps(each)])) : value;
}

function pair([key, value]) {
  return `${yaml(key)}: ${yaml(value)}`;
}

function yaml(value) {
  if (value instanceof Map) return `{${[...value].map(pair).join(", ")}}`;
  if (Array.isArray(value)) return `[${value.map(yaml).join(", ")}]`;
  if (value?.digits) return value.digits;
  if (typeof value === "string" && PLAIN.test(value)) return value;
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(UNPRINTABLE, escaped);
}
