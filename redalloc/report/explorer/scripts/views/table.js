// The designs as a sortable table, a page at a time, that works by keyboard.
import { byId, fill, make } from "../../../shell/dom.js";
import { formatCount } from "../../../shell/numbers.js";
import { cost, designs } from "../model/data.js";
import { alternative, blocks, optionOf, shared, wordsOf } from "../model/decisions.js";
import { referenceOf } from "../model/differences.js";
import { columnsOf, listed, state, togglePin, update, watch } from "../model/state.js";
import { figuresOf, standing } from "../model/words.js";
import { IS_LARGE, changeList, referencePicker } from "./changes.js";
import { badges, button, keepingFocus, segmented, swatch } from "./controls.js";

const PAGE = 12;
const MOST_PRINTED = 40;
const MOST_WRAPPED_BLOCKS = 4;
const MOST_CHANGES = 5;
const MOVES = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
  ["PageDown", PAGE],
  ["PageUp", -PAGE],
  ["End", Infinity],
  ["Home", -Infinity],
]);

const FIRST_COLUMNS = [
  { title: "Design", style: "", text: designCell, order: (row) => row },
  ...figuresOf().map(({ title, dimension, text, isDowntime }) =>
    sortedBy(
      dimension,
      { title, style: ".number", text },
      dimension.shortfall && !isDowntime ? -1 : 1,
    ),
  ),
];
const SHARED_COLUMNS = shared.map((decision) =>
  sortedBy(decision, {
    title: decision.title,
    style: decision.isCount ? ".number" : ".words",
    text: (row) => [
      decision === alternative && swatch(designs.case[row]),
      optionOf(decision, row).label,
    ],
    isFixed: decision.searched.length < 2,
  }),
);
const BLOCK_COLUMNS = blocks.map(({ name, decisions }) =>
  sortedBy(decisions[0], {
    title: name,
    style: ".words.block",
    text: (row) => blockCell(decisions, row),
    isFixed: decisions.every(({ searched }) => searched.length < 2),
  }),
);
const CHANGES_COLUMN = { title: "Changes", style: ".words.differences", text: changesCell };

const holder = byId("designs");
let rows = [];
let page = 0;

holder.classList.toggle("wide", blocks.length > MOST_WRAPPED_BLOCKS);
watch(["ranking", "scope", "sort"], arrange, "table");
watch(["selected"], turnToSelected, "table");
watch(["pins", "detail", "reference", "printed"], drawPage, "table");
if (IS_LARGE) {
  const details = [
    ["changes", "Changes"],
    ["blocks", "Every block"],
  ];
  fill(
    byId("table-options"),
    segmented("Describe by", "detail", details),
    referencePicker("List changes against"),
  );
}
holder.addEventListener("keydown", onKey);

/** What is the same in every design goes last. */
function columns() {
  if (IS_LARGE && state.detail === "changes") {
    const named = SHARED_COLUMNS.filter(({ dimension }) => dimension === alternative);
    return [...FIRST_COLUMNS, ...named, CHANGES_COLUMN];
  }
  const decided = [...SHARED_COLUMNS, ...BLOCK_COLUMNS];
  return [...FIRST_COLUMNS, ...decided.toSorted((a, b) => a.isFixed - b.isFixed)];
}

function sortedBy(dimension, column, sign = 1) {
  return { ...column, dimension, order: (row) => sign * columnsOf(dimension).mean[row] };
}

function arrange() {
  const { column, sign } = state.sort ?? {
    column: FIRST_COLUMNS.find((each) => each.dimension === cost),
    sign: 1,
  };
  const keys = new Float64Array(designs.id.length);
  for (const row of listed()) keys[row] = sign * column.order(row);
  rows = listed().toSorted((a, b) => keys[a] - keys[b]);
  page = 0;
  drawPage();
}

function turnToSelected() {
  const place = rows.indexOf(state.selected);
  if (place >= 0) page = Math.floor(place / PAGE);
  drawPage();
}

function drawPage() {
  const shown = state.printed ? printedRows() : rows.slice(page * PAGE, (page + 1) * PAGE);
  const entry = shown.includes(state.selected) ? state.selected : shown[0];
  const empty = make(
    "tr",
    make("td.empty", { colspan: columns().length + 1 }, "No design to show."),
  );
  keepingFocus(holder, () =>
    fill(
      holder,
      make("thead", make("tr", make("th", { scope: "col" }, "Pin"), columns().map(header))),
      make("tbody", shown.length ? shown.map((row) => line(row, row === entry)) : empty),
    ),
  );
  keepingFocus(byId("pager"), () => drawPager(shown.length));
}

