// The density of a distribution, beside its field. The server works it out.
import { ask } from "../model/server.js";
import { update, valueAt } from "../model/state.js";
import { isBlank, pack } from "../model/tree.js";
import { el } from "./elements.js";

const MOST_KEPT = 500;
const plots = new Map();

/** `family` is that of the distribution whose parameter this is, if it is one. */
export function plotOf(key, value, family) {
  if (isBlank(value)) return false;
  const asked = { key, value: pack(value), family, timeUnit: pack(valueAt(["time_unit"]) ?? null) };
  const name = JSON.stringify(asked);
  if (!plots.has(name)) {
    if (plots.size >= MOST_KEPT) plots.delete(plots.keys().next().value);
    plots.set(name, null);
    ask("plot", asked).then(({ plot }) => {
      plots.set(name, plot);
      if (plot) update();
    });
  }
  return plots.get(name) && figure(plots.get(name));
}

function figure({ title, heights, ends, marks }) {
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  const points = heights.map(
    (height, bin) => `${percent((bin + 0.5) / heights.length)} ${percent(1 - height)}`,
  );
  const first = `0 100%, 0 ${percent(1 - heights[0])}`;
  const last = `100% ${percent(1 - heights.at(-1))}, 100% 100%`;
  const outline = `clip-path: polygon(${[first, ...points, last].join(", ")})`;
  const mean = marks.find(([name]) => name === "mean")[2];
  return el(
    "figure.plot",
    { "aria-label": `${title} density` },
    el(
      "div.axes",
      el(
        "div.curve",
        el("i", { style: outline }),
        mean <= 1 && el("b", { style: `left: ${percent(mean)}` }),
      ),
      el(
        "div.ends",
        ends.map((end) => el("span", end)),
      ),
    ),
    el(
      "dl",
      marks.map(([name, text]) => [el("dt", name), el("dd", text)]),
    ),
  );
}
