"""A sheet of cells, whichever kind of file it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from redalloc.files.problems import Mistake, Spot


class Stored(NamedTuple):
    """A number that a workbook stores as one."""

    digits: str
    # The unit that its format shows.
    unit: str = ""
    # The whole cell as a name, such as "P-007", where that is not the digits and then the unit.
    text: str = ""
    # A warning, where the sheet shows something else than this number.
    doubt: str = ""


# A cell that cannot be read holds its mistake, which only counts if its column is used.
Cell = str | Stored | Mistake


class Row(NamedTuple):
    """`number` is the line of a text file, or the row of a sheet."""

    number: int
    cells: list[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    def texts(self) -> dict[int, str]:
        """Return the text of each cell that has any, by its column."""
        return {index: text for index, cell in enumerate(self.cells) if (text := text_of(cell))}


@dataclass(frozen=True)
class Table:
    """`source` starts each message. A workbook has no `delimiter`. No row is empty."""

    source: str
    rows: list[Row]
    delimiter: str | None = None
    # The name of a workbook's sheet.
    name: str = ""
    # The last column of each cell that is merged across, by its row's number and its column.
    spans: Mapping[tuple[int, int], int] = field(default_factory=dict)

    def place(self, row: Row, index: int | None = None) -> Spot:
        cell = "" if index is None else f"{column_letters(index)}{row.number}"
        return Spot(self.source, row.number, cell)


def text_of(cell: Cell) -> str:
    if isinstance(cell, Stored):
        return cell.text or f"{cell.digits} {cell.unit}".strip()
    return cell if isinstance(cell, str) else ""


def column_letters(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
