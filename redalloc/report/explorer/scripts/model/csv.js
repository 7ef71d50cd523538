// front.csv and designs.csv at the present prices and filters. Their columns are those that
// files/results/design_tables.py lists.
import { caseOf, data, designs, quantity } from "./data.js";
import { decisions, optionOf } from "./decisions.js";
import { marginalLimits } from "./ranking.js";
import { columnsOf, state } from "./state.js";

// The end of a shortfall's interval that gives each part of its share.
const OPPOSITE = { mean: "mean", low: "high", high: "low" };

const STANDINGS = {
  front: (row) => state.ranking.onFront.has(row),
  knee: (row) => row === state.ranking.knee,
  tied: (row) => spaced(state.ranking.tiedWith(row).map((other) => designs.id[other])),
  marginal: (row) => spaced(marginalLimits(state.priced, row)),
};

// For each kind of column, a function from the column to a function from a row to its value.
const READERS = {
  archive: ({ name }) => archived(name),
  decision: ({ decision }) => settled(decisions[decision]),
  measure: ({ name, part }) => measured(name, part),
  attribute: ({ name }) => measured(name, "mean"),
  cost: ({ name }) => charged(name),
  standing: ({ name }) => STANDINGS[name],
};

export function frontCsv() {
  return csv(data.tables.front, state.ranking.front);
}

export function designsCsv() {
  return csv(data.tables.designs, state.ranking.matches);
}

function csv(columns, rows) {
  const readers = columns.map((column) => READERS[column.kind](column));
  const line = (cells) => `${cells.map(cell).join(",")}\n`;
  const header = line(columns.map((column) => column.header));
  const body = rows.map((row) => line(readers.map((read) => read(row))));
  // Without the byte-order mark, Excel misreads accents.
  return `\ufeff${header}${body.join("")}`;
}

function archived(name) {
  if (name === "feasible") return (row) => Boolean(state.ranking.feasible[row]);
  if (name === "alternative") return (row) => caseOf(row).name;
  if (name === "meets_demand") return (row) => Boolean(designs.meetsDemand[row]);
  return (row) => designs[name][row];
}

function settled(decision) {
  return (row) => optionOf(decision, row).cell;
}

/** `name` may be a share, such as availability, or its shortfall. Both are stored as the latter. */
function measured(name, part) {
  const measure = quantity(name);
  const columns = columnsOf(measure);
  const isShare = measure.shortfall && measure.name === name;
  if (isShare && part !== "se") return (row) => 1 - columns[OPPOSITE[part]][row];
  return (row) => columns[part][row];
}

function charged(name) {
  const term = data.charges.terms.findIndex((each) => each.name === name);
  return (row) => state.priced.split(row)[term];
}

function spaced(names) {
  return names.join(" ");
}

function cell(value) {
  if (value === null || value === Infinity) return "";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value !== "string") return String(value);
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
