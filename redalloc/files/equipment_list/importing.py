"""Reading an equipment list, and returning the study that it stands for."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.layout import Layout, Section
from redalloc.files.catalogue.mapping import ColumnMapping
from redalloc.files.catalogue.tables import (
    check_length,
    no_header,
    shared_notes,
    warn_of_other_sheets,
)
from redalloc.files.catalogue.vocabulary import Vocabulary
from redalloc.files.equipment_list import columns as kinds
from redalloc.files.equipment_list.entries import TIME_UNIT, EntryReader
from redalloc.files.equipment_list.entry import Entry
from redalloc.files.equipment_list.findings import Findings
from redalloc.files.equipment_list.plan import Plan, Planner
from redalloc.files.equipment_list.writing import study_text
from redalloc.files.problems import Problems, Spot, printable, shown
from redalloc.files.reading_limits import MAX_PROBLEMS_SHOWN
from redalloc.files.sheets.opening import open_file, read_tables
from redalloc.files.sheets.table import Table
from redalloc.files.study.components import SHORTHANDS, build_component
from redalloc.files.study.tree import clean
from redalloc.files.study.validation import validate
from redalloc.model.errors import StudyError
from redalloc.model.limits import MAX_UNITS

_MAPPING_EXAMPLE = "`--column {title}={key}`"
_NEEDS = 'a column "tag" or "description", and columns such as "quantity", "duty" and "MTBF"'
_LIFE_KEYS = {"life", *(key for key, (field, _) in SHORTHANDS.items() if field == "life")}
_IN_SERIES = "The blocks are in series: the plant stops when any of them is down."
_PLACEHOLDERS = "The mission is 20 years, crews are unlimited, and crews and downtime cost nothing."
_NO_LIVES = 'no row gives an MTBF or a failure rate. Fill in each "mtbf" and "mttr" of the study.'


class Imported(NamedTuple):
    text: str
    assumptions: list[str]
    # What may have been misread, and every row that was not placed.
    warnings: list[str]


def import_study(source: str, leave_open: bool = False, columns: Sequence[str] = ()) -> Imported:
    """Return the study, or raise `StudyError` if no row can be placed.

    `source` may name one sheet, as "plant.xlsx#Pumps" does. Each of `columns` is "TITLE=KEY".
    """
    file = open_file(source, Path())
    problems = Problems(str(file.path))
    layout = _layout(columns, problems)
    tables = read_tables(file, layout.score, (), problems)
    findings = Findings()
    entries = _entries(_headers(tables, layout, problems), findings, problems)
    entries = _sound(entries, findings, problems)
    plan = Planner(findings).place(entries)
    left_out = findings.left_out()
    if not plan.blocks:
        raise StudyError(
            Spot(problems.source).problem("no row could be placed."), *left_out[:MAX_PROBLEMS_SHOWN]
        )
    _check_size(plan, leave_open, problems)
    assumptions = [_IN_SERIES, _PLACEHOLDERS, *findings.assumptions()]
    warnings = [*map(str, dict.fromkeys(problems.warnings))]
    missing = [printable(problem) for problem in left_out]
    name = " ".join(printable(clean(file.path.stem)).split()) or "Plant"
    text = study_text(name, plan, [*assumptions, *warnings], missing, leave_open)
    return Imported(text, assumptions, [*warnings, *missing])


def _layout(columns: Sequence[str], problems: Problems) -> Layout:
    written = {}
    for column in columns:
        title, _, key = column.rpartition("=")
        if not title.strip():
            raise StudyError(f'--column {shown(column)}: write TITLE=KEY, such as "Pcs=quantity".')
        written[clean(title)] = clean(key)
    problems.origins["columns",] = Spot("--column")
    vocabulary = Vocabulary(kinds.list_terms())
    mapping = ColumnMapping(written, vocabulary, _MAPPING_EXAMPLE, problems)
    problems.raise_if_any()
    return Layout(vocabulary, mapping)


def _headers(tables: list[Table], layout: Layout, problems: Problems) -> list[Header]:
    found = [section for table in tables for section in layout.sections(table)]
    sections = [each for each in found if _is_list(each, layout, len(tables) == 1)]
    if not sections:
        raise no_header(tables, found, _NEEDS)
    check_length(sections)
    headers = [Header(section, layout, problems) for section in sections]
    layout.mapping.report_unmatched()
    for header in headers:
        kinds.settle_columns(header, shared_notes(header.section, sections, tables))
        if not any(map(header.find, kinds.LABELS)):
            example = layout.mapping.example("Title", "tag")
            header.refuse(f"the header needs {_NEEDS}. Name it, or write {example}.")
        header.warn_of_unused("`--column TITLE=KEY` says what a column is.")
    warn_of_other_sheets(sections, tables, problems)
    problems.raise_if_any()
    return headers


def _is_list(section: Section, layout: Layout, is_only_sheet: bool) -> bool:
    """Among several sheets, a list of revisions with a "Description" is no equipment list."""
    meanings = {each for row in section.header_rows for each in layout.meanings(row)}
    has_data = any(not each.is_label for each in meanings)
    return is_only_sheet or (has_data and any(each in kinds.LABELS for each in meanings))


def _entries(headers: list[Header], findings: Findings, problems: Problems) -> list[Entry]:
    has_many_sheets = len({header.section.table.source for header in headers}) > 1
    entries = []
    for header in headers:
        section = header.section
        area = section.table.name if has_many_sheets else ""
        is_stacked = sum(each.section.table is section.table for each in headers) > 1
        if is_stacked and section.preamble:
            area = " ".join(" ".join(section.preamble[-1].texts().values()).split())
        entries += EntryReader(header, printable(area), findings, problems).read()
    problems.raise_if_any()
    return entries


def _sound(entries: list[Entry], findings: Findings, problems: Problems) -> list[Entry]:
    """Return the entries whose components a study would take, and leave out the others."""
    lifeless = {entry.key for entry in entries if _LIFE_KEYS.isdisjoint(entry.component)}
    # Any life will do for checking the rest of a row that has none.
    components = {
        entry.key[1]: entry.component | ({"mtbf": 1} if entry.key in lifeless else {})
        for entry in entries
    }
    spec = validate({"time_unit": TIME_UNIT, "components": components}, problems)
    for name, component in spec.components.items():
        build_component(name, component, 1.0, problems)
    has_no_lives = len(lifeless) == len(entries)
    if has_no_lives:
        problems.note(Spot(problems.source).problem(_NO_LIVES))
    sound = []
    for entry in entries:
        if problem := problems.set_aside.get(entry.key):
            key = "_".join(map(str, problem.place.key[2:]))
            findings.leave_out(entry.spot, entry.label, f"{key}: {problem.cause}".lstrip(": "))
        elif entry.key in lifeless and not has_no_lives:
            findings.leave_out(entry.spot, entry.label, "it has no MTBF or failure rate.")
        else:
            sound.append(entry)
        if has_no_lives:
            repair = {} if "repair" in entry.component else {"mttr": ""}
            entry.component = {"mtbf": ""} | repair | entry.component
    return sound


def _check_size(plan: Plan, leave_open: bool, problems: Problems) -> None:
    units = sum(sum(block.units.values()) + leave_open for block in plan.blocks)
    if units > MAX_UNITS:
        cause = f"the blocks can hold {units:,} units, above the limit of {MAX_UNITS:,}."
        raise StudyError(Spot(problems.source).problem(f"{cause} Import a part of the list."))
