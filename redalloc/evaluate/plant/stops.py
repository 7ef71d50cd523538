"""Roughly what stops a unit, and for how long. It steers importance sampling and its doubts."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from redalloc.evaluate.plant.workload import mode_failures
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Origin
from redalloc.model.plant import Equipment, FailureMode, PlantBlock, Trade
from redalloc.model.probability import failed_by, tails

# A steady time passes twice its mean less often than this. An exponential one does at 0.135.
_STEADY_TAIL = 0.03
# A failure that is never repaired comes, on average, half way through the mission.
_LONGEST_STOP = 0.5
# A backup is taken to run for this share of the time.
_CALLED_SHARE = 0.05


class Stops(NamedTuple):
    """Times are shares of the mission."""

    # The time for which it is stopped by failures that have a hazard to force.
    forced: float
    # By other failures.
    unforced: float
    age_pm: float
    calendar_pm: float
    # How long one failure and one PM stop it.
    failure_length: float
    pm_length: float
    # The chances that it lasts until its first and its second PM by age, without a failure.
    survival: float
    second_survival: float
    # The chance that an empirical life ends within the mission at any one of its values.
    same_life: float
    # Whether the time for which a failure stops it hardly varies.
    is_steady: bool


class ModeStops(NamedTuple):
    """One unit's failures in one mode."""

    # In a mission.
    failures: float
    # The mean time for which one stops a unit that need not queue.
    length: float


def mode_stops(
    block: PlantBlock, unit: Equipment, mission: float, origin: Origin
) -> list[ModeStops]:
    counts = mode_failures(unit, block.pm.interval if block.pm else None, mission, origin)
    found = []
    for mode, count in zip(unit.modes, counts, strict=True):
        length = math.inf
        if mode.repair:
            length = _job_length(mode.repair, mode.trade) + (mode.delay.mean if mode.delay else 0.0)
        if mode.hidden:
            length += _unseen_for(block, mission)
        elif block.standby and block.standby.backs_up:
            count *= max(block.standby.dormancy, _CALLED_SHARE)
        found.append(ModeStops(count, length))
    return found


def mean_length(modes: Sequence[ModeStops]) -> float:
    """Return the mean time for which a failure in any of these modes stops a unit."""
    failing = [mode for mode in modes if mode.failures] or [modes[0]._replace(failures=1.0)]
    total = sum(mode.failures for mode in failing)
    return sum(mode.failures / total * mode.length for mode in failing)


def unit_stops(block: PlantBlock, unit: Equipment, mission: float, origin: Origin) -> Stops:
    pm = block.pm
    modes = [
        each._replace(length=min(each.length / mission, _LONGEST_STOP))
        for each in mode_stops(block, unit, mission, origin)
    ]
    lives = [mode.life.simplest() for mode in unit.modes]
    shares = [mode.failures * mode.length for mode in modes]
    forced = [life.family not in ("fixed", "empirical") for life in lives]
    failure_length = mean_length(modes)
    pm_length = min(unit.pm_duration.mean / mission, 1.0) if pm and unit.pm_duration else 0.0
    age_pm = calendar_pm = survival = second_survival = 0.0
    if pm and pm.clock == "age":
        survival = _survival(unit, pm.interval)
        second_survival = survival**2 if 2 * pm.interval < mission else 0.0
        if not unit.pm_reset_by_repair:
            age_pm = pm_length * mission / pm.interval
        elif survival:
            age_pm = survival * pm_length * mission / min(pm.interval, *(x.mean for x in lives))
    elif pm:
        calendar_pm = mission / pm.interval * pm_length
    tying = [x for x in lives if x.family == "empirical" and x.standard()[0] < mission]
    longest = unit.modes[shares.index(max(shares))]
    return Stops(
        forced=min(sum(itertools.compress(shares, forced)), 1.0),
        unforced=min(sum(x for x, can in zip(shares, forced, strict=True) if not can), 1.0),
        age_pm=min(age_pm, 1.0),
        calendar_pm=min(calendar_pm, 1.0),
        failure_length=failure_length,
        pm_length=pm_length,
        survival=survival,
        second_survival=second_survival,
        same_life=max((1 / len(set(life.standard())) for life in tying), default=0.0),
        is_steady=failure_length == _LONGEST_STOP or _is_steady(longest),
    )


def _job_length(repair: Distribution, trade: Trade | None) -> float:
    if trade is None:
        return repair.mean
    work = repair.mean + (trade.call_out.mean if trade.call_out else 0.0)
    return work / trade.hours.share if trade.hours else work


def _unseen_for(block: PlantBlock, mission: float) -> float:
    """Return about how long a hidden failure waits for a test, or else for PM."""
    untested = min(block.pm.interval, mission) if block.pm else mission
    if block.test is None:
        return untested / 2
    coverage = block.test.coverage
    return (coverage * min(block.test.interval, untested) + (1 - coverage) * untested) / 2


def _survival(unit: Equipment, time: float) -> float:
    survivals = (failed_by(mode.life.simplest(), mode.beta_factor, time)[1] for mode in unit.modes)
    return math.prod(map(float, survivals))


def _is_steady(mode: FailureMode) -> bool:
    if mode.hidden or not mode.repair:
        return True
    longer = max(filter(None, (mode.repair, mode.delay)), key=lambda law: law.mean)
    return float(tails(longer, 2 * longer.mean)[1]) < _STEADY_TAIL
