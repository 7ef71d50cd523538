// Designs and their figures in plain words.
import { formatComplement, formatEstimate, formatValue } from "../../../shell/numbers.js";
import { availability, contentsOf, cost, data, estimateAt, featured, isRough } from "./data.js";
import { columnsOf, state } from "./state.js";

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

export function unitsText({ units }) {
  return units.map(([name, count]) => `${count} × ${name}`).join(" + ");
}

export function blockText(row, block) {
  const contents = contentsOf(row, block);
  return unitsText(contents) + (contents.pm ? `, ${contents.pm}` : "");
}

/** Return [title, amount, text] for the parts of a design's cost, in the digits of the whole. */
export function costParts(row) {
  const split = state.priced.split(row);
  const { mean, se } = columnsOf(cost);
  return data.costParts.map(([part, title]) => {
    const isCertain = part === "acquisition" || part === "crews";
    // An exact part needs no more digits than it has in the sum.
    const digits = Math.max(
      2,
      6 - Math.floor(Math.log10(mean[row])) + Math.floor(Math.log10(split[part])),
    );
    return [title, split[part], formatValue(split[part], isCertain ? 0 : se[row], digits)];
  });
}

/** Return [text, tone] for each thing to know about a design at a glance. */
export function standing(row) {
  const { knee, onFront, feasible, matching } = state.ranking;
  return [
    row === knee && ["Knee", "orange"],
    row !== knee && onFront.has(row) && ["On the front", "blue"],
    !feasible[row] && ["Breaks a limit", "red"],
    !matching[row] && ["Filtered out", "grey"],
    feasible[row] && matching[row] && !onFront.has(row) && ["Off the front", "grey"],
    isRough(row) && ["Search-stage", "hollow"],
  ].filter(Boolean);
}

function downtimeText(row) {
  const shares = Object.entries(estimateAt(availability.columns, row));
  const hours = Object.fromEntries(shares.map(([key, share]) => [key, share * data.hoursInYear]));
  return `${hours.se ? formatEstimate(hours) : formatValue(hours.mean, 0, 4)} h`;
}
