"""Adding the components of a study's catalogue to its tree."""

import re
from pathlib import Path
from typing import Any

from redalloc.files.catalogue.delimited import aligned_rows, read_delimited, unfolded
from redalloc.files.catalogue.header import find_header, has_names, holds_units, read_columns
from redalloc.files.catalogue.rows import read_components
from redalloc.files.catalogue.table import Row, Table, text_of
from redalloc.files.problems import Problems, listed, shown
from redalloc.files.reading_limits import MAX_CATALOGUE_BYTES, MAX_CATALOGUE_ROWS
from redalloc.files.text import decode, read_bytes
from redalloc.model.errors import StudyError
from redalloc.model.measures import MEASURES

_ZIP = b"PK\x03\x04"
_OLD_OR_LOCKED_WORKBOOK = b"\xd0\xcf\x11\xe0"


def add_catalogue(tree: dict[str, Any], folder: Path, problems: Problems) -> None:
    """Put the catalogue's components before the study's own."""
    used = _used_names(tree)
    goals = [*_names_in(tree.get("objectives")), *_names_in(tree.get("limits"))]
    attributes = [name for name in goals if name not in MEASURES]
    components: dict[str, Any] = {}
    try:
        catalogues = _catalogues(_read_tables(tree["catalogue"], folder, used, problems))
        for table, header in catalogues:
            rows, units = _body(table, header)
            if not rows and len(catalogues) == 1:
                raise StudyError(f"{table.place(header)}: there is no row under the header.")
            columns = read_columns(table, header, units, attributes, problems)
            rows = list(aligned_rows(table, header, rows, problems))
            if not problems.is_faulty("catalogue", "columns"):
                read_components(table, rows, columns, used, components, problems)
    except StudyError as error:
        for message in error.problems:
            problems.add(message)
        problems.excuse(("catalogue",))
    own = tree.get("components") or {}
    if isinstance(own, dict):
        for name in [name for name in own if name in components]:
            place = problems.forget(("components", name))
            cause = f"duplicate name: the catalogue has it too, at {place}. Keep only one."
            problems.error(("components", name), cause)
        tree["components"] = components | own


def _read_tables(written: str, folder: Path, used: set[str], problems: Problems) -> list[Table]:
    # A study written on Windows must read elsewhere too.
    match = re.fullmatch(r"(?is)(.*\.xls[xm])#(.+)", written)
    name, sheet = match.groups() if match else (written, None)
    path = folder / name.replace("\\", "/")
    try:
        data = read_bytes(path, MAX_CATALOGUE_BYTES, regular=True)
    except StudyError as error:
        problems.error(("catalogue",), str(error))
        return []
    if data.startswith(_OLD_OR_LOCKED_WORKBOOK):
        cause = "this is an old .xls workbook, or one with a password."
        raise StudyError(f"{path}: {cause} Save it as xlsx or CSV, with no password.")
    if data.startswith(_ZIP):
        from redalloc.files.catalogue.workbook import read_workbook

        tables = read_workbook(str(path), data, sheet)
    else:
        text, warning = decode(path, data, sorted(used))
        problems.warnings += filter(None, [warning])
        tables = [read_delimited(str(path), text)]
    return [unfolded(table) for table in tables] or [Table(str(path), [])]


def _catalogues(tables: list[Table]) -> list[tuple[Table, Row]]:
    """Return the tables that list components, each with its header."""
    # Among several sheets, a cover page with a cell "Name" is no catalogue.
    fewest = min(2, len(tables))
    headed = [(table, header) for table in tables if (header := find_header(table, fewest))]
    named = [(table, header) for table, header in headed if has_names(header)]
    if sum(len(table.rows) - 1 for table, _ in named) > MAX_CATALOGUE_ROWS:
        cause = f"there are more rows than the limit, {MAX_CATALOGUE_ROWS:,}."
        raise StudyError(f"{tables[0].source}: {cause} Keep those that the study may use.")
    if named or not tables:
        return named
    filled = [(table, max(table.rows[:20], key=_texts)) for table in tables if table.rows]
    if not filled:
        raise StudyError(f"{tables[0].source}: the catalogue is empty.")
    table, row = (headed or filled)[0]
    found = listed(filter(None, map(text_of, row.cells))) or shown(None)
    needs = 'a column "name", and columns such as "mtbf", "mttr" and "price"'
    raise StudyError(f"{table.place(row)}: the header needs {needs}; found {found}.")


def _texts(row: Row) -> int:
    return sum(text_of(cell)[:1].isalpha() for cell in row.cells)


def _body(table: Table, header: Row) -> tuple[list[Row], Row | None]:
    """Return the rows of components, and the row of units under the header if there is one."""
    rows = [
        row
        for row in table.rows
        if row.number > header.number and row.cells != header.cells and not _is_comment(row)
    ]
    return (rows[1:], rows[0]) if rows and holds_units(rows[0], header) else (rows, None)


def _is_comment(row: Row) -> bool:
    """A name may start with "#", so only "# " marks a comment."""
    return text_of(row.cells[0]).startswith("# ") or row.cells[0] == "#"


def _names_in(value: Any) -> list[str]:
    values = value if isinstance(value, dict | list) else [value]
    return [str(each) for each in values if isinstance(each, str | int) and each != ""]


def _used_names(tree: dict[str, Any]) -> set[str]:
    blocks = tree.get("blocks")
    names: set[str] = set()
    for block in blocks.values() if isinstance(blocks, dict) else ():
        lists = [block.get("units"), block.get("choose")] if isinstance(block, dict) else [block]
        names.update(name for each in lists for name in _names_in(each))
    return names
