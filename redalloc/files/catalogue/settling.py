"""Settling what no title can alone: which of two columns counts, and the units beside them."""

import dataclasses
import re
from collections.abc import Collection

from redalloc.files.catalogue.column_units import same_unit
from redalloc.files.catalogue.columns import Column, Meaning, Rank
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.notes import Note, NoteReader, refuse_stray_units, section_notes
from redalloc.files.catalogue.numerals import is_number
from redalloc.files.catalogue.unit_columns import governed_by
from redalloc.files.problems import listed, shown
from redalloc.files.sheets.table import column_letters
from redalloc.files.study.components import SHORTHANDS

_SHAPE = ("life", "shape")
_SCALE = ("life", "scale")
# No life is fitted with a Weibull shape this low, and no beta factor is higher.
_HIGHEST_BETA_FACTOR = 0.25


def settle(header: Header, preferred: Collection[int], shared_notes: list[Note]) -> None:
    """Keep one column for each meaning, and give them their units.

    Among columns that are not keys, one whose index is `preferred` wins.
    """
    _keep_the_surest(header, preferred)
    _leave_incomplete(header)
    _attach_unit_columns(header)
    _read_notes(header, shared_notes)
    refuse_stray_units(header.section, header.columns, header.problems)


def refuse_near_misses(header: Header) -> None:
    """Call this once the columns are settled, since a title that found a use is no slip."""
    for index, reason in header.unused.items():
        title = header.title(index)
        if not reason and (meant := header.layout.vocabulary.near_miss(title)):
            cause = f'unknown column {shown(title)}. Did you mean "{meant.title}"?'
            example = header.layout.mapping.example(title, "unused")
            header.refuse(f"{cause} If it is something else, write {example}.", index)


def _keep_the_surest(header: Header, preferred: Collection[int]) -> None:
    def surety(column: Column) -> tuple[int, bool, int, int]:
        order = header.orders.get(column.index, 0) if column.meaning.content == "text" else 0
        return min(column.rank, Rank.USUAL), column.index not in preferred, column.rank, order

    kept: dict[Meaning, Column] = {}
    for column in sorted(header.columns, key=surety):
        first = kept.setdefault(column.meaning, column)
        if first is column or _may_be_compared(first, column):
            continue
        if first.rank == column.rank <= Rank.KEY:
            other = f"{shown(first.title)} in column {column_letters(first.index)}"
            cause = f"{shown(column.title)} is a duplicate of {other}. Keep only one."
            header.refuse(cause, column.index)
        header.leave(column, f"{shown(first.title)} is read instead")


def _leave_incomplete(header: Header) -> None:
    for column in list(header.columns):
        is_shape = column.meaning.key == _SHAPE and column.rank == Rank.VAGUE
        if is_shape and _is_like_a_beta_factor(header, column):
            header.leave(column, 'it may be "life_shape" or the common-cause "beta_factor"')
    keys = {column.meaning.key for column in header.columns}
    has_weibull = {_SHAPE, _SCALE} <= keys
    is_described = any(
        column.meaning.key[0] == "life" and column.rank <= Rank.KEY for column in header.columns
    )
    for column in list(header.columns):
        number = column.meaning.uncertain_number
        is_guessed = column.meaning.key[0] == "life" and column.rank > Rank.KEY
        is_in_minutes = column.meaning.key == ("mttr", "min") and not column.unit
        if is_in_minutes and {key for key in keys if key[0] == "mttr"} == {("mttr", "min")}:
            header.columns.remove(column)
            mttr = Meaning(("mttr",), "time")
            header.columns.append(Column(column.index, column.title, mttr, "min", Rank.USUAL))
            header.warn(f'in {shown(column.title)}, "min" is read as minutes.')
        # Without its distribution, "price_max" is a remark and not an uncertain price.
        elif number and (*number, "distribution") not in keys:
            header.leave(column, f'there is no "{"_".join(number)}_distribution"')
        elif is_guessed and not (has_weibull or is_described):
            header.leave(column, "a Weibull life needs a shape and a scale")


def _is_like_a_beta_factor(header: Header, column: Column) -> bool:
    if all(each.meaning.key != _SCALE for each in header.columns):
        return True
    texts = [text.replace(",", ".") for text in header.texts(column.index) if is_number(text)]
    return all(
        "%" in text or (re.fullmatch(r"0?\.\d+", text) and float(text) <= _HIGHEST_BETA_FACTOR)
        for text in texts
    )


def _attach_unit_columns(header: Header) -> None:
    # A column that names what it speaks of goes before a bare "Unit".
    for index in sorted(header.unused, key=lambda each: -len(_own_title(header, each))):
        if index in header.left_out_on_request:
            continue
        title = _own_title(header, index)
        governed = governed_by(index, title, header.columns, header.rows, header.layout.vocabulary)
        for column in governed:
            position = header.columns.index(column)
            header.columns[position] = dataclasses.replace(column, unit_index=index)
        if governed:
            del header.unused[index]
        if len(governed) > 1 and governed[0].meaning.content != "money":
            titles = listed(column.title for column in governed)
            header.warn(f"{shown(header.title(index))} is read as the unit of {titles}.")


def _own_title(header: Header, index: int) -> str:
    return header.headings[index].title if index < len(header.headings) else ""


def _read_notes(header: Header, shared_notes: list[Note]) -> None:
    reader = NoteReader(header.columns, header.layout.vocabulary, header.problems)
    own = section_notes(header.section, header.headings)
    reader.read(own)
    reader.read([note for note in shared_notes if note not in own], may_yield=True)
    header.columns = list(reader.columns.values())
    first = min(header.section.header.texts())
    left_out = dict.fromkeys(
        part.text
        for column in header.columns
        if column.meaning.content != "text" and column.index < len(header.headings)
        for part in header.headings[column.index].left_out
        # What starts in the first column is the table's title, or the group of its names.
        if part.text not in reader.understood and part.columns.start > first
    )
    if left_out:
        advice = "`redalloc check` shows how the columns below were read."
        header.warn(f"above the columns' titles, {listed(left_out)} changed nothing. {advice}")


def _may_be_compared(first: Column, second: Column) -> bool:
    """Whether two columns give one mean in different units, which each row then checks."""
    is_mean = first.meaning.key[0] in SHORTHANDS and len(first.meaning.key) == 1
    is_other_unit = not same_unit(first.meaning.content, first.unit, second.unit)
    return is_mean and first.rank == second.rank and is_other_unit
