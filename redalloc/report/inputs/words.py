"""One input in words. A number that was typed with a unit keeps that unit."""

import math
from collections.abc import Sequence
from typing import Any

from redalloc.files.study.laws import parameter_kind
from redalloc.files.study.scalars import Dimension
from redalloc.files.study.typed import read_quantity, typed_text
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS, describe_duration, describe_span
from redalloc.report.numbers import format_percent, format_value

# An input is shown in full, but for the noise of converting it.
_DIGITS = 10
_MOST_LISTED = 8
_SHARES = ("reliability", "failure_probability")
_EXPONENTIAL_MEANS = {"life": "MTBF", "repair": "MTTR"}


def number_words(value: float) -> str:
    return format_value(value, digits=_DIGITS)


def share_words(value: float) -> str:
    return format_percent(value, digits=_DIGITS)


def in_currency(study: Study, header: str) -> str:
    """Return the header of a column of money."""
    return f"{header} ({study.basis.currency})" if study.basis.currency else header


def value_words(study: Study, key: Key, value: float, dimension: Dimension) -> str:
    """Write the number at a key. One that was typed bare is in the study's unit."""
    text = typed_text(study, key, value)
    if dimension in ("time", "rate") and (typed := text and read_quantity(text, study.time_unit)):
        return f"{number_words(typed.amount)} {typed.unit}"
    if dimension == "time":
        return f"{number_words(value)} {study.time_unit}{'s' * (value != 1)}"
    if dimension == "rate":
        return f"{number_words(value)} /{study.time_unit}"
    return share_words(value) if dimension == "share" else number_words(value)


def mission_words(study: Study) -> str:
    return value_words(study, ("mission",), study.mission, "time")


def running_cost_words(study: Study, key: Key, cost: float) -> str:
    """Add the yearly amount, so that a yearly cost that was typed with no unit stands out."""
    if not cost:
        return "0"
    words = value_words(study, key, cost, "rate")
    yearly = format_value(cost * HOURS["year"] / HOURS[study.time_unit])
    return words if words.startswith(f"{yearly} ") else f"{words} ({yearly} a year)"


def duration_words(study: Study, key: Key, law: Distribution) -> str:
    """Write the distribution of a time, and its mean where its parameters do not show that."""
    words = law_words(study, key, law, "time")
    mean = describe_duration(law.mean, study.time_unit)
    name = "value" if law.family == "fixed" else "mean"
    if name not in dict(law.parameters):
        return f"{words} (mean {mean})"
    # Nobody can picture a repair of 0.0084 years.
    is_awkward = 0 < law.mean < 1 and not typed_text(study, (*key, name), law.mean)
    return words + f" ({mean})" * is_awkward


def law_words(study: Study, key: Key, law: Distribution, dimension: Dimension) -> str:
    """Write the distribution of something that has this dimension."""

    def parameter(name: str, value: Any) -> str:
        own = "share" if name in _SHARES else parameter_kind(law.family, name, dimension).dimension
        values = value if isinstance(value, tuple) else (value,)
        return ", ".join(value_words(study, (*key, name), each, own) for each in values)

    # A life that is given as a reliability also holds the mission, which is no input of its own.
    given = {name: parameter(name, value) for name, value in law.parameters if name != "mission"}
    if law.family == "exponential" and law.mean == math.inf:
        return "never fails"
    if law.family == "fixed":
        return given["value"] + ", fixed" * (key[-1] in _EXPONENTIAL_MEANS)
    if law.family == "exponential" and key[-1] in _EXPONENTIAL_MEANS:
        ((name, words),) = given.items()
        label = _EXPONENTIAL_MEANS[str(key[-1])] if name == "mean" else name.replace("_", " ")
        return f"{label} {words}"
    family = law.family.title() if law.family == "weibull" else law.family
    listed = (f"{name.replace('_', ' ')} {words}" for name, words in given.items())
    return f"{family}: {', '.join(listed)}"


def time_words(study: Study, key: Key, time: float) -> str:
    """Write a round time, such as an interval, as a decision's words have it."""
    return typed_text(study, key, time) or describe_span(time, study.time_unit)


def option_words(study: Study, key: Key, times: Sequence[float | None]) -> str:
    """Write the times that a decision may choose from. A long, even run is given by its ends."""
    words = [time_words(study, key, time) if time else "none" for time in times]
    steps = [time for time in times if time]
    if len(steps) > _MOST_LISTED and _is_even(steps):
        words[-len(steps) :] = [f"{words[-len(steps)]} to {words[-1]} in {len(steps) - 1:,} steps"]
    *others, last = words
    return f"{', '.join(others)} or {last}" if others else last


def _is_even(times: Sequence[float]) -> bool:
    step = (times[-1] - times[0]) / (len(times) - 1)
    return all(abs(time - times[0] - n * step) < 1e-6 * step for n, time in enumerate(times))
