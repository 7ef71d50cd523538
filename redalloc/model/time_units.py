"""The units of time that a study may use."""

import math

HOURS = {"hour": 1.0, "day": 24.0, "week": 168.0, "month": 730.0, "year": 8760.0}


def years(time: float, unit: str) -> float:
    return time * HOURS[unit] / HOURS["year"]


def discount_force(yearly_rate: float, unit: str) -> float:
    """Return d such that a cost at time t counts exp(-d t)."""
    return math.log1p(yearly_rate) * years(1.0, unit)


def describe_duration(time: float, unit: str, digits: int = 3) -> str:
    """Write a duration in the unit that a person would choose: `36 h`, `12.5 days`, `2 years`."""
    hours = time * HOURS[unit]
    if hours == float("inf"):
        return "infinite"
    if 0 < hours < 1:
        return f"{hours * 60:.{digits}g} min"
    if hours < 100:
        return f"{hours:.{digits}g} h"
    value, name = (hours / 24, "day") if hours < HOURS["year"] else (hours / HOURS["year"], "year")
    text = f"{float(f'{value:.{digits}g}'):g}"
    return f"{text} {name}" if text == "1" else f"{text} {name}s"


def describe_span(interval: float, unit: str) -> str:
    """Write an interval in the longest unit that makes it whole: 4 years, not 35,040 hours."""
    hours = interval * HOURS[unit]
    for other in reversed(HOURS):
        count = hours / HOURS[other]
        if hours and math.isclose(count, round(count)):
            return describe_interval(count, other)
    if hours < 1:
        return describe_duration(interval, unit, digits=6)
    return describe_interval(interval, unit)


def describe_interval(interval: float, unit: str) -> str:
    """Write an interval in a unit that makes it round: 2 months, not 0.166667 years."""
    monthly = [("month", 0)] if unit == "year" else []
    for other, decimals in [(unit, 0), *monthly, (unit, 2), *((u, 0) for u in reversed(HOURS))]:
        count = interval * HOURS[unit] / HOURS[other]
        if math.isclose(count, round(count, decimals)):
            return f"{count:,.12g} {other}{'s' * (round(count, decimals) != 1)}"
    return f"{interval:,.6g} {unit}s"
