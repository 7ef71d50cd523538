"""Reading CSV, with whichever delimiter makes a header appear."""

import csv
import dataclasses
import io
import itertools
import re
from collections.abc import Callable, Iterator

from redalloc.files.problems import Spot
from redalloc.files.reading_limits import MAX_CATALOGUE_CELLS
from redalloc.files.sheets.survey import too_many_cells
from redalloc.files.sheets.table import Row, Table, text_of
from redalloc.files.study.tree import clean
from redalloc.model.errors import StudyError

# How much a row looks like a header.
HeaderScore = Callable[[Row], int]

# A header is looked for in this many rows.
HEADER_WITHIN = 100
_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'\s*"?sep=([^\n"])"?[,;\t ]*$', re.I | re.M)
# Put after the text: if it is not a row of its own, an open quote has swallowed it.
_END = "\x1e"


def read_delimited(source: str, text: str, score: HeaderScore) -> Table:
    delimiters = _DELIMITERS
    if declared := _DECLARATION.match(text):
        delimiters = declared[1] + delimiters
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    delimiter = max(delimiters, key=lambda each: _best_score(source, text, each, score))
    if text.count(delimiter) + text.count("\n") > MAX_CATALOGUE_CELLS:
        raise too_many_cells(source)
    return Table(source, list(_rows(source, text, delimiter)), delimiter)


def unfolded(table: Table, score: HeaderScore) -> Table:
    """Split the rows again if each sits whole in one cell, as when Excel missed the delimiter."""
    if not table.rows or any(cell != "" for row in table.rows for cell in row.cells[1:]):
        return table
    lines = {row.number: text_of(row.cells[0]).replace("\n", " ") for row in table.rows}
    numbers = range(1, table.rows[-1].number + 1)
    text = "\n".join(lines.get(number, "") for number in numbers)
    return dataclasses.replace(read_delimited(table.source, text, score), name=table.name)


def misaligned(table: Table, width: int, rows: list[Row]) -> Iterator[tuple[Row, str]]:
    """Yield the rows whose cells do not stand under the right headers, each with the cause."""
    if not table.delimiter:
        return
    usual = max(width, min((len(row.cells) for row in rows if len(row.cells) > 1), default=0))
    for row in rows:
        spills = any(cell != "" for cell in row.cells[width:])
        if spills or (len(row.cells) > usual and _may_be_split(table, row)):
            cause = f"this row has {len(row.cells)} cells, and the header has {width}."
            yield row, f'{cause} Put quotes around a value that holds "{table.delimiter}".'


def _may_be_split(table: Table, row: Row) -> bool:
    """Whether a decimal comma with no quotes around it may have made two cells of one."""
    pairs = itertools.pairwise(map(text_of, row.cells))
    return table.delimiter == "," and any(a[-1:].isdigit() and b[:1].isdigit() for a, b in pairs)


def _best_score(source: str, text: str, delimiter: str, score: HeaderScore) -> int:
    best = 0
    try:
        for row in itertools.islice(_rows(source, text[:200_000], delimiter), HEADER_WITHIN):
            best = max(best, score(row))
    except StudyError:
        pass
    return best


def _rows(source: str, text: str, delimiter: str) -> Iterator[Row]:
    lines = io.StringIO(f"{text}\n{_END}")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")
    start = 1
    try:
        for cells in reader:
            if cells and cells != [_END] and cells[-1].endswith(f"\n{_END}"):
                raise csv.Error
            if any(cleaned := [clean(cell) for cell in cells]):
                yield Row(start, [*cleaned])
            start = reader.line_num + 1
    except csv.Error:
        cause = 'a quote is never closed, or a cell is far too long. Check the " marks in this row.'
        raise StudyError(Spot(source, start).problem(cause)) from None
