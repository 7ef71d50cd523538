"""A system's figures and its units' jobs, as an outcome."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np

from redalloc.evaluate.exact.renewal.blocks import Block
from redalloc.evaluate.exact.renewal.collocation import DELAY, PM, REPAIR
from redalloc.evaluate.exact.renewal.system import SystemFigures
from redalloc.evaluate.exact.renewal.unit import Unit, UnitSolution
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.statistics.outcome import Outcome, columns_of
from redalloc.model.plant import Plant

# Two solutions in a row must agree this closely in every figure, and the finer one is reported.
TOLERANCE = 1e-4


class UnitJobs(NamedTuple):
    """One unit's expected counts over the mission, and its shares of the mission in each job."""

    failures: float
    pms: float
    discounted_repairs: float
    discounted_pms: float
    in_repair: float
    in_pm: float

    @classmethod
    def of(cls, unit: Unit, solution: UnitSolution, mission: int, discount_per_tick: float) -> Self:
        return cls(
            failures=solution.entries(DELAY),
            pms=solution.entries(PM) if unit.interval else 0.0,
            discounted_repairs=solution.entries(REPAIR, discount_per_tick) if unit.repair else 0.0,
            discounted_pms=solution.entries(PM, discount_per_tick) if unit.interval else 0.0,
            in_repair=solution.ticks_in(REPAIR) / mission if unit.repair else 0.0,
            in_pm=solution.ticks_in(PM) / mission if unit.interval else 0.0,
        )


def outcome_of(
    plant: Plant, blocks: Sequence[Block], figures: SystemFigures, jobs: Mapping[Unit, UnitJobs]
) -> Outcome:
    columns = columns_of(plant)
    mean = np.zeros(columns.size)
    # The chance of at least one is unknown, unless the expected number is 0.
    mean[[layout.FAILED, layout.REPEATS]] = np.nan if figures.failures else 0.0
    mean[layout.INTERRUPTED] = np.nan if figures.outages else 0.0
    mean[layout.DOWNTIME] = figures.downtime
    mean[layout.LOST] = figures.lost
    mean[layout.SHORT] = figures.short
    mean[layout.LOST_VALUE] = figures.lost_value
    mean[layout.OUTAGES] = figures.outages
    mean[layout.FAILURES] = figures.failures
    mean[columns.blame :] = figures.causes.sum(axis=1)
    for group in (group for block in blocks for group in block.groups):
        name = group.component
        size = group.size
        own = jobs[group.unit]
        mean[columns.counts[name]] += size * own.failures
        if group.unit.repair:
            mean[columns.repairs[group.source]] += size * own.discounted_repairs
        if not group.repaired_by_others:
            mean[layout.BUSY] += size * own.in_repair
        if group.unit.interval:
            mean[columns.counts[name] + 1] += size * own.pms
            mean[columns.pms[name]] += size * own.discounted_pms
        if not group.pm_by_others:
            mean[layout.BUSY] += size * own.in_pm
    return Outcome("exact", 0, mean, np.zeros(0), np.zeros(0, np.float32))
