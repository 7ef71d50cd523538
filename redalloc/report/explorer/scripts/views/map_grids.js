// The coloured grids of the map along the front.
//
// A grid is {title, z, labels}. `z` has a line for each row of the map, with null for nothing. It
// holds counts, or where there are `labels`, places in that list.
import { formatValue } from "../../../shell/numbers.js";
import { label, shortened } from "../../../shell/plots.js";
import { extent } from "../model/data.js";
import { isSomething, optionOf } from "../model/decisions.js";

const BLUES = [
  [0, "#d9eaf5"],
  [0.5, "#6db1da"],
  [1, "#0b558c"],
];
// In pixels.
const NARROWEST_WITH_COUNT = 9;
const LETTER_WIDTH = 6.5;
const MOST_TICKS = 6;
const LONGEST_TICK = 16;

export function countGrid(title, counts) {
  return { title, z: counts.map((line) => line.map((count) => count || null)), labels: null };
}

/** Return the grid of some decisions of one kind, with a column for each of these designs. */
export function decisionGrid(title, decisions, rows) {
  const chosen = decisions.map((decision) => rows.map((row) => optionOf(decision, row)));
  if (decisions.every(({ isCount }) => isCount)) {
    const amounts = chosen.map((line) => line.map(({ amount }) => amount));
    return countGrid(title, amounts);
  }
  const labels = labelsInOrder(decisions);
  const place = (option) => (isSomething(option) ? labels.indexOf(option.label) : null);
  return { title, z: chosen.map((line) => line.map(place)), labels };
}

/** Return the trace of a grid whose columns are `width` pixels wide. */
export function heatmap({ title, z, labels }, width) {
  const [least, most] = labels ? [0, labels.length - 1] : extent(z.flat());
  const text = z.map((line) => (labels ? runTexts(line, labels, width) : countTexts(line, width)));
  return {
    type: "heatmap",
    x: [...z[0].keys()],
    y: [...z.keys()],
    z,
    ...(text.flat().some(Boolean) && {
      text,
      texttemplate: "%{text}",
      textfont: { size: labels || width > 14 ? 11 : 9 },
    }),
    ...(least < most ? { zmin: least, zmax: most } : { zmin: 0, zmax: most > 0 ? 2 * most : 1 }),
    colorscale: BLUES,
    showscale: least < most,
    colorbar: {
      title: { text: label(title), side: "right" },
      thickness: 10,
      outlinewidth: 0,
      ...(labels ? labelTicks(labels) : { dtick: Math.ceil((most - least) / MOST_TICKS) }),
    },
    xgap: width > 6 ? 1 : 0,
    ygap: 2,
    hoverinfo: "none",
  };
}

/** Blocks may have different lists of options. Where those are numbers, they merge by size. */
function labelsInOrder(decisions) {
  const options = decisions.flatMap((each) => each.searched).filter(isSomething);
  if (decisions.length > 1 && options.every(({ cell }) => typeof cell === "number")) {
    options.sort((a, b) => a.cell - b.cell);
  }
  return [...new Set(options.map((option) => option.label))];
}

function labelTicks(labels) {
  const step = Math.ceil(labels.length / MOST_TICKS);
  const tickvals = [...labels.keys()].filter((place) => place % step === 0);
  const ticktext = tickvals.map((place) => label(shortened(labels[place], LONGEST_TICK)));
  return { tickvals, ticktext };
}

function countTexts(line, width) {
  return line.map((count) => (count && width >= NARROWEST_WITH_COUNT ? formatValue(count) : ""));
}

/** Write an option once, in the middle of a run of designs that share it, if it fits there. */
function runTexts(line, labels, width) {
  const texts = line.map(() => "");
  let start = 0;
  for (const [at, place] of line.entries()) {
    if (line[at + 1] === place) continue;
    const reach = Math.floor((at - start) / 2);
    const room = (2 * reach + 1) * width;
    const text = labels[place] ?? "";
    if (text.length * LETTER_WIDTH <= room) texts[start + reach] = label(text);
    start = at + 1;
  }
  return texts;
}
