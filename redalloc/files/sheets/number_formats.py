"""What a cell's number format adds to its value: `5%`, `36 h`, or the part number `011001`."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from redalloc.files.problems import shown
from redalloc.files.sheets.table import Stored
from redalloc.files.study.tree import clean

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]?|general|e[-+]|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?\d*\.?\d+(?:e[-+]?\d+)?)\]", re.I)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_PLACEHOLDERS = ("0", "#", "?", "@", "general")
# The words that go with a number shown in thousands, and in millions.
_MULTIPLES = {
    1: re.compile(r"(?i:thousand|tsd\.?|mil\b)|[kK](?![gm]\b)|T(?=€|EUR)"),
    2: re.compile(r"(?i:million|mio\.?|mi\b|mn\b)|MM?|m(?=$|[€$£])"),
}
_DISPLAYED_NUMBER = re.compile(r"\d(?:[\d.,'\u2019/ ]*\d)?(?:[Ee][-+]?\d+)?")
_FILLING = "()- \u2212\u2013\u2014"


class _Section(NamedTuple):
    """One of a format's parts between semicolons."""

    # The text that is shown before the digits and after them.
    before: str
    after: str
    # The marks that lay out the digits, such as "#,##0.00". Without any, no number is shown.
    pattern: str
    is_percentage: bool
    # A comparison and a number, as in "[>=1]".
    condition: tuple[str, float] | None


def formatted_number(value: float, code: str) -> Stored:
    """Return a number under an Excel format."""
    sections = [each for each in _sections(code) if "@" not in each.pattern] or _sections("0")
    section = _section_for(value, sections)
    if not section.pattern:
        # A dash or a word stands in for this number, which has the unit of the others.
        usual = next((each for each in sections if each.pattern), _sections("0")[0])
        return _doubted(_number(value, usual), section.before)
    return _number(value, section)


def formatted_text(text: str, code: str) -> str:
    """Return a text under an Excel format, such as `@" h"`."""
    for section in _sections(code):
        if "@" in section.pattern and (section.before + section.after).strip():
            return section.before + text + section.after
    return text


def displayed_number(value: float, display: str) -> Stored:
    """Return a number, given the text that a sheet shows for it."""
    display = clean(display)
    match = _DISPLAYED_NUMBER.search(display)
    if not match:
        words = display.strip(_FILLING + "#")
        if re.fullmatch(r"\w{0,2}[$€£¥]", words):
            return Stored(_digits(value), words)
        return _doubted(Stored(_digits(value)), words)
    before = display[: match.start()].rstrip(".,")
    after = display[match.end() :].lstrip(".,")
    pattern = "0" * len(match[0]) if re.fullmatch(r"0\d+", match[0]) else "#"
    pattern += "," * _thousands_hidden(value, match[0])
    return _number(value, _Section(before, after, pattern, False, None))


def _thousands_hidden(value: float, digits: str) -> int:
    """Return how many groups of three digits the displayed number lacks."""
    if not re.fullmatch(r"[^Ee/]*", digits) or abs(value) < 1000:
        return 0
    whole = re.sub(r"[.,](?:\d{1,2}|\d{4,})$", "", digits)
    return max(0, len(f"{abs(value):.0f}") - len(re.sub(r"\D", "", whole)) + 1) // 3


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [_section(tokens) for tokens in parts] if code else _sections("general")


def _section(tokens: list[str]) -> _Section:
    before = after = pattern = ""
    condition = None
    for token in tokens:
        if match := _CONDITION.fullmatch(token):
            condition = (match[1], float(match[2]))
        elif token.lower() in _PLACEHOLDERS:
            pattern += token
            # What stands between digits, as in a fraction or "000-000", is no unit.
            after = after if re.search(r"[^\W\d]", after) else ""
        elif token in ".,/" or token.lower() in ("e+", "e-"):
            pattern += token
        elif pattern:
            after += _literal(token)
        else:
            before += _literal(token)
    # The accounting format pads its dash for 0 with "??".
    if not pattern.strip("?") and before.strip().endswith("-"):
        pattern = ""
    return _Section(before, after, pattern, "%" in tokens, condition)


def _literal(token: str) -> str:
    """Return the text that a token shows. Colours and padding show none."""
    if token.startswith("[$"):
        return token[2:].rstrip("]").partition("-")[0]
    if token[0] in "[_*":
        return ""
    return token[1:] if token[0] == "\\" else token.strip('"')


def _section_for(value: float, sections: list[_Section]) -> _Section:
    """Without conditions, the sections are for positive numbers, negative ones and 0."""
    usual = [(">", 0.0), ("<", 0.0)] if len(sections) > 2 else [(">=", 0.0), None]
    for section, default in zip(sections, usual, strict=False):
        condition = section.condition or default
        if condition is None or _COMPARISONS[condition[0]](value, condition[1]):
            return section
    if len(sections) > 2:
        return sections[2]
    return sections[0] if sections[0].condition is None else _sections("0")[0]


def _digits(value: float) -> str:
    return repr(value).removesuffix(".0")


def _number(value: float, section: _Section) -> Stored:
    if section.is_percentage:
        words = section.before + section.after
        return Stored(f"{value * 100:.15g}", clean(words).strip(_FILLING))
    digits = _digits(value)
    if re.fullmatch("0+", section.pattern) and digits.isdigit():
        digits = digits.zfill(len(section.pattern))
    unit = clean(section.before + section.after).strip(_FILLING)
    text = clean(section.before + digits + section.after) if section.before.strip() else ""
    # Each comma after the digits divides the number that is shown by 1000.
    thousands = len(section.pattern) - len(section.pattern.rstrip(","))
    if not thousands:
        return Stored(digits, unit, text)
    if thousands in _MULTIPLES and _MULTIPLES[thousands].search(unit):
        return Stored(digits, _MULTIPLES[thousands].sub("", unit, count=1).strip())
    return _doubted(Stored(digits, unit), f"{value / 1000**thousands:g} {unit}")


def _doubted(number: Stored, display: str) -> Stored:
    display = clean(display).strip(_FILLING)
    if not display.strip(_FILLING + "$€£¥") or display == number.unit:
        return number
    doubt = f"the sheet shows {shown(display)}, but the cell holds {number.digits}, which is read."
    return number._replace(doubt=doubt)
