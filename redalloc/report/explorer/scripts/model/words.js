// Designs and their figures in plain words.
import { formatComplement, formatEstimate, formatValue } from "../../../shell/numbers.js";
import {
  availability,
  cost,
  data,
  estimateAt,
  featured,
  isBaseline,
  isRough,
  isUndersized,
} from "./data.js";
import { columnsOf, state } from "./state.js";

const DIGITS_OF_COST = 6;
const FEWEST_DIGITS = 2;

/** Write a design's figure with its interval, or as `part` "mean" or "interval" alone. */
export function figureText(dimension, row, part = "both") {
  const write = dimension.shortfall ? formatComplement : formatEstimate;
  return write(estimateAt(columnsOf(dimension), row), part);
}

/** Return {title, dimension, text(row)} for each, and downtime a year after availability. */
export function figuresOf(dimensions = featured) {
  return dimensions.flatMap((dimension) => {
    const text = (row) => figureText(dimension, row);
    const figure = { title: dimension.title, dimension, text };
    const downtime = { title: "Downtime a year", dimension, text: downtimeText, isDowntime: true };
    return dimension === availability ? [figure, downtime] : [figure];
  });
}

/** Return {title, amount, text} for each cost term of a design, in the digits of the whole. */
export function costParts(row) {
  const split = state.priced.split(row);
  const { mean, se } = columnsOf(cost);
  return data.charges.terms.map(({ title, isCertain }, term) => {
    const amount = split[term];
    // An exact part needs no more digits than it has in the sum.
    const smallerBy = Math.floor(Math.log10(mean[row])) - Math.floor(Math.log10(amount));
    const digits = Math.max(FEWEST_DIGITS, DIGITS_OF_COST - smallerBy);
    return { title, amount, text: formatValue(amount, isCertain ? 0 : se[row], digits) };
  });
}

/** Return [text, tone] for each thing to know about a design at a glance. */
export function standing(row) {
  const { knee, onFront, feasible, matching } = state.ranking;
  const undersized = isUndersized(row) && ["Cannot meet the demand", "red"];
  if (isBaseline(row)) {
    const breaks = !feasible[row] && ["Breaks a limit", "red"];
    return [["Baseline", "dark"], breaks, undersized].filter(Boolean);
  }
  return [
    row === knee && ["Knee", "orange"],
    row !== knee && onFront.has(row) && ["On the front", "blue"],
    !feasible[row] && ["Breaks a limit", "red"],
    !matching[row] && ["Filtered out", "grey"],
    feasible[row] && matching[row] && !onFront.has(row) && ["Off the front", "grey"],
    undersized,
    isRough(row) && ["Search-stage", "hollow"],
  ].filter(Boolean);
}

function downtimeText(row) {
  const shares = Object.entries(estimateAt(availability.columns, row));
  const hours = Object.fromEntries(shares.map(([key, share]) => [key, share * data.hoursInYear]));
  return `${hours.se ? formatEstimate(hours) : formatValue(hours.mean, 0, 4)} h`;
}
