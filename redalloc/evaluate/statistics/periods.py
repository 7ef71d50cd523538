"""Availability and production in each year, and in each step of the production curve."""

from collections.abc import Sequence

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.dates import period_ends, step_ends, year_ends
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.loss_split import batches_of, loses_only_downtime
from redalloc.files.results.simulation_document import ProductionStep, Year
from redalloc.model.measures import Estimate, complement, exact, scaled
from redalloc.model.probability import Floats

# A period's edges are rounded to ticks. So a share that is this near to 1 is 1.
_ROUNDING = 1e-7


def years(figures: Figures, sample: Figures | None) -> list[Year]:
    """`sample` is the figures themselves, or what stands in for what exact ones lack."""
    ends = year_ends(figures.plant)
    if not ends:
        return []
    down = exact_years(figures)
    lost = down if down and loses_only_downtime(figures) else None
    if sample:
        down = down or _in_periods(figures, sample, layout.DOWNTIME, ends)
        lost = lost or _in_periods(figures, sample, layout.LOST, ends)
    if not down:
        return []
    return [
        {
            "year": place + 1,
            "start": start,
            "end": end,
            "availability": complement(down[place]).to_dict(),
            "production": complement(lost[place]).to_dict() if lost else None,
            "unavailability": down[place].to_dict(),
            "lost_production": lost[place].to_dict() if lost else None,
        }
        for place, (start, end) in enumerate(zip((0.0, *ends), ends, strict=False))
    ]


def production_curve(figures: Figures, sample: Figures | None) -> list[ProductionStep]:
    if not (figures.plant.demand and sample):
        return []
    ends = step_ends(figures.plant)
    losses = _in_periods(figures, sample, layout.LOST, ends)
    return [
        {
            "start": start,
            "end": end,
            "production": complement(lost).to_dict(),
            "lost_production": lost.to_dict(),
        }
        for start, end, lost in zip((0.0, *ends), ends, losses, strict=False)
    ]


def exact_years(figures: Figures) -> list[Estimate] | None:
    """Return each year's unavailability, if the outcome has it exactly."""
    detail = figures.outcome.detail
    so_far = detail.downtime_by_years if detail else None
    if so_far is None or np.isnan(so_far).any():
        return None
    lengths = np.diff([0.0, *year_ends(figures.plant)]) / figures.plant.mission
    return list(map(exact, np.clip(np.diff([0.0, *so_far]) / lengths, 0.0, 1.0)))


def _in_periods(
    figures: Figures, sample: Figures, column: int, ends: Sequence[float]
) -> list[Estimate]:
    """Return the mean of DOWNTIME or LOST over each stretch that ends at one of these times."""
    plant = figures.plant
    batches = batches_of(sample)
    used = batches.histories > 0
    by_period = (batches.down if column == layout.DOWNTIME else batches.lost)[used]
    firsts = np.searchsorted(period_ends(plant), [0.0, *ends[:-1]], side="right")
    lengths = np.diff([0.0, *ends]) / plant.mission
    sums = np.add.reduceat(by_period, firsts, axis=1) / lengths
    whole = figures.column(column, 1.0)
    if len(ends) == 1:
        return [whole]
    means, spreads = _adding_up_to(whole, sums, batches.histories[used], lengths)
    unseen = sample.unseen(column)
    found = []
    for mean, spread, length in zip(means.tolist(), spreads.tolist(), lengths, strict=True):
        estimate = sample.estimate(1.0 if mean > 1 - _ROUNDING else mean, spread, 1.0)
        if unseen:
            estimate = intervals.allowing_for(estimate, unseen, 1.0)
        found.append(intervals.within(estimate, scaled(whole, 1 / float(length))))
    return found


def _adding_up_to(
    whole: Estimate, sums: Floats, histories: Floats, lengths: Floats
) -> tuple[Floats, Floats]:
    """Return the periods' means and spreads, given a whole that may be known better than they are.

    What their mean differs from it by is shared among them as their noise is.
    """
    count = histories.sum()
    means = sums.sum(axis=0) / count
    spreads = intervals.spread_of_batches(sums, histories)
    gap = whole.mean - means @ lengths
    if abs(gap) <= _ROUNDING * whole.mean or not spreads.any():
        return means, spreads
    slopes = np.sqrt(spreads) / (np.sqrt(spreads) @ lengths)
    corrected = means + slopes * gap
    if (corrected <= 0)[spreads > 0].any() or corrected.max() > 1 + _ROUNDING:
        return means, spreads
    left = intervals.spread_of_batches(sums - np.outer(sums @ lengths, slopes), histories)
    return corrected, left + (slopes * whole.se) ** 2 * count * (count - 1)
