"""What must be known of a sheet before calamine reads its values.

Calamine gives an error cell, or a formula that was never calculated, as an empty one or as 0; it
gives no number formats; and it sets memory aside for the whole rectangle that a sheet's cells span.
"""

import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field

from redalloc.files.problems import Mistake, Spot, shown
from redalloc.files.reading_limits import MAX_CATALOGUE_CELLS, MAX_UNPACKED_BYTES, MEGABYTE
from redalloc.files.sheets.table import column_letters
from redalloc.model.errors import StudyError

# A row and a column, from 0.
Position = tuple[int, int]

NEVER_CALCULATED = (
    "the cell holds a formula that was never calculated. "
    "Open the file in a spreadsheet, recalculate and save it, or type the value."
)
# An empty sheet counts as this many cells, which bounds the number of sheets.
_CELLS_OF_A_SHEET = 1_000
_TAGS_OF_A_CELL = 4


@dataclass
class Survey:
    source: str
    # How many cells the workbook's earlier sheets have left to this one.
    room: int
    # Excel keeps each number's format, and OpenDocument the text that it shows.
    formats: dict[Position, str] = field(default_factory=dict)
    displays: dict[Position, str] = field(default_factory=dict)
    # The durations of an OpenDocument sheet, of which calamine reads only those below a day.
    hours: dict[Position, float] = field(default_factory=dict)
    faults: dict[Position, Mistake] = field(default_factory=dict)
    # The first and the last cell of each merged range.
    merged: list[tuple[Position, Position]] = field(default_factory=list)
    # The same of each range in which conditional formatting may show a unit.
    conditional: list[tuple[Position, Position]] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        """Note a filled cell, or raise `StudyError` if the workbook then spans too many."""
        self.height = max(self.height, row + 1)
        self.width = max(self.width, column + 1)
        if self.height * self.width > self.room:
            cause = (
                f"with cell {column_letters(column)}{row + 1}, the workbook spans more cells than "
                f"the limit, {MAX_CATALOGUE_CELLS:,}. Delete stray cells and other sheets, or save "
                "this one as CSV."
            )
            raise StudyError(Spot(self.source).problem(cause))


def start_survey(source: str, sheet: str, surveys: dict[str, Survey]) -> Survey:
    """Add a sheet to the workbook's `surveys`, and return its own."""
    room = MAX_CATALOGUE_CELLS
    if surveys:
        last = next(reversed(surveys.values()))
        room = last.room - max(last.height * last.width, _CELLS_OF_A_SHEET)
    surveys[sheet] = Survey(f"{source}#{sheet}", room)
    return surveys[sheet]


def is_within(position: Position, ranges: Iterable[tuple[Position, Position]]) -> bool:
    row, column = position
    return any(
        top <= row <= bottom and left <= column <= right for (top, left), (bottom, right) in ranges
    )


def error_cell(error: str | None) -> Mistake:
    return Mistake(f"the cell holds the error {shown(error)}. Correct it.")


def check_unpacked_size(source: str, archive: zipfile.ZipFile) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        limit = f"{MAX_UNPACKED_BYTES // MEGABYTE} MB"
        cause = f"unpacked, the workbook is larger than the limit of {limit}."
        raise StudyError(Spot(source).problem(cause))
    # Reading checks each part against its checksum, and so against its declared size.
    tags = sum(archive.read(entry).count(b"<") for entry in archive.infolist())
    if tags > _TAGS_OF_A_CELL * MAX_CATALOGUE_CELLS:
        raise too_many_cells(source)


def too_many_cells(source: str) -> StudyError:
    cause = f"there are more cells than the limit, {MAX_CATALOGUE_CELLS:,}."
    return StudyError(Spot(source).problem(cause))
