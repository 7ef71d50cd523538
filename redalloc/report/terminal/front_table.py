"""The table of a front: a column for each decision where that fits, or else what changes."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.designs import read_design
from redalloc.files.results.search_document import FrontEntry
from redalloc.model.decisions.base import Decision
from redalloc.model.errors import Key
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.report.numbers import format_measure
from redalloc.report.plant_words import counted
from redalloc.report.terminal.change_words import change_words, crews_matter
from redalloc.report.terminal.design import design_lines, figure_names, is_undersized
from redalloc.report.terminal.tables import text_table
from redalloc.report.theme import ALTERNATIVE_COLOURS

# Between two columns.
_GAP = 2
# The changes get this width before any figure keeps its interval on the same line.
_ROOM_FOR_CHANGES = 44
_LINES_OF_CHANGES = 4
_NARROWEST_CHANGES = 40
# So many columns that are the same in every row can give way to a line below the table.
_MOST_ALIKE = 6
# In the cell of a block or a decision that a design's alternative lacks.
_ABSENT = "-"


class _Column(NamedTuple):
    header: str
    # Each cell in pieces, which go on one line or on a line each.
    cells: list[list[str]]
    # What stands between the pieces on one line.
    between: str = " "
    is_number: bool = False
    # Whether each cell ends with the alternative's name, which takes its colour.
    is_coloured: bool = False

    def stacked(self) -> "_Column":
        return self._replace(between="\n")

    @property
    def texts(self) -> list[str]:
        return [self.between.join(pieces) for pieces in self.cells]

    @property
    def width(self) -> int:
        texts = (self.header, *self.texts)
        return max(cell_len(line) for text in texts for line in text.split("\n"))


def print_front_table(console: Console, spaces: Spaces, shown: Sequence[FrontEntry]) -> None:
    study = spaces.study
    opening = [_Column("id", [[_marked_id(entry)] for entry in shown])]
    if study.alternatives:
        names = [[entry["alternative"]] for entry in shown]
        opening.append(_Column("alternative", names, is_coloured=True))
    figures = [_figure_column(name, shown) for name in figure_names(study)]
    decisions = _decision_columns(spaces, shown)
    for columns, alike in _layouts(opening, decisions, figures):
        if _width(columns) <= console.width:
            console.print(_table(study, shown, columns))
            if alike:
                console.print(f"\nIn all of these: {'; '.join(alike)}")
            return
    console.print(_table(study, shown, _by_changes(spaces, shown, opening, figures, console.width)))


def _table(study: Study, shown: Sequence[FrontEntry], columns: Sequence[_Column]) -> Table:
    names = (each.alternative for each in study.alternatives)
    colours = dict(zip(names, itertools.cycle(ALTERNATIVE_COLOURS)))
    words = sum(not column.is_number for column in columns)
    table = text_table([column.header for column in columns], [], words)
    table.padding = (0, _GAP - 1, 0, 0)
    for entry, *texts in zip(shown, *(column.texts for column in columns), strict=True):
        cells = [Text(text) for text in texts]
        for column, cell in zip(columns, cells, strict=True):
            if column.is_coloured:
                cell.stylize(colours[entry["alternative"]], -len(entry["alternative"]))
        table.add_row(*cells, style="bold" if entry["knee"] else None)
    return table


def _layouts(
    opening: list[_Column], decisions: list[_Column], figures: list[_Column]
) -> Iterator[tuple[list[_Column], list[str]]]:
    """Yield ever narrower sets of columns, each with the words for those that it leaves out."""
    yield [*opening, *decisions, *figures], []
    alike = [column for column in decisions if len(set(column.texts)) == 1]
    if len(alike) > _MOST_ALIKE:
        alike = []
    words = [f"{column.header} = {column.texts[0]}".replace("\n", ".") for column in alike]
    decisions = [column for column in decisions if column not in alike]
    yield [*opening, *decisions, *figures], words
    decisions = [column.stacked() for column in decisions]
    yield [*opening, *decisions, *figures], words
    yield [*opening, *decisions, *(column.stacked() for column in figures)], words


def _width(columns: Sequence[_Column]) -> int:
    return sum(column.width for column in columns) + _GAP * (len(columns) - 1)


def _marked_id(entry: FrontEntry) -> str:
    marks = {
        "*": entry["knee"],
        "~": entry["tied"],
        "!": entry["marginal"],
        "<": is_undersized(entry),
    }
    return f"{entry['id']} {''.join(mark for mark, applies in marks.items() if applies)}".rstrip()


def _figure_column(name: str, shown: Sequence[FrontEntry]) -> _Column:
    cells = []
    for entry in shown:
        mean = format_measure(name, entry, "mean")
        interval = format_measure(name, entry).removeprefix(mean).strip()
        cells.append([mean, *interval.replace(" to ", " to\n").splitlines()])
    return _Column(name, cells, is_number=True)


def _decision_columns(spaces: Spaces, shown: Sequence[FrontEntry]) -> list[_Column]:
    """Return a column for each block and shared decision that is open, or differs here."""
    columns: dict[Key, _Column] = {}
    open_keys = set()
    for row, entry in enumerate(shown):
        for key, own, is_open in _own_cells(spaces.of(entry), entry):
            column = columns.setdefault(key, own._replace(cells=[[_ABSENT]] * len(shown)))
            column.cells[row] = own.cells[0]
            if is_open:
                open_keys.add(key)
    kept = [x for key, x in columns.items() if key in open_keys or len({*x.texts} - {_ABSENT}) > 1]
    return sorted(kept, key=lambda column: column.is_number)


def _own_cells(space: DesignSpace, entry: FrontEntry) -> Iterator[tuple[Key, _Column, bool]]:
    """Yield the columns of one design, each with its key and whether it is open."""
    design = read_design(space, entry)
    for block, choice in zip(space.blocks, design.blocks, strict=True):
        pairs = zip(block.decisions, choice, strict=True)
        pieces = [piece for decision, value in pairs for piece in decision.brief_words(value)]
        is_open = any(decision.is_open for decision in block.decisions)
        yield block.units.key, _Column(block.block.name, [pieces], ", "), is_open
    for decision, value in zip(space.shared, design.shared, strict=True):
        if decision.is_tabled and (decision is not space.crews or crews_matter(space.study)):
            cell = [" ".join(decision.brief_words(value))]
            yield decision.key, _Column(_header(decision), [cell], is_number=True), decision.is_open


def _header(decision: Decision) -> str:
    """Break `stock.rotor` in two, to keep its column narrow."""
    return decision.name.replace(".", "\n", 1)


def _by_changes(
    spaces: Spaces,
    shown: Sequence[FrontEntry],
    opening: list[_Column],
    figures: list[_Column],
    width: int,
) -> list[_Column]:
    if width - _width([*opening, *figures]) - _GAP < _ROOM_FOR_CHANGES:
        figures = [column.stacked() for column in figures]
    if width - _width([*opening, *figures]) - _GAP < _ROOM_FOR_CHANGES and len(opening) > 1:
        cells = [[_marked_id(entry), entry["alternative"]] for entry in shown]
        opening = [_Column("id\nalternative", cells, "\n", is_coloured=True)]
    line = max(width - _width([*opening, *figures]) - _GAP, _NARROWEST_CHANGES)
    room = _LINES_OF_CHANGES * line
    texts = [_whole(spaces.of(shown[0]), shown[0], room)]
    for before, after in itertools.pairwise(shown):
        changes = change_words(spaces.of(before), before, spaces.of(after), after, room)
        texts.append(changes or "the same decisions")
    return [*opening, _Column("changes from the row above", [[text] for text in texts]), *figures]


def _whole(space: DesignSpace, entry: FrontEntry, room: int) -> str:
    """Describe the first design, which has none above it."""
    lines = design_lines(space, entry)
    if len(text := "; ".join(lines)) <= 2 * room:
        return text
    units = sum(map(sum, read_design(space, entry).units))
    size = f"{counted(units, 'unit')} in {counted(len(space.blocks), 'block')}"
    text = "; ".join([size, *lines[len(space.blocks) :]])
    return text if len(text) <= 2 * room else size
