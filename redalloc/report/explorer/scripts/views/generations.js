// The search, a generation at a time, beside its hypervolume and the cache's hit rate.
import { byId, fill, make } from "../../../shell/dom.js";
import { counted, formatCount, formatPercent } from "../../../shell/numbers.js";
import { allRows, data, designs } from "../model/data.js";
import { state, update, watch } from "../model/state.js";
import { button, field, picker } from "./controls.js";
import {
  COLOURS,
  axisLayout,
  axisOf,
  draw,
  linkDesigns,
  points,
  rangeOf,
  thinned,
} from "./plotting.js";

const steps = data.generations;
const last = steps.length - 1;
const PAUSE = Math.max(80, Math.min(600, 8000 / steps.length));
const numbers = steps.map((step) => step.generation);

const playButton = button("Play", () => (timer ? stop() : play()), {
  class: "primary",
  id: "play",
});
const slider = make("input", {
  type: "range",
  "aria-label": "Generation",
  min: numbers[0],
  max: numbers[last],
  input: () => goTo(numbers.findIndex((number) => number >= slider.valueAsNumber)),
});
let timer = null;

if (steps.length > 1) {
  const others = [
    ["first", "The first"],
    ["previous", "The one before"],
    ...numbers.map((number, index) => [index, `Generation ${number}`]),
  ];
  const move = (text, name, by) =>
    button(text, () => goTo(state.generation + by), { "aria-label": name });
  fill(
    byId("player"),
    playButton,
    make("div.segmented", move("‹", "Previous generation", -1), move("›", "Next generation", 1)),
    slider,
    field("Against", picker("Against", others, "against")),
  );
  watch(["generation", "against", "x", "y", "scale"], drawGeneration, "search");
  watch(["tab"], stop);
}

function goTo(index) {
  stop();
  update({ generation: Math.max(0, Math.min(last, index)) });
}

function play() {
  playButton.textContent = "Pause";
  const advance = (generation) => {
    update({ generation });
    if (generation === last) stop();
    else timer = setTimeout(advance, PAUSE, generation + 1);
  };
  advance(state.generation === last ? 0 : state.generation + 1);
}

function stop() {
  clearTimeout(timer);
  timer = null;
  playButton.textContent = "Play";
}

function drawGeneration() {
  const step = steps[state.generation];
  const other =
    steps[
      { first: 0, previous: Math.max(0, state.generation - 1) }[state.against] ?? state.against
    ];
  slider.value = step.generation;
  const hits = step.new
    ? `, of which the cache held ${formatPercent(step.cache_hits / step.new, 0, undefined, 2)}`
    : "";
  fill(
    byId("generation"),
    make("b", `Generation ${step.generation} of ${numbers[last]}. `),
    `${counted(step.evaluated, "design")} so far; ${formatCount(step.new)} new${hits}. `,
    `${formatCount(step.front.length)} on the front; hypervolume ${step.hypervolume.toFixed(4)}.`,
  );
  drawFronts(step, other);
  drawProgress(step);
}

/** The search ran at the study's prices, so it is drawn at those. The axes hold every generation. */
function drawFronts(step, other) {
  const [x, y] = [state.x, state.y].map((each) => axisOf(each, state.scale, each.columns));
  const everOnFront = [...new Set(steps.flatMap((each) => [...each.front]))];
  const fitted = everOnFront.length > 1 ? everOnFront : allRows;
  const view = { x: rangeOf(fitted.map(x.far)), y: rangeOf(fitted.map(y.far)) };
  const known = allRows.filter((row) => designs.generation[row] <= step.generation);
  const size = step.front.length < 300 ? 7 : 4;
  const ringed = {
    symbol: "diamond-open",
    size: size + 3,
    color: COLOURS.vermilion,
    line: { width: 1.3 },
  };
  const traces = [
    points(
      "Evaluated so far",
      thinned(known, x, y, view),
      x,
      y,
      { color: COLOURS.grey, size: 4, opacity: 0.6 },
      { legendrank: 3 },
    ),
    points(`Generation ${other.generation}`, other === step ? [] : [...other.front], x, y, ringed, {
      legendrank: 2,
    }),
    points(
      `Generation ${step.generation}`,
      [...step.front],
      x,
      y,
      { color: COLOURS.blue, size },
      { legendrank: 1 },
    ),
  ];
  const layout = {
    xaxis: axisLayout(x, view.x, byId("generation-plot").clientWidth),
    yaxis: axisLayout(y, view.y),
    showlegend: true,
  };
  draw(byId("generation-plot"), traces, layout, linkDesigns);
}

function drawProgress(step) {
  const hypervolume = {
    type: "scatter",
    mode: steps.length > 60 ? "lines" : "lines+markers",
    name: "Hypervolume",
    y: steps.map((each) => each.hypervolume),
    marker: { size: 5 },
    hovertemplate: "Hypervolume %{y:.4f}<extra></extra>",
  };
  const hitRate = {
    type: "bar",
    name: "Cache hit rate",
    y: steps.map((each) => (each.new ? (100 * each.cache_hits) / each.new : null)),
    yaxis: "y2",
    marker: { color: COLOURS.green },
    hovertemplate: "The cache held %{y:.0f}% of the new designs<extra></extra>",
  };
  const now = { x0: step.generation, x1: step.generation, yref: "paper", y0: 0, y1: 1 };
  const noHits = {
    text: "The cache held none of these designs",
    xref: "paper",
    x: 0.5,
    yref: "y2",
    y: 25,
    showarrow: false,
    bgcolor: "white",
    font: { color: COLOURS.muted },
  };
  const layout = {
    xaxis: {
      title: { text: "Generation" },
      anchor: "y2",
      dtick: steps.length < 12 ? 1 : undefined,
      fixedrange: true,
    },
    yaxis: { title: { text: "Hypervolume" }, domain: [0.4, 1], fixedrange: true },
    yaxis2: {
      title: { text: "Cache hit rate" },
      domain: [0, 0.3],
      range: [0, 104],
      dtick: 50,
      ticksuffix: "%",
      fixedrange: true,
    },
    shapes: [{ type: "line", ...now, line: { color: COLOURS.orange, width: 2 } }],
    annotations: steps.some((each) => each.cache_hits) ? [] : [noHits],
    showlegend: false,
    hovermode: "x",
  };
  const traces = [hypervolume, hitRate].map((trace) => ({ ...trace, x: numbers }));
  draw(byId("progress-plot"), traces, layout, (holder) =>
    holder.on("plotly_click", (event) => goTo(event.points[0].pointIndex)),
  );
}
