// The component table, beside the form of the selected row.
import { addNamed, focusOn, refuse } from "../forms/collections.js";
import { adder, menu } from "../forms/controls.js";
import { el } from "../forms/elements.js";
import { findingLine, pathAttribute } from "../forms/findings.js";
import { possibleColumns, tableColumns, tableRows } from "../model/components.js";
import { titleOf } from "../model/schema.js";
import { state, update, valueAt } from "../model/state.js";
import { isSamePath, written } from "../model/tree.js";
import { componentForm } from "./component_form.js";
import { componentTable, pasteAt, revealing } from "./component_table.js";

const PASTING =
  "Paste rows from a spreadsheet into the box, with their headings or in the order of these columns.";

export function componentsView() {
  const rows = tableRows();
  const selected = rows.find(({ path }) => isSamePath(path, state.component ?? [])) ?? rows[0];
  state.component = selected?.path ?? null;
  const { table, pager } = componentTable(rows);
  const catalogue = written(valueAt(["catalogue"]));
  const isGeneral = ({ path }) => path[0] === "catalogue" || isSamePath(path, ["components"]);
  const unit = written(valueAt(["time_unit"])) || "hour";
  const list = el(
    "section.card.listing",
    pathAttribute(["components"]),
    el(
      "div.bar",
      adder("component", add, { paste: pasteAt(["components", ""], null) }),
      filter(),
      columnMenu(rows),
      pager,
    ),
    el(
      "div.scroll",
      state.study.findings.filter(isGeneral).map((finding) => findingLine(finding, 1)),
      table,
      !rows.length &&
        el(
          "p.empty",
          state.filter ? "No name matches." : "Add the kinds of equipment that can be bought.",
        ),
    ),
    el(
      "p.hint",
      PASTING,
      ` A time with no unit is in ${unit}s.`,
      catalogue && ` Grey values come from ${catalogue}.`,
    ),
  );
  const none = el(
    "section.card.detail",
    el("p.empty", "A component's keys and plots appear here."),
  );
  return el("div.split.components", list, selected ? componentForm(selected) : none);
}

function add(name) {
  const path = ["components", name];
  if (state.study.listed.has(name)) refuse(`The catalogue has "${name}" already.`);
  else addNamed(path, new Map(), { ...revealing(path), ...focusOn([...path, "mtbf"]) });
}

function filter() {
  const input = ({ target }) => update({ filter: target.value, page: 0 });
  const names = { "aria-label": "Filter by name", placeholder: "Filter by name" };
  return el("input.filter", { type: "text", value: state.filter, input, ...names });
}

function columnMenu(rows) {
  const shown = tableColumns(rows);
  const others = possibleColumns().filter((key) => !shown.includes(key));
  const options = [["", "Add a column…"], ...others.map((key) => [key, titleOf(key)])];
  return menu("Add a column", options, "", (key) =>
    update({ addedColumns: [...state.addedColumns, key] }),
  );
}