/** Return an even spread of the rows, and those that are marked. */
function printedRows() {
  const step = Math.max(1, (rows.length - 1) / (MOST_PRINTED - 1));
  const spread = Array.from({ length: MOST_PRINTED }, (_, n) => rows[Math.round(n * step)]);
  const kept = new Set([...spread, state.selected, state.ranking.knee, ...state.pins]);
  const shown = rows.filter((row) => kept.has(row));
  const all = `${formatCount(rows.length)} ${state.scope === "front" ? "on the front" : "evaluated"}`;
  byId("printed-rows").textContent =
    shown.length < rows.length ? `An even spread of ${shown.length} of the ${all}.` : `All ${all}.`;
  return shown;
}

function header(column, index) {
  const sign = state.sort?.column === column ? state.sort.sign : 0;
  const sort = () => update({ sort: { column, sign: sign === 1 ? -1 : 1 } });
  return make(
    `th${column.style}`,
    { scope: "col", "aria-sort": ["descending", "none", "ascending"][sign + 1] },
    column.order ? button(column.title, sort, { "data-key": `sort-${index}` }) : column.title,
  );
}

function line(row, isEntry) {
  const pin = make("input", {
    type: "checkbox",
    tabindex: -1,
    "aria-label": `Pin ${designs.id[row]}`,
    click: (event) => {
      event.stopPropagation();
      togglePin(row);
    },
  });
  pin.checked = state.pins.includes(row);
  const attributes = {
    tabindex: isEntry ? 0 : -1,
    "data-key": `row-${row}`,
    "data-row": row,
    "aria-selected": row === state.selected,
    click: () => update({ selected: row }),
  };
  return make(
    "tr",
    attributes,
    make("td", pin),
    columns().map(({ style, text }) => make(`td${style}`, text(row))),
  );
}

/** What the block holds may wrap before a plus sign. Its other decisions stand below, in small. */
function blockCell([first, ...rest], row) {
  const pieces = optionOf(first, row).label.split(/ (?=\+ )/);
  const notes = wordsOf(rest, row).map((words) => [make("small", words), " "]);
  return [pieces.map((piece) => [make("span", piece), " "]), notes];
}

function changesCell(row) {
  const reference = referenceOf(row);
  if (!reference)
    return make("span.hint", state.ranking.onFront.has(row) && "The first on the front");
  const list = changeList(reference.row, row, MOST_CHANGES);
  return [make("span.hint", `From ${designs.id[reference.row]}: `), list];
}

function designCell(row) {
  const telling = ([text]) => text !== (state.scope === "front" ? "On the front" : "Off the front");
  return [make("b", designs.id[row]), badges(standing(row).filter(telling))];
}

function drawPager(count) {
  const turn = (text, name, by) => {
    const isPossible = page + by >= 0 && (page + by) * PAGE < rows.length;
    const click = () => {
      page += isPossible ? by : 0;
      drawPage();
    };
    return button(text, click, {
      "aria-label": name,
      "aria-disabled": !isPossible,
      "data-key": name,
    });
  };
  const span = count ? `${formatCount(page * PAGE + 1)}–${formatCount(page * PAGE + count)}` : "0";
  fill(
    byId("pager"),
    make("span.hint", `${span} of ${formatCount(rows.length)}`),
    make("div.segmented", turn("‹", "Previous page", -1), turn("›", "Next page", 1)),
  );
}

function onKey(event) {
  if (!event.target.matches("tr") || event.ctrlKey || event.metaKey || event.altKey) return;
  const row = Number(event.target.dataset.row);
  if (MOVES.has(event.key)) {
    const place = rows.indexOf(row) + MOVES.get(event.key);
    const next = rows[Math.max(0, Math.min(rows.length - 1, place))];
    update({ selected: next });
    holder.querySelector(`[data-row="${next}"]`).focus();
  } else if (event.key === "Enter") update({ selected: row });
  else if (event.key === " ") togglePin(row);
  else return;
  event.preventDefault();
}
