"""Reading the cells that say how many units a row has, and what they do."""

import contextlib
import re

from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.numerals import read_numeral
from redalloc.files.equipment_list import columns as kinds
from redalloc.files.equipment_list.duty import combined, read_duty
from redalloc.files.equipment_list.entry import Entry, cell_text, one_line
from redalloc.files.equipment_list.findings import Assumption
from redalloc.files.problems import Mistake, shown
from redalloc.files.sheets.table import Row
from redalloc.files.study.scalars import read_whole
from redalloc.model.limits import MAX_UNITS

_PIECES = re.compile(r"(?:x|nos?|nr|off|ea|each|units?|sets?|pcs?|un|unid|st|stk|stuck)?\.?")
_COUNT_AND_DUTY = re.compile(r"(\d+)(?: ?(?:nos?|nr|off)\b\.?)? ?[(,:] ?(.+)", re.I)
# Duty words that can mean nothing else, wherever in the row they stand.
_TELLING = re.compile(r"(?i)stand[- ]?by|\doo\d|x ?\d+ ?%|n ?\+ ?\d|\breserv[ae]\b")
_NO_REDUNDANCY = re.compile(r"(?i)no|single|simplex|nil|não|nein|keine?")


def read_counts(header: Header, entry: Entry, row: Row) -> None:
    """Fill in the entry's quantity and duty, or raise `Mistake`."""
    _read_quantity(entry, cell_text(header, row, kinds.QUANTITY))
    _read_duty(header, entry, row)


def _read_quantity(entry: Entry, text: str) -> None:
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


def _read_duty(header: Header, entry: Entry, row: Row) -> None:
    text = cell_text(header, row, kinds.DUTY)
    column = header.find(kinds.DUTY)
    if column and re.fullmatch(r"(?i).+/.*(stand|reserv).*", column.title):
        # Under "Duty/Standby", "2/1" is two and one, and not two out of one.
        text = re.sub(r"^(\d+) ?/ ?(\d+)$", r"\1 duty/\2 standby", text)
    if text:
        _add_duty(entry, "duty" if _NO_REDUNDANCY.fullmatch(text) else text)
    for meaning, word in ((kinds.NEED, "duty"), (kinds.STANDBY, "standby")):
        if text := cell_text(header, row, meaning):
            _add_duty(entry, f"{_count(text, f'number on {word}')} {word}")
    if entry.duty is None and (phrase := _duty_elsewhere(header, entry, row)):
        _add_duty(entry, phrase)
        entry.assumptions.append(Assumption.DUTY_ELSEWHERE)


def _duty_elsewhere(header: Header, entry: Entry, row: Row) -> str | None:
    remarks = [text for index, text in row.texts().items() if index in header.unused]
    for text in (entry.description, entry.name, *remarks):
        for phrase in (text, *re.split(r"[();,]| [-\u2013] ", text)):
            with contextlib.suppress(Mistake):
                if _TELLING.search(phrase) and read_duty(phrase):
                    return one_line(phrase)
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
