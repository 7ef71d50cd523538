"""A block's score: what it adds to each of a plant's criteria, and to the crews' work."""

import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.kernel.layout import BUSY, DOWNTIME, HEAD, LOST_VALUE
from redalloc.evaluate.statistics.figures import Figures
from redalloc.model.costs import ACQUISITION, LOST_TIME
from redalloc.model.measures import TIME_SHORT
from redalloc.model.probability import Floats
from redalloc.search.front.criteria import Criteria
from redalloc.search.store.archive import Archive

_COLUMNS = {
    "unavailability": DOWNTIME,
    "unreliability": layout.FAILED,
    "lost_production": layout.LOST,
    TIME_SHORT: layout.SHORT,
    "outages": layout.OUTAGES,
    "failures": layout.FAILURES,
}
_SHARES = _COLUMNS.keys() - {"outages", "failures"}


class Extras(NamedTuple):
    """What a score holds after its column for each criterion. Each adds up over the blocks."""

    downtime_cost: Any
    # The crews that the block keeps busy.
    load: Any
    # That load times the mean length of its jobs.
    lasting_load: Any
    unavailability: Any
    # The part of that which PM causes, where renewal equations tell it.
    planned: Any
    # The unavailability times the number of units that must stop for an outage.
    depth: Any
    # That, over the mean length of a failed unit's stop: its gain for each time unit of waiting.
    slope: Any


def extras_of(scores: Floats) -> Extras:
    """Return the extra columns of some scores, or of sums of them."""
    return Extras(*scores[:, -len(Extras._fields) :].T)


def forgiving(criteria: Criteria, scores: Floats, share: Floats | float) -> Floats:
    """Return some scores, each less a share of the downtime that PM causes and of its cost."""
    scores = scores.copy()
    extras = extras_of(scores)
    planned = np.minimum(extras.planned / np.maximum(extras.unavailability, 1e-300), 1.0)
    less = share * planned
    values = scores[:, : len(criteria.names)]
    values[:, criteria.is_downtime] *= 1 - less[:, None]
    values[:, [name == "cost" for name in criteria.names]] -= (less * extras.downtime_cost)[:, None]
    for column in (extras.downtime_cost, extras.unavailability):
        column *= 1 - less
    return scores


def with_few_crews(criteria: Criteria, score: Floats, cut: int, crews: int) -> Floats:
    """Guess a block's score from that with a crew for each unit. `cut` stopped units bring it down.

    With exponential repairs, each stopped unit beyond the crews lengthens the stay at that number.
    """
    factor = math.prod(stopped / crews for stopped in range(crews + 1, cut + 1))
    guess = score.copy()[None]
    extras = extras_of(guess)
    values = guess[:, : len(criteria.names)]
    values[:, criteria.is_downtime] *= factor
    values[:, [name == "cost" for name in criteria.names]] += (factor - 1) * extras.downtime_cost
    for column in (extras.downtime_cost, extras.unavailability, extras.depth, extras.slope):
        column *= factor
    return guess[0]


def shared_values(archive: Archive, shared: tuple[Hashable, ...]) -> Floats:
    """Return what the shared decisions' own prices add to each criterion. Scores leave that out."""
    crews, *settings = shared
    paid = crews if archive.study.crews else 0
    known = archive.resolver.shared_charges(tuple(settings), paid).known
    amounts = {ACQUISITION: sum(known[ACQUISITION]), "cost": sum(map(sum, known.values()))}
    return np.array([amounts.get(name, 0.0) for name in archive.criteria.names])


def score_of(archive: Archive, figures: Figures, shared: Floats, planned: float = 0.0) -> Floats:
    """Return a one-block plant's score, with its standard errors in a second row."""
    study = archive.study
    plain = [
        _plain_figure(figures, name, name in archive.criteria.attributes)
        for name in archive.criteria.names
    ]
    means, errors = np.array(plain).T
    # Every block's run holds all the shutdowns, and the plant has them once.
    shutdowns = _shutdowns(figures)
    others_part = 1 - 1 / len(study.blocks)
    means -= others_part * np.array([shutdowns.get(name, 0.0) for name in archive.criteria.names])
    # Independent chances of surviving multiply, so their logarithms add.
    means = np.where(archive.criteria.logarithmic, -np.log1p(-np.clip(means, 0, 1 - 1e-6)), means)
    (block,) = figures.plant.blocks
    down = max(figures.outcome.mean[DOWNTIME] - shutdowns.get("unavailability", 0.0), 0.0)
    depth = down * (block.size - block.need + 1)
    load = figures.outcome.mean[BUSY]
    jobs = figures.outcome.mean[min(figures.columns.counts.values()) : figures.columns.blame].sum()
    stops = [
        mode.repair.mean + (mode.delay.mean if mode.delay else 0.0)
        for group in block.equipment
        for mode in group.modes
        if mode.repair and mode.repair.mean
    ]
    extras = Extras(
        downtime_cost=study.costs.downtime * study.mission * figures.outcome.mean[LOST_VALUE],
        load=load,
        lasting_load=load * load * study.mission / jobs if jobs else 0.0,
        unavailability=down,
        planned=planned,
        depth=depth,
        slope=depth * len(stops) / sum(stops) if stops else 0.0,
    )
    return np.array([[*(means - shared), *extras], [*errors, *[0.0] * len(extras)]])


def _plain_figure(figures: Figures, name: str, is_attribute: bool) -> tuple[float, float]:
    """Return a mean and its error, without the allowances that a reported figure has."""
    outcome = figures.outcome
    bill = figures.bill
    if is_attribute:
        return bill.attributes.get(name, 0.0), 0.0
    if name == ACQUISITION:
        return bill.known[ACQUISITION], 0.0
    if name != "cost":
        column = _COLUMNS[name]
        spread = outcome.spread[column] if outcome.histories else 0.0
        found = figures.estimate(outcome.mean[column], spread, 1.0 if name in _SHARES else math.inf)
        return found.mean, found.se
    prices = np.zeros(len(outcome.mean))
    for rates in filter(None, bill.rates.values()):
        jobs = [rates.get(tally, 0.0) for tally in figures.columns.tallies]
        prices[HEAD : HEAD + len(jobs)] += jobs
        prices[LOST_VALUE] += rates.get(LOST_TIME, 0.0) * figures.plant.mission
    paid = np.flatnonzero(prices)
    mean = sum(bill.known.values()) + float(prices[paid] @ outcome.mean[paid])
    if outcome.histories < 2:
        return mean, 0.0
    return mean, math.sqrt(prices[paid] ** 2 @ outcome.spread[paid]) / outcome.histories


def _shutdowns(figures: Figures) -> dict[str, float]:
    """Return about what the shutdowns alone add to each shortfall, and to the cost."""
    plant = figures.plant
    if not plant.shutdowns:
        return {}
    starts = [np.arange(each.first, plant.mission, each.interval) for each in plant.shutdowns]
    lengths = [
        np.minimum(each.duration.mean, plant.mission - times)
        for each, times in zip(plant.shutdowns, starts, strict=True)
    ]
    stopped = np.concatenate(lengths)
    lost_value = stopped @ np.exp(-plant.discount_force * np.concatenate(starts))
    lost_price = sum(rates.get(LOST_TIME, 0.0) for rates in figures.bill.rates.values())
    share = min(stopped.sum() / plant.mission, figures.outcome.mean[DOWNTIME])
    return {
        **dict.fromkeys(("unavailability", "lost_production", "time_short"), share),
        "outages": len(stopped),
        "cost": figures.cost_split()["shutdowns"].mean + lost_price * lost_value,
    }
