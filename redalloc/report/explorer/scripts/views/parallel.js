// Parallel coordinates: a line for each design, and an axis to drag along for each dimension.
// Plotly's own trace for this needs WebGL, which many office machines lack, so these are SVG lines.
import { byId, fill, make } from "../../../shell/dom.js";
import { shortened } from "../../../shell/plots.js";
import {
  allRows,
  baselines,
  data,
  designs,
  extent,
  featured,
  isBaseline,
  searchedCases,
} from "../model/data.js";
import { alternative, varying } from "../model/decisions.js";
import { leastBy } from "../model/pareto.js";
import { along, storedAt, ticksOf } from "../model/scales.js";
import { columnsOf, listed, setFilter, state, watch } from "../model/state.js";
import { colourOf } from "./controls.js";
import { COLOURS, axisOf, draw } from "./plotting.js";

const DIMENSIONS = [...featured, ...varying];
const MOST_SEGMENTS = 12_000;
const LAYERS = 12;
const FINE = 400;
const LONGEST_TICK = 22;
const FAN = 0.045;
const SHORTEST_DRAG = 0.015;

const holder = byId("parallel-plot");
let axes = [];
let bundles = [];

byId("parallel").style.setProperty("--axes", DIMENSIONS.length);
watch(["ranking", "scope", "scale", "colour"], arrange, "parallel");
watch(["selected", "pins"], drawLines, "parallel");

function arrange() {
  const shown = listed();
  const all = state.scope === "front" ? [...new Set([...data.front, ...shown])] : allRows;
  const isShown = new Set(shown);
  axes = DIMENSIONS.map((dimension) => verticalAxis(dimension, [...all, ...baselines]));
  const opacity = Math.max(0.08, Math.min(0.55, 3 / Math.sqrt(shown.length)));
  bundles = [
    ...lines(
      "Others",
      all.filter((row) => !isShown.has(row)),
      { color: COLOURS.grid, width: 1 },
    ),
    ...groupsOf(shown).flatMap(([rows, color]) =>
      lines("Listed", rows, { color, width: 1.1 }, opacity),
    ),
    ...lines("Baselines", baselines, { color: COLOURS.ink, width: 1.2, dash: "dash" }),
  ];
  fill(byId("parallel-axes"), axes.map(axisElement));
  drawLines();
}

/** Return [rows, colour] for each group of lines. */
function groupsOf(rows) {
  if (!alternative || state.colour !== alternative) return [[rows, COLOURS.blue]];
  const own = (place) => rows.filter((row) => designs.case[row] === place);
  return searchedCases.map((_, place) => [own(place), colourOf(place)]);
}

function drawLines() {
  const selected = state.selected === null ? [] : [state.selected];
  const hidden = { visible: false, fixedrange: true };
  const traces = [
    ...bundles,
    ...lines("Pinned", state.pins, { color: COLOURS.vermilion, width: 2, dash: "dot" }),
    ...lines("Selected", selected, { color: COLOURS.ink, width: 2.5 }),
  ];
  draw(holder, traces, {
    xaxis: { ...hidden, range: [-0.5, axes.length - 0.5] },
    yaxis: { ...hidden, range: [-0.025, 1.025] },
    margin: { l: 0, r: 0, t: 0, b: 0 },
    showlegend: false,
    hovermode: false,
  });
}

/** Heights run from 0 at the foot of an axis to 1 at its head. */
function verticalAxis(dimension, rows) {
  const axis = axisOf(dimension, state.scale, columnsOf(dimension));
  let [least, most] = dimension.isDecision
    ? extent([
        dimension.least,
        dimension.most,
        ...(dimension === alternative ? [] : baselines.map(axis.far)),
      ])
    : extent(rows.map(axis.far));
  if (!(least < most)) [least, most] = least === most ? [least - 0.5, most + 0.5] : [0, 1];
  const heightOf = (far) => (far - least) / (most - least);
  return {
    ...axis,
    dimension,
    ticks: ticksOf(axis, [least, most], 7).map(({ far, text }) => ({
      height: heightOf(far),
      text,
    })),
    // A baseline is none of the alternatives, so its line breaks there.
    height: (row) => (dimension === alternative && isBaseline(row) ? NaN : heightOf(axis.far(row))),
    heightOfStored: (stored) =>
      heightOf(along(axis, axis.value(axis.log ? Math.max(stored, 0) : stored))),
    storedAt: (height) => storedAt(axis, least + height * (most - least)),
  };
}

