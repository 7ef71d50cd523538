"""What must be known of a workbook before calamine reads its values.

Calamine gives an error cell, or a formula that was never calculated, as an empty one; it gives no
number formats; and it sets memory aside for the whole rectangle that a sheet's cells span.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from redalloc.files.catalogue.table import column_letters
from redalloc.files.problems import Mistake, shown
from redalloc.files.reading_limits import MAX_CATALOGUE_CELLS, MAX_UNPACKED_BYTES, MEGABYTE
from redalloc.model.errors import StudyError

Position = tuple[int, int]

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_NEVER_CALCULATED = (
    "the cell holds a formula that was never calculated. "
    "Open the file in a spreadsheet and save it, or type the value."
)


@dataclass
class Survey:
    """A sheet's number formats and unreadable cells, by row and column from 0."""

    formats: dict[Position, str] = field(default_factory=dict)
    faults: dict[Position, Mistake] = field(default_factory=dict)
    height: int = 0
    width: int = 0


def survey_sheets(source: str, data: bytes) -> dict[str, Survey]:
    """Return each sheet's survey, or raise `StudyError` if the workbook is past a limit."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_size(source, archive)
        formats = _number_formats(archive)
        surveys: dict[str, Survey] = {}
        room = MAX_CATALOGUE_CELLS
        for name, part in _sheet_parts(archive).items():
            surveys[name] = _survey(f"{source}#{name}", archive, part, formats, room)
            room -= max(surveys[name].height * surveys[name].width, 1_000)
        return surveys


def _check_size(source: str, archive: zipfile.ZipFile) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        limit = f"{MAX_UNPACKED_BYTES // MEGABYTE} MB"
        raise StudyError(f"{source}: unpacked, the workbook is larger than the limit of {limit}.")
    # Reading checks each part against its checksum, and so against its declared size.
    tags = sum(archive.read(entry).count(b"<") for entry in archive.infolist())
    if tags > 4 * MAX_CATALOGUE_CELLS:
        raise StudyError(f"{source}: there are more cells than the limit, {MAX_CATALOGUE_CELLS:,}.")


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


def _survey(
    source: str, archive: zipfile.ZipFile, part: str, formats: dict[str, str], room: int
) -> Survey:
    survey, row = Survey(), -1
    for line in _elements(archive, part, "row"):
        row, column = int(line.get("r", row + 2)) - 1, -1
        for cell in line:
            row, column = _position(cell.get("r")) or (row, column + 1)
            if len(cell):
                survey.height = max(survey.height, row + 1)
                survey.width = max(survey.width, column + 1)
                _note(cell, (row, column), formats, survey)
            if survey.height * survey.width > room:
                raise StudyError(
                    f"{source}: with cell {column_letters(column)}{row + 1}, the workbook spans "
                    f"more cells than the limit, {MAX_CATALOGUE_CELLS:,}. Delete stray cells and "
                    "other sheets, or save this one as CSV."
                )
    return survey


def _note(cell: Element, position: Position, formats: dict[str, str], survey: Survey) -> None:
    value = cell.findtext("v")
    if cell.get("t") == "e":
        survey.faults[position] = Mistake(f"the cell holds the error {shown(value)}. Correct it.")
    elif cell.find("f") is not None and not value and (value is None or cell.get("t") != "str"):
        survey.faults[position] = Mistake(_NEVER_CALCULATED)
    elif code := formats.get(cell.get("s", "0")):
        survey.formats[position] = code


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
