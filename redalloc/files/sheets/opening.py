"""Opening a file of tables, whose kind is told by its content and not by its name."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from redalloc.files.problems import Problems, Spot
from redalloc.files.reading_limits import MAX_CATALOGUE_BYTES
from redalloc.files.sheets.delimited import HeaderScore, read_delimited, unfolded
from redalloc.files.sheets.table import Table
from redalloc.files.text import decode, read_bytes
from redalloc.model.errors import StudyError

# How a zip archive starts, and Excel 97's container.
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|meta|head|body)", re.I)


class TableFile(NamedTuple):
    path: Path
    # The one sheet to read, or None for all.
    sheet: str | None
    data: bytes


def open_file(written: str, folder: Path) -> TableFile:
    """Return the file that `parts.csv` or `parts.xlsx#Pumps` names, or raise `StudyError`."""
    match = re.fullmatch(r"(?is)(.*\.(?:xls[xm]?|ods))#(.+)", written)
    name, sheet = match.groups() if match else (written, None)
    # A study written on Windows must read elsewhere too.
    path = folder / name.replace("\\", "/")
    return TableFile(path, sheet, read_bytes(path, MAX_CATALOGUE_BYTES, regular=True))


def read_tables(
    file: TableFile, score: HeaderScore, expected: Collection[str], problems: Problems
) -> list[Table]:
    """Return at least one table. `expected` holds names that help to tell the encoding."""
    source = str(file.path)
    if file.data.startswith(_WORKBOOKS):
        from redalloc.files.sheets.workbook import read_workbook

        tables = read_workbook(source, file.data, file.sheet)
    else:
        text, warning = decode(file.path, file.data, sorted(expected))
        if _MARKUP.match(text):
            cause = "this is a web page or XML. Open it in a spreadsheet, and save it as xlsx."
            raise StudyError(Spot(source).problem(cause))
        if warning:
            problems.note(warning)
        tables = [read_delimited(source, text, score)]
    return [unfolded(table, score) for table in tables] or [Table(source, [])]
