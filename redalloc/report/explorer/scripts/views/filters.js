// Filters on alternatives, decisions and components, and a chip for each filter in force.
import { byId, fill, make } from "../../../shell/dom.js";
import { formatCount } from "../../../shell/numbers.js";
import { allRows, designs, isUndersized, searchedCases } from "../model/data.js";
import { alternative, byKind, varying } from "../model/decisions.js";
import { scaleOf } from "../model/scales.js";
import { setFilter, state, update, watch } from "../model/state.js";
import { usedComponents } from "../model/units.js";
import { button, field, fold, numberBox, picker, swatch } from "./controls.js";

const FEW_FILTERS = 6;
const OPEN_RANGE = [-Infinity, Infinity];
const USES = [
  [null, "Any"],
  [true, "With"],
  [false, "Without"],
];

// On a narrow screen the filters stand above the tabs, and would push them out of sight.
const hasRoom = !matchMedia("(max-width: 1099px)").matches;

const UNDERSIZED = { text: "Meets the demand", holds: isUndersized };

const sharedFilters = varying.filter((each) => each.block === null && each !== alternative);
const sharedKinds = new Set(sharedFilters.map(({ kindTitle }) => kindTitle));

fill(
  byId("filters"),
  alternative && make("fieldset", make("legend", "Alternatives"), searchedCases.map(caseFilter)),
  allRows.some(isUndersized) && banBox(UNDERSIZED, true, "Only designs that can meet the demand"),
  [...sharedKinds].map(filtersOfSharedKind),
  byKind(varying).map(kindFilters),
  fold("Components used", usedComponents.map(useFilter)),
);
byId("reset-filters").addEventListener("click", () =>
  update({ ranges: new Map(), uses: new Map(), bans: new Map() }),
);

watch(["ranking", "scale"], () => {
  const chips = [
    ...[...state.bans.keys()].map((ban) => chip(ban.text, "bans", ban)),
    ...[...state.ranges].map(([each, range]) => chip(rangeText(each, range), "ranges", each)),
    ...[...state.uses].map(([name, wanted]) =>
      chip(`${wanted ? "With" : "Without"} ${name}`, "uses", name),
    ),
  ];
  const count = `${formatCount(state.ranking.matches.length)} of ${formatCount(allRows.length)} pass`;
  fill(byId("chips"), chips, make("span.hint", count));
  byId("chips").hidden = byId("reset-filters").hidden = !chips.length;
});

function caseFilter({ name }, place) {
  const ban = { text: `Not ${name}`, holds: (row) => designs.case[row] === place };
  return banBox(ban, false, make("span", swatch(place), name));
}

/** A tick puts the ban in force, or with `tickBans` false, lifts it. */
function banBox(ban, tickBans, text) {
  const change = () => setFilter("bans", ban, box.checked === tickBans || null);
  const box = make("input", { type: "checkbox", change });
  watch(["bans"], () => (box.checked = state.bans.has(ban) === tickBans));
  return make("label.tick", box, text);
}

/** A plant may have dozens of stocks. */
function filtersOfSharedKind(title) {
  const members = sharedFilters.filter(({ kindTitle }) => kindTitle === title);
  const filters = members.map((each) => rangeFilter(each, each.title));
  return members.length > FEW_FILTERS ? fold(title, filters) : filters;
}

function kindFilters({ title, members, nameOf }, place) {
  const filters = members.map((each) => rangeFilter(each, nameOf(each)));
  return fold(title, filters, hasRoom && place === 0 && members.length <= FEW_FILTERS);
}

function rangeFilter(decision, name) {
  const control = decision.isCount ? countBox : optionPicker;
  const ends = [control(decision, 0), "to", control(decision, 1)];
  return make(
    decision.isCount ? "div.count-filter" : "div.option-filter",
    make("span", name),
    ends,
  );
}

function countBox(decision, end) {
  const name = `${decision.title}, ${end ? "at most" : "at least"}`;
  const placeholder = end ? decision.most : decision.least;
  return numberBox(name, "ranges", ...accessEnd(decision, end), { placeholder });
}

function optionPicker(decision, end) {
  const name = `${decision.title}, ${end ? "up to" : "from"}`;
  const options = decision.searched.map(({ level, label }) => [level, label]);
  return picker(name, [[null, "Any"], ...options], "ranges", ...accessEnd(decision, end));
}

/** Return how to read and to write one end of a decision's range. Null leaves that end open. */
function accessEnd(decision, end) {
  const range = () => state.ranges.get(decision) ?? OPEN_RANGE;
  const read = () => (Number.isFinite(range()[end]) ? range()[end] : null);
  const write = (value) => {
    const wanted = range().with(end, value ?? OPEN_RANGE[end]);
    setFilter("ranges", decision, wanted.some(Number.isFinite) ? wanted : null);
  };
  return [read, write];
}

function useFilter(name) {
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
  const [fromWords, toWords] = scale.labels ? ["from", "up to"] : ["at least", "at most"];
  if (!Number.isFinite(least)) return `${scale.title}: ${toWords} ${scale.text(most)}`;
  if (!Number.isFinite(most)) return `${scale.title}: ${fromWords} ${scale.text(least)}`;
  return `${scale.title}: ${scale.text(least)}${least === most ? "" : ` to ${scale.text(most)}`}`;
}
