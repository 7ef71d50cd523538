// Where an alternative or a baseline stands against the front, at the present prices and filters.
// The rules are those of search/front/standings.py.
import { data, designs, estimateAt, isUndersized, objectives, quantity } from "./data.js";
import { leastBy } from "./pareto.js";
import { atMost } from "./ranking.js";
import { columnsOf, state } from "./state.js";

// Figures that differ by less than this share are equal: sums in another order do that.
const ROUNDING = 1e-12;

export const spent = quantity(data.yardstick.spent);
export const bought = quantity(data.yardstick.bought);

const lostIn = objectives.includes(spent) ? spent : objectives[0];
const heldInLoss = objectives.filter((each) => each !== lostIn);

/** Return the runs of neighbours on the front that are all of one alternative. */
export function winsOf(place) {
  const runs = [];
  let isInRun = false;
  for (const row of state.ranking.wholeFront) {
    const isOwn = designs.case[row] === place;
    if (isOwn && !isInRun) runs.push([]);
    if (isOwn) runs.at(-1).push(row);
    isInRun = isOwn;
  }
  return runs;
}

/** Return the least advantage that the front has over an alternative's own designs, or null. */
export function lossOf(place) {
  const losses = state.ranking.ownFronts[place].flatMap((row) => {
    const winner = matchOf(row);
    return winner === null ? [] : over(winner, row, lostIn, heldInLoss, winner);
  });
  return leastBy(losses, ({ share, amount }) => share ?? (amount.mean ? Infinity : 0));
}

/** Return the cheapest front design that is at least as good as this one otherwise, or null. */
export function matchOf(row) {
  return best(state.ranking.wholeFront, row, lostIn, heldInLoss);
}

/** Return {saves, gains, beats}: two advantages of the front or null, and the designs that lose. */
export function standingOfBaseline(row) {
  const { wholeFront, feasible } = state.ranking;
  // A plant that is too small is no match for one that is not, however seldom it stops.
  const rivals = wholeFront.filter((other) => !isUndersized(other) || isUndersized(row));
  const advantage = (measure) => {
    const held = [...new Set([spent, bought, ...objectives])].filter((each) => each !== measure);
    const winner = best(rivals, row, measure, held);
    return winner === null ? null : over(winner, row, measure, held, row);
  };
  const isBeaten = (other) =>
    isNoWorse(row, other, objectives) && !isNoWorse(other, row, objectives);
  return {
    saves: advantage(spent),
    gains: advantage(bought),
    beats: feasible[row] ? wholeFront.filter(isBeaten) : [],
  };
}

function best(front, other, measure, held) {
  const columns = [measure, ...held].map((each) => columnsOf(each).mean);
  const limits = columns.slice(1);
  const isAhead = (row, rival) => {
    const column = columns.find((each) => each[row] !== each[rival]);
    return column !== undefined && column[row] < column[rival];
  };
  let found = null;
  for (const row of front) {
    const isMatch = limits.every((column) => atMost(column[row], column[other]));
    if (isMatch && (found === null || isAhead(row, found))) found = row;
  }
  return found;
}

/** The amount is the other's figure less the winner's. The share is of the figure of `whole`. */
function over(winner, other, measure, held, whole) {
  const gap = (dimension) => difference(figure(dimension, other), figure(dimension, winner));
  const isBound = ({ mean, high }) => mean === 0 && high > 0;
  const amount = gap(measure);
  const size = figure(measure, whole).mean;
  return {
    winner,
    other,
    measure,
    held,
    amount,
    share: size ? amount.mean / size : null,
    isWithinError: isUnsure(amount),
    marginal: held.filter((each) => isUnsure(gap(each))),
    bounds: [measure, ...held].filter((each) =>
      [winner, other].some((row) => isBound(figure(each, row))),
    ),
  };
}

function figure(dimension, row) {
  return estimateAt(columnsOf(dimension), row);
}

/** The two are taken as independent, and each interval keeps its lean. */
function difference(first, second) {
  const gap = first.mean - second.mean;
  const mean = Math.abs(gap) <= ROUNDING * Math.abs(first.mean) ? 0 : gap;
  return {
    mean,
    se: Math.hypot(first.se, second.se),
    low: mean - Math.hypot(first.mean - first.low, second.high - second.mean),
    high: mean + Math.hypot(first.high - first.mean, second.mean - second.low),
  };
}

function isUnsure({ low, high }) {
  return low < high && low <= 0 && high >= 0;
}

function isNoWorse(row, other, dimensions) {
  return dimensions.every((each) => atMost(columnsOf(each).mean[row], columnsOf(each).mean[other]));
}
