// Dominance and the knee, by the rules of search/front/dominance.py. `columns` holds a column for
// each objective, and less is better.
import { extent, sum } from "./data.js";

/**
 * Return the rows that no other row dominates, cheapest first. Of rows that are equal in every
 * objective the cheapest stays. Among equal costs, the earlier row comes first.
 */
export function frontOf(rows, columns, costs) {
  return nonDominated(rows, columns, costs).sort(inOrderOf([costs]));
}

function inOrderOf(columns) {
  return (a, b) => {
    for (const column of columns) if (column[a] !== column[b]) return column[a] - column[b];
    return a - b;
  };
}

function nonDominated(rows, columns, costs) {
  const sorted = rows.toSorted(inOrderOf([...columns, costs]));
  // In this order only an earlier row can dominate, and the first objective needs no more checks.
  const width = columns.length - 1;
  const kept = [];
  const keptValues = new Float64Array(sorted.length * width);
  for (const row of sorted) {
    const start = kept.length * width;
    for (let each = 0; each < width; each++) keptValues[start + each] = columns[each + 1][row];
    if (!isCovered(keptValues, kept.length, width)) kept.push(row);
  }
  return kept;
}

/** Whether a point before the one at `last` is as good in everything. The nearest come first. */
function isCovered(values, last, width) {
  for (let other = last - 1; other >= 0; other--) {
    let each = 0;
    while (each < width && values[other * width + each] <= values[last * width + each]) each++;
    if (each === width) return true;
  }
  return false;
}

/** Return the row with the least sum of objectives, each scaled from 0 to 1 over the front. */
export function kneeOf(front, columns) {
  const scaled = columns.map((column) => {
    const [best, worst] = extent(front.map((row) => column[row]));
    return (row) => (column[row] - best) / (worst - best || 1);
  });
  return leastBy(front, (row) => sum(scaled.map((scale) => scale(row))));
}

/** Return the first row with the least score, or null with no row. */
export function leastBy(rows, score) {
  let best = null;
  let least = Infinity;
  for (const row of rows) {
    const value = score(row);
    if (best === null || value < least) {
      best = row;
      least = value;
    }
  }
  return best;
}
