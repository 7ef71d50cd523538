// The rows of the component table, and the edits that its cells make.
import { namesOf, rivalsOf } from "./names.js";
import { isText, keysAt, schemaAt, shapeOf } from "./schema.js";
import { removal, setting, state, valueAt } from "./state.js";
import { asMap, at, isBlank, typed } from "./tree.js";

const USUAL_COLUMNS = ["mtbf", "failure_rate", "mttr", "price"];
const ANY_COMPONENT = ["components", ""];

/** Return a row: its `own` keys in the study, and those `listed` in the catalogue, if it is there. */
export function rowAt(path) {
  const listed = at(state.study.listed, path.slice(1));
  return { path, isMode: path.length > 2, own: asMap(valueAt(path)), listed };
}

export function modesOf(name) {
  const { own, listed } = rowAt(["components", name]);
  return [...new Set([listed, own].flatMap((each) => [...asMap(each?.get("modes")).keys()]))];
}

/** Return the rows that the filter lets through, each component followed by its modes. */
export function tableRows() {
  const wanted = state.filter.trim().toLowerCase();
  return namesOf("components")
    .filter((name) => name.toLowerCase().includes(wanted))
    .flatMap((name) => [[name], ...modesOf(name).map((mode) => [name, "modes", mode])])
    .map((path) => rowAt(["components", ...path]));
}

/** Return every key that a cell can hold. */
export function possibleColumns() {
  return keysAt(ANY_COMPONENT).filter((key) => !shapeOf(schemaAt([...ANY_COMPONENT, key])).map);
}

export function tableColumns(rows) {
  const used = rows.flatMap(({ own, listed }) => [...own.keys(), ...asMap(listed).keys()]);
  const shown = new Set([...USUAL_COLUMNS, ...state.addedColumns, ...used]);
  return possibleColumns().filter((key) => shown.has(key));
}

/** A study may change any of a catalogue's values but a life. */
export function isLocked({ listed }, key) {
  return listed !== undefined && state.facts.lifeKeys.includes(key);
}

export function hasKey({ path }, key) {
  return keysAt(path).includes(key);
}

/** Return the edits that put text in a cell. An MTBF takes the place of a failure rate, and so on. */
export function cellEdits(row, key, text) {
  const path = [...row.path, key];
  if (isBlank(text)) return row.own.has(key) ? [removal(path)] : [];
  const instead = rivalsOf(key).find((rival) => rival !== key && row.own.has(rival));
  return [setting(path, isText(shapeOf(schemaAt(path))) ? text : typed(text), { instead })];
}

/**
 * Return the edits of a paste, or throw an Error if it does not fit. `column` is null for the names.
 * Rows that come with names go to those names. Others fill the table downwards from `start`.
 */
export function pasteEdits(cells, start, column) {
  const rows = tableRows();
  const columns = tableColumns(rows);
  const keys = columns.slice(column === null ? 0 : columns.indexOf(column));
  const first = rows.findIndex(({ path }) => String(path) === String(start));
  const fill = (row, texts) => {
    if (texts.slice(keys.length).some(Boolean)) {
      throw new Error("The paste is wider than the table. Add columns, or copy its headings too.");
    }
    const pairs = texts.slice(0, keys.length).map((text, index) => [keys[index], text]);
    const unfit = pairs.find(([key, text]) => text && (!hasKey(row, key) || isLocked(row, key)));
    if (unfit) throw new Error(`"${row.path.at(-1)}" cannot take a value for ${unfit[0]} here.`);
    const given = pairs.filter(([, text]) => text).map(([key]) => key);
    const clash = given
      .map((key) => given.filter((x) => rivalsOf(key).includes(x)))
      .find((x) => x.length > 1);
    if (clash)
      throw new Error(`"${row.path.at(-1)}" would get ${clash.join(" and ")}. Paste only one.`);
    return pairs.flatMap(([key, text]) => cellEdits(row, key, text));
  };
  if (column !== null) {
    if (first + cells.length > rows.length) {
      throw new Error("The paste is longer than the table. To add rows, paste their names too.");
    }
    return cells.flatMap((texts, index) => fill(rows[first + index], texts));
  }
  const named = cells.filter((texts) => texts.some(Boolean));
  const twice = named.find(([name], place) => named.findIndex(([x]) => x === name) < place);
  if (twice) throw new Error(`The paste has more than one row named "${twice[0]}".`);
  return named.flatMap(([name, ...texts]) => {
    const row = rowAt([...start.slice(0, -1), name]);
    const isNew = row.listed === undefined && valueAt(row.path) === undefined;
    return [...(isNew ? [setting(row.path, new Map())] : []), ...fill(row, texts)];
  });
}
