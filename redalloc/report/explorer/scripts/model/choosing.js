// The best design for a budget, for a target, or for both.
import { objectives } from "./data.js";
import { leastBy } from "./pareto.js";
import { atMost } from "./ranking.js";

/**
 * A goal is {spent, budget, bought, target}: a budget on the quantity `spent`, and a target for the
 * share `bought`. Either may be null. Return null with neither, and otherwise {row, nearest}: the
 * answer, and when that is null, the design that comes closest.
 */
export function choose({ spent, budget, bought, target }, priced, ranking) {
  if (budget === null && target === null) return null;
  const [price, lack] = [priced.columnsOf(spent).mean, priced.columnsOf(bought)];
  // The front need not hold the best design by a measure that the search did not rank by.
  const candidates = [spent, bought].every((each) => objectives.includes(each))
    ? ranking.front
    : ranking.matches.filter((row) => ranking.feasible[row]);
  const pool = [...candidates].sort((a, b) => price[a] - price[b] || lack.mean[a] - lack.mean[b]);
  const affordable = pool.filter((row) => budget === null || atMost(price[row], budget));
  const best = leastBy(affordable, (row) => lack.mean[row]);
  if (target === null) return { row: best, nearest: pool[0] ?? null };
  const most = shortfallOf(bought, target);
  const reaching = pool.find((row) => atMost(lack.high[row], most)) ?? null;
  return {
    row: affordable.includes(reaching) ? reaching : null,
    nearest: reaching ?? leastBy(pool, (row) => lack.high[row]),
  };
}

/**
 * Return the shortfall that a target allows: itself if `bought` is one, and otherwise what that
 * percentage lacks of 100%, without the error of its binary form.
 */
export function shortfallOf(bought, target) {
  return bought.isShortfall ? target : Number((100 - target).toFixed(13)) / 100;
}
