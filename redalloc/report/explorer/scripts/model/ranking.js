// Which designs pass the filters and meet the limits, and which of those form the front.
import {
  acquisition,
  allRows,
  cost,
  data,
  designs,
  everyRow,
  objectives,
  quantity,
  searchedCases,
} from "./data.js";
import { frontOf, kneeOf } from "./pareto.js";
import { tiesOn } from "./ties.js";
import { usersOf } from "./units.js";

// A sum of prices that equals a bound on paper may pass it by a rounding error.
const SLACK = 1e-12;

const STUDY_TIES = new Map(data.ties);
const AS_SEARCHED = {
  front: data.front,
  knee: data.knee,
  tiedWith: (row) => STUDY_TIES.get(row) ?? [],
};

/**
 * `ranges` maps a dimension to [least, most], and `uses` a component's name to whether designs
 * must have it or must not. `bans` has the keys {text, holds(row)} of kinds of design to leave out.
 * A filter on decisions changes the question, so the front is found again among the designs left.
 * A range on a quantity only hides designs: `wholeFront` still has them.
 */
export function rank(priced, { ranges, uses, bans }) {
  const inRange = ([dimension, range]) => within(priced.columnsOf(dimension).mean, range);
  const allowed = passing([
    ...[...ranges].filter(([dimension]) => dimension.isDecision).map(inRange),
    ...[...uses].map(([name, wanted]) => using(name, wanted)),
    ...[...bans.keys()].map((ban) => (row) => !ban.holds(row)),
  ]);
  const matching = passing([(row) => allowed[row], ...[...ranges].map(inRange)]);
  const feasible = feasibility(priced);
  const reranked = priced.changed || data.front.some((row) => !allowed[row]);
  const candidates = allRows.filter((row) => allowed[row] && feasible[row]);
  const { front, knee, tiedWith } = reranked ? rankAgain(candidates, priced) : AS_SEARCHED;
  const shown = front.filter((row) => matching[row]);
  const ownFront = (_, place) =>
    frontAmong(
      candidates.filter((row) => designs.case[row] === place),
      priced,
    );
  return {
    reranked,
    allowed,
    feasible,
    matching,
    matches: allRows.filter((row) => matching[row]),
    front: shown,
    wholeFront: front,
    // For each alternative, the front that it would have alone.
    ownFronts: searchedCases.length > 1 ? searchedCases.map(ownFront) : [],
    onFront: new Set(shown),
    knee: matching[knee] ? knee : null,
    tiedWith,
  };
}

export function atMost(value, bound) {
  return value <= bound + SLACK * Math.abs(bound);
}

/** Return the limits of the study that a design breaks. */
export function brokenLimits(priced, row) {
  return data.limits.filter((limit) => !meeting(priced, limit)(row));
}

/** Return the names of the limits that lie within a design's 95% interval. */
export function marginalLimits(priced, row) {
  const isMarginal = ({ quantity: name, least, most }) => {
    const { se, low, high } = priced.columnsOf(quantity(name));
    const isInside = (bound) => bound !== null && low[row] <= bound && bound <= high[row];
    return se[row] > 0 && (isInside(least) || isInside(most));
  };
  return data.limits.filter(isMarginal).map(({ name }) => name);
}

function rankAgain(rows, priced) {
  const front = frontAmong(rows, priced);
  return { front, knee: kneeOf(front, objectiveColumns(priced)), tiedWith: tiesOn(front, priced) };
}

function frontAmong(rows, priced) {
  return frontOf(rows, objectiveColumns(priced), priced.columnsOf(cost).mean);
}

function objectiveColumns(priced) {
  return objectives.map((each) => priced.columnsOf(each).mean);
}

function feasibility(priced) {
  const onMoney = data.limits.some((limit) =>
    [cost, acquisition].includes(quantity(limit.quantity)),
  );
  if (!priced.changed || !onMoney) return designs.feasible;
  return passing(
    data.limits.map((limit) => meeting(priced, limit)),
    everyRow,
  );
}

function meeting(priced, { quantity: name, least, most }) {
  return within(priced.columnsOf(quantity(name)).mean, [least ?? -Infinity, most ?? Infinity]);
}

function within(column, [least, most]) {
  return (row) => atMost(least, column[row]) && atMost(column[row], most);
}

function using(name, wanted) {
  const users = usersOf(name);
  return (row) => Boolean(users[row]) === wanted;
}

/** Only `rows` are tested, so no filter takes a baseline away. */
function passing(tests, rows = allRows) {
  const passes = new Uint8Array(everyRow.length).fill(1);
  for (const test of tests) for (const row of rows) if (passes[row] && !test(row)) passes[row] = 0;
  return passes;
}
