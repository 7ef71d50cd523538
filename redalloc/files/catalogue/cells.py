"""Turning a table's cells into the values that a study file would hold."""

import contextlib
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from redalloc.files.catalogue.amounts import AmountUnits
from redalloc.files.catalogue.column_units import (
    as_unit_of,
    bare_unit,
    factor,
    same_unit,
    split_multiple,
)
from redalloc.files.catalogue.columns import Column, Rank
from redalloc.files.catalogue.currencies import currency
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.numerals import Numeral, decimal_marks, read_numeral, split_list
from redalloc.files.problems import Mistake, Problems, Spot, listed, shown
from redalloc.files.sheets.table import Cell, Row, Stored, text_of
from redalloc.model.time_units import HOURS

_BLANKS = {"", "-", "--", "\u2013", "\u2014", "n/a", "n.a.", "na", "none", "null"}
_GROUPED_BY_COMMAS = ("GBP", "USD", "$")
# Failure rates per hour outside these are more likely in another unit than true.
_LIKELY_RATES = (1e-7, 1e-2)
_UNIT_ADVICE = 'If that is wrong, put a unit such as "(years)" or "(/h)" in the title.'


def is_blank(cell: Cell) -> bool:
    """Whether the cell is empty, or says that it does not apply."""
    return isinstance(cell, str) and cell.lower() in _BLANKS


def spelling(cell: Cell) -> str:
    """Return a name without what keeps a spreadsheet from taking it for a number or a formula."""
    text = re.sub(r"\s*\n\s*", " ", text_of(cell))
    guarded = re.fullmatch(r'="(.*)"|\'([-=+@0-9][^\']*)', text)
    return guarded[1] or guarded[2] or "" if guarded else text


