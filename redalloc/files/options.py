"""Options of a command or a function, read as the study file's values are."""

from collections.abc import Callable, Iterable
from typing import Any

from redalloc.files.problems import Mistake
from redalloc.files.study.scalars import Kind, read_number
from redalloc.model.errors import StudyError
from redalloc.model.limits import MAX_CURVE_TIMES


def option(name: str, read: Callable[..., Any], value: Any, *limits: Any) -> Any:
    """Read an option with one of the study file's readers, or raise `StudyError`."""
    try:
        return read(value.item() if hasattr(value, "item") else value, *limits)
    except Mistake as mistake:
        raise StudyError(f"{name}: {mistake}") from None


def read_times(times: Iterable[float | str], mission: float, time_unit: str) -> tuple[float, ...]:
    """Return the distinct times in order. Each may carry a unit, and must lie in the mission."""
    in_mission = Kind("time", high=mission)
    found = {option("times", read_number, time, in_mission, time_unit) for time in times}
    if not 0 < len(found) <= MAX_CURVE_TIMES:
        raise StudyError(f"times: give 1 to {MAX_CURVE_TIMES:,} times; found {len(found):,}.")
    return tuple(sorted(found))
