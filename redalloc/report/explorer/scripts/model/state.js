// Everything that a person can change, what follows from it, and the views that watch it.
import { choose } from "./choosing.js";
import { data, quantity } from "./data.js";
import { alternative } from "./decisions.js";
import { STUDY_PRICES, reprice } from "./pricing.js";
import { rank } from "./ranking.js";

const { start } = data;

export const state = {
  x: quantity(start.x),
  y: quantity(start.y),
  colour: alternative ?? quantity(start.colour) ?? null,
  scale: start.scale,
  fit: data.front.length > 1 ? "front" : "all",
  zoom: null,
  prices: STUDY_PRICES,
  ranges: new Map(),
  uses: new Map(),
  bans: new Map(),
  goal: {
    spent: quantity(start.spent),
    budget: null,
    bought: quantity(start.bought),
    target: null,
  },
  selected: data.knee ?? data.nearest,
  pins: [],
  // The baseline that designs are described against, or null for their neighbours on the front.
  reference: null,
  detail: "changes",
  scope: data.front.length ? "front" : "all",
  sort: null,
  tab: "table",
  // While the page is printed, the tabs that are.
  printed: null,
  mapOf: 0,
  generation: data.generations.length - 1,
  against: "first",
};

const views = [];
derive(new Set(["prices"]));

/** Change the state, and draw again whatever watches a key that changed. */
export function update(changes) {
  Object.assign(state, changes);
  const changed = derive(new Set(Object.keys(changes)));
  for (const view of views) {
    view.stale ||= view.keys.some((key) => changed.has(key));
    refresh(view);
  }
}

/** Draw now, and whenever one of `keys` changes. A view in a tab waits until that tab is open. */
export function watch(keys, draw, tab = null) {
  const view = { keys, draw, tab, stale: true };
  views.push(view);
  refresh(view);
}

/** Return a dimension's columns at the present prices. */
export function columnsOf(dimension) {
  return state.priced.columnsOf(dimension);
}

/** Return the designs that the table and the parallel view list. */
export function listed() {
  return state.scope === "front" ? state.ranking.front : state.ranking.matches;
}

export function togglePin(row) {
  const { pins } = state;
  update({ pins: pins.includes(row) ? pins.filter((other) => other !== row) : [...pins, row] });
}

/** Set one entry of the filter map `ranges`, `uses` or `bans`. Null removes it. */
export function setFilter(kind, key, value) {
  const filters = new Map(state[kind]);
  if (value === null) filters.delete(key);
  else filters.set(key, value);
  update({ [kind]: filters });
}

export function isOpen(tab) {
  return state.printed ? state.printed.includes(tab) : tab === state.tab;
}

function refresh(view) {
  if (!view.stale || (view.tab && !isOpen(view.tab))) return;
  view.stale = false;
  view.draw();
}

function derive(changed) {
  const set = (key, value) => {
    state[key] = value;
    changed.add(key);
  };
  if (changed.has("prices")) set("priced", reprice(state.prices));
  if (["priced", "ranges", "uses", "bans"].some((key) => changed.has(key))) {
    set("ranking", rank(state.priced, state));
  }
  if (changed.has("ranking") || changed.has("goal")) {
    set("answer", choose(state.goal, state.priced, state.ranking));
    if (state.answer && state.answer.row !== null) set("selected", state.answer.row);
  }
  if (["x", "y", "scale", "fit"].some((key) => changed.has(key))) set("zoom", null);
  return changed;
}
