"""Surveying the sheets of an xlsx workbook."""

import itertools
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from redalloc.files.problems import Mistake, shown
from redalloc.files.sheets.survey import (
    NEVER_CALCULATED,
    Position,
    Survey,
    error_cell,
    is_within,
    start_survey,
)

_WORD_IN_FORMAT = re.compile(r'["\\] ?/?[^\W\d]')
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
# Cells are looked for in each array formula and each conditional range, so these are bounded.
_MOST_RANGES = 100


def survey_xlsx(source: str, archive: zipfile.ZipFile) -> dict[str, Survey]:
    formats = _number_formats(archive)
    worded = _worded_conditional_styles(archive)
    is_stale = _awaits_calculation(archive)
    surveys: dict[str, Survey] = {}
    for name, part in _sheet_parts(archive).items():
        survey = start_survey(source, name, surveys)
        if worded:
            ranges = _conditional_ranges(archive, part, worded)
            survey.conditional += itertools.islice(ranges, _MOST_RANGES)
        # The far corner of each array formula, by its first cell, which alone holds the formula.
        arrays: dict[Position, Position] = {}
        for position, cell in _cells(archive, part):
            survey.reach(*position)
            if cell.get("t") == "e":
                survey.faults[position] = error_cell(cell.findtext("v"))
            elif _has_no_result(cell, is_stale) and _is_formula(cell, position, arrays):
                survey.faults[position] = Mistake(NEVER_CALCULATED)
            elif code := formats.get(cell.get("s", "0")):
                survey.formats[position] = code
    return surveys


def _elements(archive: zipfile.ZipFile, part: str, *tags: str) -> Iterator[Element]:
    names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    with archive.open(names.get(part.lower(), part)) as file:
        for _, element in iterparse(file):
            element.tag = element.tag.rpartition("}")[2]
            if element.tag in tags:
                yield element
                element.clear()


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
        for link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    return {
        sheet.get("name", ""): targets[link]
        for sheet in _elements(archive, "xl/workbook.xml", "sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and link
    }


def _number_formats(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return the format of each style that has one of its own."""
    codes, styles = dict(_BUILT_IN_FORMATS), []
    if "xl/styles.xml" in archive.namelist():
        for group in _elements(archive, "xl/styles.xml", "numFmts", "cellXfs"):
            if group.tag == "numFmts":
                codes |= {x.get("numFmtId", ""): x.get("formatCode", "")[:255] for x in group}
            else:
                styles = [each.get("numFmtId", "") for each in group]
    return {str(index): codes[style] for index, style in enumerate(styles) if style in codes}


def _worded_conditional_styles(archive: zipfile.ZipFile) -> set[str]:
    """Return the numbers of the conditional styles whose format adds a word."""
    if "xl/styles.xml" not in archive.namelist():
        return set()
    return {
        str(index)
        for index, style in enumerate(_elements(archive, "xl/styles.xml", "dxf"))
        for number_format in style.iterfind("numFmt")
        if _WORD_IN_FORMAT.search(number_format.get("formatCode", ""))
    }


def _conditional_ranges(
    archive: zipfile.ZipFile, part: str, styles: set[str]
) -> Iterator[tuple[Position, Position]]:
    for formatting in _elements(archive, part, "conditionalFormatting"):
        if any(rule.get("dxfId") in styles for rule in formatting):
            for span in formatting.get("sqref", "").split():
                first, _, last = span.partition(":")
                start = _position(first) or (0, 0)
                yield start, _position(last or first) or start


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Whether a program wrote the workbook, and left its formulas for a spreadsheet to work out."""
    return any(
        settings.get("fullCalcOnLoad") in ("1", "true")
        or settings.get("calcOnSave") in ("0", "false")
        for settings in _elements(archive, "xl/workbook.xml", "calcPr")
    )


def _cells(archive: zipfile.ZipFile, part: str) -> Iterator[tuple[Position, Element]]:
    """Yield the cells that hold anything."""
    row = -1
    for line in _elements(archive, part, "row"):
        row = int(line.get("r", row + 2)) - 1
        column = -1
        for cell in line:
            row, column = _position(cell.get("r")) or (row, column + 1)
            if len(cell):
                yield (row, column), cell


def _has_no_result(cell: Element, is_stale: bool) -> bool:
    value = cell.findtext("v")
    if cell.get("t") == "str" and value is not None:
        return False
    # XlsxWriter stores 0 in place of every result.
    return not value or (is_stale and value == "0" and cell.get("t", "n") == "n")


def _is_formula(cell: Element, position: Position, arrays: dict[Position, Position]) -> bool:
    formula = cell.find("f")
    if formula is None:
        return is_within(position, arrays.items())
    corner = formula.get("ref", "").partition(":")[2]
    if formula.get("t") == "array" and corner and len(arrays) < _MOST_RANGES:
        arrays[position] = _position(corner) or position
    return True


def _position(reference: str | None) -> Position | None:
    if reference is None:
        return None
    match = re.fullmatch(r"([A-Z]{1,3})(\d{1,7})", reference.upper())
    if not match:
        raise ValueError(f"no cell is called {shown(reference)}")
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1