class CellReader:
    """Reads each cell in the light of the whole table: its decimal mark and its units."""

    def __init__(self, header: Header, time_unit: str, problems: Problems) -> None:
        self.header = header
        self.table = header.section.table
        self.time_unit = time_unit
        self.problems = problems
        numerals = list(_numerals(header))
        self.marks = decimal_marks(numeral for _, numeral in numerals)
        self.thousands_mark = _thousands_mark(numerals, self.table.delimiter)
        self.amounts = AmountUnits(header, problems)
        # The numbers that were read in the study's unit for want of their own, by column.
        self._bare: dict[Column, list[float]] = {}
        # For each time or rate that had a unit, whether that was the study's.
        self._in_study_unit: set[bool] = set()
        # The warnings that are given once for a table, or once for a column.
        self._told: set[str | Column] = set()

    def read(self, row: Row, column: Column) -> Any:
        """Return the value. A `Mistake` is returned, to be reported under the key that it fills."""
        cell = row.cell(column.index)
        if isinstance(cell, Mistake):
            return cell
        if column.meaning.content == "text":
            return text_of(cell)
        spot = self.table.place(row, column.index)
        try:
            if not _holds_lists(column) or isinstance(cell, Stored):
                value = self._quantity(self._number(cell, column, spot), row, column)
                return [value] if _holds_lists(column) else value
            numbers = [self._number(piece, column, spot) for piece in split_list(cell)]
            if not column.unit and len({bool(number.unit) for number in numbers}) > 1:
                raise Mistake(f"only some values of {shown(cell)} have a unit. Give each its own.")
            return [self._quantity(number, row, column) for number in numbers]
        except Mistake as mistake:
            return mistake

    def warn_of_missing_units(self, always: bool = False) -> None:
        """Call this after the last row. A table that was made for its study needs no units."""
        is_mixed = False in self._in_study_unit
        doubtful = [
            column
            for column, values in self._bare.items()
            if always
            or is_mixed
            or (column.rank in (Rank.USUAL, Rank.VAGUE) and not self._in_study_unit)
            or not any(self._is_likely(value, column) for value in values)
        ]
        units = {"time": f"in {self.time_unit}s", "rate": f"per {self.time_unit}"}
        for content, unit in units.items():
            if titles := [each.title for each in doubtful if each.meaning.content == content]:
                cause = f"a number with no unit under {listed(titles)} is read {unit}."
                self.header.warn(f"{cause} {_UNIT_ADVICE}")
        self.amounts.warn_of_missing_units()

    def _is_likely(self, value: float, column: Column) -> bool:
        if column.meaning.key == ("mttr",):
            return value * HOURS[self.time_unit] < HOURS["year"]
        if column.meaning.key != ("failure_rate",):
            return True
        low, high = _LIKELY_RATES
        hourly = value / HOURS[self.time_unit]
        # A very small number is most likely per hour, so in hours it is no cause for doubt.
        return hourly < high and (hourly >= low or self.time_unit == "hour")

    def _number(self, cell: str | Stored, column: Column, spot: Spot) -> Stored:
        if isinstance(cell, Stored):
            if cell.doubt:
                self._warn_once(column, spot, cell.doubt)
            return cell
        numeral = read_numeral(cell)
        return Stored(numeral.plain(self._mark(numeral, spot)), numeral.unit, cell)

    def _quantity(self, number: Stored, row: Row, column: Column) -> str:
        content = column.meaning.content
        unit = self._unit_in_row(number, row, column)
        if content in ("money", "amount"):
            spot = self.table.place(row, column.index)
            self.amounts.check(number._replace(unit=unit), column, spot)
            return number.digits
        if number.unit:
            self._note_unit(unit, number, column)
            return f"{number.digits} {unit}"
        unit = unit or column.unit
        self._note_unit(unit, number, column)
        power, rest = split_multiple(unit)
        if power and rest:
            return f"{Decimal(number.digits).scaleb(power):f} {rest}"
        return f"{number.digits} {unit}".strip()

    def _unit_in_row(self, number: Stored, row: Row, column: Column) -> str:
        """Return the unit that the cell gives, or the row's cell of units."""
        cell = "" if column.unit_index is None else row.cell(column.unit_index)
        if isinstance(cell, Mistake):
            raise cell
        content = column.meaning.content
        beside = "" if is_blank(cell) else as_unit_of(content, bare_unit(text_of(cell)))
        if re.match(r"[\d.,]", beside) and not factor(beside, content, "hour"):
            raise Mistake(f"the row's unit is {shown(beside)}, which is none. Correct it.")
        if number.unit and beside and not same_unit(content, number.unit, beside):
            units = f"the cell is in {shown(number.unit)}, but the row's unit is {shown(beside)}"
            raise Mistake(f"{units}. Keep only one.")
        return number.unit or beside

    def _note_unit(self, unit: str, number: Stored, column: Column) -> None:
        if column.meaning.content not in ("time", "rate"):
            return
        if unit:
            self._in_study_unit.add(factor(unit, column.meaning.content, self.time_unit) == 1)
        elif value := float(number.digits):
            self._bare.setdefault(column, []).append(value)

    def _mark(self, numeral: Numeral, spot: Spot) -> str | None:
        if len(self.marks) == 1:
            return next(iter(self.marks))
        if not self.marks and self.thousands_mark and self.thousands_mark in numeral.digits:
            return "." if self.thousands_mark == "," else ","
        # Where commas part the cells, a point is a decimal point, unless the amount is money.
        in_plain_csv = self.table.delimiter == "," and not self.marks and "." in numeral.digits
        if not (numeral.is_ambiguous and in_plain_csv) or currency(numeral.unit):
            return None
        cause = f"{shown(numeral.text)} is read as {float(numeral.digits):g}."
        self._warn_once("point", spot, f"{cause} If the point marks thousands, remove it.")
        return "."

    def _warn_once(self, topic: str | Column, spot: Spot, cause: str) -> None:
        if topic not in self._told:
            self._told.add(topic)
            self.problems.note(spot.problem(cause))


def _holds_lists(column: Column) -> bool:
    return column.meaning.key[-1] == "values" and column.meaning.key[0] != "attributes"


def _thousands_mark(numerals: list[tuple[Column, Numeral]], delimiter: str | None) -> str | None:
    """No price has three decimals, so the comma of "£95,000" marks thousands.

    That is not trusted of the mark that most files with this delimiter use for decimals.
    """
    usual_decimal = {",": ".", ";": ","}.get(delimiter or "")
    marks = set()
    for column, numeral in numerals:
        if numeral.is_ambiguous and (name := currency(numeral.unit or column.unit)):
            mark = re.sub(r"\d", "", numeral.digits)
            if mark != usual_decimal or (mark == "," and name in _GROUPED_BY_COMMAS):
                marks.add(mark)
    return marks.pop() if len(marks) == 1 else None


def _numerals(header: Header) -> Iterator[tuple[Column, Numeral]]:
    """Yield the sound numbers that were written as text: the evidence of the decimal mark."""
    for column in header.columns:
        if column.meaning.content == "text":
            continue
        for cell in {c for row in header.rows if isinstance(c := row.cell(column.index), str)}:
            with contextlib.suppress(Mistake):
                for piece in split_list(cell) if _holds_lists(column) else [cell]:
                    numeral = read_numeral(piece)
                    numeral.plain(".")
                    yield column, numeral
