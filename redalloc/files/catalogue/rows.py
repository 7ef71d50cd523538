"""Which of a table's rows are components, and what each is called."""

from collections.abc import Collection
from typing import Any

from redalloc.files.catalogue.cells import CellReader, spelling
from redalloc.files.catalogue.columns import MODE, NAME, Column, squeezed
from redalloc.files.catalogue.components import ComponentReader
from redalloc.files.catalogue.header import Header
from redalloc.files.problems import Mistake, Problems, shown
from redalloc.files.sheets.delimited import misaligned
from redalloc.files.sheets.table import Cell, Row, Table
from redalloc.files.study.components import DURATIONS
from redalloc.files.study.scalars import read_name
from redalloc.model.errors import Problem

_TOTALS = ("total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "soma", "average")


class RowReader:
    """Gathers the components of a catalogue's tables.

    `used` holds those that the study asks for, and `priced` those whose price it sees to itself.
    """

    def __init__(
        self, used: Collection[str], priced: Collection[str], time_unit: str, problems: Problems
    ) -> None:
        self.used = used
        self.priced = priced
        self.time_unit = time_unit
        self.problems = problems
        self.components: dict[str, Any] = {}

    def read(self, header: Header) -> None:
        names = next(column for column in header.columns if column.meaning == NAME)
        cells = CellReader(header, self.time_unit, self.problems)
        columns = [column for column in header.columns if column is not names]
        reader = ComponentReader(cells, columns, self.problems)
        rows = self._named(header, self._aligned(header), names, reader)
        self.components |= dict.fromkeys(rows)
        # The rows in use go first, so that a unit at odds with theirs is the other row's mistake.
        for name in sorted(rows, key=lambda name: name not in self.used):
            if name not in self.used:
                self.problems.dispensable.add(("components", name))
            self.components[name] = reader.read(rows[name], name)
            self.warn_if_free(header, name)
        cells.warn_of_missing_units()

    def warn_if_free(self, header: Header, name: str) -> None:
        has_prices = any(column.meaning.gives == "price" for column in header.columns)
        is_priced = name in self.priced or "price" in self.components[name]
        if name in self.used and has_prices and not is_priced:
            cause = 'the price is empty, so it is free. Write "0" if that is meant.'
            self.problems.warn(("components", name), cause)

    def warn_of_remarks(self, table: Table, remarks: list[Row]) -> None:
        if remarks:
            more = f", like {len(remarks) - 1} more," if remarks[1:] else ""
            cause = f"this row{more} is left out, as a total or a remark with no life."
            self.problems.note(table.place(remarks[0]).problem(cause))

    def may_be_needed(self, misaligned_row: Row) -> bool:
        # A comma in the name itself would have split it too.
        texts = [spelling(cell) for cell in misaligned_row.cells if cell != ""]
        return any(name.startswith(text) for name in self.used for text in texts if text)

    def _aligned(self, header: Header) -> list[Row]:
        """Return the rows whose cells stand under the right titles, and report the others."""
        table = header.section.table
        wrong = set()
        for row, cause in misaligned(table, len(header.headings), header.rows):
            wrong.add(row.number)
            self.report(table.place(row).problem(cause), self.may_be_needed(row))
        rows = [row for row in header.rows if row.number not in wrong]
        warn_of_short_rows(header, rows, self.problems)
        return rows

    def _named(
        self, header: Header, rows: list[Row], names: Column, reader: ComponentReader
    ) -> dict[str, Row]:
        table = header.section.table
        named: dict[str, Row] = {}
        remarks = []
        # A row with no name may go on from the one above, and so matters if that one does.
        is_needed = True
        for row in rows:
            text = spelling(row.cell(names.index))
            has_times = any(column.meaning.gives in DURATIONS for column in reader.filled(row))
            if text not in self.used and (not has_times or is_total(text)):
                remarks.append(row)
                continue
            is_needed = text in self.used if text else is_needed
            try:
                name = self.new_name(row.cell(names.index), header)
            except Mistake as mistake:
                self.report(table.place(row, names.index).problem(str(mistake)), is_needed)
            else:
                named[name] = row
                self.problems.origins["components", name] = table.place(row)
        self.warn_of_remarks(table, remarks)
        return named

    def new_name(self, cell: Cell, header: Header) -> str:
        if isinstance(cell, Mistake):
            raise cell
        example = header.layout.mapping.example("Title", "mode")
        of_modes = f"If the rows are failure modes, say which column names them: {example}"
        if not spelling(cell):
            raise Mistake(f"the name is missing. Give one. {of_modes}.")
        name = read_name(spelling(cell))
        first = self.problems.origins.get(("components", name))
        if first and first.line:
            table = header.section.table
            advice = "Rename one"
            if not table.delimiter:
                advice += ', or name one sheet, as in "parts.xlsx#Pumps"'
            if first.file == table.source and not header.find(MODE):
                advice += f". {of_modes}"
            raise Mistake(f"duplicate name: {shown(name)} is also at {first}. {advice}.")
        return name

    def report(self, problem: Problem, is_needed: bool) -> None:
        if is_needed:
            self.problems.add(problem)
            self.problems.excuse(("catalogue",))
        else:
            self.problems.set_aside["rows", problem.place.file, problem.place.line or 0] = problem


def is_total(text: str) -> bool:
    return squeezed(text) in _TOTALS


def warn_of_short_rows(header: Header, rows: list[Row], problems: Problems) -> None:
    table = header.section.table
    titled = max(heading.column for heading in header.headings if heading.title) + 1
    short = next((row for row in rows if 1 < len(row.cells) < titled), None)
    if table.delimiter and short:
        cause = f"this row has {len(short.cells)} cells, and the header has {titled}."
        problems.note(table.place(short).problem(f"{cause} Its last cells are taken as empty."))
