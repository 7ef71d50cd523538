"""Roughly what stops a unit, and for how long. It steers importance sampling and its doubts."""

import math
from typing import NamedTuple

from redalloc.evaluate.plant.workload import Workload
from redalloc.model.plant import Equipment, Pm
from redalloc.model.probability import failed_by, tails

# A steady time passes twice its mean less often than this. An exponential one does at 0.135.
_STEADY_TAIL = 0.03
# A failure that is never repaired comes, on average, half way through the mission.
_LONGEST_STOP = 0.5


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


def stopped_for(unit: Equipment) -> float:
    """Return the mean time for which a failure stops a unit that need not queue."""
    if not unit.repair:
        return math.inf
    return unit.repair.mean + (unit.delay.mean if unit.delay else 0.0)


def unit_stops(unit: Equipment, pm: Pm | None, work: Workload, mission: float) -> Stops:
    life = unit.life.simplest()
    failure_length = min(stopped_for(unit) / mission, _LONGEST_STOP)
    failed = min(work.failures * failure_length, 1.0)
    has_hazard = life.family not in ("fixed", "empirical")
    pm_length = min(unit.pm_duration.mean / mission, 1.0) if pm and unit.pm_duration else 0.0
    age_pm = calendar_pm = survival = second_survival = 0.0
    if pm and pm.clock == "age":
        survival = float(failed_by(life, unit.beta_factor, pm.interval)[1])
        second_survival = survival**2 if 2 * pm.interval < mission else 0.0
        if survival:
            age_pm = survival * pm_length * mission / min(pm.interval, life.mean)
    elif pm:
        calendar_pm = work.pms * pm_length
    can_tie = life.family == "empirical" and life.standard()[0] < mission
    return Stops(
        forced=failed if has_hazard else 0.0,
        unforced=0.0 if has_hazard else failed,
        age_pm=min(age_pm, 1.0),
        calendar_pm=min(calendar_pm, 1.0),
        failure_length=failure_length,
        pm_length=pm_length,
        survival=survival,
        second_survival=second_survival,
        same_life=1 / len(set(life.standard())) if can_tie else 0.0,
        is_steady=failure_length == _LONGEST_STOP or _is_steady(unit),
    )


def _is_steady(unit: Equipment) -> bool:
    longer = max(filter(None, (unit.repair, unit.delay)), key=lambda law: law.mean)
    return float(tails(longer, 2 * longer.mean)[1]) < _STEADY_TAIL
