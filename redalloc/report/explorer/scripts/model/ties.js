// Neighbours on a front that cannot be told apart, by the rule of search/front/ties.py.
import { extent, isShare, objectives } from "./data.js";
import { Z95 } from "./pricing.js";

// The shortfall at which a design that never failed stands on a log scale.
const LEAST_SHORTFALL = 1e-30;

/** Return a function from a row to the rows of this front that it is tied with, in their order. */
export function tiesOn(front, priced) {
  const columns = objectives.map(priced.columnsOf);
  const isSurelyBetter = (row, other) =>
    columns.some(({ mean, se }) => mean[other] - mean[row] > Z95 * Math.hypot(se[row], se[other]));
  const areApart = (row, other) => isSurelyBetter(row, other) && isSurelyBetter(other, row);
  const neighboursOf = columns.length > 2 ? nearest(front, columns) : adjacent(front, columns[0]);
  const areNeighbours = (row, other) =>
    neighboursOf(row).includes(other) || neighboursOf(other).includes(row);
  return (row) =>
    front.includes(row)
      ? front.filter((other) => other !== row && !areApart(row, other) && areNeighbours(row, other))
      : [];
}

/** With two objectives the front is a line, and a design's neighbours stand on either side. */
function adjacent(front, { mean }) {
  const line = front.toSorted((a, b) => mean[a] - mean[b]);
  const next = new Map(line.map((row, place) => [row, line.slice(place + 1, place + 2)]));
  return (row) => next.get(row);
}

/** With more, they are the nearest, one for each objective. They are found only when asked for. */
function nearest(front, columns) {
  const axes = columns.map(({ mean }, index) => scaled(front, mean, isShare(objectives[index])));
  const found = new Map();
  const search = (row) => {
    const place = front.indexOf(row);
    const distances = new Float64Array(front.length);
    for (const axis of axes) {
      for (let at = 0; at < front.length; at++) distances[at] += (axis[at] - axis[place]) ** 2;
    }
    distances[place] = Infinity;
    return axes.map(() => front[takeLeast(distances)]);
  };
  return (row) => {
    if (!found.has(row)) found.set(row, search(row));
    return found.get(row);
  };
}

/** Return an objective along the front, as shares of its range. Each nine of a share counts alike. */
function scaled(front, mean, isShortfall) {
  const values = front.map((row) =>
    isShortfall ? Math.log10(Math.max(mean[row], LEAST_SHORTFALL)) : mean[row],
  );
  const [least, most] = extent(values);
  return Float64Array.from(values, (value) => value / (most - least || 1));
}

/** Return the place of the least distance, and strike that out. */
function takeLeast(distances) {
  let least = 0;
  for (let at = 1; at < distances.length; at++) if (distances[at] < distances[least]) least = at;
  distances[least] = Infinity;
  return least;
}
