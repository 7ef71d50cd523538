"""The units of time that a study may use."""

HOURS = {"hour": 1.0, "day": 24.0, "week": 168.0, "month": 730.0, "year": 8760.0}


def years(time: float, unit: str) -> float:
    return time * HOURS[unit] / HOURS["year"]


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
