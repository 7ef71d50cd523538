// Pinned designs side by side, with the selected one.
import { byId, fill, make } from "../../../shell/dom.js";
import { counted } from "../../../shell/numbers.js";
import { caseOf, data, designs, featured, isBaseline, quantities } from "../model/data.js";
import { activeDecisions, alternative, isSomething, optionOf, shared } from "../model/decisions.js";
import { nameOf } from "../model/differences.js";
import { columnsOf, state, togglePin, watch } from "../model/state.js";
import { spent, stepText } from "../model/steps.js";
import { costParts, figuresOf, standing } from "../model/words.js";
import { IS_LARGE } from "./changes.js";
import { badges, button, designLink, keepingFocus } from "./controls.js";

const holder = byId("comparison");

watch(["pins"], () => fill(byId("pin-count"), state.pins.length > 0 && String(state.pins.length)));
watch(["pins", "selected", "ranking"], () => keepingFocus(holder, drawComparison), "compare");

function drawComparison() {
  const price = columnsOf(spent).mean;
  const rows = [...new Set([...state.pins, state.selected])].filter((row) => row !== null);
  rows.sort((a, b) => price[a] - price[b]);
  const advice =
    rows.length < 2
      ? "Pin a design, then select or pin others to see them beside it."
      : "Cheapest first. A marked cell differs from the one to its left.";
  fill(
    holder,
    make("p.hint", advice),
    rows.length > 1 &&
      make(
        "ul.steps",
        rows.slice(1).map((row, index) => step(rows[index], row)),
      ),
    rows.length > 0 && make("div.scroll", { tabindex: 0 }, table(rows)),
  );
}

function step(from, to) {
  return make("li", make("b", `${designs.id[from]} → ${designs.id[to]}`), ` ${stepText(from, to)}`);
}

function table(rows) {
  const figures = figuresOf([...new Set([...featured, ...quantities])]);
  const costs = data.charges.terms.map(({ title }, term) => [
    title,
    (row) => costParts(row)[term].text,
  ]);
  const groups = [
    ["Figures", figures.map(({ title, text }) => [title, (row) => text(row)])],
    ["Design", decisionLines(rows)],
    ["Cost split", costs.filter(([, text]) => rows.some((row) => text(row) !== "0"))],
  ];
  return make(
    "table",
    make("thead", make("tr", make("td"), rows.map(heading))),
    groups
      .filter(([, lines]) => lines.length)
      .map(([title, lines]) =>
        make(
          "tbody",
          make("tr.group", make("th", { scope: "rowgroup", colspan: rows.length + 1 }, title)),
          lines.map(([name, text]) => line(name, rows.map(text))),
        ),
      ),
  );
}

/** Decisions show if one of the designs takes them up. Of a large plant's, only those that differ. */
function decisionLines(rows) {
  const options = (decision) => rows.map((row) => optionOf(decision, row));
  const matters = (decision) => shared.includes(decision) || options(decision).some(isSomething);
  const differs = (decision) => new Set(options(decision)).size > 1;
  const all = activeDecisions.filter(matters);
  const shown = IS_LARGE && rows.length > 1 ? all.filter(differs) : all;
  const same = all.length - shown.length;
  return [
    alternative && [alternative.title, (row) => (isBaseline(row) ? "—" : caseOf(row).name)],
    ...shown.map((decision) => [nameOf(decision), (row) => optionOf(decision, row).label]),
    same > 0 && [counted(same, "other decision"), () => "the same"],
  ].filter(Boolean);
}

function heading(row) {
  const id = designs.id[row];
  const action = state.pins.includes(row) ? "Unpin" : "Pin";
  return make(
    "th",
    { scope: "col" },
    designLink(row, { "data-key": `show-${row}` }),
    badges(standing(row)),
    button(action, () => togglePin(row), {
      class: "small",
      "aria-label": `${action} ${id}`,
      "data-key": `pin-${row}`,
    }),
  );
}

function line(name, texts) {
  const cell = (text, index) =>
    make("td", index && text !== texts[index - 1] ? make("mark", text) : text);
  return make("tr", make("th", { scope: "row" }, name), texts.map(cell));
}
