"""Which rows of a table of failure modes belong to which component."""

from collections.abc import Collection, Iterable

from redalloc.files.catalogue.cells import is_blank, spelling
from redalloc.files.catalogue.columns import MODE, NAME, Column
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.mode_columns import titled_for_modes
from redalloc.files.sheets.delimited import misaligned
from redalloc.files.sheets.table import Row
from redalloc.files.study.components import DURATIONS

# What people write under a name in place of repeating it.
_DITTOS = ('"', "''", "\u201d", "\u3003", "-", "--", "\u2013", "\u2014", "ditto", "idem", "dito")


def rows_by_name(rows: Iterable[Row], names: Column, used: Collection[str]) -> dict[str, list[Row]]:
    """Group the rows. One with no name goes on from the one above, or else is under ""."""
    groups: dict[str, list[Row]] = {}
    name = ""
    for row in rows:
        cell = row.cell(names.index)
        text = spelling(cell)
        if cell != "" and (text in used or text.lower() not in _DITTOS):
            name = text
        groups.setdefault(name, []).append(row)
    return groups


def lists_modes(header: Header, used: Collection[str], given_modes: Collection[str]) -> bool:
    """Whether a column of modes is needed to make sense of the study and this settled table.

    It is if `columns` names one, if the study gives modes to a component of the table, or if a
    component in use has several rows. Any other study reads without it, and keeps that meaning.
    """
    if header.find(MODE):
        return True
    names = header.find(NAME)
    if not names or all(term.meaning != MODE for _, term in titled_for_modes(header)):
        return False
    table = header.section.table
    wrong = {row.number for row, _ in misaligned(table, len(header.headings), header.rows)}
    times = [column.index for column in header.columns if column.meaning.gives in DURATIONS]
    seen = set()
    above = ""
    for row in (row for row in header.rows if row.number not in wrong):
        text = spelling(row.cell(names.index))
        goes_on = not text and any(not is_blank(row.cell(index)) for index in times)
        is_further_row = (goes_on and above in used) or (text in used and text in seen)
        if is_further_row or text in given_modes:
            return True
        seen.add(text)
        above = text or above
    return False
