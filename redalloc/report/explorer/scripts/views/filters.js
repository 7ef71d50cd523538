// Filters on crews, unit counts and components, and a chip for each filter in force.
import { byId, fill, make } from "../../../shell/dom.js";
import { formatCount, formatValue } from "../../../shell/numbers.js";
import { allRows, crews, data, decisions, designs } from "../model/data.js";
import { scaleOf } from "../model/scales.js";
import { setFilter, state, update, watch } from "../model/state.js";
import { button, field, numberBox, picker } from "./controls.js";

const USES = [
  [null, "Any"],
  [true, "With"],
  [false, "Without"],
];

const used = new Set(
  designs.blocks.flatMap(({ options }) =>
    options.flatMap(({ units }) => units.map(([name]) => name)),
  ),
);

fill(byId("crew-filter"), decisions.filter((each) => each === crews).map(countFilter));
fill(byId("unit-filters"), decisions.filter((each) => each !== crews).map(countFilter));
fill(
  byId("component-filters"),
  data.components.filter(({ name }) => used.has(name)).map(useFilter),
);
byId("unit-filters").closest("details").hidden = !byId("unit-filters").children.length;
// On a narrow screen the filters stand above the tabs, and would push them out of sight.
if (matchMedia("(max-width: 1099px)").matches) byId("unit-filters").closest("details").open = false;
byId("reset-filters").addEventListener("click", () =>
  update({ ranges: new Map(), uses: new Map() }),
);

watch(["ranking", "scale"], () => {
  const chips = [
    ...[...state.ranges].map(([each, range]) => chip(rangeText(each, range), "ranges", each)),
    ...[...state.uses].map(([name, wanted]) =>
      chip(`${wanted ? "With" : "Without"} ${name}`, "uses", name),
    ),
  ];
  const count = `${formatCount(state.ranking.matches.length)} of ${formatCount(allRows.length)} pass`;
  fill(byId("chips"), chips, make("span.hint", count));
  byId("chips").hidden = byId("reset-filters").hidden = !chips.length;
});

function countFilter(dimension) {
  const open = [-Infinity, Infinity];
  const range = () => state.ranges.get(dimension) ?? open;
  const box = (end, word, placeholder) => {
    const read = () => (range()[end] === open[end] ? null : range()[end]);
    const write = (value) => {
      const wanted = range().with(end, value ?? open[end]);
      setFilter("ranges", dimension, wanted.some(Number.isFinite) ? wanted : null);
    };
    return numberBox(`${dimension.title}, ${word}`, "ranges", read, write, { placeholder });
  };
  return make(
    "div.count-filter",
    make("span", dimension.brief ?? dimension.title),
    box(0, "at least", dimension.least),
    "to",
    box(1, "at most", dimension.most),
  );
}

function useFilter({ name }) {
  const read = () => state.uses.get(name) ?? null;
  return field(
    name,
    picker(`Use of ${name}`, USES, "uses", read, (wanted) => setFilter("uses", name, wanted)),
  );
}

function chip(text, kind, key) {
  const attributes = { class: "chip", "aria-label": `Remove the filter: ${text}` };
  return button(text, () => setFilter(kind, key, null), attributes);
}

function rangeText(dimension, range) {
  const scale = scaleOf(dimension, state.scale);
  const [least, most] = scale.value(0) > scale.value(1) ? range.toReversed() : range;
  const write = dimension.isDecision ? formatValue : scale.text;
  if (!Number.isFinite(least)) return `${scale.title}: at most ${write(most)}`;
  if (!Number.isFinite(most)) return `${scale.title}: at least ${write(least)}`;
  return `${scale.title}: ${write(least)}${least === most ? "" : ` to ${write(most)}`}`;
}
