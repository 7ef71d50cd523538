// How a dimension is laid along an axis.
import { formatPercent, formatValue } from "../../../shell/numbers.js";
import { availability, data, extent } from "./data.js";

/**
 * Return {title, log, suffix, value, stored, text}. `value` turns what a column stores into what
 * the axis shows, `stored` turns it back, and `text` writes a stored value in a few digits.
 * Only shares heed `scale`: "percent", "log", or for availability "downtime". A decision that is
 * no count also gets `labels`: one for each of its options.
 */
export function scaleOf(dimension, scale) {
  if (dimension.isDecision) return decisionScale(dimension);
  if (dimension.isShortfall) {
    const { title } = dimension;
    return scale === "percent"
      ? proportional(title, 100, false, "%")
      : proportional(title, 1, true);
  }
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

/** Return no more than about `most` round values, as {value, far, text}, in a range of distances. */
export function ticksOf(scale, [from, to], most) {
  const values = scale.log
    ? logSteps(from, to, most)
    : evenSteps(from, to, most, scale.whole ? 1 : 0);
  const ticks = values.map((value) => ({
    value,
    far: along(scale, value),
    text: scale.labels ? scale.labels[value] : formatValue(value, 0, 13) + scale.suffix,
  }));
  // An axis may reach beyond the options.
  return ticks.filter(({ text }) => text !== undefined);
}

function decisionScale({ title, isCount, options, levels }) {
  const scale = { ...proportional(title, 1, false), whole: levels.every(Number.isInteger) };
  if (isCount) return { ...scale, text: (amount) => formatValue(amount) };
  const labels = options.map(({ label }) => label);
  return { ...scale, labels, text: (place) => labels[place] };
}

function evenSteps(from, to, most, finest = 0) {
  const least = Math.max((to - from) / most, finest);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= least);
  const first = Math.ceil(from / step);
  return Array.from(
    { length: Math.floor(to / step) - first + 1 },
    (_, index) => (first + index) * step,
  );
}

function logSteps(from, to, most) {
  if (to - from < 1) return evenSteps(10 ** from, 10 ** to, most / 2);
  if (3 * (to - from) > most) return evenSteps(from, to, most, 1).map((power) => 10 ** power);
  const values = evenSteps(from - 1, to, Infinity, 1).flatMap((power) =>
    [1, 2, 5].map((factor) => factor * 10 ** power),
  );
  return values.filter((value) => value >= 10 ** from && value <= 10 ** to);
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
