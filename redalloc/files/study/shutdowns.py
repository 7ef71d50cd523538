"""Building a study's shutdowns from what the file says."""

from redalloc.files.problems import Problems
from redalloc.files.study.spec import StudySpec
from redalloc.model.limits import MAX_SHUTDOWNS
from redalloc.model.study import Shutdown
from redalloc.model.time_units import describe_duration


def build_shutdowns(spec: StudySpec, problems: Problems) -> dict[str, Shutdown]:
    shutdowns = {
        name: Shutdown(
            each.interval, each.duration.ordinary, each.first, each.cost, each.restoration
        )
        for name, each in spec.shutdowns.items()
    }
    if len(shutdowns) > MAX_SHUTDOWNS:
        cause = f"there are {len(shutdowns):,} shutdowns, above the limit of {MAX_SHUTDOWNS}."
        problems.error(("shutdowns",), f"{cause} One shutdown repeats at its interval.")
    for name, shutdown in shutdowns.items():
        _check_length(name, shutdown, spec.time_unit, problems)
    return shutdowns


def _check_length(name: str, shutdown: Shutdown, time_unit: str, problems: Problems) -> None:
    shortest = min(filter(None, shutdown.intervals), default=None)
    mean = shutdown.duration.mean
    if shortest is not None and mean >= shortest:
        cause = (
            f"the shutdown takes {describe_duration(mean, time_unit)}, and must be shorter than "
            f"its interval, {describe_duration(shortest, time_unit)}. "
            f"A bare number is in {time_unit}s: check the units."
        )
        problems.error(("shutdowns", name, "duration"), cause)
