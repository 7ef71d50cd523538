// What the explorer's plots share.
import { PLOT_CONFIG, label } from "../../../shell/plots.js";
import { data, designs, extent, rowOf } from "../model/data.js";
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

const resizer = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    const drawn = target.querySelector(".main-svg")?.getBoundingClientRect();
    if (!drawn || !contentRect.width) continue;
    const change =
      Math.abs(drawn.width - contentRect.width) + Math.abs(drawn.height - contentRect.height);
    if (change > 2) Plotly.Plots.resize(target);
  }
});

/** Draw or update a plot. `setUp(holder)` runs after its first drawing. */
export function draw(holder, traces, layout, setUp = () => {}) {
  const isNew = !holder.data;
  // On a touch screen, a drag must scroll the page.
  const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
  Plotly.react(
    holder,
    traces,
    { template: { layout: data.theme.layout }, dragmode, ...layout },
    CONFIG,
  );
  if (!isNew) return;
  resizer.observe(holder);
  setUp(holder);
}

/** Let a person hover over a plot's designs and click them. */
export function linkDesigns(holder, rowAt = (point) => rowOf.get(point.customdata)) {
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

export function axisLayout(axis, range) {
  const layout = { title: { text: label(axis.title) }, range: [...range] };
  const type = axis.log ? "log" : "linear";
  if (!axis.log && !axis.labels) return { ...layout, type, ticksuffix: axis.suffix };
  // Plotly's own log ticks mix two sizes of type and two ways of writing a number.
  const ticks = ticksOf(axis, range, 12);
  return {
    ...layout,
    type,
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
    customdata: rows.map((row) => designs.id[row]),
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
