"""Reading a table that has a row for each failure mode."""

from redalloc.files.catalogue.cells import CellReader, spelling
from redalloc.files.catalogue.columns import MODE, NAME, squeezed
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.mode_components import ModeComponentReader
from redalloc.files.catalogue.mode_groups import rows_by_name
from redalloc.files.catalogue.mode_totals import is_all_modes
from redalloc.files.catalogue.rows import RowReader, warn_of_short_rows
from redalloc.files.problems import Mistake, shown
from redalloc.files.sheets.delimited import misaligned
from redalloc.files.sheets.table import Row


class ModeTableReader:
    """Adds the components of one such table to those of `catalogue`."""

    def __init__(self, header: Header, catalogue: RowReader) -> None:
        self.header = header
        self.table = header.section.table
        self.catalogue = catalogue
        self.used = catalogue.used
        self.problems = catalogue.problems
        self.names = next(column for column in header.columns if column.meaning == NAME)
        self.cells = CellReader(header, catalogue.time_unit, self.problems)
        self.components = ModeComponentReader(self.cells, self.problems)
        self._remarks: list[Row] = []

    def read(self) -> None:
        groups = self._named(self._aligned(rows_by_name(self.header.rows, self.names, self.used)))
        self._warn_of_other_spellings(groups)
        self.catalogue.components |= dict.fromkeys(groups)
        # The rows in use go first, so that a unit at odds with theirs is the other row's mistake.
        for name in sorted(groups, key=lambda name: name not in self.used):
            if name not in self.used:
                self.problems.dispensable.add(("components", name))
            self.catalogue.components[name] = self.components.read(groups[name], name)
            self.catalogue.warn_if_free(self.header, name)
        self.catalogue.warn_of_remarks(self.table, sorted(self._remarks, key=lambda r: r.number))
        self.components.warn_of_totals()
        self.cells.warn_of_missing_units()

    def _aligned(self, groups: dict[str, list[Row]]) -> dict[str, list[Row]]:
        """Report the rows whose cells stand under the wrong titles, and drop their components."""
        found = misaligned(self.table, len(self.header.headings), self.header.rows)
        causes = {row.number: cause for row, cause in found}
        sound = {}
        for name, rows in groups.items():
            wrong = [row for row in rows if row.number in causes]
            for row in wrong:
                is_needed = name in self.used or self.catalogue.may_be_needed(row)
                self.catalogue.report(self.table.place(row).problem(causes[row.number]), is_needed)
            if not wrong:
                sound[name] = rows
        aligned = [row for row in self.header.rows if row.number not in causes]
        warn_of_short_rows(self.header, aligned, self.problems)
        return sound

    def _named(self, groups: dict[str, list[Row]]) -> dict[str, list[Row]]:
        named = {}
        for text, rows in groups.items():
            timed = [row for row in rows if self.components.has_times(row)]
            if text not in self.used and not timed:
                self._remarks += rows
            elif text not in self.used and (not text or is_all_modes(text)):
                self._leave_ownerless(rows, text)
            elif name := self._claim(rows[0], text):
                self._remarks += [row for row in rows[1:] if self._is_remark(row)]
                named[name] = [rows[0], *(row for row in rows[1:] if not self._is_remark(row))]
        return named

    def _leave_ownerless(self, rows: list[Row], text: str) -> None:
        """Leave out the rows of a total. A mode under it, or under no name, is a mistake."""
        for row in rows:
            cell = row.cell(self.names.index)
            if (text and spelling(cell) == text) or not self.components.has_times(row):
                self._remarks.append(row)
                continue
            missing = "the name is missing, and no component is above this row. Give one."
            cause = str(cell) if isinstance(cell, Mistake) else missing
            self.catalogue.report(self.table.place(row, self.names.index).problem(cause), True)

    def _claim(self, row: Row, text: str) -> str | None:
        try:
            name = self.catalogue.new_name(row.cell(self.names.index), self.header)
        except Mistake as mistake:
            spot = self.table.place(row, self.names.index)
            self.catalogue.report(spot.problem(str(mistake)), text in self.used)
            return None
        self.problems.origins["components", name] = self.table.place(row)
        return name

    def _is_remark(self, row: Row) -> bool:
        labels = [column.index for column in self.header.columns if column.meaning in (NAME, MODE)]
        has_label = any(row.cell(index) != "" for index in labels)
        return not has_label and not self.components.has_times(row)

    def _warn_of_other_spellings(self, groups: dict[str, list[Row]]) -> None:
        """A slip in a name, or a remark in its place, would part a component from its modes."""
        spellings = {squeezed(name): name for name in groups if name in self.used}
        above = ""
        for name, (first, *_) in groups.items():
            is_heading = len(first.texts()) == 1
            breaks_in = is_heading and above in self.used and len(groups[above][0].texts()) > 1
            meant = spellings.get(squeezed(name)) or (above if breaks_in else None)
            if meant and name not in self.used:
                cause = (
                    f"{shown(name)} is read as another component, which no block uses. "
                    f"If its modes are those of {shown(meant)}, write that name."
                )
                self.problems.note(self.table.place(first, self.names.index).problem(cause))
            above = name
