"""Reading the PM intervals that a block may choose from."""

from decimal import Decimal
from typing import Any

from redalloc.files.problems import Mistake, advise
from redalloc.files.reading_limits import MAX_INTERVALS
from redalloc.files.study.scalars import POSITIVE_TIME, is_none, read_each, read_flag, read_number
from redalloc.model.errors import Key

_RANGE = ("min", "max", "step")
_TOO_MANY = f"there are more intervals than the limit of {MAX_INTERVALS:,}. Take a larger step."
# A step such as "1 month" in years is rounded, and must still land on `max`.
_SLACK = Decimal("1e-9")


def read_intervals(value: Any, time_unit: str) -> tuple[float | None, ...]:
    """Return the distinct choices: None first if it is one, then ascending."""
    if isinstance(value, dict):
        choices = _read_range(value, time_unit)
    elif isinstance(value, list):
        choices = _read_list(value, time_unit)
    else:
        choices = [_read_one(value, time_unit)]
    return tuple(sorted(set(choices), key=lambda interval: interval or 0))


def _read_one(value: Any, time_unit: str) -> float | None:
    if is_none(value):
        return None
    try:
        return read_number(value, POSITIVE_TIME, time_unit)
    except Mistake as mistake:
        raise Mistake(f'{mistake} For no PM, write "none".') from None


def _read_list(values: list[Any], time_unit: str) -> list[float | None]:
    if not 0 < len(values) <= MAX_INTERVALS:
        raise Mistake(_TOO_MANY if values else 'the list is empty. For no PM, write "none".')
    return read_each(values, lambda value: _read_one(value, time_unit))


def _read_range(given: dict[str, Any], time_unit: str) -> list[float | None]:
    known = (*_RANGE, "optional")
    causes: dict[Key, str] = {
        (name,): f"unknown key.{advise(name, known)}" for name in given if name not in known
    }
    read: dict[str, Any] = {}
    for name in known:
        try:
            if name == "optional":
                read[name] = read_flag(given.get(name, False))
            else:
                read[name] = read_number(given.get(name), POSITIVE_TIME, time_unit)
        except Mistake as mistake:
            causes |= mistake.below(name)
    if causes:
        raise Mistake(causes)
    return [*([None] if read["optional"] else []), *_steps(*(read[name] for name in _RANGE))]


def _steps(*ends_and_step: float) -> list[float]:
    """Step in decimals, so that the third tenth is 0.3 and not 0.30000000000000004."""
    low, high, step = (Decimal(repr(number)) for number in ends_and_step)
    if low > high:
        raise Mistake('"min" is above "max". Swap them, or check their units.')
    count = int((high - low) / step + _SLACK) + 1
    if count > MAX_INTERVALS:
        raise Mistake(_TOO_MANY)
    values = [low + index * step for index in range(count)]
    if high - values[-1] < step * _SLACK and count > 1:
        values[-1] = high
    return [float(value) for value in values]
