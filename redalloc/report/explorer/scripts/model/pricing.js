// The cost of every design at other prices, from the bills of charges.py. An outcome holds no
// money, so nothing is simulated.
import { acquisition, everyRow, cost, data, designs, exactColumns } from "./data.js";

export const Z95 = 1.959963984540054;
const STUDENT = new Map(data.student);

const { terms, capitalTerm, ledgers, lostTime } = data.charges;
const { jobsVariance, lostVariance, covariance } = data.charges;

/** Prices are always a list like this one: a value for each of `data.charges.prices`. */
export const STUDY_PRICES = data.charges.prices.map(({ value }) => value);

const STUDY_TERMS = chargedAt(STUDY_PRICES);

/** What each term charges for jobs at the study's prices, or null. */
const JOBS = terms.map(({ amounts }, term) => {
  const rest = (row) => amountOf(STUDY_TERMS[term], row);
  return amounts?.map((amount, row) => Math.max(0, amount - rest(row))) ?? null;
});

/**
 * Return {changed, hasRoughErrors, columnsOf(dimension), split(row)}. The split has an amount for
 * each term. Errors are rough once the terms for jobs have changed by different factors.
 */
export function reprice(prices) {
  const changed = prices.some((value, place) => value !== STUDY_PRICES[place]);
  const charged = changed ? chargedAt(prices) : STUDY_TERMS;
  const factors = jobFactors(prices);
  const replaced = new Map();
  if (changed) {
    replaced.set(cost, costColumns(charged, factors));
    replaced.set(acquisition, exactColumns(charged[capitalTerm].known));
  }
  const jobs = (term, row) => factors[term] * (JOBS[term]?.[row] ?? 0);
  return {
    changed,
    hasRoughErrors: new Set(factors.filter((_, term) => terms[term].dispersion)).size > 1,
    columnsOf: (dimension) => replaced.get(dimension) ?? dimension.columns,
    split: (row) => charged.map((each, term) => amountOf(each, row) + jobs(term, row)),
  };
}

/** For each term, return how many times the study's prices its jobs now cost. */
function jobFactors(prices) {
  return terms.map((_, term) => {
    const place = data.charges.prices.findIndex(({ jobsOf }) => jobsOf === term);
    return place < 0 ? 1 : prices[place] / STUDY_PRICES[place];
  });
}

/**
 * Return how many times its error at the study's prices the cost of a design's jobs has. A result
 * holds only the variance of their sum, of which each term is given its usual share.
 */
function errorFactor(factors, row) {
  let before = 0;
  let after = 0;
  let largest = 0;
  for (let term = 0; term < terms.length; term++) {
    if (!JOBS[term]) continue;
    const variance = terms[term].dispersion * JOBS[term][row];
    before += variance;
    after += variance * factors[term] ** 2;
    largest = Math.max(largest, factors[term]);
  }
  return before ? Math.sqrt(after / before) : largest;
}

/** For each term, return two columns: the sum of its known charges, and its price of lost time. */
function chargedAt(prices) {
  return terms.map((_, wanted) => ({
    known: sumOverBills(([term, price, quantity]) =>
      term === wanted && quantity !== null ? prices[price] * quantity : 0,
    ),
    lostPrice: sumOverBills(([term, price, quantity]) =>
      term === wanted && quantity === null ? prices[price] : 0,
    ),
  }));
}

function amountOf({ known, lostPrice }, row) {
  return known[row] + lostPrice[row] * lostTime[row];
}

/**
 * Return each design's sum of `worth(charge)`. Rounding errors are carried along, as by Python's
 * `math.fsum`, so that designs with the same charges in another order cost exactly the same.
 */
function sumOverBills(worth) {
  const sums = new Float64Array(everyRow.length);
  const errors = new Float64Array(everyRow.length);
  for (const { bills, billOf } of ledgers) {
    const subtotals = bills.map((charges) => sumWithError(charges.map(worth)));
    if (!subtotals.some(({ sum }) => sum)) continue;
    for (let row = 0; row < sums.length; row++) {
      const { sum, error } = subtotals[billOf[row]];
      errors[row] += error + roundingError(sums[row], sum);
      sums[row] += sum;
    }
  }
  for (let row = 0; row < sums.length; row++) sums[row] += errors[row];
  return sums;
}

function sumWithError(values) {
  let sum = 0;
  let error = 0;
  for (const value of values) {
    error += roundingError(sum, value);
    sum += value;
  }
  return { sum, error };
}

/** Return what `a + b` loses to rounding (Knuth's two-sum). */
function roundingError(a, b) {
  const sum = a + b;
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

/** Add the known charges, the jobs and the lost time, as evaluate/statistics/figures.py does. */
function costColumns(charged, factors) {
  const known = sumOfColumns(charged.map((each) => each.known));
  const lostPrices = sumOfColumns(charged.map((each) => each.lostPrice));
  const jobCosts = sumOfColumns(
    JOBS.map((amounts, term) => amounts?.map((amount) => amount * factors[term])).filter(Boolean),
  );
  const [mean, se, low, high] = Array.from({ length: 4 }, () => new Float64Array(everyRow.length));
  for (const row of everyRow) {
    const t = STUDENT.get(designs.histories[row]);
    const price = lostPrices[row];
    const factor = errorFactor(factors, row);
    const jobs = withReach(jobCosts[row], factor * Math.sqrt(jobsVariance[row]), t);
    const lost = withReach(price * lostTime[row], price * Math.sqrt(lostVariance[row]), t);
    const correlation = (factor * price * covariance[row]) / (jobs.se * lost.se) || 0;
    const joint = (a, b) => Math.sqrt(Math.max(0, a * a + b * b + 2 * correlation * a * b));
    mean[row] = known[row] + jobs.mean + lost.mean;
    se[row] = joint(jobs.se, lost.se);
    low[row] = mean[row] - joint(jobs.below, lost.below);
    high[row] = mean[row] + joint(jobs.above, lost.above);
  }
  return { mean, se, low, high };
}

function sumOfColumns(columns) {
  const sums = new Float64Array(everyRow.length);
  for (const column of columns) {
    for (let row = 0; row < sums.length; row++) sums[row] += column[row];
  }
  return sums;
}

/** Add how far the 95% interval reaches each way, by the rules of statistics/intervals.py. */
function withReach(mean, se, t) {
  if (!mean) return { mean, se, below: 0, above: Z95 * se };
  const half = ((t * se) / mean) ** 2 / 2;
  const factor = 1 + half + Math.sqrt(half * (2 + half));
  return { mean, se, below: mean - mean / factor, above: mean * factor - mean };
}
