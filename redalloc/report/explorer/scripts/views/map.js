// How the design changes along the front: a row for each block, and a column for each design.
import { byId, fill } from "../../../shell/dom.js";
import { formatValue } from "../../../shell/numbers.js";
import { label, shortened } from "../../../shell/plots.js";
import { blockUnits, contentsOf, crews, data, designs, extent } from "../model/data.js";
import { columnsOf, state, watch } from "../model/state.js";
import { spent } from "../model/steps.js";
import { figureText } from "../model/words.js";
import { segmented } from "./controls.js";
import { COLOURS, draw, linkDesigns } from "./plotting.js";

const NARROWEST_LABELLED = 9;
const BLUES = [
  [0, "#d9eaf5"],
  [0.5, "#6db1da"],
  [1, "#0b558c"],
];
const GREYS = [
  [0, "#eceff2"],
  [1, "#46535f"],
];
const hasPm = designs.blocks.some(({ options }) =>
  options.some(({ interval }) => interval !== null),
);

// Each gives the legend's title and the rows, as [name, value(row)].
const MAPS = {
  blocks: () => [
    "Units",
    blockUnits.map(({ brief, columns }) => [brief, (row) => columns.mean[row]]),
  ],
  components: (front) => [
    "Units",
    data.plant.blocks.flatMap((_, block) => componentRows(front, block)),
  ],
  pm: () => [
    `Interval (${data.plant.timeUnit}s)`,
    data.plant.blocks.map(({ name }, block) => [name, (row) => contentsOf(row, block).interval]),
  ],
};

const holder = byId("map-plot");
let front = [];

fill(
  byId("map-kinds"),
  segmented("Map of", "mapOf", [
    ["blocks", "Units"],
    ["components", "Components"],
    ...(hasPm ? [["pm", "PM intervals"]] : []),
  ]),
);
watch(["ranking", "mapOf"], drawMap, "map");
watch(["selected"], () => front.length && Plotly.relayout(holder, { shapes: frame() }), "map");

function drawMap() {
  const price = columnsOf(spent).mean;
  front = state.ranking.front.toSorted((a, b) => price[a] - price[b]);
  holder.hidden = !front.length;
  byId("no-map").hidden = !holder.hidden;
  if (holder.hidden) return;
  const [title, blocks] = MAPS[state.mapOf](front);
  const rows = crews.most ? [...blocks, ["Crews", (row) => designs.crews[row]]] : blocks;
  const height = 80 + Math.max(130, rows.length * (rows.length > 12 ? 20 : 36));
  holder.style.height = `${height}px`;
  const room = holder.clientWidth - 220;
  const layout = {
    xaxis: { ...costTicks(room), showgrid: false },
    yaxis: {
      tickvals: [...rows.keys()],
      ticktext: rows.map(([name]) => label(shortened(name, room > 400 ? 40 : 16))),
      range: [rows.length - 0.5, -0.5],
      ticklabelstandoff: 6,
      ticks: "",
      fixedrange: true,
      showgrid: false,
    },
    margin: { t: 6 },
    shapes: frame(),
  };
  const z = rows.map(([, value]) => front.map((row) => value(row) || null));
  const traces = [heatmap(title, z.slice(0, blocks.length), room, state.mapOf !== "pm")];
  // Crews are no units, and get a scale of their own.
  const apart = {
    y: [blocks.length - 0.42, blocks.length + 0.5],
    colorscale: GREYS,
    showscale: false,
  };
  if (crews.most) traces.push({ ...heatmap("Crews", z.slice(-1), room, true), ...apart });
  draw(holder, traces, layout, () => linkDesigns(holder, (point) => front[point.x]));
}

function componentRows(rows, block) {
  const held = new Set(rows.flatMap((row) => contentsOf(row, block).units.map(([name]) => name)));
  const count = (name) => (row) =>
    contentsOf(row, block).units.find(([other]) => other === name)?.[1];
  const names = data.components.map(({ name }) => name).filter((name) => held.has(name));
  return names.map((name) => [`${data.plant.blocks[block].name}: ${name}`, count(name)]);
}

function heatmap(title, z, room, isCount) {
  const [least, most] = extent(z.flat());
  const width = room / front.length;
  const written = () =>
    z.map((values) => values.map((value) => (value ? formatValue(value, 0, 3) : "")));
  const isLabelled = width >= NARROWEST_LABELLED * (isCount ? 1 : 3);
  return {
    type: "heatmap",
    x: [...front.keys()],
    y: [...z.keys()],
    z,
    ...(isLabelled && {
      text: written(),
      texttemplate: "%{text}",
      textfont: { size: width > 14 ? 11 : 9 },
    }),
    ...(least < most ? { zmin: least, zmax: most } : { zmin: 0, zmax: most > 0 ? 2 * most : 1 }),
    colorscale: BLUES,
    showscale: least < most,
    colorbar: {
      title: { text: title, side: "right" },
      thickness: 10,
      outlinewidth: 0,
      dtick: isCount ? Math.ceil((most - least) / 6) : undefined,
    },
    xgap: width > 6 ? 1 : 0,
    ygap: 2,
    hoverinfo: "none",
  };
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
