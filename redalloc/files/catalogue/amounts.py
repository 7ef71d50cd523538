"""The units of money, capacity and attributes, which are compared and never converted."""

import re

from redalloc.files.catalogue.column_units import is_money, split_multiple
from redalloc.files.catalogue.columns import Column
from redalloc.files.catalogue.currencies import agree, currency
from redalloc.files.catalogue.header import Header
from redalloc.files.problems import Mistake, Problems, Spot, shown
from redalloc.files.sheets.table import Stored
from redalloc.files.units import fold

# A unit has no digit but a power, as in "m3/h". So "x50%" and "to 60" are none.
_LABEL = re.compile(r"(?:[^\W\d]|[%$¥°])(?:\D|(?<=[a-z])-?[123](?!\d))*")
_MULTIPLE = re.compile(r"(?:k|mio|mil|tsd|million|thousand|bn|x)\b")


class AmountUnits:
    def __init__(self, header: Header, problems: Problems) -> None:
        self._header = header
        self._problems = problems
        # The first unit seen, and where, for all money and for each other amount.
        self._first: dict[str, tuple[str, str]] = {}
        # The first cell with a unit and the first without, in each column whose title has none.
        self._labelled: dict[Column, str] = {}
        self._bare: dict[Column, Spot] = {}
        for column in header.columns:
            if column.unit and column.meaning.content in ("money", "amount"):
                self._check_title(header, column)

    def check(self, number: Stored, column: Column, spot: Spot) -> None:
        """Raise `Mistake` if a cell's unit is none, or is not that of the others."""
        unit = number.unit
        if not unit:
            self._bare.setdefault(column, spot)
            return
        if column.meaning.content == "money":
            if not currency(unit) and fold(unit) != fold(column.unit):
                raise Mistake(f"{shown(unit)} is not a currency. Write the amount in full.")
        elif not column.unit:
            # Folding has made a million's "M" into a metre's "m".
            is_multiple = _MULTIPLE.match(fold(unit)) or re.search(r"\d ?M$", number.text)
            if is_multiple or not _LABEL.fullmatch(_name(unit)):
                raise Mistake(f"{shown(unit)} is not a unit. Write one number, in full.")
            self._labelled.setdefault(column, unit)
        self._compare(unit, column, str(spot))

    def warn_of_missing_units(self) -> None:
        for column, unit in self._labelled.items():
            if spot := self._bare.get(column):
                others = f"like the others under {shown(column.title)}"
                cause = f"this number has no unit, and is taken to be in {shown(unit)} {others}."
                self._problems.note(spot.problem(cause))

    def _check_title(self, header: Header, column: Column) -> None:
        is_cost = column.meaning.content == "money"
        if split_multiple(column.unit).power or (is_cost and not currency(column.unit)):
            self._problems.note(
                Spot(header.section.table.source).problem(
                    f"the amounts under {shown(column.title)} are taken as they stand, in "
                    f"{shown(column.unit)}. Give every other such amount in the same unit."
                )
            )
        if is_cost and not is_money(column.unit):
            return
        try:
            self._compare(column.unit, column, f"the header {shown(column.title)}")
        except Mistake as mistake:
            header.refuse(f"{shown(column.title)}: {mistake}", column.index)

    def _compare(self, unit: str, column: Column, place: str) -> None:
        group = "money" if column.meaning.content == "money" else column.meaning.title
        first, where = self._first.setdefault(group, (unit, place))
        if group == "money":
            self._header.money_unit = first
        one, other = split_multiple(first), split_multiple(unit)
        if one.power != other.power or not agree(_name(one.unit), _name(other.unit)):
            cause = f"this is in {shown(_name(unit))}, but {where} is in {shown(_name(first))}."
            raise Mistake(f"{cause} Nothing is converted, so give them in one unit.")


def warn_of_other_currency(header: Header, label: object) -> None:
    """`label` is the study's `currency`, which the reports would put on the table's amounts."""
    if not (header.money_unit and isinstance(label, str) and is_money(label)):
        return
    own = split_multiple(header.money_unit)
    study = split_multiple(label)
    if own.power != study.power or not agree(_name(own.unit), _name(study.unit)):
        header.warn(
            f"its amounts are in {shown(header.money_unit)}, but the study's currency is "
            f"{shown(label)}. Nothing is converted. Give both the same."
        )


def _name(unit: str) -> str:
    return currency(unit) or fold(unit).replace("^", "").replace(" ", "")
