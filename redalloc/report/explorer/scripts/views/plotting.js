// What the explorer's plots share.
import { PLOT_CONFIG, label } from "../../../shell/plots.js";
import { data, designs, everyRow, extent, isBaseline } from "../model/data.js";
import { along, placer, scaleOf, ticksOf } from "../model/scales.js";
import { update } from "../model/state.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

export const COLOURS = data.theme.colours;

const CONFIG = {
  ...PLOT_CONFIG,
  displayModeBar: false,
  doubleClick: "autosize",
  responsive: false,
};
const MOST_POINTS = 3500;
const PADDING = 0.04;
const MOST_TICKS = 12;
const FEWEST_TICKS = 3;
// In letters.
const TICK_GAP = 4;

/** In pixels. */
export const LETTER_WIDTH = 7;

const ROWS = new Map(everyRow.map((row) => [keyOf(row), row]));

const holders = [];
const resizer = new ResizeObserver(resizePlots);

/** Fit each plot that is shown to its holder. */
export function resizePlots() {
  for (const holder of holders) {
    const drawn = holder.querySelector(".main-svg")?.getBoundingClientRect();
    const { width, height } = sizeOf(holder);
    if (!drawn || !width) continue;
    const change = Math.abs(drawn.width - width) + Math.abs(drawn.height - height);
    if (change > 2) Plotly.relayout(holder, { width, height });
  }
}

/** Draw or update a plot. `setUp(holder)` runs after its first drawing. */
export function draw(holder, traces, layout, setUp = () => {}) {
  const isNew = !holder.data;
  // On a touch screen, a drag must scroll the page.
  const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
  Plotly.react(
    holder,
    traces,
    { template: { layout: data.theme.layout }, dragmode, ...sizeOf(holder), ...layout },
    CONFIG,
  );
  if (!isNew) return;
  holders.push(holder);
  resizer.observe(holder);
  setUp(holder);
}

/** Plotly would keep its old size, and then have to draw every point again for the new. */
function sizeOf({ clientWidth, clientHeight }) {
  return { width: clientWidth, height: clientHeight };
}

/** Return the design behind one of Plotly's points. */
export function rowOf(point) {
  return ROWS.get(point.customdata);
}

/** A baseline may have any name, even that of a design. */
function keyOf(row) {
  return isBaseline(row) ? `baseline ${designs.id[row]}` : designs.id[row];
}

/** Let a person hover over a plot's designs and click them. */
export function linkDesigns(holder, rowAt = rowOf) {
  holder.on("plotly_hover", ({ points, event }) => showTooltip(rowAt(points[0], event), event));
  holder.on("plotly_unhover", hideTooltip);
  holder.on("plotly_click", ({ points, event }) => update({ selected: rowAt(points[0], event) }));
}

/** Return a scale with `at(row)`, a design's value on it, and `far(row)`, its distance along it. */
export function axisOf(dimension, scaleName, columns) {
  const scale = scaleOf(dimension, scaleName);
  const at = placer(scale, columns);
  return { ...scale, columns, at, far: (row) => along(scale, at(row)) };
}

/** Return the range that holds these distances, with a margin. */
export function rangeOf(distances) {
  const [least, most] = extent(distances);
  if (least > most) return [0, 1];
  const margin = (most - least) * PADDING || Math.abs(most) * 0.01 || 1;
  return [least - margin, most + margin];
}

/**
 * Plotly's own ticks mix ways of writing a number, such as 0.2e+9. `width` is that of an axis that
 * runs across, in pixels: its ticks are as many as have room for their text.
 */
export function axisLayout(axis, range, width = Infinity) {
  const fits = (ticks) =>
    ticks.every(({ text }) => ticks.length * (text.length + TICK_GAP) * LETTER_WIDTH <= width);
  let most = MOST_TICKS;
  while (most > FEWEST_TICKS && !axis.labels && !fits(ticksOf(axis, range, most))) most--;
  const ticks = ticksOf(axis, range, most);
  return {
    title: { text: label(axis.title) },
    range: [...range],
    type: axis.log ? "log" : "linear",
    tickvals: ticks.map(({ value }) => value),
    ticktext: ticks.map(({ text }) => label(text)),
  };
}

/** Return a trace of designs. They are SVG, which needs no WebGL to be seen or clicked. */
export function points(name, rows, x, y, marker, more = {}) {
  return {
    type: "scatter",
    mode: "markers",
    name,
    x: rows.map(x.at),
    y: rows.map(y.at),
    customdata: rows.map(keyOf),
    hoverinfo: "none",
    marker,
    ...more,
  };
}

/** Of many designs, keep those in view, and one of those that would hide each other. */
export function thinned(rows, x, y, view) {
  if (rows.length <= MOST_POINTS) return rows;
  for (let cells = 160; ; cells = Math.floor(cells * 0.8)) {
    const cell = (axis, [from, to], row) =>
      Math.floor((cells * (axis.far(row) - from)) / (to - from));
    const taken = new Uint8Array(cells * cells);
    const kept = rows.filter((row) => {
      const across = cell(x, view.x, row);
      const up = cell(y, view.y, row);
      const isInView = across >= 0 && across < cells && up >= 0 && up < cells;
      if (!isInView || taken[across * cells + up]) return false;
      taken[across * cells + up] = 1;
      return true;
    });
    if (kept.length <= MOST_POINTS) return kept;
  }
}
