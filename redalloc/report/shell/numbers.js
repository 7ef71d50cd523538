// Write numbers with only the digits that their error supports, by the rules of numbers.py.
// A decimal is {units, place}: the BigInt `units` times ten to the power `place`.

const FEWEST_SHORTFALL = 1e-18;

/** Write a value down to the first digit of its standard error, or to `digits` if it has none. */
export function formatValue(value, se = 0, digits = 6) {
  if (value === null || Number.isNaN(value)) return "n/a";
  if (!Number.isFinite(value)) return value > 0 ? "infinite" : "-infinite";
  if (value === 0) return "0";
  let place = lastPlace(value, se, digits);
  if (!se && Math.abs(value) < 1e12) place = Math.min(place, 0);
  return written(rounded(value, place), !se);
}

/** Write a share as a percentage that keeps its nines. `shortfall` is 1 - share. */
export function formatPercent(share, se = 0, shortfall = 1 - share, digits = 4) {
  if (!Number.isFinite(share)) return formatValue(share);
  if (share === 0 || shortfall === 0) return share ? "100%" : "0%";
  if (!(shortfall > 0 && shortfall < 0.5)) {
    return written(hundredfold(rounded(share, lastPlace(share, se, digits))), !se) + "%";
  }
  if (shortfall < FEWEST_SHORTFALL) {
    return `100% - ${formatPercent(shortfall, se, 1 - shortfall, digits)}`;
  }
  const { units, place } = rounded(shortfall, lastPlace(shortfall, se, digits));
  return written(hundredfold({ units: 10n ** BigInt(-place) - units, place }), !se) + "%";
}

/** Write an estimate: with its interval, or as `part` "mean" or "interval" alone. */
export function formatEstimate(estimate, part = "both") {
  const write = (key, se) => formatValue(estimate[key], se);
  return compose(estimate, estimate, part, write, false);
}

/** Write 1 minus an estimate, as a percentage. */
export function formatComplement(shortfall, part = "both") {
  const { mean, se, low, high } = shortfall;
  const share = { mean: 1 - mean, se, low: 1 - high, high: 1 - low };
  const lacking = { mean, low: high, high: low };
  const write = (key, error) => formatPercent(share[key], error, lacking[key]);
  return compose(share, shortfall, part, write, true);
}

export function formatCount(count) {
  return count.toLocaleString("en-US");
}

/** Write a count with its noun: `1 crew`, `2 crews`. */
export function counted(count, noun) {
  return `${formatValue(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function compose(estimate, ends, part, write, percent) {
  const below = ends.mean - ends.low;
  const above = ends.high - ends.mean;
  if (!below && !above) return part === "interval" ? "exact" : write("mean", 0);
  const margin = (below + above) / 2;
  const se = estimate.se || margin;
  const interval = () => `${write("low", se)} to ${write("high", se)}`;
  if (part === "interval") return interval();
  if (estimate.mean === 0 && estimate.low === 0) return `< ${write("high", se)}`;
  if (percent && ends.mean === 0) return `> ${write("low", se)}`;
  const text = write("mean", se);
  if (part === "mean") return text;
  const lopsided = Math.min(below, above) < 0.75 * Math.max(below, above);
  if (lopsided || !Number.isFinite(margin)) return `${text} (${interval()})`;
  const decimal = rounded(margin, lastPlace(margin, se, 1));
  const error = written(percent ? hundredfold(decimal) : decimal, false, !text.includes("e"));
  return `${text} ± ${error}${percent ? "%" : ""}`;
}

function lastPlace(value, se, digits) {
  const first = firstPlace(value);
  if (!se) return first - digits + 1;
  return Number.isFinite(se) ? Math.min(first, Math.max(firstPlace(se), first - 11)) : first;
}

function firstPlace(value) {
  return Number(value.toExponential(12).split("e")[1]);
}

function rounded(value, place) {
  const [digits, exponent] = Math.abs(value).toExponential(60).split("e");
  const step = 10n ** BigInt(place - Number(exponent) + 60);
  const units = (BigInt(digits.replace(".", "")) + step / 2n) / step;
  return { units: value < 0 ? -units : units, place };
}

function hundredfold({ units, place }) {
  return { units, place: place + 2 };
}

function written({ units, place }, trim, plain = false) {
  if (units < 0n) return "-" + written({ units: -units, place }, trim, plain);
  if (trim && units && units % 10n === 0n) {
    return written({ units: units / 10n, place: place + 1 }, trim, plain);
  }
  const digits = String(units);
  const first = place + digits.length - 1;
  if (!plain && (first < -4 || first >= 12)) {
    return `${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}e${first}`;
  }
  if (place >= 0) return formatCount(units * 10n ** BigInt(place));
  const padded = digits.padStart(1 - place, "0");
  return `${formatCount(BigInt(padded.slice(0, place)))}.${padded.slice(place)}`;
}