/** Segments that would hide each other are drawn once. Crowds darken, since traces are layered. */
function lines(name, rows, line, opacity = 1) {
  const most = MOST_SEGMENTS / axes.length;
  const coarse = rows.length > most ? Math.floor(Math.sqrt(2 * most)) : FINE;
  // Lines fan out a little at a decision, in the order of the first axis, so that they can be followed.
  const fan = rows.map((row) => FAN * Math.max(-0.5, Math.min(0.5, axes[0].height(row) - 0.5)));
  const heights = axes.map(({ dimension, height }) =>
    rows.map((row, index) => height(row) + (dimension.isDecision ? fan[index] : 0)),
  );
  const layers = Array.from({ length: opacity < 1 ? LAYERS : 1 }, () => ({ x: [], y: [] }));
  for (let gap = 0; gap < axes.length - 1; gap++) {
    const seen = new Set();
    // Few segments can run between two decisions.
    const levels = axes[gap].dimension.isDecision ? FINE : coarse;
    heights[gap].forEach((from, index) => {
      const to = heights[gap + 1][index];
      const key = Math.round(from * levels) * 4096 + Math.round(to * levels);
      if (seen.has(key) || Number.isNaN(key)) return;
      const { x, y } = layers[seen.add(key).size % layers.length];
      x.push(gap, gap + 1, null);
      y.push(from, to, null);
    });
  }
  return layers.map((layer) => ({ type: "scatter", mode: "lines", name, line, opacity, ...layer }));
}

function axisElement(axis) {
  const band = make("div.band");
  const range = state.ranges.get(axis.dimension);
  band.hidden = !range;
  if (range) placeBand(band, range.map(axis.heightOfStored));
  const tick = ({ height, text }) =>
    make("span", { style: `bottom: ${100 * height}%` }, shortened(text, LONGEST_TICK));
  const track = make(
    "div.track",
    { pointerdown: (event) => brush(event, axis, band) },
    band,
    axis.ticks.map(tick),
  );
  return make("div.axis", make("b", { title: axis.title }, axis.title), track);
}

function placeBand(band, heights) {
  const [low, high] = heights
    .map((height) => Math.max(0, Math.min(1, height)))
    .sort((a, b) => a - b);
  Object.assign(band.style, { bottom: `${100 * low}%`, top: `${100 * (1 - high)}%` });
}

/** A drag along an axis filters on that stretch, and a click lifts the filter. */
function brush(start, axis, band) {
  const track = start.currentTarget;
  const { bottom, height } = track.getBoundingClientRect();
  const stretch = (event) => [start, event].map(({ clientY }) => (bottom - clientY) / height);
  track.setPointerCapture(start.pointerId);
  track.onpointermove = (event) => {
    band.hidden = false;
    placeBand(band, stretch(event));
  };
  track.onpointerup = (event) => {
    const [from, to] = stretch(event);
    const range = [from, to].map(axis.storedAt).sort((a, b) => a - b);
    setFilter(
      "ranges",
      axis.dimension,
      Math.abs(to - from) < SHORTEST_DRAG ? null : snapped(axis.dimension, range),
    );
  };
  track.onpointercancel = arrange;
}

/** A stretch of a decision takes the options in it, or with none, the nearest. */
function snapped(dimension, [least, most]) {
  if (!dimension.isDecision) return [least, most];
  const inside = dimension.levels.filter((level) => least <= level && level <= most);
  if (inside.length) return [inside.at(0), inside.at(-1)];
  const nearest = leastBy(dimension.levels, (level) => Math.abs(level - (least + most) / 2));
  return [nearest, nearest];
}
