"""Each basic event's mean unavailability and frequency, in a plant that is repaired.

An event alternates between a life and a stop, whatever the other events do. With a failure rate r
and a mean stop d, its unavailability is r d / (1 + r d), and its frequency r / (1 + r d).
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from redalloc.faulttree.causes import Hazard
from redalloc.faulttree.events import Source, has_pm, own_hazard, shock_hazard
from redalloc.faulttree.renewals import Renewals, mean_failed, renewals
from redalloc.faulttree.stops import pm_stop, repair_stop
from redalloc.model.plant import Equipment, FailureMode, Plant, PlantBlock, Shutdown, Spare
from redalloc.model.probability import Floats

# As a share of the mission. A stop of no length still has a frequency, and cut sets with it.
_SHORTEST_STOP = 1e-15
# Below this many failures in an interval, a series keeps the digits that a difference loses.
_FEW_FAILURES = 1e-3
_ROUNDING = 1e-9

_renewals = lru_cache(maxsize=4096)(renewals)


class Means(NamedTuple):
    """Of one event, over the mission."""

    unavailability: float
    # Per time unit.
    frequency: float


def event_means(plant: Plant, sources: Sequence[Source | Shutdown]) -> tuple[Floats, Floats]:
    """Return the unavailability and the frequency of each event."""
    demands = _spare_demands(plant)
    means = [_means(plant, source, demands) for source in sources]
    unavailability, frequency = np.array(means).reshape(-1, 2).T
    return unavailability, frequency


def is_hidden(block: PlantBlock, mode: FailureMode, unit: int) -> bool:
    """In a block with standby, only a unit that waits can fail unseen."""
    return mode.hidden and (block.standby is None or bool(block.backs_up) or unit >= block.running)


def _means(plant: Plant, source: Source | Shutdown, demands: dict[Spare, float]) -> Means:
    if isinstance(source, Shutdown):
        return _of_shutdown(source, plant.mission)
    block, group, mode, unit = source
    if mode is None:
        return _of_pm(plant, block, group, unit or 0)
    hazard = shock_hazard(mode) if unit is None else own_hazard(group, mode)
    rate = mode.shock_rate if unit is None else _rate(plant, block, group, mode)
    if mode.repair is None:
        return _for_good(plant, hazard, rate, _is_renewed(plant, block))
    stop = max(repair_stop(mode, demands, plant.time_unit), _SHORTEST_STOP * plant.mission)
    if is_hidden(block, mode, unit or 0):
        found = _of_hidden(plant, block, rate, stop)
    else:
        found = _alternating(rate, stop)
    # A stop that is long beside the mission is never worse than one that does not end.
    most = _undetected(rate, plant.mission)
    return found._replace(unavailability=min(found.unavailability, most))


def _alternating(rate: float, stop: float) -> Means:
    if math.isinf(rate):
        return Means(1.0, 1 / stop)
    return Means(rate * stop / (1 + rate * stop), rate / (1 + rate * stop))


def _for_good(plant: Plant, hazard: Hazard, rate: float, is_renewed: bool) -> Means:
    """Of a failure that lasts to the end of the mission."""
    mission = plant.mission
    if is_renewed or hazard.is_shock or hazard.life.family == "exponential":
        return Means(_undetected(rate, mission), -math.expm1(-rate * mission) / mission)
    failed = float(hazard.tails(np.array([mission]))[0][0])
    return Means(mean_failed(hazard, mission), failed / mission)


def _undetected(rate: float, interval: float) -> float:
    """Return the share of an interval for which a unit that began it working has failed."""
    x = rate * interval
    return x / 2 - x * x / 6 + x**3 / 24 if x < _FEW_FAILURES else 1 + math.expm1(-x) / x


def _of_hidden(plant: Plant, block: PlantBlock, rate: float, stop: float) -> Means:
    """Tests find their `coverage` of the failures, and PM and shutdowns find them all."""
    finders = [plant.mission, *(each.interval for each in plant.shutdowns)]
    if block.pm and has_pm(block):
        finders.append(block.pm.interval)
    surely = min(finders)
    coverage = block.test.coverage if block.test else 0.0
    by_test = min(block.test.interval, surely) if block.test else surely
    # The time down for each unit of time up, summed over the two kinds of failure.
    odds = rate * stop if by_test < plant.mission else 0.0
    for own_rate, interval in ((coverage * rate, by_test), ((1 - coverage) * rate, surely)):
        share = _unseen_share(own_rate, interval, plant.mission)
        odds += share / (1 - share) if share < 1 else math.inf
    if math.isinf(odds):
        return Means(1.0, 1 / (by_test + stop))
    return Means(odds / (1 + odds), rate / (1 + odds))


def _unseen_share(rate: float, interval: float, mission: float) -> float:
    """The mission's last interval may be a short one."""
    rest = mission % interval
    whole = (mission - rest) * _undetected(rate, interval)
    return (whole + rest * _undetected(rate, rest)) / mission


