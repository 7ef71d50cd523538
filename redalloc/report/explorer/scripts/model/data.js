// The result, as payload.py gave it. Nothing here changes. A design is known by its row.
//
// A dimension is anything that can be plotted, sorted or filtered: a measure or an attribute (a
// quantity), or a decision. Less is better in every quantity: a share holds its shortfall from 1.
import { byId } from "../../../shell/dom.js";
import { unpack } from "./unpack.js";

export const data = await unpack(JSON.parse(byId("payload").textContent));
export const designs = data.designs;
export const everyRow = Array.from(designs.id.keys());
/** The designs that the search evaluated. The baselines come after them. */
export const allRows = everyRow.slice(0, data.evaluated);
export const baselines = everyRow.slice(data.evaluated);

/** The architectures that were searched: the alternatives, or the study alone. */
export const searchedCases = data.cases.filter((each) => !each.isBaseline);

const everyQuantity = data.quantities.map((each) => ({
  ...each,
  columns: each.columns.se ? withEnds(each.columns) : exactColumns(each.columns.mean),
}));
export const quantities = everyQuantity.filter(({ isShown }) => isShown);
export const objectives = data.objectives.map(quantity);
export const cost = quantity("cost");
export const acquisition = quantity("acquisition");
export const availability = quantity("availability");

/** What the study ranks or limits its designs by, and their cost. */
export const featured = [
  ...new Set([...objectives, ...data.limits.map((limit) => quantity(limit.quantity)), cost]),
];

/** Return a measure or an attribute. A share also answers to the name of its shortfall. */
export function quantity(name) {
  const named = everyQuantity.find((each) => each.name === name);
  return named ?? everyQuantity.find(({ shortfall }) => shortfall && shortfall.name === name);
}

/** Whether a dimension is a share of 1, which can be shown in percent or on a log scale. */
export function isShare({ shortfall, isShortfall }) {
  return Boolean(shortfall || isShortfall);
}

export function exactColumns(mean) {
  return { mean, se: new Float64Array(mean.length), low: mean, high: mean };
}

export function estimateAt({ mean, se, low, high }, row) {
  return { mean: mean[row], se: se[row], low: low[row], high: high[row] };
}

/** Return the architecture of a design: its alternative's, or the study's. */
export function caseOf(row) {
  return data.cases[designs.case[row]];
}

export function isBaseline(row) {
  return row >= data.evaluated;
}

/** Whether a design cannot meet the demand, even with nothing failed. */
export function isUndersized(row) {
  return !designs.meetsDemand[row];
}

export function isRough(row) {
  return designs.stage[row] === "search";
}

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

/** Return the least and the most of the finite values, or [Infinity, -Infinity] with none. */
export function extent(values) {
  let least = Infinity;
  let most = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/** A negative end of an interval stands for the mean itself. */
function withEnds({ mean, se, low, high }) {
  const restored = (ends) => ends.map((end, row) => (end < 0 ? mean[row] : end));
  return { mean, se, low: restored(low), high: restored(high) };
}
