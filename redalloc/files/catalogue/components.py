"""Turning one row of a table into a component, laid out as a study file would give it."""

from typing import Any

from redalloc.files.catalogue.cells import CellReader, is_blank
from redalloc.files.catalogue.columns import HIDDEN, NOTE, SOURCE, SPARE, TRADE, Column
from redalloc.files.catalogue.durations import Given, choose, completed
from redalloc.files.catalogue.label_columns import read_labels
from redalloc.files.catalogue.mode_columns import read_hidden, says_none
from redalloc.files.catalogue.resource_columns import read_resource
from redalloc.files.problems import Mistake, Problems, shown
from redalloc.files.sheets.table import Row
from redalloc.model.errors import Key


class ComponentReader:
    """`columns` are those that fill a component's keys."""

    def __init__(self, cells: CellReader, columns: list[Column], problems: Problems) -> None:
        self.cells = cells
        filling = (column for column in columns if column.meaning not in (SOURCE, NOTE))
        self.columns = sorted(filling, key=lambda column: len(column.meaning.key))
        self.problems = problems
        self._overruled: set[str] = set()

    def filled(self, row: Row) -> list[Column]:
        return [column for column in self.columns if self._is_filled(row, column)]

    def read(self, row: Row, name: str) -> dict[str, Any]:
        """Return the component, and note which cell each of its keys came from."""
        key = ("components", name)
        self.problems.origins[key] = self.cells.table.place(row)
        return self.read_keys(row, key) | read_labels(self.cells.header.columns, [row])

    def read_keys(self, row: Row, key: Key) -> dict[str, Any]:
        """Return what the row gives for a component or a mode, whose place in a study is `key`."""
        ways: dict[str, list[Given]] = {}
        for columns in self._by_key(row):
            given = completed(self._given(row, key, columns))
            ways.setdefault(columns[0].meaning.gives, []).append(given)
        repair = ways["repair"][0] if "repair" in ways else None
        component = {}
        for each in ways.values():
            kept = each[0] if len(each) == 1 else self._one_of(each, repair, row)
            component[kept.key] = kept.value
            self._note_origins(row, key, kept.columns)
        return component

    def _is_filled(self, row: Row, column: Column) -> bool:
        cell = row.cell(column.index)
        if column.meaning == TRADE and TRADE not in self.cells.header.known_names:
            return says_none(cell)
        return not is_blank(cell) or (column.meaning in (SPARE, TRADE) and says_none(cell))

    def _by_key(self, row: Row) -> list[list[Column]]:
        """Group the filled columns by the key that they fill. A second MTBF stands apart."""
        groups: dict[str, list[Column]] = {}
        repeats = []
        for column in self.filled(row):
            group = groups.setdefault(column.meaning.key[0], [])
            if any(each.meaning == column.meaning for each in group):
                repeats.append([column])
            else:
                group.append(column)
        return [*groups.values(), *repeats]

    def _given(self, row: Row, key: Key, columns: list[Column]) -> Given:
        tree: dict[str, Any] = {}
        for column in columns:
            *steps, last = column.meaning.key
            node = tree
            for step in steps:
                node = node.setdefault(step, {}) if isinstance(node, dict) else node
            if isinstance(node, dict):
                node[last] = self._value(row, column)
            else:
                self._note_origins(row, key, [column])
                cause = f"this row gives both a number and a distribution for {shown(steps[-1])}."
                self.problems.error((*key, *steps, last), f"{cause} Empty one of them.")
        first = columns[0].meaning.key[0]
        return Given(first, tree[first], columns)

    def _value(self, row: Row, column: Column) -> Any:
        if column.meaning == HIDDEN:
            try:
                return read_hidden(row.cell(column.index))
            except Mistake as mistake:
                return mistake
        if column.meaning in (SPARE, TRADE):
            known = self.cells.header.known_names.get(column.meaning, [])
            return read_resource(row.cell(column.index), column.meaning, known)
        return self.cells.read(row, column)

    def _one_of(self, ways: list[Given], repair: Given | None, row: Row) -> Given:
        try:
            kept, overruled = choose(ways, repair, self.cells.time_unit)
        except Mistake as mistake:
            # Under a shorthand's key, a mistake is reported as any cell's is.
            return min(ways, key=lambda way: isinstance(way.value, dict))._replace(value=mistake)
        for other in overruled:
            if other.titles not in self._overruled:
                self._overruled.add(other.titles)
                title = kept.columns[0].title
                example = self.cells.header.layout.mapping.example(title, "unused")
                cause = (
                    f"where a row gives both, as here, {kept.titles} is read and not "
                    f"{other.titles}. For the reverse, write {example}."
                )
                self.problems.note(self.cells.table.place(row).problem(cause))
        return kept

    def _note_origins(self, row: Row, key: Key, columns: list[Column]) -> None:
        for column in columns:
            spot = self.cells.table.place(row, column.index)
            self.problems.origins[*key, *column.meaning.key] = spot
