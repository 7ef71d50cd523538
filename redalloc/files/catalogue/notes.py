"""Giving the columns the units that a table's titles, groups and footnotes state."""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from redalloc.files.catalogue.column_units import (
    as_unit_of,
    bare_unit,
    factor,
    is_money,
    is_multiple,
    is_unit,
    same_unit,
    split_multiple,
)
from redalloc.files.catalogue.columns import Column
from redalloc.files.catalogue.headings import MOST_COLUMNS, Heading
from redalloc.files.catalogue.layout import Section, is_comment, is_text
from redalloc.files.catalogue.statements import SENTENCE, Statement, statements
from redalloc.files.catalogue.vocabulary import Vocabulary
from redalloc.files.problems import Problems, Spot, listed, shown
from redalloc.files.sheets.table import Row, Table, text_of
from redalloc.files.units import time_unit_name

_ADVICE = 'Put each unit in its column\'s title, as in "MTBF (years)".'
_MOST_NOTES = 2_000


class Note(NamedTuple):
    """A text that may state units."""

    spot: Spot
    text: str
    # The columns under a group of the header. Any other text speaks of them all.
    columns: range | None = None
    # Whether it is sure to speak of every row. One between the rows, or on another sheet, is not.
    is_general: bool = True
    is_between_rows: bool = False


def notes_of(table: Table, rows: Iterable[Row]) -> list[Note]:
    return [Note(table.place(row), ", ".join(row.texts().values())) for row in rows]


def section_notes(section: Section, headings: list[Heading]) -> list[Note]:
    table = section.table
    groups = {
        Note(table.place(part.row, part.columns.start), part.text, part.columns): None
        for heading in headings
        for part in heading.groups
    }
    texts = [row for row in section.body if _is_note(row)]
    numbers = {row.number for row in section.body} - {row.number for row in texts}
    between = range(min(numbers, default=0), max(numbers, default=0))
    below = [
        note._replace(is_general=False, is_between_rows=True) if note.spot.line in between else note
        for note in notes_of(table, texts)
    ]
    name = [Note(Spot(table.source), table.name)] if table.name else []
    preamble = notes_of(table, section.preamble)
    return [*groups, *_in_the_header(section), *preamble, *below, *name]


def _in_the_header(section: Section) -> Iterator[Note]:
    """Yield the remarks beside the titles, and the units that may once have been merged across."""
    table = section.table
    last = max((index for row in section.rows for index in row.texts()), default=0)
    for row in section.header_rows:
        texts = row.texts()
        is_above = row is not section.header_rows[-1]
        for index, following in itertools.pairwise([*texts, MOST_COLUMNS]):
            text = texts[index]
            if index > last and SENTENCE.search(text):
                yield Note(table.place(row, index), text)
            elif is_above and table.delimiter and time_unit_name(bare_unit(text)):
                yield Note(table.place(row, index), text, range(index, following))


def _is_note(row: Row) -> bool:
    texts = list(row.texts().values())
    return is_comment(row) or (len(texts) <= 3 and is_text(row)) or len(texts) == 1


def refuse_stray_units(section: Section, columns: list[Column], problems: Problems) -> None:
    """A row of units among the components may speak of those above it, or of those below."""
    timed = [column for column in columns if column.meaning.content in ("time", "rate")]
    for row in section.rows:
        units = [bare_unit(text_of(row.cell(column.index))) for column in timed]
        if any(is_unit(unit) and unit[:1].isalpha() for unit in units) and is_text(row):
            cause = f"this row of units is not beside the header. {_ADVICE}"
            problems.add(section.table.place(row).problem(cause))


