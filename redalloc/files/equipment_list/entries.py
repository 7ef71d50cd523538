"""Reading each row of an equipment list: a piece of equipment, an area's heading, or neither."""

import contextlib
import re
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from redalloc.files.catalogue.cells import CellReader, is_blank
from redalloc.files.catalogue.columns import NAME, Meaning, Rank
from redalloc.files.catalogue.components import ComponentReader
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.numerals import read_numeral
from redalloc.files.catalogue.rows import is_total, spelling, warn_of_short_rows
from redalloc.files.equipment_list import columns as kinds
from redalloc.files.equipment_list.duty import Duty, combined, read_duty
from redalloc.files.equipment_list.findings import Assumption, Findings
from redalloc.files.problems import Mistake, Problems, Spot, shown
from redalloc.files.sheets.delimited import misaligned
from redalloc.files.sheets.table import Row
from redalloc.files.study.scalars import read_whole
from redalloc.model.limits import MAX_UNITS

TIME_UNIT = "hour"

_PIECES = re.compile(r"(?:x|nos?|nr|off|ea|each|units?|sets?|pcs?|un|unid|st|stk|stuck)?\.?")
_COUNT_AND_DUTY = re.compile(r"(\d+)(?: ?(?:nos?|nr|off)\b\.?)? ?[(,:] ?(.+)", re.I)
_LOOKS_LIKE_A_TAG = re.compile(r"[\w-]*[A-Za-z]-?\d{2,}[\w /-]{0,8}")
# Duty words that can mean nothing else, wherever in the row they stand.
_TELLING = re.compile(r"(?i)stand[- ]?by|\doo\d|x ?\d+ ?%|n ?\+ ?\d|\breserv[ae]\b")
_TOTAL = re.compile(r"(?i)(sub-? ?|grand )?totals?\b")
_NO_REDUNDANCY = re.compile(r"(?i)no|single|simplex|nil|não|nein|keine?")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")


