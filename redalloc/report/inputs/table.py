"""A table of inputs, which has no column that all its rows leave empty."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from redalloc.model.study import Study
from redalloc.report.inputs.words import in_currency

# From header to cell.
Row = dict[str, str]


class InputTable(NamedTuple):
    id: str
    title: str
    header: list[str]
    rows: list[list[str]]
    # So many of the first columns hold words, and the rest numbers.
    words: int


class Layout(NamedTuple):
    """A table's columns, in order."""

    id: str
    title: str
    words: Sequence[str]
    numbers: Sequence[str] = ()
    money: Sequence[str] = ()

    def filled(self, study: Study, found: Iterable[Row]) -> InputTable:
        rows = list(found)
        names = (*self.words, *self.numbers, *self.money)
        if unknown := {name for row in rows for name in row}.difference(names):
            raise KeyError(f"the table {self.id} has no column for {sorted(unknown)}")
        used = [name for name in names if any(row.get(name) for row in rows)]
        return InputTable(
            id=self.id,
            title=self.title,
            header=[in_currency(study, name) if name in self.money else name for name in used],
            rows=[[row.get(name, "") for name in used] for row in rows],
            words=sum(name in self.words for name in used),
        )
