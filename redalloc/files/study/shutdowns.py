"""Building a study's shutdowns from what the file says, and warning of those that never happen."""

import itertools
import math
from collections.abc import Iterator

from redalloc.files.problems import Problems, listed, shown
from redalloc.files.study.spec import StudySpec
from redalloc.model.errors import Key
from redalloc.model.limits import MAX_SHUTDOWNS
from redalloc.model.study import Shutdown, Study
from redalloc.model.time_units import describe_duration

# Of an open interval's choices, so many are compared with another shutdown's.
_MOST_COMPARED = 20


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


def falls_due(shutdown: Shutdown, mission: float) -> bool:
    """Whether it does within the mission, in some design."""
    return any(_first(shutdown, each) < mission for each in shutdown.intervals if each)


def shutdown_cautions(study: Study) -> Iterator[tuple[Key, str]]:
    planned = {name: each for name, each in study.shutdowns.items() if any(each.intervals)}
    due = [name for name, each in planned.items() if falls_due(each, study.mission)]
    if late := [name for name in planned if name not in due]:
        yield (
            ("shutdowns", late[0], "interval" if planned[late[0]].first is None else "first"),
            f"the mission ends before {listed(late)} first falls due. Check the units.",
        )
    for winner, loser in itertools.combinations(due, 2):
        if _can_displace(planned[winner], planned[loser]):
            yield (
                ("shutdowns", loser),
                f"this can fall due with {shown(winner)} every time, and then never happens: at "
                "one instant the first in the file wins. Put the rarer shutdown first.",
            )
            return


def _first(shutdown: Shutdown, interval: float) -> float:
    return interval if shutdown.first is None else shutdown.first


def _can_displace(winner: Shutdown, loser: Shutdown) -> bool:
    steps, others = ([*filter(None, x.intervals)][:_MOST_COMPARED] for x in (winner, loser))
    return any(
        _is_multiple(other, step)
        and _is_multiple(_first(loser, other) - _first(winner, step), step)
        for step, other in itertools.product(steps, others)
    )


def _is_multiple(time: float, step: float) -> bool:
    return time >= 0 and math.isclose(time / step, round(time / step))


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
