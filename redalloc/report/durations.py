"""Estimates of times, in the unit that a person would choose."""

from typing import cast

from redalloc.model.measures import EstimateJson
from redalloc.model.time_units import HOURS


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
