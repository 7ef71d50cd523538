"""What an evaluation finds: physics, not money. Prices apply afterwards, in `figures`."""

import itertools
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from redalloc.evaluate.kernel.layout import (
    CREW_WAITS,
    DOWNTIME,
    FAILED,
    HEAD,
    RESOURCE_COLUMNS,
    SPARE_WAITS,
    TIME_WORKED,
)
from redalloc.model.costs import Tally
from redalloc.model.plant import Plant
from redalloc.model.probability import Floats

# The rows of `Detail.curves`.
DOWN, MEAN_DOWN, UNRELIABLE = range(3)


class Columns(NamedTuple):
    """Where a design's figures stand in an outcome, after the `HEAD` that all designs share.

    The first four are discounted counts, each under the name that its `Tally` has. Each trade
    and spare has `RESOURCE_COLUMNS`. At `counts` stand a component's failures and then its PMs.
    From `blame` on stands each block's part of the unavailability.
    """

    repairs: dict[str, int]
    pms: dict[str, int]
    tests: dict[str, int]
    shutdowns: dict[str, int]
    trades: dict[str, int]
    spares: dict[str, int]
    counts: dict[str, int]
    blame: int
    size: int

    @property
    def tallies(self) -> list[Tally]:
        """What each column counts, from `HEAD` to the last that counts jobs."""
        return [
            *(Tally("repairs", name) for name in self.repairs),
            *(Tally("pms", name) for name in self.pms),
            *(Tally("tests", name) for name in self.tests),
            *(Tally("shutdowns", name) for name in self.shutdowns),
        ]

    @property
    def resource_times(self) -> list[int]:
        """The columns of trades and spares that hold times."""
        of_trades = [first + x for first in self.trades.values() for x in (TIME_WORKED, CREW_WAITS)]
        return of_trades + [first + SPARE_WAITS for first in self.spares.values()]

    @property
    def paired(self) -> int:
        """How many columns, from DOWNTIME on, keep their correlations."""
        return min(self.counts.values()) - DOWNTIME


@lru_cache(maxsize=256)
def columns_of(plant: Plant) -> Columns:
    used = dict.fromkeys(group.component for group in plant.equipment())
    repaired = dict.fromkeys(
        group.source(mode) for group in plant.equipment() for mode in group.modes if mode.repair
    )
    maintained = {g.component for block in plant.blocks if block.pm for g in block.equipment}
    if any(shutdown.restoration for shutdown in plant.shutdowns):
        maintained = set(used)
    column = itertools.count(HEAD)
    repairs = {name: next(column) for name in repaired}
    pms = {name: next(column) for name in used if name in maintained}
    tests = {block.name: next(column) for block in plant.blocks if block.test}
    shutdowns = {shutdown.name: next(column) for shutdown in plant.shutdowns}
    column = itertools.count(next(column), RESOURCE_COLUMNS)
    trades = {trade.name: next(column) for trade in plant.trades}
    spares = {spare.name: next(column) for spare in plant.spares}
    start = next(column)
    counts = {name: start + 2 * place for place, name in enumerate(used)}
    blame = start + 2 * len(used)
    size = blame + len(plant.blocks)
    return Columns(repairs, pms, tests, shutdowns, trades, spares, counts, blame, size)


class Batches(NamedTuple):
    """Sums over histories, first by batch. Times are shares of the mission."""

    histories: Floats
    # By account and cause. See `plant/loss_layout.py`.
    losses: Floats
    # By period. See `plant/dates.py`.
    down: Floats
    lost: Floats


@dataclass(frozen=True)
class Detail:
    """What `simulate` reports beyond a search's needs.

    `curves` holds the means of unavailability, mean unavailability and unreliability at each
    time, and `curve_spread` their sums of squared deviations. `causes` is by block and cause, as
    shares of the mission. `sample` holds single missions, as records of `layout.Mission`.
    """

    curves: Floats
    curve_spread: Floats
    causes: Floats
    sample: NDArray[Any]
    # The expected system failures up to each time, where the unreliability needs a sample.
    failures: Floats | None = None
    # Only sampling gives these.
    batches: Batches | None = None
    # Only an exact method gives this: the downtime to each year's end, in missions.
    downtime_by_years: Floats | None = None


@dataclass(frozen=True)
class Outcome:
    """The mean of each column over the histories, with times as shares of the mission.

    `spread` is the sum of squared deviations, and `correlation` the strict lower triangle among
    the paired columns. `largest` is the most downtime in one history. An exact outcome has no
    histories, and NaN where its method gives no figure.
    """

    method: str
    histories: int
    mean: Floats
    spread: Floats
    correlation: NDArray[np.float32]
    largest: float = 0.0
    detail: Detail | None = None
    # The histories that give an exact outcome its unreliability. They are cached on their own.
    sample: "Outcome | None" = None

    @property
    def needs_sample(self) -> bool:
        return bool(np.isnan(self.mean[FAILED]))


@lru_cache(maxsize=128)
def pairs(triangle: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the two columns behind each entry of a strict lower triangle of this length."""
    rows, columns = np.tril_indices(int((2 * triangle) ** 0.5) + 1, -1)
    return rows + DOWNTIME, columns + DOWNTIME


def correlate(cross: Floats, spread: Floats) -> NDArray[np.float32]:
    """Turn sums of products of deviations into correlations, which single precision can hold."""
    i, j = pairs(len(cross))
    root = np.sqrt(spread)
    inverse = np.divide(1.0, root, out=np.zeros_like(root), where=root > 0)
    return (cross * inverse[i] * inverse[j]).astype(np.float32)


def merge(a: Outcome, b: Outcome) -> Outcome:
    """Pool two sets of histories, by the formulas of Chan, Golub and LeVeque."""
    histories = a.histories + b.histories
    share = b.histories / histories
    weight = a.histories * share
    step = b.mean - a.mean
    spread = a.spread + b.spread + weight * step**2
    i, j = pairs(len(a.correlation))
    cross = weight * step[i] * step[j]
    for part in (a, b):
        root = np.sqrt(part.spread)
        cross += part.correlation * root[i] * root[j]
    detail = None
    if a.detail and b.detail:
        assert a.detail.batches and b.detail.batches
        gap = b.detail.curves - a.detail.curves
        detail = Detail(
            a.detail.curves + share * gap,
            a.detail.curve_spread + b.detail.curve_spread + weight * gap**2,
            a.detail.causes + share * (b.detail.causes - a.detail.causes),
            np.append(a.detail.sample, b.detail.sample)
            if len(b.detail.sample)
            else a.detail.sample,
            batches=Batches(*map(np.add, a.detail.batches, b.detail.batches)),
        )
    mean = a.mean + share * step
    largest = max(a.largest, b.largest)
    return Outcome(a.method, histories, mean, spread, correlate(cross, spread), largest, detail)
