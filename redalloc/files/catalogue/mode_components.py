"""Turning the rows of one component's failure modes into that component."""

import contextlib
from collections.abc import Iterator
from typing import Any

from redalloc.files.catalogue.cells import CellReader, is_blank, spelling
from redalloc.files.catalogue.columns import MODE, MODE_FIELDS, NAME
from redalloc.files.catalogue.components import ComponentReader
from redalloc.files.catalogue.label_columns import read_labels
from redalloc.files.catalogue.mode_totals import ModeRow, is_all_modes, judge_totals, rate_of
from redalloc.files.problems import Mistake, Problems, Spot, shown
from redalloc.files.sheets.table import Row
from redalloc.files.study.components import DURATIONS
from redalloc.files.study.scalars import Dimension, Kind, read_name, read_number
from redalloc.model.errors import Key

_DIMENSIONS: tuple[Dimension, ...] = ("time", "rate", "share")
_DUTIES = ("duty", "standby")


class ModeComponentReader:
    def __init__(self, cells: CellReader, problems: Problems) -> None:
        self.table = cells.table
        self.time_unit = cells.time_unit
        self.problems = problems
        self.modes = next(column for column in cells.header.columns if column.meaning == MODE)
        columns = [each for each in cells.header.columns if each.meaning not in (NAME, MODE)]
        of_mode = [each for each in columns if each.meaning.gives in MODE_FIELDS]
        self._columns = columns
        self._of_mode = ComponentReader(cells, of_mode, problems)
        self._of_whole = ComponentReader(cells, [c for c in columns if c not in of_mode], problems)
        # The totals that were left out, and that call for no warning of their own.
        self._totals: list[ModeRow] = []

    def has_times(self, row: Row) -> bool:
        filled = [*self._of_mode.filled(row), *self._of_whole.filled(row)]
        return any(column.meaning.gives in DURATIONS for column in filled)

    def read(self, rows: list[Row], name: str) -> dict[str, Any]:
        """A row that names no mode speaks of the whole component, as a study's keys do."""
        key = ("components", name)
        unnamed = [row for row in rows if is_blank(row.cell(self.modes.index))]
        cells = [(self._of_whole, row) for row in rows] + [(self._of_mode, row) for row in unnamed]
        lives = [row for row in unnamed if self._has_life(row)]
        named = [row for row in rows if not is_blank(row.cell(self.modes.index))]
        if len(lives) > 1 or (lives and any(map(self._has_life, named))):
            advice = 'Give it a name, or call it "All modes" if the row is a total.'
            self._refuse(lives[-1], key, f"the failure mode is missing. {advice}")
            self.problems.excuse((*key, "life"))
            return {}
        component = self._agreed(cells, key) | read_labels(self._columns, unnamed)
        modes = self._modes(named, key)
        if [*map(is_all_modes, modes)] == [True]:
            # With no other beside it, the total is the component.
            (total,) = modes.values()
            labels = read_labels(self._columns, [*unnamed, total.row])
            return component | self._of_mode.read_keys(total.row, key) | labels
        if modes:
            component["modes"] = {
                mode: each.keys | read_labels(self._columns, [each.row])
                for mode, each in modes.items()
            }
        return component

    def warn_of_totals(self) -> None:
        """Call this after the last component."""
        if self._totals:
            first, *others = sorted(self._totals, key=lambda total: total.row.number)
            more = f", like {len(others)} more," if others else ""
            cause = f"{shown(first.name)}{more} is left out, as the total of the other modes."
            self.problems.note(self.table.place(first.row, self.modes.index).problem(cause))

    def _has_life(self, row: Row) -> bool:
        return any(column.meaning.gives == "life" for column in self._of_mode.filled(row))

    def _agreed(self, cells: list[tuple[ComponentReader, Row]], key: Key) -> dict[str, Any]:
        """Return the keys that the rows give once, or repeat equally."""
        component: dict[str, Any] = {}
        first: dict[Key, tuple[Any, Spot]] = {}
        for reader, row in cells:
            for path, value in _values(reader.read_keys(row, key)):
                if isinstance(value, Mistake):
                    # At once, since the next row's cell takes over as the key's origin.
                    self.problems.error((*key, *path), str(value))
                elif path not in first:
                    first[path] = value, self.table.place(row)
                    holder = component.setdefault(path[0], {}) if path[1:] else component
                    holder[path[-1]] = value
                elif not self._is_same(value, first[path][0]):
                    self._refuse_conflict((*key, *path), value, *first[path])
        return component

    def _modes(self, rows: list[Row], key: Key) -> dict[str, ModeRow]:
        found = list(self._mode_rows(rows, key))
        left_out = set()
        for mode, cause, is_left_out in judge_totals(found):
            if cause:
                self._warn(mode.row, key, cause)
            else:
                self._totals.append(mode)
            if is_left_out:
                left_out.add(mode.row.number)
        modes: dict[str, ModeRow] = {}
        for mode in (each for each in found if each.row.number not in left_out):
            if mode.name in modes:
                other = self.table.place(modes[mode.name].row)
                cause = f"duplicate mode: {shown(mode.name)} is also at {other}."
                self._refuse(mode.row, key, f"{cause} Rename or remove one.")
            else:
                modes[mode.name] = mode
        if len(modes) > 1 and all(name.lower() in _DUTIES for name in modes):
            cause = f"{shown(self.modes.title)} is read as the failure mode, so these rows add up."
            self._warn(rows[0], key, f"{cause} If they are alternatives, rename the components.")
        return modes

    def _mode_rows(self, rows: list[Row], key: Key) -> Iterator[ModeRow]:
        for row in rows:
            try:
                name = self._mode_name(row)
            except Mistake as mistake:
                self._refuse(row, key, str(mistake))
                continue
            if not self._of_mode.filled(row) or (is_all_modes(name) and not self._has_life(row)):
                self._warn(row, key, f"{shown(name)} is left out, as a heading with no life.")
                continue
            self.problems.origins[*key, "modes", name] = self.table.place(row)
            keys = self._of_mode.read_keys(row, (*key, "modes", name))
            yield ModeRow(row, name, keys, rate_of(keys, self.time_unit))

    def _mode_name(self, row: Row) -> str:
        cell = row.cell(self.modes.index)
        if isinstance(cell, Mistake):
            raise cell
        return read_name(spelling(cell))

    def _is_same(self, one: Any, other: Any) -> bool:
        if isinstance(one, dict) and isinstance(other, dict):
            return one.keys() == other.keys() and all(self._is_same(one[k], other[k]) for k in one)
        for dimension in _DIMENSIONS if one != other else ():
            kind = Kind(dimension, low=-float("inf"))
            with contextlib.suppress(Mistake):
                numbers = {read_number(each, kind, self.time_unit) for each in (one, other)}
                return len(numbers) == 1
        return bool(one == other)

    def _refuse_conflict(self, key: Key, value: Any, earlier: Any, spot: Spot) -> None:
        are_numbers = isinstance(value, str) and isinstance(earlier, str)
        what = f"{shown(value)} differs from {shown(earlier)}" if are_numbers else "it is otherwise"
        advice = (
            "It belongs to the component, not to a mode: give it once, or the same in each row."
        )
        self.problems.error(key, f"{what} at {spot}. {advice}")

    def _warn(self, row: Row, key: Key, cause: str) -> None:
        if key not in self.problems.dispensable:
            self.problems.note(self.table.place(row, self.modes.index).problem(cause, key))

    def _refuse(self, row: Row, key: Key, cause: str) -> None:
        self.problems.origins[*key, "modes"] = self.table.place(row, self.modes.index)
        self.problems.error((*key, "modes"), cause)


def _values(keys: dict[str, Any]) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Yield each key with its value. Each attribute stands by itself."""
    for name, value in keys.items():
        if name == "attributes":
            yield from (((name, attribute), amount) for attribute, amount in value.items())
        else:
            yield (name,), value
