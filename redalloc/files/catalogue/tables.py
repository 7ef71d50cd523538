"""Picking out the tables of a file, for a catalogue or an equipment list alike."""

from collections.abc import Iterator

from redalloc.files.catalogue.layout import Section
from redalloc.files.catalogue.notes import Note, notes_of
from redalloc.files.problems import Problems, Spot, listed, shown
from redalloc.files.reading_limits import MAX_CATALOGUE_ROWS
from redalloc.files.sheets.delimited import HEADER_WITHIN
from redalloc.files.sheets.table import Row, Table, text_of
from redalloc.model.errors import StudyError


def check_length(sections: list[Section]) -> None:
    if sum(len(section.body) for section in sections) > MAX_CATALOGUE_ROWS:
        cause = f"there are more rows than the limit, {MAX_CATALOGUE_ROWS:,}."
        advice = "Keep those that the study may use."
        raise StudyError(Spot(sections[0].table.source).problem(f"{cause} {advice}"))
    if not any(section.rows for section in sections):
        spot = sections[0].table.place(sections[0].header)
        raise StudyError(spot.problem("there is no row under the header."))


def no_header(tables: list[Table], sections: list[Section], needs: str) -> StudyError:
    """Return the error for a file in which no table has the columns that it `needs`."""
    candidates = [(section.table, section.header) for section in sections]
    candidates += [(table, max(table.rows[:20], key=_words)) for table in tables if table.rows]
    if not candidates:
        return StudyError(Spot(tables[0].source).problem("the file is empty."))
    table, row = candidates[0]
    found = listed(row.texts().values()) or shown(None)
    return StudyError(table.place(row).problem(f"the header needs {needs}; found {found}."))


def _words(row: Row) -> int:
    return sum(text_of(cell)[:1].isalpha() for cell in row.cells)


def shared_notes(section: Section, sections: list[Section], tables: list[Table]) -> list[Note]:
    """Return the texts beyond a table that may speak of it: its sheet's title, and other sheets."""
    top = next(each for each in sections if each.table is section.table)
    elsewhere = [
        note._replace(is_general=False)
        for table in _other_sheets(sections, tables)
        for note in notes_of(table, table.rows[:HEADER_WITHIN])
    ]
    return [*notes_of(top.table, top.preamble), *elsewhere]


def warn_of_other_sheets(sections: list[Section], tables: list[Table], problems: Problems) -> None:
    if names := [table.name for table in _other_sheets(sections, tables)]:
        file = sections[0].table.source.removesuffix(f"#{sections[0].table.name}")
        cause = f"not read: the sheet{'s' * (len(names) > 1)} {listed(names)}."
        advice = f"To read one sheet alone, add its name, as in {shown(f'#{names[0]}')}."
        problems.note(Spot(file).problem(f"{cause} {advice}"))


def _other_sheets(sections: list[Section], tables: list[Table]) -> Iterator[Table]:
    read = {section.table.source for section in sections}
    return (table for table in tables if table.rows and table.source not in read)
