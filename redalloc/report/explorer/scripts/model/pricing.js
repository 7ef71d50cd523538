// The cost of every design at other prices. An outcome holds no money, so nothing is simulated.
import { acquisition, allRows, cost, data, designs, exactColumns, sumOverUnits } from "./data.js";

const Z95 = 1.959963984540054;
const STUDENT = new Map(data.student);

/** `components` holds a price for each of `data.components`. */
export const STUDY_PRICES = {
  ...data.costs,
  components: data.components.map(({ price }) => price),
};

/** Return {changed, columnsOf(dimension), split(row)} at these prices. */
export function reprice(prices) {
  const changed = JSON.stringify(prices) !== JSON.stringify(STUDY_PRICES);
  const replaced = changed ? moneyColumns(prices) : new Map();
  const columnsOf = (dimension) => replaced.get(dimension) ?? dimension.columns;
  const split = (row) => ({
    acquisition: columnsOf(acquisition).mean[row],
    crews: prices.crew * data.pricing.crew_time[row],
    repairs: data.pricing.repairs[row],
    pm: data.pricing.pm[row],
    downtime: prices.downtime * data.pricing.lost_time[row],
  });
  return { changed, columnsOf, split };
}

function moneyColumns({ crew, downtime, components }) {
  const priceOf = new Map(data.components.map(({ name }, index) => [name, components[index]]));
  const bought = sumOverUnits((name) => priceOf.get(name));
  const { crew_time, lost_time, repairs, pm, jobs_variance, lost_variance, covariance } =
    data.pricing;
  const [mean, se, low, high] = [0, 1, 2, 3].map(() => new Float64Array(allRows.length));
  for (const row of allRows) {
    const t = STUDENT.get(designs.histories[row]);
    const jobs = sumOfAmounts(repairs[row] + pm[row], Math.sqrt(jobs_variance[row]), t);
    const lost = sumOfAmounts(
      downtime * lost_time[row],
      downtime * Math.sqrt(lost_variance[row]),
      t,
    );
    const correlation = (downtime * covariance[row]) / (jobs.se * lost.se) || 0;
    const joint = (a, b) => Math.sqrt(Math.max(0, a * a + b * b + 2 * correlation * a * b));
    mean[row] = bought[row] + crew * crew_time[row] + jobs.mean + lost.mean;
    se[row] = joint(jobs.se, lost.se);
    low[row] = mean[row] - joint(jobs.below, lost.below);
    high[row] = mean[row] + joint(jobs.above, lost.above);
  }
  return new Map([
    [cost, { mean, se, low, high }],
    [acquisition, exactColumns(bought)],
  ]);
}

/** Return how far the 95% interval reaches each way, by the rules of evaluate/statistics/intervals.py. */
function sumOfAmounts(mean, se, t) {
  if (!mean) return { mean, se, below: 0, above: Z95 * se };
  const half = ((t * se) / mean) ** 2 / 2;
  const factor = 1 + half + Math.sqrt(half * (2 + half));
  return { mean, se, below: mean - mean / factor, above: mean * factor - mean };
}
