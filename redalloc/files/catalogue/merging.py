"""Adding the components of a study's catalogue to its tree."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from redalloc.files.catalogue.columns import NAME, ColumnReading, Rank
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.layout import Layout, Section
from redalloc.files.catalogue.mapping import ColumnMapping
from redalloc.files.catalogue.readings import column_readings
from redalloc.files.catalogue.rows import RowReader, spelling
from redalloc.files.catalogue.settling import refuse_near_misses, settle
from redalloc.files.catalogue.tables import (
    check_length,
    no_header,
    shared_notes,
    warn_of_other_sheets,
)
from redalloc.files.catalogue.vocabulary import Vocabulary, catalogue_terms
from redalloc.files.problems import Problems, shown
from redalloc.files.sheets.opening import open_file, read_tables
from redalloc.files.sheets.table import Table
from redalloc.files.study.validation import time_unit_of
from redalloc.model.errors import StudyError, located
from redalloc.model.measures import MEASURES

_MAPPING_EXAMPLE = "`columns: {{{title}: {key}}}` in the study"
_NEEDS = 'a column "name", and columns such as "mtbf", "mttr" and "price"'
_UNUSED_ADVICE = (
    "A column of your own counts only if the objectives or limits name it. "
    'The study\'s "columns" can say what any other is.'
)


def add_catalogue(tree: dict[str, Any], folder: Path, problems: Problems) -> list[ColumnReading]:
    """Put the catalogue's components before the study's own, and return how it was read."""
    rows = RowReader(_used_names(tree), time_unit_of(tree), problems)
    readings: list[ColumnReading] = []
    try:
        for header in _headers(tree, folder, rows.used, problems):
            readings += column_readings(header, rows.time_unit)
            if header.is_sound:
                rows.read(header)
            if not header.is_sound:
                problems.excuse(("catalogue",))
    except StudyError as error:
        for problem in located(error):
            problems.add(problem)
        problems.excuse(("catalogue",))
    own = tree.get("components") or {}
    if isinstance(own, dict):
        for name in [name for name in own if name in rows.components]:
            place = problems.forget(("components", name))
            cause = f"duplicate name: the catalogue has it too, at {place}. Keep only one."
            problems.error(("components", name), cause)
        tree["components"] = rows.components | own
    return readings


def _headers(
    tree: dict[str, Any], folder: Path, used: Collection[str], problems: Problems
) -> list[Header]:
    try:
        file = open_file(tree["catalogue"], folder)
    except StudyError as error:
        problems.error(("catalogue",), str(error))
        return []
    layout = _layout(tree, problems)
    if problems.is_faulty("columns"):
        problems.excuse(("catalogue",))
        return []
    tables = read_tables(file, layout.score, used, problems)
    sections = _catalogues(tables, layout)
    check_length(sections)
    headers = [Header(section, layout, problems) for section in sections]
    layout.mapping.report_unmatched()
    if problems.is_faulty("columns"):
        problems.excuse(("catalogue",))
        return []
    for header in headers:
        holding_names = _columns_with(used, header)
        settle(header, holding_names, shared_notes(header.section, sections, tables))
        _complete(header, holding_names)
    warn_of_other_sheets(sections, tables, problems)
    return headers


def _layout(tree: dict[str, Any], problems: Problems) -> Layout:
    goals = [*_names_in(tree.get("objectives")), *_names_in(tree.get("limits"))]
    vocabulary = Vocabulary(catalogue_terms([name for name in goals if name not in MEASURES]))
    # Any other form of `columns` is refused with the rest of the study's mistakes.
    written = tree["columns"] if isinstance(tree.get("columns"), dict) else {}
    written = {title: key for title, key in written.items() if not isinstance(key, dict | list)}
    return Layout(vocabulary, ColumnMapping(written, vocabulary, _MAPPING_EXAMPLE, problems))


def _catalogues(tables: list[Table], layout: Layout) -> list[Section]:
    """Return the tables that list components."""
    sections = [section for table in tables for section in layout.sections(table)]
    keyed = []
    usual = []
    for section in sections:
        meanings = {k: v for row in section.header_rows for k, v in layout.meanings(row).items()}
        keys = [meaning for meaning, rank in meanings.items() if rank <= Rank.KEY]
        has_lives = any(meaning.gives == "life" for meaning in meanings)
        # Among several sheets, a cover page with a cell "Name" is no catalogue.
        if NAME in keys and (has_lives or len(keys) > 1):
            keyed.append(section.table.source)
        if has_lives and len(meanings) > 1:
            usual.append(section.table.source)
    # Beside a sheet that has the column "name", one that has not is another kind of list.
    sheets = keyed or usual or [table.source for table in tables if len(tables) == 1]
    if found := [section for section in sections if section.table.source in sheets]:
        return found
    raise no_header(tables, sections, _NEEDS)


def _columns_with(names: Collection[str], header: Header) -> list[int]:
    """Return the columns that hold the most of these names, if any holds one."""
    indexes = [column.index for column in header.columns if column.meaning == NAME]
    counts = {
        index: len({spelling(row.cell(index)) for row in header.rows}.intersection(names))
        for index in (*indexes, *header.unused)
    }
    most = max(counts.values(), default=0)
    return [index for index, count in counts.items() if count == most > 0]


def _complete(header: Header, holding_names: list[int]) -> None:
    """Check that the table gives names and lives, and tell what it does not use."""
    mapping = header.layout.mapping
    names = header.find(NAME)
    untold = [index for index in holding_names if header.unused.get(index) == ""]
    if untold and (not names or (names.rank > Rank.KEY and names.index not in holding_names)):
        if names:
            header.leave(names, f"{shown(header.title(untold[0]))} is read instead")
        header.take(untold[0], NAME)
        title = header.title(untold[0])
        cause = f"{shown(title)} is read as the names, since it holds those that the blocks use."
        header.warn(f"{cause} To confirm it, write {mapping.example(title, 'name')}.")
    refuse_near_misses(header)
    titles = [header.title(index) for index in header.unused]
    if header.is_sound and not header.find(NAME):
        example = mapping.example(titles[0] if titles else "Title", "name")
        header.refuse(f"the header needs {_NEEDS}. Name it, or write {example}.")
    if header.is_sound and not any(column.meaning.gives == "life" for column in header.columns):
        cause = 'no column gives the life. Add "mtbf", "failure_rate" or "life_distribution"'
        rename = f", or rename one of {header.unused_titles()}" if titles else ""
        example = f" Or say which it is, as in {mapping.example('Title', 'mtbf')}." * bool(titles)
        header.refuse(f"{cause}{rename}.{example}")
    header.warn_of_unused(_UNUSED_ADVICE)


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