@dataclass
class Entry:
    """A row that describes equipment."""

    spot: Spot
    # What tells it from every other row of the file.
    row_id: str
    tag: str
    name: str
    description: str
    area: str
    quantity: int | None = None
    duty: Duty | None = None
    # The duty as the row words it.
    duty_text: str = ""
    component: dict[str, Any] = field(default_factory=dict)
    total_price: Decimal | None = None
    assumptions: list[Assumption] = field(default_factory=list)

    @property
    def label(self) -> str:
        return self.tag or self.name or self.description

    @property
    def key(self) -> tuple[str, str]:
        """Where its component's mistakes are kept, until it has a name."""
        return "components", self.row_id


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
            if row.number not in wrong and self._is_heading(row):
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

    def _text(self, row: Row, meaning: Meaning) -> str:
        column = self.header.find(meaning)
        if column is None:
            return ""
        text = _one_line(spelling(row.cell(column.index)))
        return "" if is_blank(text) else text

    def _is_heading(self, row: Row) -> bool:
        """A heading has one text, perhaps after its number, and says nothing of any equipment."""
        said = [self._text(row, each) for each in (kinds.QUANTITY, kinds.DUTY, kinds.NEED)]
        words = [text for text in row.texts().values() if not re.fullmatch(r"[\d.]+", text)]
        is_alone = len(row.texts()) == 1
        if len(words) != 1 or is_total(words[0]) or _LOOKS_LIKE_A_TAG.fullmatch(words[0]):
            return False
        starts_the_row = is_alone and min(row.texts()) == min(self.header.section.header.texts())
        return starts_the_row or not (any(said) or self.components.filled(row))

    def _is_total(self, row: Row) -> bool:
        """With a tag or a life of its own, "Total chlorine analyser" is equipment."""
        has_lives = any(column.meaning.gives == "life" for column in self.components.filled(row))
        tag = self._text(row, kinds.TAG)
        texts = [tag] if tag else row.texts().values()
        return any(is_total(text) or (_TOTAL.match(text) and not has_lives) for text in texts)

    def _enter_area(self, headings: list[Row], row: Row) -> None:
        if self.header.find(kinds.AREA):
            self._leave_remarks(headings)
            self.area = self._text(row, kinds.AREA) or self.area
        elif headings:
            self._leave_remarks(headings[:-1])
            self.area = _one_line(" ".join(headings[-1].texts().values()))
            self.findings.assume(Assumption.HEADINGS, self.area)

    def _leave_remarks(self, rows: list[Row]) -> None:
        for row in rows:
            text = _one_line(" ".join(row.texts().values()))
            self.findings.leave_out(self.table.place(row), text, "it describes no equipment.")

    def _entry(self, row: Row) -> Entry:
        tag = self._text(row, kinds.TAG)
        name = self._text(row, NAME)
        description = self._text(row, kinds.DESCRIPTION)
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
        if self.area and self.header.find(kinds.AREA) and not self._text(row, kinds.AREA):
            entry.assumptions.append(Assumption.AREA_ABOVE)
        return entry

    def _fill(self, entry: Entry, row: Row) -> None:
        for column in self.header.columns:
            cell = row.cell(column.index)
            if column.meaning in kinds.OF_THE_BLOCK and isinstance(cell, Mistake):
                raise Mistake(f"under {shown(column.title)}, {cell}")
        if not entry.label:
            raise Mistake("it has no tag and no description.")
        self._read_quantity(entry, self._text(row, kinds.QUANTITY))
        self._read_duty(entry, row)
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

    def _read_quantity(self, entry: Entry, text: str) -> None:
        """A quantity may hold the duty too: "2 x 100%", "1+1" or "3 (2 duty, 1 standby)"."""
        if not text:
            return
        both = _COUNT_AND_DUTY.fullmatch(text)
        if both and read_duty(both[2]):
            entry.quantity = _count(both[1], "quantity")
            _add_duty(entry, both[2].rstrip(")"))
        elif read_duty(text):
            _add_duty(entry, text)
        else:
            entry.quantity = _count(text, "quantity")
        if entry.quantity == 0:
            raise Mistake("its quantity is 0.")

    def _read_duty(self, entry: Entry, row: Row) -> None:
        text = self._text(row, kinds.DUTY)
        column = self.header.find(kinds.DUTY)
        if column and re.fullmatch(r"(?i).+/.*(stand|reserv).*", column.title):
            # Under "Duty/Standby", "2/1" is two and one, and not two out of one.
            text = re.sub(r"^(\d+) ?/ ?(\d+)$", r"\1 duty/\2 standby", text)
        if text:
            _add_duty(entry, "duty" if _NO_REDUNDANCY.fullmatch(text) else text)
        for meaning, word in ((kinds.NEED, "duty"), (kinds.STANDBY, "standby")):
            if text := self._text(row, meaning):
                _add_duty(entry, f"{_count(text, f'number on {word}')} {word}")
        if entry.duty is None and (phrase := self._duty_elsewhere(entry, row)):
            _add_duty(entry, phrase)
            entry.assumptions.append(Assumption.DUTY_ELSEWHERE)

    def _duty_elsewhere(self, entry: Entry, row: Row) -> str | None:
        remarks = [text for index, text in row.texts().items() if index in self.header.unused]
        for text in (entry.description, entry.name, *remarks):
            for phrase in (text, *re.split(r"[();,]| [-\u2013] ", text)):
                with contextlib.suppress(Mistake):
                    if _TELLING.search(phrase) and read_duty(phrase):
                        return _one_line(phrase)
        return None


def _add_duty(entry: Entry, text: str) -> None:
    duty = read_duty(text)
    if duty is None:
        raise Mistake(
            f"the duty {shown(text)} is not understood. "
            'Write one such as "Duty/Standby", "2 duty + 1 standby", "2oo3", "2 x 100%" or "N+1".'
        )
    entry.duty = combined(entry.duty, duty) if entry.duty else duty
    entry.duty_text = f"{entry.duty_text}, {text}" if entry.duty_text else text


def _count(text: str, what: str) -> int:
    with contextlib.suppress(Mistake):
        numeral = read_numeral(text)
        if _PIECES.fullmatch(numeral.unit):
            return read_whole(numeral.plain(None), 0, MAX_UNITS)
    raise Mistake(f"the {what} must be a whole number up to {MAX_UNITS:,}; found {shown(text)}.")


def _one_line(text: str) -> str:
    """Return the text with nothing in it that a study file or a terminal would not take."""
    plain = _COLOUR_CODE.sub("", text)
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in plain)
    return " ".join("".join(kept).split())
