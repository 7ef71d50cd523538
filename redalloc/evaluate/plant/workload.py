"""Roughly how much happens in a history, and the refusal of plants in which too much would."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from redalloc.model.distributions import Distribution
from redalloc.model.errors import Key, Origin, StudyError
from redalloc.model.limits import MAX_EXPECTED_EVENTS, SHORTEST_SHARE_OF_MISSION
from redalloc.model.plant import Equipment, FailureMode, Plant, PlantBlock
from redalloc.model.probability import failed_by
from redalloc.model.trains import mode_key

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
    failures = mode_failures(unit, interval, mission, origin)
    load = pms = 0.0
    if interval is not None and unit.pm_duration:
        key = ("components", unit.component, "pm_duration")
        pms = mission / interval
        load = pms * min(_checked_mean(unit.pm_duration, key, mission, origin) / mission, 1.0)
    for mode, count in zip(unit.modes, failures, strict=True):
        if mode.repair:
            load += count * min(mode.repair.mean / mission, 1.0)
    events = 2 * (sum(failures) + pms) + 1
    if events > MAX_EXPECTED_EVENTS:
        raise too_many_events(origin, ("components", unit.component), events)
    return Workload(sum(failures), pms, events, load)


def mode_failures(
    unit: Equipment, interval: float | None, mission: float, origin: Origin
) -> list[float]:
    """Return about how often one unit that always runs fails in each of its modes."""
    renews = unit.pm_duration and unit.pm_restoration == 1
    return [_failures(mode, interval if renews else None, mission, origin) for mode in unit.modes]


def _failures(
    mode: FailureMode, renewed_every: float | None, mission: float, origin: Origin
) -> float:
    key = mode_key(mode.part, mode.name) if mode.part else mode.key_below(())
    life = _checked_mean(mode.life, (*key, "life"), mission, origin)
    failing = _chance_failed(mode, mission)
    failures = min(failing + mode.shock_rate * mission, 1.0)
    if mode.repair:
        repair = _checked_mean(mode.repair, (*key, "repair"), mission, origin)
        cycle = life + repair + (mode.delay.mean if mode.delay else 0)
        if failing > 0.5 or mode.shock_rate:
            failures = max(failures, mission / cycle if cycle else math.inf)
    if renewed_every is None:
        return failures
    early = _chance_failed(mode, renewed_every)
    maintained = mission / renewed_every * early / (1 - early / 2) + mode.shock_rate * mission
    return min(failures, max(maintained, failures / _MOST_GAIN_FROM_PM))


def _chance_failed(mode: FailureMode, time: float) -> float:
    return _failed_by(mode.life, mode.beta_factor, time)


@lru_cache(maxsize=20_000)
def _failed_by(life: Distribution, beta_factor: float, time: float) -> float:
    return float(failed_by(life, beta_factor, time)[0])


def _checked_mean(law: Distribution, key: Key, mission: float, origin: Origin) -> float:
    if 0 < law.mean < SHORTEST_SHARE_OF_MISSION * mission:
        cause = (
            f"a mean of {law.mean:g} is too short to simulate beside a mission of {mission:g}; "
            f"the limit is {SHORTEST_SHARE_OF_MISSION:g} of the mission. Check the time units."
        )
        raise StudyError(origin.problem(key, cause))
    return law.mean


def proof_test_events(block: PlantBlock, mission: float, origin: Origin) -> float:
    if block.test is None:
        return 0.0
    events = mission / block.test.interval * (block.size if block.test.stagger else 1)
    if events > MAX_EXPECTED_EVENTS:
        raise too_many_events(origin, ("blocks", block.name, "test", "interval"), events)
    return events


def shutdown_events(plant: Plant) -> float:
    """Each shutdown handles every unit twice."""
    return sum(plant.mission / each.interval for each in plant.shutdowns) * (2 + plant.size)


def overrun(plant: Plant, events: float) -> StudyError:
    """Return the error for a history that the kernel gave up on."""
    for block in plant.blocks:
        # A failure to start is one of the unit's first mode.
        is_instant = any(group.repair and not group.repair.mean for group in block.equipment)
        if block.standby and block.standby.start_failure == 1 and is_instant:
            cause = (
                "a unit that never starts and is repaired in no time fails again and again, "
                "without end. Lower this, or give a repair time above 0."
            )
            key = ("blocks", block.name, "standby", "start_failure")
            return StudyError(plant.origin.problem(key, cause))
    return too_many_events(plant.origin, ("mission",), events)


def too_many_events(origin: Origin, key: Key, events: float) -> StudyError:
    count = f"about {events:.0e}" if math.isfinite(events) else "endless"
    cause = (
        f"one mission would hold {count} failures, repairs, PMs and tests; the limit is "
        f"{MAX_EXPECTED_EVENTS:,}. Check the time units of the mission, lives and intervals."
    )
    return StudyError(origin.problem(key, cause))
