"""Reading the sheets of an xlsx workbook."""

import datetime
import io
import re
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from redalloc.files.catalogue.survey import Survey, survey_sheets
from redalloc.files.catalogue.table import Cell, Row, Stored, Table
from redalloc.files.problems import Mistake, advise, printable, shown
from redalloc.files.study.tree import clean
from redalloc.model.errors import StudyError

_DATE = (
    "the cell holds a date, as when a spreadsheet takes 1.5 for the first of May. "
    "Format it as a number or as text, and type it again."
)


def read_workbook(source: str, data: bytes, sheet: str | None) -> list[Table]:
    """Return the named sheet, or else every visible one."""
    try:
        surveys = survey_sheets(source, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            _table(f"{source}#{name}", book.get_sheet_by_name(name), surveys[name])
            for name in _chosen(source, book, sheet)
        ]
    except (StudyError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        # A damaged archive fails in many ways, and a panic in calamine is not an `Exception`.
        cause = f"this is not a readable xlsx workbook ({printable(str(error)[:100])})."
        raise StudyError(f"{source}: {cause} Save it again, as xlsx or CSV.") from None


def _chosen(source: str, book: CalamineWorkbook, sheet: str | None) -> list[str]:
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    if sheet is None:
        return [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    names = [each.name for each in sheets]
    if matches := [name for name in names if clean(name).casefold() == sheet.casefold()]:
        return matches
    raise StudyError(f"{source}: there is no sheet {shown(sheet)}.{advise(sheet, names)}")


def _table(source: str, sheet: Any, survey: Survey) -> Table:
    values = sheet.to_python(skip_empty_area=False) if sheet.start else []
    cells = {
        (row, column): _cell(value, survey.formats.get((row, column), ""))
        for row, line in enumerate(values)
        for column, value in enumerate(line)
        if value != ""
    }
    cells |= survey.faults
    # A value merged down over several rows belongs to each of them.
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        if (top, column) in cells and (top + 1, column) not in cells:
            for row in range(top, min(bottom + 1, len(values))):
                cells[row, column] = cells[top, column]
    rows: dict[int, list[Cell]] = {}
    for (row, column), cell in sorted(cells.items(), key=lambda item: item[0]):
        if cell != "":
            line = rows.setdefault(row + 1, [])
            line += [*[""] * (column - len(line)), cell]
    return Table(source, [Row(*each) for each in rows.items()])


def _cell(value: Any, number_format: str) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(value, number_format.partition(";")[0])
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return Stored(repr(value.total_seconds() / 3600), "h")
    return clean(value) if isinstance(value, str) else Mistake(_DATE)


def _number(value: float, number_format: str) -> Stored:
    """Return the number as the sheet shows it: `5%`, `36 h`, or the part number `011001`."""
    quoted = r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]'
    plain = re.sub(r"\[[^\]]*\]|[_*].", "", re.sub(quoted, "", number_format))
    if "%" in plain:
        return Stored(f"{value * 100:.15g}", "%")
    digits = repr(value).removesuffix(".0")
    if re.fullmatch("0+", plain) and digits.isdigit():
        digits = digits.zfill(len(plain))
    words = "".join(map("".join, re.findall(quoted, number_format)))
    return Stored(digits, clean(words + "".join(re.findall("[$€£¥]", plain))).strip("()- "))
