// The main plot: the front against every design evaluated.
import { byId, fill, make } from "../../../shell/dom.js";
import { shortened } from "../../../shell/plots.js";
import { shortfallOf } from "../model/choosing.js";
import { allRows, designs, extent } from "../model/data.js";
import { leastBy } from "../model/pareto.js";
import { along } from "../model/scales.js";
import { columnsOf, state, update, watch } from "../model/state.js";
import {
  baselineTrace,
  baselinesOn,
  cloudTraces,
  colourAxis,
  frontTraces,
  markedRows,
  ownFrontTraces,
  reportedTrace,
  showsAlternatives,
} from "./front_traces.js";
import { placeLabels } from "./labels.js";
import { COLOURS, axisLayout, axisOf, draw, linkDesigns, rangeOf, rowOf } from "./plotting.js";

const AIM = 6;
// How far an error bar may stretch an axis, as a share of what the designs take of it.
const MOST_STRETCH = 0.15;
const LONGEST_NAME = 28;

const holder = byId("front-plot");
let drawn;

watch(["ranking", "x", "y", "colour", "scale", "zoom", "goal", "printed"], drawAll);
watch(["selected", "pins"], drawMarks);

function drawAll() {
  const [x, y] = [state.x, state.y].map((each) => axisOf(each, state.scale, columnsOf(each)));
  const reported = reportedTrace();
  const fitted = [...fittedRows(), ...baselinesOn(x, y)];
  const view = state.zoom ?? { x: fit(x, fitted, reported.x), y: fit(y, fitted, reported.y) };
  drawn = { x, y, view };
  const traces = [
    ...cloudTraces(x, y, view),
    reported.trace,
    ...ownFrontTraces(x, y),
    ...frontTraces(x, y),
    baselineTrace(x, y),
  ];
  const layout = {
    xaxis: axisLayout(x, view.x, holder.clientWidth),
    yaxis: axisLayout(y, view.y),
    coloraxis: colourAxis(),
    showlegend: true,
    legend: { itemclick: false, itemdoubleclick: false },
    shapes: goalLines(),
  };
  draw(holder, traces.filter((trace) => trace.x.length).flatMap(withKey), layout, () => {
    linkDesigns(holder, rowAt);
    holder.on("plotly_relayout", followZoom);
    holder.on("plotly_afterplot", drawMarks);
  });
  drawMarks();
}

function fittedRows() {
  const { front, ownFronts, matching } = state.ranking;
  if (state.fit === "all" || !front.length) return allRows;
  return showsAlternatives() ? ownFronts.flat().filter((row) => matching[row]) : front;
}

/** Return the range of these designs and distances, and of the front's error bars within reason. */
function fit(axis, rows, more) {
  const distances = [...rows.map(axis.far), ...more];
  const [least, most] = extent(distances);
  const reach = MOST_STRETCH * (most - least) || Infinity;
  const ends = state.ranking.front.flatMap(endsOn(axis)).filter(Number.isFinite);
  const within = (end) => Math.max(least - reach, Math.min(most + reach, end));
  return rangeOf([...distances, ...ends.map(within)]);
}

/** The legend gets a stand-in for a trace, since it cannot show a colour or a symbol for each point. */
function withKey(trace) {
  const { name, legendrank, marker, showlegend } = trace;
  const varies = Array.isArray(marker.symbol) || Array.isArray(marker.color);
  if (!varies || showlegend === false) return trace;
  const symbol = marker.symbol?.[0].endsWith("-open") ? "circle-open" : "circle";
  const color = showsAlternatives() ? COLOURS.muted : COLOURS.blue;
  const look = {
    symbol,
    color,
    size: marker.symbol ? 8 : marker.size,
    opacity: marker.opacity,
    line: marker.line,
  };
  return [
    { ...trace, showlegend: false },
    { mode: "markers", x: [null], y: [null], name, legendrank, marker: look },
  ];
}

function endsOn(axis) {
  return (row) =>
    [axis.columns.low[row], axis.columns.high[row]].map((end) => along(axis, axis.value(end)));
}

/** Zooming in brings out the designs that hid each other. */
function followZoom(changes) {
  const keys = Object.keys(changes).join();
  const { xaxis, yaxis } = holder.layout;
  if (/axis\.autorange/.test(keys)) update({ zoom: null });
  else if (/axis\.range/.test(keys)) update({ zoom: { x: [...xaxis.range], y: [...yaxis.range] } });
}

/** The rings lie over the plot, not in it: Plotly would draw thousands of points again for a click. */
function drawMarks() {
  const place = locator();
  const origin = holder.getBoundingClientRect();
  const marks = markedRows(drawn.x, drawn.y)
    .map((row) => ({ row, text: shortened(designs.id[row], LONGEST_NAME), ...place(row) }))
    .filter(({ inView }) => inView);
  const labels = placeLabels(marks, state.ranking.front.map(place), plotArea());
  const mark = ({ row, text, left, top }, index) => {
    const kind =
      row === state.selected ? "selected" : state.pins.includes(row) ? "pinned" : "named";
    const style = `translate: ${left - origin.left}px ${top - origin.top}px`;
    const offset = `translate: ${labels[index].left - left}px ${labels[index].top - top}px`;
    return make(`div.ring.${kind}`, { style }, make("b", { style: offset }, text));
  };
  fill(byId("marks"), marks.map(mark));
}

function plotArea() {
  return holder.querySelector(".nsewdrag").getBoundingClientRect();
}

/** Return a function that tells where in the window a design is drawn. */
function locator() {
  const area = plotArea();
  const share = (axis, [from, to], row) => (axis.far(row) - from) / (to - from);
  return (row) => {
    const [across, up] = [share(drawn.x, drawn.view.x, row), share(drawn.y, drawn.view.y, row)];
    const inView = Math.min(across, up) >= 0 && Math.max(across, up) <= 1;
    return {
      left: area.left + across * area.width,
      top: area.bottom - up * area.height,
      inView,
    };
  };
}

/** Where markers overlap Plotly picks the smallest, but a person is aiming at the front. */
function rowAt(point, { clientX, clientY }) {
  const place = locator();
  const distance = (row) => {
    const { left, top } = place(row);
    return Math.hypot(left - clientX, top - clientY);
  };
  const nearest = leastBy([...baselinesOn(drawn.x, drawn.y), ...state.ranking.front], distance);
  return nearest !== null && distance(nearest) <= AIM ? nearest : rowOf(point);
}

function goalLines() {
  const { spent, budget, bought, target } = state.goal;
  const goals = [
    [spent, budget, "Budget"],
    [bought, target === null ? null : shortfallOf(bought, target), "Target"],
  ];
  return goals.flatMap(([dimension, stored, text]) =>
    [
      ["x", "y"],
      ["y", "x"],
    ]
      .filter(
        ([name]) => stored !== null && state[name] === dimension && (stored || !drawn[name].log),
      )
      .map(([name, other]) => ({
        type: "line",
        [`${name}0`]: drawn[name].value(stored),
        [`${name}1`]: drawn[name].value(stored),
        [`${other}ref`]: "paper",
        [`${other}0`]: 0,
        [`${other}1`]: 1,
        line: { color: COLOURS.green, width: 1.5, dash: "dash" },
        label: {
          text,
          textposition: "end",
          textangle: 0,
          xanchor: name === "x" ? "left" : "right",
          yanchor: "top",
        },
      })),
  );
}
