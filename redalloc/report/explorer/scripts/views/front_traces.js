// The traces of the main plot.
import { label } from "../../../shell/plots.js";
import { allRows, data, extent, isRough, objectives } from "../model/data.js";
import { ticksOf } from "../model/scales.js";
import { columnsOf, state } from "../model/state.js";
import { COLOURS, axisOf, points, thinned } from "./plotting.js";

const CROWDED = 300;

/** Return the designs off the front, in the groups that are drawn alike. */
export function cloudTraces(x, y, view) {
  const { matching, feasible, onFront } = state.ranking;
  const groups = [
    ["Filtered out", (row) => !matching[row], { color: COLOURS.grid, size: 4 }],
    [
      "Breaks a limit",
      (row) => matching[row] && !feasible[row],
      { symbol: "x-thin", size: 5, line: { color: "#d9955f", width: 1 } },
    ],
    [
      "Evaluated",
      (row) => matching[row] && feasible[row] && !onFront.has(row),
      { color: COLOURS.grey, size: 4.5, opacity: 0.75 },
    ],
  ];
  return groups.map(([name, belongs, marker], index) => {
    const members = allRows.filter(belongs);
    const rows = thinned(members, x, y, view);
    const legend = rows.length < members.length ? `${name} (zoom in for more)` : name;
    const unreachable = name === "Filtered out" && { hoverinfo: "skip" };
    return points(legend, rows, x, y, marker, { legendrank: 9 - index, ...unreachable });
  });
}

export function frontTraces(x, y) {
  const { front, knee } = state.ranking;
  const size = front.length < CROWDED ? 8 : 5;
  const colours = colouring(front);
  const group = (name, rows, look) => {
    const symbol = rows.map((row) => symbolOf(row, x, y) + look);
    const marker = {
      size,
      symbol,
      line: { color: "white", width: look ? 1.6 : Number(front.length < CROWDED) },
      ...colours(rows),
    };
    return points(name, rows, x, y, marker, { legendrank: 1, ...errorBars(rows, x, y) });
  };
  const kneeMarker = {
    symbol: "diamond",
    size: 14,
    color: COLOURS.orange,
    line: { color: COLOURS.ink, width: 1 },
  };
  return [
    ...(isCurve() ? [staircase(front, x, y)] : []),
    group(
      "Front",
      front.filter((row) => !isRough(row)),
      "",
    ),
    group("Search-stage", front.filter(isRough), "-open"),
    points("Knee", knee === null ? [] : [knee], x, y, kneeMarker, { legendrank: 2 }),
  ];
}

/** Return the study's own front, at its own prices, to compare a re-ranked one with. */
export function reportedTrace() {
  const [x, y] = [state.x, state.y].map((each) => axisOf(each, state.scale, each.columns));
  const rows =
    state.ranking.reranked && isCurve()
      ? [...data.front].sort((a, b) => x.columns.mean[a] - x.columns.mean[b])
      : [];
  const line = { color: COLOURS.muted, width: 1.2, dash: "dot", shape: "hv" };
  const trace = points(
    "Study's front",
    rows,
    x,
    y,
    {},
    { mode: "lines", line, hoverinfo: "skip", legendrank: 3 },
  );
  return { trace, x: rows.map(x.far), y: rows.map(y.far) };
}

export function colourAxis() {
  if (!state.colour) return {};
  const axis = axisOf(state.colour, state.scale, columnsOf(state.colour));
  const [least, most] = extent(state.ranking.front.map(axis.far));
  const ticks = least < most ? ticksOf(axis, [least, most], 6) : [];
  return {
    colorscale: data.theme.colourScale,
    colorbar: {
      title: { text: label(axis.title), side: "right" },
      thickness: 10,
      outlinewidth: 0,
      xpad: 4,
      ...(ticks.length > 0 && {
        tickvals: ticks.map(({ far }) => far),
        ticktext: ticks.map(({ text }) => label(text)),
      }),
    },
  };
}

/** Whether the front runs as one line on these axes. */
function isCurve() {
  return (
    objectives.length === 2 && objectives.every((each) => each === state.x || each === state.y)
  );
}

function staircase(front, x, y) {
  const rows = [...front].sort((a, b) => x.columns.mean[a] - x.columns.mean[b]);
  const line = { color: `${COLOURS.blue}55`, width: 1.2, shape: "hv" };
  return points(
    "Steps",
    rows,
    x,
    y,
    {},
    { mode: "lines", line, hoverinfo: "skip", showlegend: false },
  );
}

function colouring(front) {
  if (!state.colour || !front.length) return () => ({ color: COLOURS.blue });
  const axis = axisOf(state.colour, state.scale, columnsOf(state.colour));
  return (rows) => ({ color: rows.map(axis.far), coloraxis: "coloraxis" });
}

/** A triangle points to where a figure lies when a log axis can only show a bound. */
function symbolOf(row, x, y) {
  const isBound = (axis) => axis.log && !axis.columns.mean[row];
  return isBound(y) ? "triangle-down" : isBound(x) ? "triangle-left" : "circle";
}

function errorBars(rows, x, y) {
  const bars = (axis) => {
    const { low, high } = axis.columns;
    if (rows.every((row) => low[row] === high[row])) return undefined;
    const ends = (row) => [axis.value(low[row]), axis.value(high[row]), axis.at(row)];
    return {
      array: rows.map((row) => Math.max(...ends(row)) - axis.at(row)),
      arrayminus: rows.map((row) => axis.at(row) - Math.min(...ends(row))),
      color: `${COLOURS.blue}99`,
      thickness: 1.2,
      width: rows.length < CROWDED ? 2.5 : 0,
    };
  };
  return { error_x: bars(x), error_y: bars(y) };
}
