"""Reading one value: a quantity with its unit and range, a whole number, a flag or a name."""

import functools
import math
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from redalloc.files.problems import Mistake, advise, shown
from redalloc.files.reading_limits import LARGEST_NUMBER, MAX_NAME_LENGTH, SMALLEST_NUMBER
from redalloc.files.units import duration_factor, fold, rate_factor
from redalloc.model.errors import Key

Dimension = Literal["time", "rate", "share", "plain"]

_NUMBER = re.compile(r"([-+]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][-+]?\d{1,4})?)\s*(.*)", re.A)
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_LONGEST = 100
_NUMBERS_KEPT = 20_000
_WORDS_KEPT = 256
_EXAMPLES = {
    "time": 'a time, such as 10, "36 h" or "2.5 days"',
    "rate": 'a rate, such as 0.2, "4e-6 /h" or "500 FIT"',
    "share": 'a share, such as 0.05 or "5%"',
    "plain": "a number with no unit",
}


@dataclass(frozen=True)
class Kind:
    """What a number measures, and its range. `excluded` is an end that it may not take."""

    dimension: Dimension = "plain"
    low: float = 0.0
    high: float = math.inf
    excluded: float | None = None

    def check(self, value: float, found: str) -> None:
        if not self.low <= value <= self.high or value == self.excluded:
            raise Mistake(f"must be {self._range()}; found {found}.{self._hint(value)}")
        if value and not SMALLEST_NUMBER <= abs(value) <= LARGEST_NUMBER:
            sizes = f"{SMALLEST_NUMBER:g} to {LARGEST_NUMBER:g}"
            raise Mistake(f"{found} is outside the sizes that are read, {sizes}. Check its unit.")

    def _range(self) -> str:
        ends = []
        if self.low > -math.inf:
            ends.append(f"{'above' if self.excluded == self.low else 'at least'} {self.low:g}")
        if self.high < math.inf:
            ends.append(f"{'below' if self.excluded == self.high else 'at most'} {self.high:g}")
        return " and ".join(ends) or "finite"

    def _hint(self, value: float) -> str:
        if self.dimension == "share" and 1 < value < 100:
            return f' For a percentage, write "{value:g}%".'
        return " Remove the minus sign." if value < 0 <= self.low else ""


TIME = Kind("time")
POSITIVE_TIME = Kind("time", excluded=0)
RATE = Kind("rate")
AMOUNT = Kind()
POSITIVE = Kind(excluded=0)
SIGNED = Kind(low=-math.inf)
SHARE = Kind("share", high=1)
SHARE_BELOW_ONE = Kind("share", high=1, excluded=1)


def read_number(value: Any, kind: Kind, time_unit: str) -> float:
    """Return the value in the study's time unit, or raise `Mistake`."""
    read = _read_typed_number if isinstance(value, str) else _read_number
    return read(value, kind, time_unit)


def _read_number(value: Any, kind: Kind, time_unit: str) -> float:
    amount, unit = split_number(value, _EXAMPLES[kind.dimension])
    factor = unit_factor(unit, kind.dimension, time_unit)
    if factor is None:
        raise Mistake(f"expected {_EXAMPLES[kind.dimension]}; found {shown(value)}.")
    # Exact arithmetic, so that "36 h" and "1.5 days" are the very same number.
    size = abs(amount) and min(max(abs(amount), Decimal("1e-200")), Decimal("1e200"))
    number = math.copysign(Fraction(size) * factor, amount) + 0.0
    kind.check(number, shown(value))
    return number


# The workbench reads the whole study again after each edit.
_read_typed_number = functools.lru_cache(_NUMBERS_KEPT)(_read_number)


def unit_factor(unit: str, dimension: Dimension, time_unit: str) -> Fraction | None:
    """Return what a number in this unit is multiplied by, or None if the unit does not fit."""
    if not unit:
        return Fraction(1)
    if dimension in ("time", "rate"):
        return (duration_factor if dimension == "time" else rate_factor)(unit, time_unit)
    return Fraction(1, 100) if dimension == "share" and unit == "%" else None


def read_whole(value: Any, low: int, high: int) -> int:
    amount, unit = split_number(value, "a whole number")
    if unit or amount != amount.to_integral_value():
        raise Mistake(f"expected a whole number; found {shown(value)}.")
    if amount < low:
        raise Mistake(f"must be at least {low}; found {shown(value)}.")
    if amount > high:
        raise Mistake(f"{shown(value)} is above the limit of {high:,}.")
    return int(amount)


def read_flag(value: Any) -> bool:
    if isinstance(value, Mistake):
        raise value
    if isinstance(value, bool | str) and str(value).lower() in _FLAGS:
        return _FLAGS[str(value).lower()]
    raise Mistake(f"expected true or false; found {shown(value)}.")


def read_word(value: Any, words: Collection[str]) -> str:
    """Return which of the `words` the value is, in any letter case."""
    if isinstance(value, Mistake):
        raise value
    word = _bare(value) if isinstance(value, str) else ""
    for each in words:
        if _bare(each) == word:
            return each
    raise Mistake(f"{shown(value)} is not one of the choices.{advise(word, words)}")


def read_text(value: Any) -> str:
    if isinstance(value, Mistake):
        raise value
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Mistake(f"expected text; found {shown(value)}. Put it in quotes if it is a name.")
    text = value if isinstance(value, str) else shown(value).strip('"')
    if re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", text):
        raise Mistake(f"{shown(text)} holds a control character. Remove it.")
    return re.sub(r"[\t\n]", " ", text)


def read_name(value: Any) -> str:
    name = read_text(value)
    if not name:
        raise Mistake("the name is missing. Give one.")
    if isinstance(value, str) and name != value:
        raise Mistake(f"{shown(value)} holds a tab or a line break. Use a space.")
    if len(name) > MAX_NAME_LENGTH:
        raise Mistake(f"the name is longer than the limit of {MAX_NAME_LENGTH} characters.")
    return name


def read_each(values: list[Any], read: Callable[[Any], Any]) -> list[Any]:
    """Read every item, and raise the mistakes of them all together."""
    results = []
    causes: dict[Key, str] = {}
    for index, value in enumerate(values):
        try:
            results.append(read(value))
        except Mistake as mistake:
            causes |= mistake.below(index)
    if causes:
        raise Mistake(causes)
    return results


def is_none(value: Any) -> bool:
    return value is None or (isinstance(value, str) and value.lower() == "none")


@functools.lru_cache(_WORDS_KEPT)
def _bare(word: str) -> str:
    return re.sub(r"[-_ ]", "", fold(word))


def split_number(value: Any, expected: str) -> tuple[Decimal, str]:
    """Return the number and the unit that follows it."""
    if isinstance(value, Mistake):  # A catalogue's cell that could not be read.
        raise value
    if value is None or value == "":
        raise Mistake(f"the value is missing. Give {expected}.")
    if isinstance(value, int) and not isinstance(value, bool):
        return Decimal(value), ""
    text = repr(float(value)) if isinstance(value, float | Fraction) else value
    if isinstance(text, str) and len(text) <= _LONGEST:
        text = text.replace("\u2212", "-")
        if re.match(r"[-+]?[\d.]*,\d", text):
            advice = "Use a decimal point, and no thousands separator."
            raise Mistake(f"{shown(value)} has a comma. {advice}")
        if match := _NUMBER.fullmatch(text):
            return Decimal(match[1]), match[2]
    cause = f"expected {expected}; found {shown(value)}."
    if isinstance(value, dict) and "distribution" in value:
        cause += " This number cannot be uncertain: give its mean."
    raise Mistake(cause)
