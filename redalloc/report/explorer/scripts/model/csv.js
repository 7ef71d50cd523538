// Designs as a table that a spreadsheet opens safely, under the headers of front.csv.
import { contentsOf, data, designs, quantities } from "./data.js";
import { columnsOf, state } from "./state.js";

export function designsCsv(rows) {
  const archived = (key) => [key, (row) => designs[key][row]];
  const figures = [
    ...quantities.flatMap(quantityColumns),
    ...data.costParts
      .slice(1)
      .map(([part]) => [`cost_${part}`, (row) => state.priced.split(row)[part]]),
    ...["stage", "method", "histories"].map(archived),
    ["knee", (row) => (row === state.ranking.knee ? "True" : "False")],
  ];
  const opening = ["id", "crews"].map(archived);
  const taken = new Set([...opening, ...figures].map(([name]) => name));
  const blocks = data.plant.blocks
    .flatMap(blockColumns)
    .map(([name, value]) => [unused(name, taken), value]);
  const columns = [...opening, ...blocks, ...figures];
  const header = columns.map(([name]) => name);
  const lines = [header, ...rows.map((row) => columns.map(([, value]) => value(row)))];
  // Without the byte-order mark, Excel misreads accents.
  return `\ufeff${lines.map((cells) => cells.map(cell).join(",") + "\n").join("")}`;
}

function blockColumns({ name }, block) {
  const units = (row) => contentsOf(row, block).units.map(([part, count]) => `${count} x ${part}`);
  const interval = [`${name}.pm_interval`, (row) => contentsOf(row, block).interval];
  const hasPm = designs.blocks[block].options.some((option) => option.interval !== null);
  return [[name, (row) => units(row).join(" + ")], ...(hasPm ? [interval] : [])];
}

function quantityColumns(quantity) {
  const { mean, se, low, high } = columnsOf(quantity);
  const of = (column) => (row) => column[row];
  const rest = (column) => (row) => 1 - column[row];
  const named = (name, values) =>
    values.map((value, index) => [name + ["", "_se", "_low", "_high"][index], value]);
  if (low === mean) return named(quantity.name, [of(mean)]);
  return [
    ...(quantity.shortfall
      ? named(quantity.name, [rest(mean), of(se), rest(high), rest(low)])
      : []),
    ...named((quantity.shortfall ?? quantity).name, [mean, se, low, high].map(of)),
  ];
}

/** Return a header that no other column has, since a block may be called `cost`. */
function unused(name, taken) {
  while (taken.has(name)) name += "_";
  taken.add(name);
  return name;
}

function cell(value) {
  if (typeof value !== "string") return value === null || value === Infinity ? "" : String(value);
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
