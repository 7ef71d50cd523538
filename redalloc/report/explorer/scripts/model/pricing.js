// The cost of every design at other prices. An outcome holds no money, so nothing is simulated.
import { acquisition, allRows, cost, data, exactColumns, sumOverUnits } from "./data.js";

const Z95 = 1.959963984540054;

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
    const certain = bought[row] + crew * crew_time[row];
    const ofDowntime = downtime && downtime * (2 * covariance[row] + downtime * lost_variance[row]);
    mean[row] = certain + repairs[row] + pm[row] + downtime * lost_time[row];
    se[row] = Math.sqrt(Math.max(0, jobs_variance[row] + ofDowntime));
    low[row] = Math.max(certain, mean[row] - Z95 * se[row]);
    high[row] = mean[row] + Z95 * se[row];
  }
  return new Map([
    [cost, { mean, se, low, high }],
    [acquisition, exactColumns(bought)],
  ]);
}
