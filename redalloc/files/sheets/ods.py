"""Surveying the sheets of an OpenDocument spreadsheet."""

import itertools
import re
import zipfile
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from redalloc.files.problems import Mistake
from redalloc.files.sheets.survey import (
    NEVER_CALCULATED,
    Position,
    Survey,
    error_cell,
    start_survey,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")


def survey_ods(source: str, archive: zipfile.ZipFile) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    with archive.open("content.xml") as file:
        for event, element in iterparse(file, ("start", "end")):
            if (event, element.tag) == ("start", f"{_TABLE}table"):
                survey = start_survey(source, element.get(f"{_TABLE}name", ""), surveys)
                top = 0
            elif (event, element.tag) == ("end", f"{_TABLE}table-row"):
                rows = range(top, top + _count(element, "number-rows-repeated"))
                _survey_rows(element, rows, survey)
                top = rows.stop
                element.clear()
    return surveys


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(_TABLE + attribute, 1)))


def _survey_rows(line: Element, rows: range, survey: Survey) -> None:
    """Equal rows are written once with their number, and so are equal cells."""
    left = 0
    for cell in line:
        columns = range(left, left + _count(cell, "number-columns-repeated"))
        left = columns.stop
        if cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula") or _display(cell):
            survey.reach(rows[-1], columns[-1])
            for position in itertools.product(rows, columns):
                _note(cell, position, survey)


def _display(cell: Element) -> str:
    return "\n".join("".join(paragraph.itertext()) for paragraph in cell.iterfind(f"{_TEXT}p"))


def _note(cell: Element, position: Position, survey: Survey) -> None:
    kind = cell.get(f"{_OFFICE}value-type")
    display = _display(cell)
    is_formula = bool(cell.get(f"{_TABLE}formula"))
    if cell.get(f"{_CALC}value-type") == "error" or (is_formula and display.startswith("#")):
        survey.faults[position] = error_cell(display)
    elif is_formula and cell.find(f"{_TEXT}p") is None and _has_no_result(cell):
        survey.faults[position] = Mistake(NEVER_CALCULATED)
    elif duration := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = (float(each or 0) for each in duration.groups())
        survey.hours[position] = days * 24 + hours + minutes / 60 + seconds / 3600
    elif kind == "percentage":
        survey.formats[position] = "0%"
    elif kind == "currency" and not display:
        survey.formats[position] = f"0 [${cell.get(f'{_OFFICE}currency', '')}]"
    elif kind in ("float", "currency"):
        survey.displays[position] = display
    height = _count(cell, "number-rows-spanned")
    width = _count(cell, "number-columns-spanned")
    if height * width > 1:
        row, column = position
        survey.merged.append((position, (row + height - 1, column + width - 1)))


def _has_no_result(cell: Element) -> bool:
    values = (cell.get(_OFFICE + name) for name in ("value", "time-value", "string-value"))
    return all(value in (None, "0") for value in values)
