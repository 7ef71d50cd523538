"""Rows that give a life or a repair time twice, as by an MTBF and a failure rate."""

import math
from decimal import Decimal
from typing import Any, NamedTuple

from redalloc.files.catalogue.columns import Column, Rank
from redalloc.files.problems import Mistake, listed
from redalloc.files.study.laws import read_duration
from redalloc.files.study.scalars import read_number
from redalloc.files.study.spec import COMPONENT_NUMBERS
from redalloc.model.time_units import describe_duration

# Two means agree within their rounding, but always within the first share and never the second.
_ALWAYS_AGREE = 0.005
_NEVER_AGREE = 0.05


class Given(NamedTuple):
    """One of a component's keys with its value, and the columns that it was read from."""

    key: str
    value: Any
    columns: list[Column]

    @property
    def rank(self) -> Rank:
        """A bare `life_distribution` does not make the usual titles beside it any surer."""
        numbers = [each for each in self.columns if each.meaning.content != "text"]
        return min(column.rank for column in numbers or self.columns)

    @property
    def titles(self) -> str:
        return listed(column.title for column in self.columns)


class Choice(NamedTuple):
    kept: Given
    # The less sure columns that said something else.
    overruled: list[Given]


def completed(given: Given) -> Given:
    """Name the family where the parameters leave no doubt of it."""
    if isinstance(given.value, dict) and "distribution" not in given.value:
        if given.key == "life" and {"shape", "scale"} <= set(given.value):
            return given._replace(value={"distribution": "weibull", **given.value})
        if given.key in ("life", "repair") and set(given.value) == {"rate"}:
            return given._replace(value={"distribution": "exponential", **given.value})
    return given


def choose(ways: list[Given], repair: Given | None, time_unit: str) -> Choice:
    """Return which way of giving one duration is read. Raise `Mistake` if equals disagree."""
    ways = [way for way in ways if not _only_says_exponential(way)] or ways
    surest = min(way.rank for way in ways)
    kept = max((way for way in ways if way.rank == surest), key=_detail)
    overruled = []
    for way in ways:
        if way is kept:
            continue
        agrees = _agree(kept, way, repair, time_unit)
        if way.rank == surest and not agrees:
            raise Mistake(_disagreement(kept, way, time_unit))
        if way.rank > surest and (not agrees or isinstance(way.value, dict)):
            overruled.append(way)
    return Choice(kept, overruled)


def _only_says_exponential(given: Given) -> bool:
    value = given.value
    is_bare = isinstance(value, dict) and set(value) == {"distribution"}
    return is_bare and str(value["distribution"]).lower().startswith("exponen")


def _detail(given: Given) -> tuple[bool, bool, float]:
    """A distribution says more than its mean, and an MTTF leaves out the repair."""
    return isinstance(given.value, dict), given.key == "mttf", -_rounding(given)


def _rounding(given: Given) -> float:
    """Return half of the last digit that was written, as a share of the number."""
    if not isinstance(given.value, str):
        return _ALWAYS_AGREE
    number = Decimal(given.value.partition(" ")[0])
    last_digit = Decimal(1).scaleb(int(number.as_tuple().exponent))
    return float(last_digit / 2 / abs(number)) if number else 0.0


def mean_of(given: Given, time_unit: str) -> float | None:
    """Return the mean duration, or None if it depends on more than this row."""
    try:
        if given.key in ("life", "repair"):
            return read_duration(given.value, time_unit).ordinary.mean
        if given.key in ("reliability", "failure_probability") or isinstance(given.value, dict):
            return None
        number = read_number(given.value, COMPONENT_NUMBERS[given.key], time_unit)
    except Mistake:
        return None
    if given.key == "failure_rate":
        return 1 / number if number else math.inf
    return number


def _agree(kept: Given, other: Given, repair: Given | None, time_unit: str) -> bool:
    one, another = mean_of(kept, time_unit), mean_of(other, time_unit)
    if one is None or another is None:
        return False
    tolerance = min(max(_rounding(kept) + _rounding(other), _ALWAYS_AGREE), _NEVER_AGREE)
    # Strictly, the time between failures is the time to failure and the repair.
    if repair and other.key == "mtbf" != kept.key:
        cycle = one + (mean_of(repair, time_unit) or 0)
        if math.isclose(cycle, another, rel_tol=tolerance):
            return True
    return math.isclose(one, another, rel_tol=tolerance)


def _disagreement(kept: Given, other: Given, time_unit: str) -> str:
    def described(given: Given) -> str:
        if isinstance(given.value, Mistake):
            raise given.value
        mean = mean_of(given, time_unit)
        if mean is None:
            return given.titles
        return f"{given.titles} (a mean of {describe_duration(mean, time_unit, 4)})"

    first, second = sorted((kept, other), key=lambda given: given.columns[0].index)
    field = kept.columns[0].meaning.gives
    return (
        f"the {field} is given more than once, by {described(first)} and by {described(second)}, "
        'which do not agree. Correct or empty the duplicate, or mark its column as "unused".'
    )