def _of_shutdown(shutdown: Shutdown, mission: float) -> Means:
    count = _times_due(shutdown.first, shutdown.interval, mission)
    length = min(shutdown.duration.mean, shutdown.interval)
    last = shutdown.first + (count - 1) * shutdown.interval
    down = (count - 1) * length + min(length, mission - last)
    return Means(max(down / mission, _SHORTEST_STOP), count / mission)


def _of_pm(plant: Plant, block: PlantBlock, group: Equipment, unit: int) -> Means:
    pm = block.pm
    assert pm is not None
    stop = max(pm_stop(group, plant.time_unit), _SHORTEST_STOP * plant.mission)
    if pm.clock == "calendar":
        count = _times_due(pm.first_due(unit, block.size), pm.interval, plant.mission)
        return Means(min(count * stop / plant.mission, 1.0), count / plant.mission)
    if group.pm_reset_by_repair and not group.further_modes:
        pms = _lives(plant, block, group, group).pms
    else:
        span = min(_renewing_interval(plant), plant.mission)
        whole, rest = divmod(plant.mission, span)
        pms = whole * _times_due(pm.interval, pm.interval, span)
        pms += _times_due(pm.interval, pm.interval, rest)
    return _alternating(pms / plant.mission, stop)


def _times_due(first: float, interval: float, span: float) -> int:
    """What falls due at the very end of the span is not counted."""
    return max(math.ceil((span - first) / interval - _ROUNDING), 0)


def _rate(plant: Plant, block: PlantBlock, group: Equipment, mode: FailureMode) -> float:
    """Return the mean rate of a mode's own failures, per unit of running time."""
    if mode.life.simplest().family == "exponential":
        return (1 - mode.beta_factor) / mode.life.mean
    return _lives(plant, block, group, mode).failures / plant.mission


def _lives(plant: Plant, block: PlantBlock, group: Equipment, mode: FailureMode) -> Renewals:
    age_limit = math.inf
    every = _renewing_interval(plant)
    if block.pm and has_pm(block) and group.pm_duration:
        if block.pm.clock == "age" and group.pm_reset_by_repair:
            age_limit = block.pm.interval
        elif group.pm_restoration:
            every = min(every, block.pm.interval)
    return _renewals(own_hazard(group, mode), plant.mission, age_limit, every)


def _renewing_interval(plant: Plant) -> float:
    return min((each.interval for each in plant.shutdowns if each.restoration), default=math.inf)


def _is_renewed(plant: Plant, block: PlantBlock) -> bool:
    return has_pm(block) or _renewing_interval(plant) < plant.mission


def _spare_demands(plant: Plant) -> dict[Spare, float]:
    """Return how often each spare is called for. Standby units count as running."""
    demands: dict[Spare, float] = defaultdict(float)
    for block in plant.blocks:
        for group in block.equipment:
            for mode in group.modes:
                if mode.spare:
                    rate = _rate(plant, block, group, mode) + mode.shock_rate
                    demands[mode.spare] += group.count * rate
    return demands
