"""Times, and estimates of them, in the unit that a person would choose."""

from typing import cast

from redalloc.model.measures import EstimateJson
from redalloc.model.time_units import HOURS

# A mission of at least so many years is drawn in years.
_MANY_YEARS = 3


def axis_unit(end: float, unit: str) -> tuple[str, float]:
    """Return the unit of an axis that runs to `end`, and its length in the study's unit."""
    year = HOURS["year"] / HOURS[unit]
    return ("year", year) if end >= _MANY_YEARS * year else (unit, 1.0)


def in_handy_unit(time: EstimateJson, unit: str) -> tuple[EstimateJson, str]:
    """Return the estimate, and its new unit as a suffix. One that is 0 goes by its upper bound."""
    hours = (time["mean"] or time["high"] or 0) * HOURS[unit]
    handy, suffix = (
        ("hour", " h") if hours < 240 else ("day", " days") if hours < 2e4 else ("year", " years")
    )
    return scaled_json(time, HOURS[unit] / HOURS[handy]), suffix


def scaled_json(estimate: EstimateJson, factor: float) -> EstimateJson:
    # In a saved document, an infinite part is None.
    parts = cast(dict[str, float | None], estimate)
    return cast(EstimateJson, {key: value and value * factor for key, value in parts.items()})
