// The traces of the main plot.
import { label, shortened } from "../../../shell/plots.js";
import {
  allRows,
  baselines,
  data,
  designs,
  extent,
  isRough,
  isUndersized,
  objectives,
  searchedCases,
} from "../model/data.js";
import { alternative } from "../model/decisions.js";
import { ticksOf } from "../model/scales.js";
import { columnsOf, state } from "../model/state.js";
import { colourOf } from "./controls.js";
import { COLOURS, axisOf, points, thinned } from "./plotting.js";

const CROWDED = 300;
const LONGEST_NAME = 30;
// Once the colours have run out, the alternatives take another shape.
const SHAPES = ["circle", "square", "pentagon", "hexagram", "cross"];
const UNDERSIZED = "Cannot meet the demand";

/** Whether designs are coloured by their alternative. Each one's own front is then drawn too. */
export function showsAlternatives() {
  return alternative !== null && state.colour === alternative;
}

/** Return the designs off the front, in the groups that are drawn alike. */
export function cloudTraces(x, y, view) {
  const { matching, feasible, onFront } = state.ranking;
  const isBehind = (row) => matching[row] && feasible[row] && !onFront.has(row);
  const groups = [
    ["Filtered out", (row) => !matching[row], { color: COLOURS.grid, size: 4 }],
    [
      "Breaks a limit",
      (row) => matching[row] && !feasible[row],
      { symbol: "x-thin", size: 5, line: { color: "#d9955f", width: 1 } },
    ],
    ["Evaluated", isBehind, { color: COLOURS.grey, size: 4.5, opacity: 0.75 }],
    [
      UNDERSIZED,
      (row) => matching[row] && isUndersized(row),
      { symbol: "square-open", size: 11, color: COLOURS.muted, line: { width: 1 } },
    ],
  ];
  return groups.map(([name, belongs, marker], index) => {
    const members = allRows.filter(belongs);
    const rows = thinned(members, x, y, view);
    const legend = rows.length < members.length ? `${name} (zoom in for more)` : name;
    const unreachable = ["Filtered out", UNDERSIZED].includes(name) && { hoverinfo: "skip" };
    const tint = belongs === isBehind && showsAlternatives() && { ...byCase(rows), opacity: 0.3 };
    const more = { legendrank: 9 - index, ...unreachable };
    return points(legend, rows, x, y, { ...marker, ...tint }, more);
  });
}

/** Return each alternative's own front. These give the legend its colours. */
export function ownFrontTraces(x, y) {
  if (!showsAlternatives()) return [];
  const { ownFronts, matching, onFront } = state.ranking;
  const key = { x: [null], y: [null], legendrank: 0, mode: "markers" };
  const traces = searchedCases.flatMap(({ name }, place) => {
    const rows = ownFronts[place].filter((row) => matching[row]);
    const [color, symbol] = [colourOf(place), shapeOf(place)];
    const behind = rows.filter((row) => !onFront.has(row));
    const symbols = behind.map((row) => symbolOf(row, x, y) + (isRough(row) ? "-open" : ""));
    const unlisted = { showlegend: false, meta: name };
    return [
      ...(isCurve() ? [staircase(rows, x, y, { color, width: 1.3 })] : []),
      points("Own front", behind, x, y, { color, symbol: symbols, size: 5.5 }, unlisted),
      { ...key, name: label(shortened(name, LONGEST_NAME)), marker: { color, symbol, size: 9 } },
    ];
  });
  const look = { color: COLOURS.muted, size: 5.5 };
  const mode = isCurve() ? "lines+markers" : "markers";
  const line = { color: COLOURS.muted, width: 1.3 };
  return [...traces, { ...key, name: "Its own front", legendrank: 2, mode, marker: look, line }];
}

export function baselineTrace(x, y) {
  const rows = baselinesOn(x, y);
  const marker = {
    symbol: "star",
    size: 14,
    color: COLOURS.ink,
    line: { color: "white", width: 1 },
  };
  const bars = errorBars(rows, x, y, COLOURS.ink);
  return points("Baseline", rows, x, y, marker, { legendrank: 2, ...bars });
}

/** Return the designs that are named on the plot. */
export function markedRows(x, y) {
  const rows = new Set([state.selected, ...state.pins, ...baselinesOn(x, y)]);
  return [...rows].filter((row) => row !== null);
}

/** Return the baselines that have a place on these axes. */
export function baselinesOn(...axes) {
  if (alternative && [state.x, state.y].includes(alternative)) return [];
  return baselines.filter((row) => axes.every((axis) => Number.isFinite(axis.far(row))));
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
    const bars = errorBars(rows, x, y, showsAlternatives() ? COLOURS.muted : COLOURS.blue);
    return points(name, rows, x, y, marker, { legendrank: 1, ...bars });
  };
  const kneeMarker = {
    symbol: "diamond",
    size: 14,
    color: COLOURS.orange,
    line: { color: COLOURS.ink, width: 1 },
  };
  const steps = { color: `${COLOURS.blue}55`, width: 1.2 };
  return [
    ...(isCurve() && !showsAlternatives() ? [staircase(front, x, y, steps)] : []),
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
      ? data.front
          .filter((row) => !isBound(x, row) && !isBound(y, row))
          .sort((a, b) => x.columns.mean[a] - x.columns.mean[b])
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
  if (!state.colour || showsAlternatives()) return {};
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

/** A bound is not where its design stands, so the line leaves it out. */
function staircase(front, x, y, look) {
  const rows = front
    .filter((row) => !isBound(x, row) && !isBound(y, row))
    .sort((a, b) => x.columns.mean[a] - x.columns.mean[b]);
  const more = {
    mode: "lines",
    line: { ...look, shape: "hv" },
    hoverinfo: "skip",
    showlegend: false,
  };
  return points("Steps", rows, x, y, {}, more);
}

function byCase(rows) {
  return { color: rows.map((row) => colourOf(designs.case[row])) };
}

function shapeOf(place) {
  return SHAPES[Math.floor(place / data.theme.palette.length) % SHAPES.length];
}

function colouring(front) {
  if (showsAlternatives()) return byCase;
  if (!state.colour || !front.length) return () => ({ color: COLOURS.blue });
  const axis = axisOf(state.colour, state.scale, columnsOf(state.colour));
  return (rows) => ({ color: rows.map(axis.far), coloraxis: "coloraxis" });
}

/** A triangle points to where a figure lies when a log axis can only show a bound. */
function symbolOf(row, x, y) {
  if (isBound(y, row)) return "triangle-down";
  if (isBound(x, row)) return "triangle-left";
  return showsAlternatives() ? shapeOf(designs.case[row]) : "circle";
}

function isBound(axis, row) {
  return axis.log && !axis.columns.mean[row];
}

function errorBars(rows, x, y, colour) {
  const bars = (axis) => {
    const { low, high } = axis.columns;
    if (rows.every((row) => low[row] === high[row])) return undefined;
    const ends = (row) => [axis.value(low[row]), axis.value(high[row]), axis.at(row)];
    return {
      array: rows.map((row) => Math.max(...ends(row)) - axis.at(row)),
      arrayminus: rows.map((row) => axis.at(row) - Math.min(...ends(row))),
      color: `${colour}99`,
      thickness: 1.2,
      width: rows.length < CROWDED ? 2.5 : 0,
    };
  };
  return { error_x: bars(x), error_y: bars(y) };
}
