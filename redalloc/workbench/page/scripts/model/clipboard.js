// Cells that were copied from a spreadsheet.

const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;

/** Return the rows of cells. A spreadsheet quotes a cell that holds a tab or a line break. */
export function rowsOf(text) {
  const rows = [[]];
  const tidy = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  for (const [, quoted, plain, end] of tidy.matchAll(CELL)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

/** Whether the first row is of headings: words alone, over a column that holds numbers. */
export function hasHeadings(rows) {
  const isNumber = (cell) => /^[^\p{L}\d]{0,2}\d/u.test(cell ?? "");
  const [first, ...rest] = rows.filter((row) => row.filter(Boolean).length > 1);
  if (!first || first.some(isNumber)) return false;
  const isTitle = (cell, index) => index > 0 && cell && rest.some((row) => isNumber(row[index]));
  return first.some(isTitle);
}
