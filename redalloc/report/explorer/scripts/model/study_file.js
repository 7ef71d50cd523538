// One design as a study file that `redalloc simulate` reads.
import { contentsOf, data, designs } from "./data.js";
import { STUDY_PRICES } from "./pricing.js";

const PLAIN = /^(?!(?:true|false|null)$)[a-z][\w-]*(?: [\w-]+)*$/i;
// JSON leaves these as they are, but YAML takes them for line breaks or refuses them.
const UNPRINTABLE = /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;

export function studyFile(row, prices) {
  const study = maps(data.study);
  for (const [index, block] of [...study.get("blocks").values()].entries()) {
    fix(block, contentsOf(row, index));
  }
  if (study.get("crews") !== "unlimited") study.set("crews", designs.crews[row]);
  const repriced = setPrices(study, prices);
  const lines = [...study].flatMap(([key, value]) =>
    key === "components" || key === "blocks"
      ? [`${key}:`, ...[...value].map((entry) => `  ${pair(entry)}`)]
      : pair([key, value]),
  );
  const origin = `# Design ${designs.id[row]}${repriced ? ", at the prices set in the explorer" : ""}.`;
  return [origin, ...lines, ""].join("\n");
}

function fix(block, { units, interval }) {
  const rest = [...block].filter(([key]) => !["units", "choose", "count", "mix"].includes(key));
  block.clear();
  for (const [key, value] of [["units", new Map(units)], ...rest]) block.set(key, value);
  block.get("pm")?.set("interval", interval ?? "none");
}

/** Write only the prices that were moved, and return whether any was. */
function setPrices(study, prices) {
  const costs = study.get("costs") ?? new Map();
  const rates = ["crew", "downtime"].filter((key) => prices[key] !== STUDY_PRICES[key]);
  for (const key of rates) study.set("costs", costs.set(key, prices[key]));
  const parts = [...data.components.entries()].filter(
    ([at, { price }]) => prices.components[at] !== price,
  );
  for (const [at, { name }] of parts)
    study.get("components").get(name).set("price", prices.components[at]);
  return rates.length + parts.length > 0;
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
