"""Making one title for each column out of a header of several rows."""

from typing import NamedTuple

from redalloc.files.catalogue.column_units import NO_UNIT, bare_unit, fits, is_unit
from redalloc.files.catalogue.columns import Rank
from redalloc.files.catalogue.layout import Section
from redalloc.files.catalogue.titles import BRACKETS
from redalloc.files.catalogue.vocabulary import Vocabulary
from redalloc.files.sheets.table import Row

MOST_COLUMNS = 1_000


class Part(NamedTuple):
    """A cell of the header, and the columns that it stands over."""

    text: str
    row: Row
    columns: range
    is_unit: bool = False


class Heading(NamedTuple):
    column: int
    # What is looked up as the column's title.
    title: str
    # The units that stand in cells of their own.
    units: tuple[str, ...] = ()
    # The groups above the title, such as "Repair", and those of them that the title leaves out.
    groups: tuple[Part, ...] = ()
    left_out: tuple[Part, ...] = ()


def read_headings(section: Section, vocabulary: Vocabulary) -> list[Heading]:
    width = min(MOST_COLUMNS, max(len(row.cells) for row in section.header_rows))
    stacks: list[list[Part]] = [[] for _ in range(width)]
    for row in section.header_rows:
        for part in _parts(section, row, width):
            for index in part.columns:
                # A cell that is merged down is in each of its rows.
                if all(each.text != part.text for each in stacks[index]):
                    stacks[index].append(part)
    return [_heading(i, stack, section.header, vocabulary) for i, stack in enumerate(stacks)]


def _parts(section: Section, row: Row, width: int) -> list[Part]:
    texts = {i: text for i, text in row.texts().items() if i < width and text not in NO_UNIT}
    is_alone = len(section.header_rows) == 1
    units = {i for i, text in texts.items() if not is_alone and is_unit(bare_unit(text))}
    labelled = [index for index in texts if index > min(section.header.texts())]
    if row is not section.header and 2 * len(units) >= len(labelled) > 0:
        # In a row of units, a word that is not known is a unit too.
        units.update(labelled)
    parts = []
    for (index, text), following in zip(texts.items(), [*list(texts)[1:], width], strict=False):
        end = index + 1
        if row is not section.header_rows[-1] or index in units:
            if last := section.table.spans.get((row.number, index)):
                end = min(last + 1, following)
            elif index not in units and not section.table.spans:
                # Saved as CSV, a merged cell leaves its text in the first column.
                end = following
        parts.append(Part(text, row, range(index, end), index in units))
    return parts


def _heading(index: int, stack: list[Part], header: Row, vocabulary: Vocabulary) -> Heading:
    if all(part.columns.start != index for part in stack):
        return Heading(index, "")
    units = tuple(bare_unit(part.text) for part in stack if part.is_unit)
    names = [part for part in stack if not part.is_unit]
    if not names:
        return Heading(index, " ".join(part.text for part in stack))
    *groups, lowest = names
    if not groups:
        # A group that stands over a title such as "Year" is not in years.
        term = vocabulary.read(lowest.text)
        own = next((part for part in stack if part.row is header and part.is_unit), None)
        is_group = lowest.row.number < header.number
        if term and own and is_group and not fits(term.meaning.content, bare_unit(own.text)):
            return Heading(index, own.text)
        return Heading(index, lowest.text, units)
    *higher, group = groups
    alone = vocabulary.read(lowest.text)
    group_name = BRACKETS.sub("", group.text).strip()
    for title in (f"{group_name} {lowest.text}", f"{lowest.text} {group_name}"):
        joined = vocabulary.read(title)
        if joined and not (alone and alone.rank == Rank.KEY):
            return Heading(index, title, units, tuple(groups), tuple(higher))
    # Under a known title, a word that means nothing else is its unit.
    is_titled = group.row is header and group.columns.start == index
    if not alone and is_titled and vocabulary.read(group.text):
        units = (*units, bare_unit(lowest.text))
        return Heading(index, group.text, units, tuple(higher), tuple(higher))
    return Heading(index, lowest.text, units, tuple(groups), tuple(groups))
