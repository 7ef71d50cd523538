// How a dimension is laid along an axis.
import { formatPercent, formatValue } from "../../../shell/numbers.js";
import { availability, data, extent } from "./data.js";

/**
 * Return {title, log, suffix, value, stored, text}. `value` turns what a column stores into what
 * the axis shows, `stored` turns it back, and `text` writes a stored value in a few digits.
 * Only shares heed `scale`: "percent", "log", or for availability "downtime".
 */
export function scaleOf(dimension, scale) {
  if (!dimension.shortfall) return proportional(dimension.title, 1, false);
  if (scale === "downtime" && dimension === availability) {
    return proportional("Downtime a year", data.hoursInYear, data.start.wideDowntime, " h");
  }
  if (scale !== "percent") return proportional(dimension.shortfall.title, 1, true);
  return {
    title: dimension.title,
    log: false,
    suffix: "%",
    value: (stored) => 100 * (1 - stored),
    stored: (value) => 1 - value / 100,
    text: (stored) => formatPercent(1 - stored, 0, stored, 2),
  };
}

/**
 * Return a function from a row to its value on the axis. A log axis has no zero: a design that
 * never failed stands at its upper bound, and an exact zero below all the others.
 */
export function placer(scale, { mean, high }) {
  if (!scale.log) return (row) => scale.value(mean[row]);
  const [least] = extent(mean.map((value, row) => value || high[row] || NaN));
  const floor = Math.min(least, 1) / 10;
  return (row) => scale.value(mean[row] || high[row] || floor);
}

/** Return the distance along the axis of a value: its logarithm on a log axis. */
export function along(scale, value) {
  return scale.log ? Math.log10(value) : value;
}

/** Return the stored value that stands at a distance along the axis. */
export function storedAt(scale, distance) {
  return scale.stored(scale.log ? 10 ** distance : distance);
}

function proportional(title, factor, log, suffix = "") {
  return {
    title,
    log,
    suffix,
    value: (stored) => stored * factor,
    stored: (value) => value / factor,
    text: (stored) => formatValue(stored * factor, 0, 3) + suffix,
  };
}
