"""Columns that hold the unit of another, row by row: `MTBF unit`, `Time unit`, `Currency`."""

import itertools
import re

from redalloc.files.catalogue.column_units import as_unit_of, bare_unit, factor, is_money
from redalloc.files.catalogue.columns import Column, squeezed
from redalloc.files.catalogue.vocabulary import Vocabulary
from redalloc.files.sheets.table import Row, text_of
from redalloc.files.units import fold

_UNIT_WORDS = re.compile(
    r"\b(?:units?(?: of measure(?:ment)?)?|uom|unidades?(?: de medida)?|unid|un|basis)\b"
    r"|(?:mass)?einheit(?:en)?\b|(?<=\w{4})units?$"
)
_CURRENCY_WORDS = re.compile(r"\b(?:currency|ccy|moeda)\b|wahrung|waehrung")
_LINKS = re.compile(r"\b(?:of|for|de|do|da|der|fur)\b")
_TIME_WORDS = ("time", "tempo", "zeit")
_PART_WORDS = {"rate": "life", "failure": "life", "taxa": "life"}


def governed_by(
    index: int, title: str, columns: list[Column], rows: list[Row], vocabulary: Vocabulary
) -> list[Column]:
    """Return the columns whose units this one holds: none if it is not a column of units."""
    text = " ".join(re.sub(r"[\W_]", " ", fold(title)).split())
    rest = _UNIT_WORDS.sub("", _CURRENCY_WORDS.sub("", text))
    if text and rest == text:
        return []
    free = [each for each in columns if each.unit_index is None and each.meaning.content != "text"]
    subject = squeezed(_LINKS.sub("", rest))
    cells = {bare_unit(text_of(row.cell(index))) for row in rows} - {""}
    if not cells:
        return []
    if subject and subject not in _TIME_WORDS:
        return _named(subject, free, cells, vocabulary)
    if _CURRENCY_WORDS.search(text):
        priced = [column for column in free if column.meaning.content == "money"]
        return priced if any(map(is_money, cells)) else []
    # A bare "Unit" may as well hold "each", or a generating unit's letter.
    units = {cell for cell in cells if len(cell) > 1 or cell.islower() or not cell.isalpha()}
    fitting = [each for each in free if any(_fits(each, unit) for unit in units)]
    bare = [column for column in fitting if not column.unit]
    if subject:
        return bare or fitting
    by_index = {column.index: column for column in bare}
    leftwards = (by_index.get(each) for each in range(index - 1, -1, -1))
    beside = [column for column in itertools.takewhile(bool, leftwards) if column]
    # A unit in the row wins over the title's, as one in the cell does.
    titled = [column for column in fitting if column.index == index - 1]
    return beside[::-1] or titled or (bare if text else [])


def _named(
    subject: str, columns: list[Column], cells: set[str], vocabulary: Vocabulary
) -> list[Column]:
    if titled := [column for column in columns if squeezed(column.title) == subject]:
        return titled
    term = vocabulary.terms.get(subject)
    if same := [column for column in columns if term and column.meaning == term.meaning]:
        return same
    # "Repair unit" speaks of each time that describes the repair.
    field = term.meaning.gives if term else _PART_WORDS.get(subject)
    return [
        column
        for column in columns
        if column.meaning.gives == field and any(_fits(column, cell) for cell in cells)
    ]


def _fits(column: Column, unit: str) -> bool:
    content = column.meaning.content
    if content == "money":
        return is_money(unit)
    return bool(factor(as_unit_of(content, unit), content, "hour"))