class NoteReader:
    """Holds a table's columns while its notes give them units."""

    def __init__(self, columns: list[Column], vocabulary: Vocabulary, problems: Problems) -> None:
        self.columns = {column.index: column for column in columns}
        self.vocabulary = vocabulary
        self.problems = problems
        # The note that gave each column its unit, and whether it named that very column.
        self.given: dict[int, tuple[Note, bool]] = {}
        # The texts in which a unit was found.
        self.understood: set[str] = set()

    def read(self, notes: list[Note], may_yield: bool = False) -> None:
        """With `may_yield`, the notes give way to those that were read before."""
        said = [
            (note, statement)
            for note in notes[:_MOST_NOTES]
            for statement in statements(note.text, self.vocabulary)
        ]
        # What is said of one column comes before what is said of all.
        said.sort(key=lambda pair: (not pair[0].is_general, not _is_particular(*pair)))
        settled = set(self.given) if may_yield else set()
        for note, statement in said:
            self.understood.add(note.text)
            targets = [each for each in self._targets(note, statement) if each.index not in settled]
            self._apply(note, statement, targets)

    def _targets(self, note: Note, statement: Statement) -> list[Column]:
        columns = [
            column
            for column in self.columns.values()
            if column.meaning.content in ("time", "rate", "money")
            if note.columns is None or column.index in note.columns
        ]
        if statement.subjects:
            named = [column for column in columns if column.meaning in statement.subjects]
            fields = {each.gives for each in statement.subjects} - {c.meaning.gives for c in named}
            return named + [column for column in columns if column.meaning.gives in fields]
        if statement.contents:
            columns = [each for each in columns if each.meaning.content in statement.contents]
        fitting = [column for column in columns if _unit_for(column, statement)]
        is_of_one_kind = 0 < len(statement.contents) < 3
        return (
            columns if is_multiple(statement.unit) or (is_of_one_kind and not fitting) else fitting
        )

    def _apply(self, note: Note, statement: Statement, targets: list[Column]) -> None:
        is_particular = _is_particular(note, statement)
        has_subject = bool(statement.subjects or statement.contents)
        is_sure = has_subject or statement.is_plain or note.columns is not None
        taken, passed_over = [], []
        for column in targets:
            unit = _unit_for(column, statement)
            earlier, was_particular = self.given.get(column.index, (None, False))
            if unit and column.unit and same_unit(column.meaning.content, column.unit, unit):
                continue
            if unit and is_sure and note.is_between_rows:
                self._refuse(note, f"it is not clear which rows {shown(note.text)} speaks of.")
            elif unit and is_sure and note.is_general and not column.unit:
                self.columns[column.index] = dataclasses.replace(column, unit=unit)
                self.given[column.index] = (note, is_particular)
                taken.append(column.title)
            elif unit and is_sure and note.is_general and earlier:
                if was_particular == is_particular:
                    units = listed([column.unit, unit])
                    self._refuse(note, f"{shown(column.title)} is said to be in both {units}.")
            elif has_subject or not column.unit or (is_sure and is_multiple(statement.unit)):
                passed_over.append(column.title)
        says = f"{shown(note.text)} gives the unit {shown(statement.unit)}"
        if taken:
            self.problems.note(note.spot.problem(f"{says}, which is applied to {listed(taken)}."))
        if passed_over:
            cause = f"{says}, which is not applied to {listed(passed_over)}. {_ADVICE}"
            self.problems.note(note.spot.problem(cause))

    def _refuse(self, note: Note, cause: str) -> None:
        self.problems.add(note.spot.problem(f"{cause} {_ADVICE}"))


def _is_particular(note: Note, statement: Statement) -> bool:
    return bool(statement.subjects) or note.columns is not None


def _unit_for(column: Column, statement: Statement) -> str | None:
    """Return the statement's unit as this column would have it, or None if it does not fit."""
    content = column.meaning.content
    if content == "money":
        is_large = is_multiple(statement.unit) and split_multiple(statement.unit).power
        return statement.unit if is_money(statement.unit) or is_large else None
    unit = as_unit_of(content, statement.unit)
    return unit if factor(unit, content, "hour") else None
