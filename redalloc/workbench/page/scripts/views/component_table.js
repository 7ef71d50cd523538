// The components and their failure modes, as a table that takes a paste from a spreadsheet.
import { refuse } from "../forms/collections.js";
import { button, signButton, textBox } from "../forms/controls.js";
import { el } from "../forms/elements.js";
import { findingLine, findingsUnder, pathAttribute } from "../forms/findings.js";
import { hasHeadings, rowsOf } from "../model/clipboard.js";
import {
  cellEdits,
  hasKey,
  isLocked,
  pasteEdits,
  rowAt,
  tableColumns,
  tableRows,
} from "../model/components.js";
import { suggestionsFor } from "../model/names.js";
import { schemaAt, titleOf } from "../model/schema.js";
import { edit, removal, renaming, send, state, update } from "../model/state.js";
import { asMap, isMap, isSamePath, written } from "../model/tree.js";

const ROWS_ON_A_PAGE = 40;

export function componentTable(rows) {
  const columns = tableColumns(rows);
  const page = Math.max(0, Math.min(state.page, Math.ceil(rows.length / ROWS_ON_A_PAGE) - 1));
  const first = page * ROWS_ON_A_PAGE;
  const heading = (key) =>
    el(
      "th",
      { scope: "col", "data-key": key, title: schemaAt(["components", "", key]).description },
      titleOf(key),
    );
  const table = el(
    "table.sheet",
    { "aria-label": "Components", keydown: moveInColumn },
    el("thead", el("tr", el("th", { scope: "col" }, "Name"), columns.map(heading), el("td"))),
    rows.slice(first, first + ROWS_ON_A_PAGE).map((row) => tableRow(row, columns)),
  );
  return { table, pager: rows.length > ROWS_ON_A_PAGE && pager(page, rows.length) };
}

/** Return the change of state that selects the row of a path, and turns to its page. */
export function revealing(path) {
  const component = path.slice(0, path[2] === "modes" && path.length > 3 ? 4 : 2);
  state.filter = "";
  const place = tableRows().findIndex((row) => isSamePath(row.path, component));
  return { component, page: Math.floor((place < 0 ? tableRows().length : place) / ROWS_ON_A_PAGE) };
}

/** Return a listener that takes several cells as a paste at this place. One is ordinary typing. */
export function pasteAt(path, column) {
  return (event) => {
    const text = event.clipboardData.getData("text/plain");
    const cells = rowsOf(text);
    if (cells.length === 1 && cells[0].length === 1) return;
    event.preventDefault();
    try {
      if (column === null && hasHeadings(cells)) send("paste", { text });
      else edit(pasteEdits(cells, path, column));
    } catch (error) {
      refuse(error.message);
    }
  };
}

function tableRow(row, columns) {
  const { path, isMode, own, listed } = row;
  const name = path.at(-1);
  const title = isMode ? `${path[1]}/${name}` : name;
  const isOwn = (finding) => isMode || finding.path[2] !== "modes" || finding.path.length < 4;
  const findings = findingsUnder(path).filter(isOwn);
  const isSelected = isSamePath(state.component ?? [], path);
  const focusin = () => isSelected || update({ component: path });
  const nameBox = textBox(`Name of ${title}`, name, (text) => edit([renaming(path, text)]), {
    readonly: listed !== undefined,
    paste: pasteAt(path, null),
    size: Math.min(name.length + 1, 30),
  });
  const removes = listed === undefined ? `Remove ${title}` : `Drop the changes to ${title}`;
  const remove =
    (listed === undefined || own.size > 0) && signButton("×", removes, () => edit([removal(path)]));
  return el(
    isSelected ? "tbody.row.selected" : "tbody.row",
    el(
      isMode ? "tr.cells.mode" : "tr.cells",
      { focusin, ...pathAttribute(path) },
      el("th", { scope: "row" }, nameBox),
      columns.map((key) => cell(row, key, title, findings)),
      el("td.end", remove),
    ),
    findings.length > 0 &&
      el(
        "tr.remarks",
        el(
          "td",
          { colspan: columns.length + 2 },
          findings.map((finding) => findingLine(finding, path.length)),
        ),
      ),
  );
}

function cell(row, key, title, findings) {
  if (!hasKey(row, key)) return el("td.barred", { "data-key": key });
  const value = row.own.get(key);
  const listed = asMap(row.listed).get(key);
  const own = findings.filter(({ path }) => path[row.path.length] === key);
  const commit = (text) => edit(cellEdits(rowAt(row.path), key, text));
  const text = brief(value);
  const box = textBox(`${titleOf(key)} of ${title}`, text, commit, {
    placeholder: brief(listed),
    // A distribution is edited in the form beside the table.
    readonly: isLocked(row, key) || isMap(value),
    title: isMap(value ?? listed) && written(value ?? listed),
    list: suggestionsFor(key),
    paste: pasteAt(row.path, key),
    size: Math.min(Math.max((text || brief(listed)).length + 1, 6), 26),
    "aria-invalid": own.some(({ isMistake }) => isMistake) ? "true" : undefined,
  });
  const kind = isMap(value) ? "td.law" : "td";
  return el(kind, { "data-key": key, ...pathAttribute([...row.path, key]) }, box);
}

function brief(value) {
  if (!(isMap(value) && value.has("distribution"))) return written(value);
  const parameters = [...value].filter(([key]) => key !== "distribution");
  const words = parameters.map(
    ([key, each]) => `${key} ${isMap(each) ? "uncertain" : written(each)}`,
  );
  return `${titleOf(written(value.get("distribution")))}: ${words.join(", ")}`;
}

function moveInColumn(event) {
  const step = { ArrowDown: 1, ArrowUp: -1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  const from = event.target.closest("th, td");
  if (!step || !event.target.matches("input") || (event.target.list && event.key !== "Enter"))
    return;
  const boxes = [...event.currentTarget.querySelectorAll("tr.cells")]
    .map((row) => row.cells[from.cellIndex].querySelector("input"))
    .filter(Boolean);
  const next = boxes[boxes.indexOf(event.target) + step];
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
}

function pager(page, count) {
  const last = Math.min((page + 1) * ROWS_ON_A_PAGE, count);
  const turn = (text, label, to, isPossible) =>
    button(text, () => isPossible && update({ page: to }), {
      "aria-label": label,
      "aria-disabled": !isPossible,
    });
  return el(
    "div.pager",
    el("span.hint", `Rows ${page * ROWS_ON_A_PAGE + 1} to ${last} of ${count}`),
    el(
      "div.segmented",
      turn("‹", "Previous rows", page - 1, page > 0),
      turn("›", "Next rows", page + 1, last < count),
    ),
  );
}
