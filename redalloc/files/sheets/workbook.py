"""Reading the sheets of an xlsx, xls or ods workbook."""

import datetime
import io
import zipfile
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from redalloc.files.problems import Mistake, Spot, advise, printable, shown
from redalloc.files.sheets.number_formats import displayed_number, formatted_number, formatted_text
from redalloc.files.sheets.ods import survey_ods
from redalloc.files.sheets.survey import Position, Survey, check_unpacked_size, is_within
from redalloc.files.sheets.table import Cell, Row, Stored, Table
from redalloc.files.sheets.xlsx import survey_xlsx
from redalloc.files.study.tree import clean
from redalloc.model.errors import StudyError

_DATE = (
    "the cell holds a date, as when a spreadsheet takes 1.5 for the first of May. "
    "Format it as a number or as text, and type it again."
)
_CONDITIONAL = (
    "conditional formatting may show a unit in this column, and is not read. "
    "Put the unit in the title, or in a column of its own."
)
_SECONDS_IN_AN_HOUR = 3600


def read_workbook(source: str, data: bytes, sheet: str | None) -> list[Table]:
    """Return the named sheet, or else every visible one."""
    try:
        surveys = _surveys(source, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            _table(book.get_sheet_by_name(name), surveys[name])
            for name in _chosen(source, book, sheet)
        ]
    except (StudyError, KeyboardInterrupt, SystemExit, ImportError):
        raise
    except BaseException as error:
        # A damaged archive fails in many ways, and a panic in calamine is not an `Exception`.
        cause = f"this is not a readable xlsx, xls or ods workbook ({printable(str(error)[:100])})."
        advice = "Save it again, as xlsx or CSV, with no password."
        raise StudyError(Spot(source).problem(f"{cause} {advice}")) from None


def _surveys(source: str, data: bytes) -> dict[str, Survey]:
    if not data.startswith(b"PK"):
        from redalloc.files.sheets.xls import survey_xls

        return survey_xls(source, data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(source, archive)
        survey = survey_ods if "content.xml" in archive.namelist() else survey_xlsx
        return survey(source, archive)


def _chosen(source: str, book: CalamineWorkbook, sheet: str | None) -> list[str]:
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    if sheet is None:
        return [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    names = [each.name for each in sheets]
    if matches := [name for name in names if clean(name).casefold() == sheet.casefold()]:
        return matches
    cause = f"there is no sheet {shown(sheet)}.{advise(sheet, names)}"
    raise StudyError(Spot(source).problem(cause))


def _table(sheet: Any, survey: Survey) -> Table:
    values = sheet.to_python(skip_empty_area=False) if sheet.start else []
    cells = {
        (row, column): _cell(value, (row, column), survey)
        for row, line in enumerate(values)
        for column, value in enumerate(line)
        if value != ""
    }
    cells |= survey.faults
    spans = {}
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or survey.merged:
        if right > left:
            spans[top + 1, left] = right
        # A value merged down over several rows belongs to each of them.
        if (top, left) in cells and (top + 1, left) not in cells:
            for row in range(top, min(bottom + 1, len(values))):
                cells[row, left] = cells[top, left]
    rows: dict[int, list[Cell]] = {}
    for (row, column), cell in sorted(cells.items(), key=lambda item: item[0]):
        if cell != "":
            line = rows.setdefault(row + 1, [])
            line += [""] * (column - len(line))
            line.append(cell)
    return Table(survey.source, [Row(*each) for each in rows.items()], None, sheet.name, spans)


def _cell(value: Any, position: Position, survey: Survey) -> Cell:
    if position in survey.hours:
        return Stored(repr(survey.hours[position]), "h")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if position in survey.displays:
            return displayed_number(value, survey.displays[position])
        number = formatted_number(value, survey.formats.get(position, ""))
        is_in_doubt = is_within(position, survey.conditional)
        return number._replace(doubt=_CONDITIONAL) if is_in_doubt else number
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return Stored(repr(value.total_seconds() / _SECONDS_IN_AN_HOUR), "h")
    if isinstance(value, str):
        return clean(formatted_text(value, survey.formats.get(position, "")))
    return Mistake(_DATE)
