"""The density of a distribution in the study, to be drawn beside its field."""

import math
from typing import Any, TypedDict

import numpy as np

from redalloc.files.problems import Mistake
from redalloc.files.study.components import SHORTHANDS
from redalloc.files.study.laws import parameter_kind, read_duration, read_uncertain
from redalloc.files.study.scalars import Kind
from redalloc.files.study.spec import COMPONENT_NUMBERS
from redalloc.model.distributions import Distribution
from redalloc.model.probability import quantile, tails
from redalloc.model.time_units import describe_duration
from redalloc.report.numbers import format_value

_BINS = 80
_LAST_QUANTILE = 0.99
_MARGIN = 1.05
_MARKS = {"5%": 0.05, "median": 0.5, "95%": 0.95}


class Plot(TypedDict):
    title: str
    # Of equal bins from the axis's start to its end, as shares of the highest.
    heights: list[float]
    ends: list[str]
    # Each is a name, its value in words, and its place along the axis from 0 to 1.
    marks: list[tuple[str, str, float]]


def plot_of(key: str, value: Any, family: str | None, time_unit: str) -> Plot | None:
    """Return None if the value is faulty, or has no spread to show.

    `family` is that of the distribution which has `key` as a parameter, if one does.
    """
    try:
        if family:
            return _doubt(value, parameter_kind(family, key, "time"), time_unit)
        if key in COMPONENT_NUMBERS and isinstance(value, dict):
            return _doubt(value, COMPONENT_NUMBERS[key], time_unit)
        if key in COMPONENT_NUMBERS:
            parameter = SHORTHANDS.get(key, ("", ""))[1]
            if parameter not in ("mean", "rate"):
                return None
            value = {"distribution": "exponential", parameter: value}
        law = read_duration(value, time_unit, is_life=True).ordinary
    except Mistake:
        return None
    return _plot(law, Kind("time"), time_unit, law.family.capitalize())


def _doubt(value: Any, kind: Kind, time_unit: str) -> Plot | None:
    law = read_uncertain(value, kind, time_unit).law
    # The laws are those of times, which know nothing below 0. Only `log_mean` goes there.
    if law is None or kind.low < 0:
        return None
    return _plot(law, kind, time_unit, "Uncertainty", is_time=False)


def _plot(
    law: Distribution, kind: Kind, time_unit: str, title: str, is_time: bool = True
) -> Plot | None:
    def words(number: float) -> str:
        if kind.dimension == "time":
            return describe_duration(number, time_unit) if number else "0"
        return format_value(number, digits=3) + f" /{time_unit}" * (kind.dimension == "rate")

    if not math.isfinite(law.mean) or law.simplest().family == "fixed":
        return None
    # An uncertain number is drawn only within its key's range.
    lowest = float(tails(law, 0.0)[0]) if law.family in ("uniform", "triangular") else 0.0
    highest = float(tails(law, kind.high)[0]) if math.isfinite(kind.high) else 1.0

    def at(share: float) -> float:
        return float(quantile(law, lowest + share * (highest - lowest)))

    last = 1.0 if law.family in ("uniform", "triangular", "empirical") else _LAST_QUANTILE
    end = min(_MARGIN * at(last), kind.high)
    start = 0.0 if is_time else max(0.0, at(1 - last) / _MARGIN)
    if not (math.isfinite(end) and end > start):
        return None
    below = tails(law, np.linspace(start, end, _BINS + 1))[0]
    shares = np.diff(below)
    if not shares.max() > 0:
        return None
    numbers = {name: at(share) for name, share in _MARKS.items()}
    numbers["mean"] = law.mean if is_time else law.untruncated_mean
    return {
        "title": title,
        "heights": (shares / shares.max()).round(3).tolist(),
        "ends": [words(start), words(end)],
        "marks": [(name, words(x), (x - start) / (end - start)) for name, x in numbers.items()],
    }
