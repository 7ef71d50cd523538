"""The system's mean time to its first failure, where nothing is repaired.

It is the integral of the reliability over all time, so the mission has no bearing on it. The design
is followed over ever longer horizons, until what outlasts one no longer counts.
"""

import math
from collections.abc import Callable, Iterator

from redalloc.evaluate.execution.companions import NO_CURVE, affordable
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.methods import MONTE_CARLO
from redalloc.evaluate.statistics import intervals
from redalloc.model import rules
from redalloc.model.errors import StudyError
from redalloc.model.measures import Estimate, exact
from redalloc.model.plant import Plant

_GROWTH = 4.0
# In mean lives of the longest-lived mode. A system that outlasts this may never fail.
_FARTHEST = 1e7
# What outlasts an exact horizon is left out once it is about this share of the mean.
_NEGLIGIBLE = 1e-8
_PILOT_HISTORIES = 50
_FEWEST_HISTORIES = 1_000
# With these an outage can end although nothing is repaired, so uptime is not the time to failure.
_RECOVERING = {rules.PM, rules.SHUTDOWNS, rules.START_TIME, rules.BUFFERS}


def mean_time_to_failure(
    workers: Workers, request: Request, plant_until: Callable[[float], Plant]
) -> Estimate | None:
    """`plant_until` gives the design's plant for another mission.

    Return None if anything is repaired, or if the system outlasts what can be followed.
    """
    if rules.REPAIR in request.plant.rules:
        return None
    try:
        return _exactly(request, plant_until) or _sampled(workers, request, plant_until)
    except (StudyError, _Endless):
        return None


class _Endless(Exception):
    """The system may outlast every horizon."""


def _horizons(plant: Plant) -> Iterator[float]:
    """Start from about the time at which the first unit fails."""
    lives = [(x.life.mean, group.count) for group in plant.equipment() for x in group.modes]
    finite = [(life, count) for life, count in lives if 0 < life < math.inf]
    if finite:
        horizon = _GROWTH / sum(count / life for life, count in finite)
        while horizon < _FARTHEST * max(life for life, _ in finite):
            yield horizon
            horizon *= _GROWTH
    raise _Endless


def _exactly(request: Request, plant_until: Callable[[float], Plant]) -> Estimate | None:
    solver = request.evaluator.solver
    for horizon in _horizons(request.plant):
        plant = plant_until(horizon)
        if plant.rules & _RECOVERING or not solver.applies(plant, request.evaluator.most_states):
            break
        mean = solver.solve(plant).mean
        uptime = horizon * (1 - mean[layout.DOWNTIME])
        if horizon * (1 - mean[layout.FAILED]) <= _NEGLIGIBLE * uptime:
            return exact(uptime)
    return None


def _sampled(workers: Workers, request: Request, plant_until: Callable[[float], Plant]) -> Estimate:
    """Every history must reach its first failure."""
    histories = _PILOT_HISTORIES
    for horizon in _horizons(request.plant):
        plant = plant_until(horizon)
        asked = Request(request.evaluator, plant, MONTE_CARLO, request.seed, 0, histories, NO_CURVE)
        asked = affordable(asked)
        if asked.histories < _PILOT_HISTORIES:
            break
        (outcome,) = workers.outcomes([asked])
        assert outcome.detail
        times = outcome.detail.sample["first_failure"]
        if times.max() >= 1:
            continue
        if not plant.is_random:
            return exact(horizon * times[0])
        if histories == _PILOT_HISTORIES:
            histories = max(request.histories, _FEWEST_HISTORIES)
            continue
        mean = horizon * float(times.mean())
        se = horizon * float(times.std(ddof=1)) / math.sqrt(len(times))
        if times.min() == times.max():
            return intervals.without_spread(mean, len(times))
        return intervals.positive(mean, se, len(times))
    raise _Endless
