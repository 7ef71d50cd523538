// The main plot: the front against every design evaluated.
import { byId } from "../../../shell/dom.js";
import { label } from "../../../shell/plots.js";
import { shortfallOf } from "../model/choosing.js";
import { allRows, designs } from "../model/data.js";
import { along } from "../model/scales.js";
import { columnsOf, state, update, watch } from "../model/state.js";
import { download } from "./controls.js";
import { cloudTraces, colourAxis, frontTraces, reportedTrace } from "./front_traces.js";
import { COLOURS, axisLayout, axisOf, draw, linkDesigns, rangeOf } from "./plotting.js";

const holder = byId("front-plot");
let drawn;

watch(["ranking", "x", "y", "colour", "scale", "zoom"], drawAll);
// Drawing thousands of points takes too long for a click, so a click moves only the marks.
watch(["selected", "pins", "goal"], () => {
  if (drawn.marked !== markedKey()) Plotly.relayout(holder, marks());
});

/** Save the plot as it stands, titled so that it can be understood on a slide. */
export async function downloadImage(format) {
  const subtitle = state.ranking.reranked && {
    text: "Re-ranked in the explorer, among the designs evaluated",
    font: { color: COLOURS.muted },
  };
  const title = { text: label(document.querySelector("h1").textContent), x: 0.01, y: 0.965, subtitle };
  const layout = { ...holder.layout, title, margin: { l: 20, r: 30, t: 100, b: 20 } };
  const size = { width: 1100, height: 680, scale: format === "png" ? 2 : 1 };
  download(`front.${format}`, await Plotly.toImage({ data: holder.data, layout }, { format, ...size }));
}

function drawAll() {
  const [x, y] = [state.x, state.y].map((each) => axisOf(each, state.scale, columnsOf(each)));
  const { front } = state.ranking;
  const reported = reportedTrace();
  const fitted = state.fit === "front" && front.length ? front : allRows;
  const fit = (axis, more) => rangeOf([...fitted.map(axis.far), ...front.flatMap(endsOn(axis)), ...more]);
  const view = state.zoom ?? { x: fit(x, reported.x), y: fit(y, reported.y) };
  drawn = { x, y, view };
  const traces = [...cloudTraces(x, y, view), reported.trace, ...frontTraces(x, y)];
  const layout = {
    xaxis: axisLayout(x, view.x),
    yaxis: axisLayout(y, view.y),
    coloraxis: colourAxis(),
    showlegend: true,
    legend: { itemclick: false, itemdoubleclick: false, itemsizing: "constant" },
    ...marks(),
  };
  draw(holder, traces.filter((trace) => trace.x.length), layout, () => {
    linkDesigns(holder);
    holder.on("plotly_relayout", followZoom);
  });
}

function endsOn(axis) {
  return (row) => [axis.columns.low[row], axis.columns.high[row]].map((end) => along(axis, axis.value(end)));
}

/** Zooming in brings out the designs that hid each other. */
function followZoom(changes) {
  const keys = Object.keys(changes).join();
  const { xaxis, yaxis } = holder.layout;
  if (/axis\.autorange/.test(keys)) update({ zoom: null });
  else if (/axis\.range/.test(keys)) update({ zoom: { x: [...xaxis.range], y: [...yaxis.range] } });
}

function markedKey() {
  return JSON.stringify([state.selected, state.pins, goalLines()]);
}

function marks() {
  drawn.marked = markedKey();
  const rows = [...new Set([...state.pins, state.selected])].filter((row) => row !== null);
  return { shapes: [...goalLines(), ...rows.map(ring)], annotations: rows.map(nameTag) };
}

/** This is a path because Plotly squashes a circle of fixed size on a log axis. */
function ring(row) {
  const radius = row === state.selected ? 11 : 9;
  const corners = Array.from({ length: 32 }, (_, step) => (step * Math.PI) / 16);
  return {
    type: "path",
    path: `M${corners.map((angle) => [Math.cos(angle), Math.sin(angle)].map((each) => (radius * each).toFixed(2))).join("L")}Z`,
    xsizemode: "pixel",
    ysizemode: "pixel",
    xanchor: drawn.x.at(row),
    yanchor: drawn.y.at(row),
    line: { color: row === state.selected ? COLOURS.ink : COLOURS.vermilion, width: 1.6 },
  };
}

/** The name goes on the side of the front where there are no designs. */
function nameTag(row) {
  const { x, y, view } = drawn;
  const isBelow = !y.suffix.includes("%");
  const isAtEdge = x.far(row) - view.x[0] < 0.08 * (view.x[1] - view.x[0]);
  return {
    x: x.far(row),
    y: y.far(row),
    text: label(designs.id[row]),
    showarrow: false,
    xanchor: isAtEdge ? "left" : "right",
    xshift: isAtEdge ? 12 : -9,
    yshift: isAtEdge ? 0 : isBelow ? -14 : 14,
    bgcolor: "#ffffffcc",
    font: { color: row === state.selected ? COLOURS.ink : COLOURS.vermilion, weight: "bold" },
  };
}

function goalLines() {
  const { spent, budget, bought, target } = state.goal;
  const goals = [[spent, budget, "Budget"], [bought, target === null ? null : shortfallOf(target), "Target"]];
  return goals.flatMap(([dimension, stored, text]) =>
    [["x", "y"], ["y", "x"]]
      .filter(([name]) => stored !== null && state[name] === dimension && (stored || !drawn[name].log))
      .map(([name, other]) => ({
        type: "line",
        [`${name}0`]: drawn[name].value(stored),
        [`${name}1`]: drawn[name].value(stored),
        [`${other}ref`]: "paper",
        [`${other}0`]: 0,
        [`${other}1`]: 1,
        line: { color: COLOURS.green, width: 1.5, dash: "dash" },
        label: { text, textposition: "end", textangle: 0, xanchor: name === "x" ? "left" : "right", yanchor: "top" },
      })),
  );
}
