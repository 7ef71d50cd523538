"""Turning a table's cells into the values that a study file would hold."""

import contextlib
from collections.abc import Iterator
from typing import Any

from redalloc.files.catalogue.currencies import agree, currency
from redalloc.files.catalogue.header import Column
from redalloc.files.catalogue.numerals import Numeral, decimal_marks, read_numeral, split_list
from redalloc.files.catalogue.table import Cell, Row, Stored, Table, text_of
from redalloc.files.problems import Mistake, Problems, shown
from redalloc.files.units import fold

_BLANKS = {"", "-", "--", "\u2013", "\u2014", "n/a", "n.a.", "na", "none", "null"}


def is_blank(cell: Cell) -> bool:
    """Whether the cell is empty, or says that it does not apply."""
    return isinstance(cell, str) and cell.lower() in _BLANKS


class CellReader:
    """Reads each cell in the light of the whole table: its decimal mark and its units."""

    def __init__(
        self, table: Table, rows: list[Row], columns: list[Column], problems: Problems
    ) -> None:
        self.table, self.problems = table, problems
        self.marks = decimal_marks(_numerals(rows, columns))
        # The first unit seen, and where, for all money and for each other amount.
        self.units: dict[str, tuple[str, str]] = {}
        self.doubted = False
        for column in columns:
            self._note_header(column)

    def read(self, row: Row, column: Column) -> Any:
        """Return the value. A `Mistake` is returned, to be reported under the key that it fills."""
        cell = row.cell(column.index)
        if isinstance(cell, Mistake):
            return cell
        if column.meaning.content == "text":
            return text_of(cell)
        place = str(self.table.place(row, column.index))
        try:
            if column.meaning.key[-1] != "values" or column.meaning.key[0] == "attributes":
                return self._quantity(cell, column, place)
            pieces = split_list(cell) if isinstance(cell, str) else [cell]
            return [self._quantity(piece, column, place) for piece in pieces]
        except Mistake as mistake:
            return mistake

    def _quantity(self, cell: str | Stored, column: Column, place: str) -> str:
        if isinstance(cell, str):
            numeral = read_numeral(cell)
            cell = Stored(numeral.plain(self._mark(numeral, place)), numeral.unit)
        if column.meaning.content in ("money", "amount"):
            if cell.unit:
                self._check_unit(cell.unit, column, place)
            return cell.digits
        return f"{cell.digits} {cell.unit or column.unit}".strip()

    def _mark(self, numeral: Numeral, place: str) -> str | None:
        if len(self.marks) == 1:
            return next(iter(self.marks))
        # Where commas part the cells, a point is a decimal point, unless the amount is money.
        in_plain_csv = self.table.delimiter == "," and not self.marks and "." in numeral.digits
        if not (numeral.is_ambiguous and in_plain_csv) or currency(numeral.unit):
            return None
        if not self.doubted:
            self.doubted = True
            cause = f"{shown(numeral.text)} is read as {float(numeral.digits):g}."
            self.problems.note(f"{place}: {cause} If the point marks thousands, remove it.")
        return "."

    def _note_header(self, column: Column) -> None:
        if column.unit and column.meaning.content in ("money", "amount"):
            if column.meaning.content == "money" and not currency(column.unit):
                self.problems.note(
                    f"{self.table.source}: the amounts under {shown(column.title)} are taken as "
                    "they stand. Give every other cost in the same unit."
                )
                return
            try:
                self._check_unit(column.unit, column, f"the header {shown(column.title)}")
            except Mistake as mistake:
                self.problems.add(f"{self.table.source}: {shown(column.title)}: {mistake}")

    def _check_unit(self, unit: str, column: Column, place: str) -> None:
        is_money = column.meaning.content == "money"
        name = currency(unit) or fold(unit).replace("^", "").replace(" ", "")
        if is_money and not currency(unit) and fold(unit) != fold(column.unit):
            raise Mistake(f"{shown(unit)} is not a currency. Write the amount in full.")
        if not is_money and not column.unit and not _is_label(name):
            raise Mistake(f"{shown(unit)} is not a unit. Write one number, in full.")
        group = "money" if is_money else column.meaning.title
        first, where = self.units.setdefault(group, (name, place))
        if not agree(first, name):
            cause = f"this is in {shown(name)}, but {where} is in {shown(first)}."
            raise Mistake(f"{cause} Nothing is converted, so give them in one unit.")


def _is_label(unit: str) -> bool:
    """Whether text after a number names a unit, and is not a multiple or the rest of a range."""
    multiples = ("k", "mio", "mil", "tsd", "million", "thousand")
    is_range = unit.startswith(("to", "bis", "a", "x", "e")) and unit[-1:].isdigit()
    return (unit[:1].isalpha() or unit[:1] in "%$¥°") and unit not in multiples and not is_range


def _numerals(rows: list[Row], columns: list[Column]) -> Iterator[Numeral]:
    """Yield the sound numbers that were written as text: the evidence of the decimal mark."""
    for column in columns:
        if column.meaning.content == "text":
            continue
        for cell in {cell for row in rows if isinstance(cell := row.cell(column.index), str)}:
            with contextlib.suppress(Mistake):
                for piece in split_list(cell) if column.meaning.key[-1] == "values" else [cell]:
                    numeral = read_numeral(piece)
                    numeral.plain(".")
                    yield numeral
