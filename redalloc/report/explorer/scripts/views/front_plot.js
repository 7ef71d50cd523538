// The main plot: the front against every design evaluated.
import { byId, fill, make } from "../../../shell/dom.js";
import { label } from "../../../shell/plots.js";
import { shortfallOf } from "../model/choosing.js";
import { allRows, designs, rowOf } from "../model/data.js";
import { leastBy } from "../model/pareto.js";
import { along } from "../model/scales.js";
import { columnsOf, state, update, watch } from "../model/state.js";
import { download } from "./controls.js";
import { cloudTraces, colourAxis, frontTraces, reportedTrace } from "./front_traces.js";
import { COLOURS, axisLayout, axisOf, draw, linkDesigns, points, rangeOf } from "./plotting.js";

const AIM = 6;

const holder = byId("front-plot");
let drawn;

watch(["ranking", "x", "y", "colour", "scale", "zoom", "goal"], drawAll);
watch(["selected", "pins"], drawMarks);

/** Save the plot as it stands, titled so that it can be understood on a slide. */
export async function downloadImage(format) {
  const subtitle = state.ranking.reranked && {
    text: "Re-ranked in the explorer, among the designs evaluated",
    font: { color: COLOURS.muted },
  };
  const title = {
    text: label(document.querySelector("h1").textContent),
    x: 0.01,
    y: 0.96,
    subtitle,
  };
  const layout = { ...holder.layout, title, margin: { l: 20, r: 30, t: 110, b: 20 } };
  const size = { width: 1100, height: 680, scale: format === "png" ? 2 : 1 };
  const ring = { symbol: "circle-open", size: 22, color: COLOURS.ink, line: { width: 1.5 } };
  const names = {
    mode: "markers+text",
    text: marked().map((row) => label(designs.id[row])),
    textposition: "middle left",
  };
  const rings = points("Marked", marked(), drawn.x, drawn.y, ring, { ...names, showlegend: false });
  download(
    `front.${format}`,
    await Plotly.toImage({ data: [...holder.data, rings], layout }, { format, ...size }),
  );
}

function drawAll() {
  const [x, y] = [state.x, state.y].map((each) => axisOf(each, state.scale, columnsOf(each)));
  const { front } = state.ranking;
  const reported = reportedTrace();
  const fitted = state.fit === "front" && front.length ? front : allRows;
  const fit = (axis, more) =>
    rangeOf([...fitted.map(axis.far), ...front.flatMap(endsOn(axis)), ...more]);
  const view = state.zoom ?? { x: fit(x, reported.x), y: fit(y, reported.y) };
  drawn = { x, y, view };
  const traces = [...cloudTraces(x, y, view), reported.trace, ...frontTraces(x, y)];
  const layout = {
    xaxis: axisLayout(x, view.x),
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

/** The legend gets a stand-in for a trace, since it cannot show a colour or a symbol for each point. */
function withKey(trace) {
  if (!Array.isArray(trace.marker.symbol)) return trace;
  const { name, legendrank, marker } = trace;
  const symbol = marker.symbol[0].endsWith("-open") ? "circle-open" : "circle";
  const look = { symbol, size: 8, color: COLOURS.blue, line: marker.line };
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

function marked() {
  return [...new Set([...state.pins, state.selected])].filter((row) => row !== null);
}

/** The rings lie over the plot, not in it: Plotly would draw thousands of points again for a click. */
function drawMarks() {
  const place = locator();
  const origin = holder.getBoundingClientRect();
  const mark = (row) => {
    const { left, top, across, inView } = place(row);
    // The name goes on the side of the front where there are no designs.
    const side = across < 0.1 ? "right" : drawn.y.suffix === "%" ? "above" : "below";
    const kind = row === state.selected ? "selected" : "pinned";
    const style = `translate: ${left - origin.left}px ${top - origin.top}px`;
    return inView && make(`div.ring.${kind}.${side}`, { style }, make("b", designs.id[row]));
  };
  fill(byId("marks"), marked().map(mark));
}

/** Return a function that tells where in the window a design is drawn. */
function locator() {
  const area = holder.querySelector(".nsewdrag").getBoundingClientRect();
  const share = (axis, [from, to], row) => (axis.far(row) - from) / (to - from);
  return (row) => {
    const [across, up] = [share(drawn.x, drawn.view.x, row), share(drawn.y, drawn.view.y, row)];
    const inView = Math.min(across, up) >= 0 && Math.max(across, up) <= 1;
    return {
      left: area.left + across * area.width,
      top: area.bottom - up * area.height,
      across,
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
  const nearest = leastBy(state.ranking.front, distance);
  return nearest !== null && distance(nearest) <= AIM ? nearest : rowOf.get(point.customdata);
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
