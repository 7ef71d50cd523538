"""A sheet of cells, whichever kind of file it came from."""

from dataclasses import dataclass
from typing import NamedTuple

from redalloc.files.problems import Mistake, Spot


class Stored(NamedTuple):
    """A number that a workbook stores as one, with the unit that its format shows."""

    digits: str
    unit: str = ""


# A cell that cannot be read holds its mistake, which only counts if its column is used.
Cell = str | Stored | Mistake


class Row(NamedTuple):
    """`number` is the line of a text file, or the row of a sheet."""

    number: int
    cells: list[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """`source` starts each message. A workbook has no `delimiter`. No row is empty."""

    source: str
    rows: list[Row]
    delimiter: str | None = None

    def place(self, row: Row, index: int | None = None) -> Spot:
        cell = "" if index is None else f"{column_letters(index)}{row.number}"
        return Spot(self.source, row.number, cell)


def text_of(cell: Cell) -> str:
    if isinstance(cell, Stored):
        return " ".join(cell).strip()
    return cell if isinstance(cell, str) else ""


def column_letters(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
