"""The times that a user asks a curve for."""

from collections.abc import Iterable

from redalloc.files.problems import Mistake
from redalloc.files.study.scalars import Kind, read_number
from redalloc.model.errors import StudyError
from redalloc.model.limits import MAX_CURVE_TIMES


def read_times(times: Iterable[float | str], mission: float, time_unit: str) -> tuple[float, ...]:
    """Return the distinct times in order. Each may carry a unit, and must lie in the mission."""
    try:
        given = [time.item() if hasattr(time, "item") else time for time in times]
        found = {read_number(time, Kind("time", high=mission), time_unit) for time in given}
    except Mistake as mistake:
        raise StudyError(f"times: {mistake}") from None
    if not 0 < len(found) <= MAX_CURVE_TIMES:
        raise StudyError(f"times: give 1 to {MAX_CURVE_TIMES:,} times; found {len(found):,}.")
    return tuple(sorted(found))
