"""Adding the components of a study's catalogue to its tree."""

import contextlib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from redalloc.files.catalogue.amending import merged
from redalloc.files.catalogue.amounts import warn_of_other_currency
from redalloc.files.catalogue.cells import spelling
from redalloc.files.catalogue.columns import MODE, NAME, ColumnReading, Rank
from redalloc.files.catalogue.demands import Changes, Demands, demands_of, names_in
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.label_columns import label_terms, use_label_columns
from redalloc.files.catalogue.layout import Layout, Section
from redalloc.files.catalogue.mapping import ColumnMapping
from redalloc.files.catalogue.mode_columns import (
    mode_terms,
    offer_mode_columns,
    titled_for_modes,
    use_mode_columns,
    warn_of_other_trades,
)
from redalloc.files.catalogue.mode_groups import lists_modes
from redalloc.files.catalogue.mode_rows import ModeTableReader
from redalloc.files.catalogue.notes import Note
from redalloc.files.catalogue.readings import column_readings
from redalloc.files.catalogue.resource_columns import (
    resource_names,
    resource_terms,
    use_resource_columns,
)
from redalloc.files.catalogue.rows import RowReader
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
from redalloc.model.measures import FIRST_MEASURES

_MAPPING_EXAMPLE = "`columns: {{{title}: {key}}}` in the study"
_NEEDS = 'a column "name", and columns such as "mtbf", "mttr" and "price"'
_UNUSED_ADVICE = (
    "A column of your own counts only if the objectives or limits name it. "
    'The study\'s "columns" can say what any other is.'
)


def add_catalogue(
    tree: dict[str, Any], folder: Path, problems: Problems, changes: Changes = ()
) -> list[ColumnReading]:
    """Put the catalogue's components before the study's own, and return how it was read.

    Those `changes` that are to components have yet to be made, and may name further parts.
    """
    demands = demands_of(tree, changes)
    rows = RowReader(demands.used, demands.priced, time_unit_of(tree), problems)
    readings: list[ColumnReading] = []
    try:
        for header in _headers(tree, folder, demands, problems):
            readings += column_readings(header, rows.time_unit)
            if header.is_sound and header.find(MODE):
                ModeTableReader(header, rows).read()
            elif header.is_sound:
                rows.read(header)
            if not header.is_sound:
                problems.excuse(("catalogue",))
            warn_of_other_currency(header, tree.get("currency"))
    except StudyError as error:
        for problem in located(error):
            problems.add(problem)
        problems.excuse(("catalogue",))
    own = tree.get("components") or {}
    if isinstance(own, dict):
        tree["components"] = merged(rows.components, own, problems)
    return readings


def _headers(
    tree: dict[str, Any], folder: Path, demands: Demands, problems: Problems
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
    tables = read_tables(file, layout.score, demands.used, problems)
    sections = _catalogues(tables, layout)
    check_length(sections)
    headers = [Header(section, layout, problems) for section in sections]
    layout.mapping.report_unmatched()
    if problems.is_faulty("columns"):
        problems.excuse(("catalogue",))
        return []
    notes = [shared_notes(section, sections, tables) for section in sections]
    trials = [_trial(*each, demands.used) for each in zip(headers, notes, strict=True)]
    has_modes = any(lists_modes(trial, demands.used, demands.given_modes) for trial in trials)
    for header, trial, shared in zip(headers, trials, notes, strict=True):
        if has_modes:
            names = trial.find(NAME)
            use_mode_columns(header, names.index if names else None)
        use_resource_columns(header, resource_names(tree))
        _settle(header, shared, demands.used)
        use_label_columns(header)
        _complete(header)
    warn_of_other_sheets(sections, tables, problems)
    return headers


def _trial(header: Header, notes: list[Note], used: Collection[str]) -> Header:
    """Return the columns as they would settle without those of modes, saying nothing of them."""
    if not any(titled_for_modes(header)):
        return header
    trial = Header(header.section, header.layout, Problems(header.problems.source))
    # Too many mistakes end it early, and the real reading tells them.
    with contextlib.suppress(StudyError):
        _settle(trial, notes, used)
    return trial


def _layout(tree: dict[str, Any], problems: Problems) -> Layout:
    goals = [*names_in(tree.get("objectives")), *names_in(tree.get("limits"))]
    vocabulary = Vocabulary(catalogue_terms([name for name in goals if name not in FIRST_MEASURES]))
    # Any other form of `columns` is refused with the rest of the study's mistakes.
    written = tree["columns"] if isinstance(tree.get("columns"), dict) else {}
    written = {title: key for title, key in written.items() if not isinstance(key, dict | list)}
    keys = Vocabulary({**label_terms(), **mode_terms(), **resource_terms(), **vocabulary.terms})
    return Layout(vocabulary, ColumnMapping(written, keys, _MAPPING_EXAMPLE, problems))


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


def _settle(header: Header, notes: list[Note], used: Collection[str]) -> None:
    """Settle the columns. Where no title is sure to, the names in use tell which holds them."""
    holding_names = _columns_with(used, header)
    settle(header, holding_names, notes)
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


def _complete(header: Header) -> None:
    """Check that the table gives names and lives, and tell what it does not use."""
    mapping = header.layout.mapping
    refuse_near_misses(header)
    offer_mode_columns(header)
    warn_of_other_trades(header)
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
