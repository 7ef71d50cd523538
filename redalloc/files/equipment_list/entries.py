"""Reading each row of an equipment list: a piece of equipment, an area's heading, or neither."""

import re
from decimal import Decimal

from redalloc.files.catalogue.cells import CellReader, is_blank
from redalloc.files.catalogue.columns import NAME, Rank
from redalloc.files.catalogue.components import ComponentReader
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.rows import is_total, warn_of_short_rows
from redalloc.files.equipment_list import columns as kinds
from redalloc.files.equipment_list.counts import read_counts
from redalloc.files.equipment_list.entry import Entry, cell_text, one_line
from redalloc.files.equipment_list.findings import Assumption, Findings
from redalloc.files.problems import Mistake, Problems, shown
from redalloc.files.sheets.delimited import misaligned
from redalloc.files.sheets.table import Row

TIME_UNIT = "hour"

_LOOKS_LIKE_A_TAG = re.compile(r"[\w-]*[A-Za-z]-?\d{2,}[\w /-]{0,8}")
_TOTAL = re.compile(r"(?i)(sub-? ?|grand )?totals?\b")


class EntryReader:
    """`area` is that of the rows before any heading."""

    def __init__(self, header: Header, area: str, findings: Findings, problems: Problems) -> None:
        self.header = header
        self.table = header.section.table
        self.area = area
        self.findings = findings
        self.problems = problems
        self.cells = CellReader(header, TIME_UNIT, problems)
        own = [column for column in header.columns if column.meaning not in kinds.OF_THE_BLOCK]
        self.components = ComponentReader(self.cells, own, problems)

    def read(self) -> list[Entry]:
        rows = self.header.rows
        width = len(self.header.headings)
        wrong = {row.number: cause for row, cause in misaligned(self.table, width, rows)}
        warn_of_short_rows(self.header, rows, self.problems)
        entries = []
        # A heading is only known to be one when equipment follows it.
        headings: list[Row] = []
        for row in rows:
            if row.number not in wrong and self._heading(row):
                headings.append(row)
                continue
            if self._is_total(row):
                self.findings.leave_out(self.table.place(row), "", "it is a total.")
                continue
            self._enter_area(headings, row)
            headings = []
            entry = self._entry(row)
            try:
                if row.number in wrong:
                    raise Mistake(wrong[row.number])
                self._fill(entry, row)
            except Mistake as mistake:
                self.findings.leave_out(entry.spot, entry.label, str(mistake))
            else:
                entries.append(entry)
        self._leave_remarks(headings)
        self.cells.warn_of_missing_units(always=True)
        return entries

    def _heading(self, row: Row) -> str:
        """Return the row's text if it has just one, perhaps after its number, and no data."""
        first = min(self.header.section.header.texts())
        texts = row.texts()
        if len(texts) > 1:
            texts = {
                i: text for i, text in texts.items() if i == first or i not in self.header.unused
            }
        words = [text for text in texts.values() if not kinds.ITEM_NUMBER.fullmatch(text)]
        if len(words) != 1 or is_total(words[0]) or _LOOKS_LIKE_A_TAG.fullmatch(words[0]):
            return ""
        said = [
            cell_text(self.header, row, each) for each in (kinds.QUANTITY, kinds.DUTY, kinds.NEED)
        ]
        has_data = set(texts) != {first} and (any(said) or self.components.filled(row))
        return "" if has_data else one_line(" ".join(texts.values()))

    def _is_total(self, row: Row) -> bool:
        """With a tag or a life of its own, "Total chlorine analyser" is equipment."""
        has_lives = any(column.meaning.gives == "life" for column in self.components.filled(row))
        tag = cell_text(self.header, row, kinds.TAG)
        texts = [tag] if tag else row.texts().values()
        return any(is_total(text) or (_TOTAL.match(text) and not has_lives) for text in texts)

    def _enter_area(self, headings: list[Row], row: Row) -> None:
        if self.header.find(kinds.AREA):
            self._leave_remarks(headings)
            self.area = cell_text(self.header, row, kinds.AREA) or self.area
        elif headings:
            self._leave_remarks(headings[:-1])
            self.area = self._heading(headings[-1])
            self.findings.assume(Assumption.HEADINGS, self.area)

    def _leave_remarks(self, rows: list[Row]) -> None:
        for row in rows:
            text = one_line(" ".join(row.texts().values()))
            self.findings.leave_out(self.table.place(row), text, "it describes no equipment.")

    def _entry(self, row: Row) -> Entry:
        tag = cell_text(self.header, row, kinds.TAG)
        name = cell_text(self.header, row, NAME)
        description = cell_text(self.header, row, kinds.DESCRIPTION)
        if tag.upper() in ("TBA", "TBC", "TBD"):
            tag = ""
        entry = Entry(
            self.table.place(row),
            f"{self.table.name}:{row.number}",
            tag,
            name,
            description,
            self.area,
        )
        if (
            self.area
            and self.header.find(kinds.AREA)
            and not cell_text(self.header, row, kinds.AREA)
        ):
            entry.assumptions.append(Assumption.AREA_ABOVE)
        return entry

    def _fill(self, entry: Entry, row: Row) -> None:
        for column in self.header.columns:
            cell = row.cell(column.index)
            if column.meaning in kinds.OF_THE_BLOCK and isinstance(cell, Mistake):
                raise Mistake(f"under {shown(column.title)}, {cell}")
        if not entry.label:
            raise Mistake("it has no tag and no description.")
        read_counts(self.header, entry, row)
        self.problems.dispensable.add(entry.key)
        entry.component = self.components.read(row, entry.key[1])
        prices = [each for each in self.components.filled(row) if each.meaning.gives == "price"]
        if any(column.rank == Rank.VAGUE for column in prices):
            entry.assumptions.append(Assumption.COST_OF_ONE)
        total = self.header.find(kinds.TOTAL_PRICE)
        if total and not is_blank(row.cell(total.index)):
            value = self.cells.read(row, total)
            if isinstance(value, Mistake):
                raise Mistake(f"under {shown(total.title)}, {value}")
            entry.total_price = Decimal(value)
