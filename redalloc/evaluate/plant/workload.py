"""Roughly how much happens in a history, and the refusal of plants in which too much would."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from redalloc.model.distributions import Distribution
from redalloc.model.errors import Key, Origin, StudyError
from redalloc.model.limits import MAX_EXPECTED_EVENTS, SHORTEST_SHARE_OF_MISSION
from redalloc.model.plant import Equipment
from redalloc.model.probability import failed_by

# PM is taken to divide a unit's failures by no more than this.
_MOST_GAIN_FROM_PM = 20


class Workload(NamedTuple):
    """What some units do in one mission. `load` is how many crews they keep busy."""

    failures: float
    pms: float
    events: float
    load: float


def total_workload(parts: Iterable[Workload]) -> Workload:
    return Workload(*map(sum, zip(*parts, strict=True)))


def unit_workload(
    unit: Equipment, interval: float | None, mission: float, origin: Origin
) -> Workload:
    """Estimate from mean times. It sizes chunks and steers sampling, and enters no result."""

    def checked_mean(key: str, law: Distribution) -> float:
        if 0 < law.mean < SHORTEST_SHARE_OF_MISSION * mission:
            cause = (
                f"a mean of {law.mean:g} is too short to simulate beside a mission of {mission:g}; "
                f"the limit is {SHORTEST_SHARE_OF_MISSION:g} of the mission. Check the time units."
            )
            raise StudyError(origin.problem(("components", unit.component, key), cause))
        return law.mean

    life = checked_mean("life", unit.life)
    failing = float(failed_by(unit.life, unit.beta_factor, mission)[0])
    failures = min(failing + unit.shock_rate * mission, 1.0)
    load = pms = 0.0
    if unit.repair:
        cycle = life + checked_mean("repair", unit.repair) + (unit.delay.mean if unit.delay else 0)
        if failing > 0.5 or unit.shock_rate:
            failures = max(failures, mission / cycle if cycle else math.inf)
    if interval is not None and unit.pm_duration:
        pms = mission / interval
        load = pms * min(checked_mean("pm_duration", unit.pm_duration) / mission, 1.0)
        if unit.pm_restoration == 1:
            early = float(failed_by(unit.life, unit.beta_factor, interval)[0])
            maintained = pms * early / (1 - early / 2) + unit.shock_rate * mission
            failures = min(failures, max(maintained, failures / _MOST_GAIN_FROM_PM))
    if unit.repair:
        load += failures * min(unit.repair.mean / mission, 1.0)
    events = 2 * (failures + pms) + 1
    if events > MAX_EXPECTED_EVENTS:
        raise too_many_events(origin, ("components", unit.component), events)
    return Workload(failures, pms, events, load)


def too_many_events(origin: Origin, key: Key, events: float) -> StudyError:
    count = f"about {events:.0e}" if math.isfinite(events) else "endless"
    cause = (
        f"one mission would hold {count} failures, repairs and PMs; the limit is "
        f"{MAX_EXPECTED_EVENTS:,}. Check the time units of the mission, lives and PM intervals."
    )
    return StudyError(origin.problem(key, cause))
