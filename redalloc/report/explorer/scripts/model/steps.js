// What the step from one design to another costs, and what it buys.
import { formatEstimate, formatValue } from "../../../shell/numbers.js";
import { availability, data, estimateAt, featured, quantity } from "./data.js";
import { columnsOf } from "./state.js";

/** The money that a step is priced in. */
export const spent = quantity(data.start.spent);

export function stepText(from, to) {
  const price = change(spent, from, to);
  const others = featured
    .filter((each) => each !== spent)
    .map((each) => effect(each, change(each, from, to), price));
  const costs = price.mean
    ? `costs ${size(price)} ${price.mean > 0 ? "more" : "less"}${doubt(price)}`
    : "costs the same";
  return `${[costs, ...others].join("; ")}.`;
}

/**
 * Return a difference of stored values. Its error takes the two designs as independent, which
 * overstates it: they met the same random numbers.
 */
function change(dimension, from, to) {
  const [before, after] = [from, to].map((row) => estimateAt(columnsOf(dimension), row));
  const reach = ({ mean, low, high }) => Math.max(mean - low, high - mean);
  const margin = Math.hypot(reach(before), reach(after));
  return { mean: after.mean - before.mean, se: Math.hypot(before.se, after.se), margin };
}

function effect(dimension, step, price) {
  if (!step.mean) return `the same ${noun(dimension)}`;
  if (dimension === availability) {
    const hours = `${size(step, data.hoursInYear)} h of downtime a year`;
    return `${step.mean < 0 ? "saves" : "adds"} ${hours}${doubt(step)}${hourlyPrice(step, price)}`;
  }
  const rises = step.mean > 0 !== Boolean(dimension.shortfall);
  const amount = dimension.shortfall ? `${size(step, 100)} percentage points` : size(step);
  return `${rises ? "raises" : "lowers"} ${noun(dimension)} by ${amount}${doubt(step)}`;
}

function hourlyPrice(step, price) {
  if (-step.mean <= step.margin || price.mean <= price.margin) return "";
  const each = price.mean / (-step.mean * data.hoursInYear);
  const error = each * Math.hypot(step.se / step.mean, price.se / price.mean);
  return `, at about ${formatValue(each, error, 3)} for each hour a year`;
}

export function noun({ name, title }) {
  // A currency, in brackets, keeps its capitals.
  return name === title ? name : title.replace(/^[^(]*/, (words) => words.toLowerCase());
}

function size({ mean, se, margin }, factor = 1) {
  if (!margin) return formatValue(Math.abs(mean) * factor, 0, 4);
  const middle = Math.abs(mean) * factor;
  return formatEstimate({
    mean: middle,
    se: se * factor,
    low: middle - margin * factor,
    high: middle + margin * factor,
  });
}

function doubt({ mean, margin }) {
  return Math.abs(mean) <= margin ? " (within the error)" : "";
}
