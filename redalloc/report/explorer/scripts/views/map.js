// How the design changes along the front: a row for each decision, and a column for each design.
import { byId, fill } from "../../../shell/dom.js";
import { label, shortened } from "../../../shell/plots.js";
import { searchedCases } from "../model/data.js";
import { alternative, byKind, decisions, optionOf, shared } from "../model/decisions.js";
import { columnsOf, state, watch } from "../model/state.js";
import { spent } from "../model/steps.js";
import { figureText } from "../model/words.js";
import { colourOf, segmented } from "./controls.js";
import { countGrid, decisionGrid, heatmap } from "./map_grids.js";
import { COLOURS, draw, linkDesigns } from "./plotting.js";

const GREYS = [
  [0, "#eceff2"],
  [1, "#46535f"],
];
// What the rows' names and the colour bar take of the width, in pixels.
const MARGINS = 220;
// The gap above the shared decisions, in rows.
const GAP = 0.08;

// Each is {title, draw(front)}, which gives the rows' names and their grid.
const MAPS = byKind(decisions.filter(({ isTakenUp }) => isTakenUp)).flatMap(mapsOfKind);

const holder = byId("map-plot");
let front = [];

fill(
  byId("map-kinds"),
  segmented(
    "Map of",
    "mapOf",
    MAPS.map(({ title }, place) => [place, title]),
  ),
);
watch(["ranking", "mapOf"], drawMap, "map");
watch(["selected"], () => front.length && Plotly.relayout(holder, { shapes: frame() }), "map");

function mapsOfKind({ title, members, nameOf }) {
  const whole = (rows) => ({
    names: members.map(nameOf),
    grid: decisionGrid(title, members, rows),
  });
  const inParts = (rows) => {
    const lines = members.flatMap((each) => partLines(each, nameOf(each), rows));
    const counts = lines.map((line) => line.counts);
    return { names: lines.map((line) => line.name), grid: countGrid(title, counts) };
  };
  const [{ partsTitle }] = members;
  return [{ title, draw: whole }, ...(partsTitle ? [{ title: partsTitle, draw: inParts }] : [])];
}

/** Return a line for each part that some design has, in the order in which they first appear. */
function partLines(decision, name, rows) {
  const held = rows.map((row) => new Map(optionOf(decision, row).parts));
  const parts = new Set(held.flatMap((counts) => [...counts.keys()]));
  return [...parts].map((part) => ({
    name: `${name}: ${part}`,
    counts: held.map((counts) => counts.get(part)),
  }));
}

function drawMap() {
  const price = columnsOf(spent).mean;
  front = state.ranking.front.toSorted((a, b) => price[a] - price[b]);
  holder.hidden = !front.length;
  byId("no-map").hidden = !holder.hidden;
  if (holder.hidden) return;
  const { names, grid } = MAPS[state.mapOf].draw(front);
  const allNames = [...names, ...shared.map(({ title }) => title)];
  const rowHeight = allNames.length > 12 ? 20 : 36;
  holder.style.height = `${80 + Math.max(130, allNames.length * rowHeight)}px`;
  const room = holder.clientWidth - MARGINS;
  const width = room / front.length;
  const layout = {
    xaxis: { ...costTicks(room), showgrid: false },
    yaxis: {
      tickvals: [...allNames.keys()],
      ticktext: allNames.map((name) => label(shortened(name, room > 400 ? 40 : 16))),
      range: [allNames.length - 0.5, -0.5],
      ticklabelstandoff: 6,
      ticks: "",
      fixedrange: true,
      showgrid: false,
    },
    margin: { t: 6 },
    shapes: frame(),
  };
  // Each shared decision has a scale of its own.
  const below = shared.map((decision, index) => {
    const at = names.length + index;
    return {
      ...heatmap(decisionGrid(decision.title, [decision], front), width),
      y: [at - 0.5 + (index ? 0 : GAP), at + 0.5],
      ...(decision === alternative ? caseColours() : { colorscale: GREYS }),
      showscale: false,
    };
  });
  draw(holder, [heatmap(grid, width), ...below], layout, () =>
    linkDesigns(holder, (point) => front[point.x]),
  );
}

/** Return a scale with a band of each alternative's colour. */
function caseColours() {
  const count = searchedCases.length;
  const band = (_, place) => [place, place + 1].map((end) => [end / count, colourOf(place)]);
  return { colorscale: searchedCases.flatMap(band), zmin: -0.5, zmax: count - 0.5 };
}

/** Every design gets the same width, so the ticks give the cost of the designs that they mark. */
function costTicks(room) {
  const step = Math.ceil(front.length / Math.max(2, room / 70));
  const tickvals = [...front.keys()].filter((index) => index % step === 0);
  const ticktext = tickvals.map((index) => label(figureText(spent, front[index], "mean")));
  return {
    title: { text: `${spent.title} of each design on the front` },
    tickvals,
    ticktext,
    ticks: "outside",
    tickangle: 0,
  };
}

function frame() {
  const at = front.indexOf(state.selected);
  const line = { color: COLOURS.orange, width: 2.5 };
  return at < 0
    ? []
    : [{ type: "rect", x0: at - 0.5, x1: at + 0.5, yref: "paper", y0: 0, y1: 1, line }];
}
