// Designs as a table that a spreadsheet opens safely.
import { contentsOf, data, designs, quantities } from "./data.js";
import { columnsOf, state } from "./state.js";
import { unitsText } from "./words.js";

export function designsCsv(rows) {
  const columns = [
    ["id", (row) => designs.id[row]],
    ["crews", (row) => designs.crews[row]],
    ...data.plant.blocks.flatMap(({ name }, block) => [
      [`${name} units`, (row) => unitsText(contentsOf(row, block))],
      [`${name} pm_interval`, (row) => contentsOf(row, block).interval],
    ]),
    ...quantities.flatMap(quantityColumns),
    ["knee", (row) => row === state.ranking.knee],
    ...["stage", "method", "histories"].map((key) => [key, (row) => designs[key][row]]),
  ];
  const header = columns.map(([name]) => name);
  const lines = [header, ...rows.map((row) => columns.map(([, value]) => value(row)))];
  // Without the byte-order mark, Excel misreads accents.
  return `\ufeff${lines.map((cells) => cells.map(cell).join(",") + "\r\n").join("")}`;
}

function quantityColumns(quantity) {
  const { mean, se, low, high } = columnsOf(quantity);
  const name = quantity.shortfall?.name ?? quantity.name;
  const errors = [
    [`${name}_se`, se],
    [`${name}_low`, low],
    [`${name}_high`, high],
  ];
  const stored = [[name, mean], ...(low === mean ? [] : errors)];
  return [
    ...(quantity.shortfall ? [[quantity.name, (row) => 1 - mean[row]]] : []),
    ...stored.map(([header, column]) => [header, (row) => column[row]]),
  ];
}

function cell(value) {
  if (typeof value !== "string") return value === null || value === Infinity ? "" : String(value);
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
