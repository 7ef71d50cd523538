"""Reading the times that a decision may choose from: intervals, and what a buffer holds."""

from decimal import Decimal
from typing import Any, NamedTuple

from redalloc.files.problems import Mistake, advise
from redalloc.files.reading_limits import MAX_INTERVALS
from redalloc.files.study.scalars import (
    POSITIVE_TIME,
    TIME,
    Kind,
    is_none,
    read_each,
    read_flag,
    read_number,
)
from redalloc.model.errors import Key

_RANGE = ("min", "max", "step")
# A step such as "1 month" in years is rounded, and must still land on `max`.
_SLACK = Decimal("1e-9")


class _Times(NamedTuple):
    kind: Kind
    time_unit: str
    # What they are called, and what "none" does without, such as `intervals` and `PM`.
    plural: str
    subject: str

    @property
    def too_many(self) -> str:
        return (
            f"there are more {self.plural} than the limit of {MAX_INTERVALS:,}. Take a larger step."
        )

    @property
    def way_out(self) -> str:
        return f'For no {self.subject}, write "none".'


def read_intervals(value: Any, time_unit: str, event: str) -> tuple[float | None, ...]:
    """Return the distinct choices: None first if it is one, then ascending."""
    choices = _read_choices(value, _Times(POSITIVE_TIME, time_unit, "intervals", event))
    return tuple(sorted(set(choices), key=lambda interval: interval or 0))


def read_holds(value: Any, time_unit: str) -> tuple[float, ...]:
    """Return the distinct choices, ascending. "none" is 0."""
    choices = _read_choices(value, _Times(TIME, time_unit, "sizes", "buffer"))
    return tuple(sorted({choice or 0.0 for choice in choices}))


def _read_choices(value: Any, times: _Times) -> list[float | None]:
    if isinstance(value, dict):
        return _read_range(value, times)
    if isinstance(value, list):
        return _read_list(value, times)
    return [_read_one(value, times)]


def _read_one(value: Any, times: _Times) -> float | None:
    if is_none(value):
        return None
    try:
        return read_number(value, times.kind, times.time_unit)
    except Mistake as mistake:
        raise Mistake(f"{mistake} {times.way_out}") from None


def _read_list(values: list[Any], times: _Times) -> list[float | None]:
    if not 0 < len(values) <= MAX_INTERVALS:
        raise Mistake(times.too_many if values else f"the list is empty. {times.way_out}")
    return read_each(values, lambda value: _read_one(value, times))


def _read_range(given: dict[str, Any], times: _Times) -> list[float | None]:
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
                kind = POSITIVE_TIME if name == "step" else times.kind
                read[name] = read_number(given.get(name), kind, times.time_unit)
        except Mistake as mistake:
            causes |= mistake.below(name)
    if causes:
        raise Mistake(causes)
    steps = _steps([read[name] for name in _RANGE], times)
    return [None, *steps] if read["optional"] else [*steps]


def _steps(ends_and_step: list[float], times: _Times) -> list[float]:
    """Step in decimals, so that the third tenth is 0.3 and not 0.30000000000000004."""
    low, high, step = (Decimal(repr(number)) for number in ends_and_step)
    if low > high:
        raise Mistake('"min" is above "max". Swap them, or check their units.')
    count = int((high - low) / step + _SLACK) + 1
    if count > MAX_INTERVALS:
        raise Mistake(times.too_many)
    values = [low + index * step for index in range(count)]
    if high - values[-1] < step * _SLACK and count > 1:
        values[-1] = high
    return [float(value) for value in values]
