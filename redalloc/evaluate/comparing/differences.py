"""The difference between two runs' figures, and its 95% interval.

Pairing takes out the luck that the runs share. What is left may be a few rare histories, so the
interval leans as the batches do, and allows for a history that differs and was not seen.
"""

import dataclasses
import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.comparing.runs import COLUMNS, Batches, Run, downtime_price
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.methods import MONTE_CARLO
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.figures import Figures
from redalloc.files.results.comparison_document import DifferenceJson
from redalloc.model.measures import SHORTFALLS, TIME_SHORT, Estimate, exact
from redalloc.model.plant import Equipment, FailureMode, Plant, PlantBlock

# With fewer batches, or fewer histories that tell of a figure, the runs count as independent.
_FEWEST_BATCHES = 10
_FEWEST_TELLING = 30
# Two exact figures that agree to this share differ only by rounding.
_ROUNDING = 1e-11
# A mode counts among the long stops that may be unseen if the run should hold so many failures.
_FEWEST_FAILURES = 1.0
_TIMES = ("unavailability", "lost_production", TIME_SHORT)


class Difference(NamedTuple):
    amount: Estimate
    # The figure that it is a difference from.
    reference: float
    paired: bool = False

    def to_json(self) -> DifferenceJson:
        amount = self.amount
        return {
            "amount": amount.to_dict(),
            "share": amount.mean / self.reference if self.reference else None,
            "within_error": bool(amount.se and amount.low <= 0 <= amount.high),
            "paired": self.paired,
        }


class _Reading(NamedTuple):
    """The parts of the error of one run's figure."""

    # What the histories' own spread gives.
    seen: float
    # What is added for that which they may have missed, which can only raise the figure.
    unseen: float
    # The mean of the part that luck can change.
    varying: float


def differences(run: Run, reference: Run) -> dict[str, Difference]:
    """Return a run's measures less the reference's, and the attributes that both have."""
    figures = run.figures
    others = reference.figures
    own = figures.measures()
    theirs = others.measures()
    attributes = figures.bill.attributes.keys() | others.bill.attributes.keys()
    found = {}
    for name in own:
        if name in attributes:
            if name in figures.bill.attributes and name in others.bill.attributes:
                found[name] = _independent(own[name], theirs[name])
        elif name in COLUMNS or name == "cost":
            found[name] = difference(run, reference, name)
        elif name not in SHORTFALLS:
            found[name] = _independent(own[name], theirs[name])
    for share, shortfall in SHORTFALLS.items():
        amount, _, paired = found[shortfall]
        found[share] = Difference(_negated(amount), theirs[share].mean, paired)
    return {name: found[name] for name in own if name in found}


def difference(run: Run, reference: Run, name: str) -> Difference:
    """Return the difference in one of the `Shortfalls`."""
    figures = run.figures
    others = reference.figures
    own = estimate_of(figures, name)
    theirs = estimate_of(others, name)
    is_same_plant = figures.plant == others.plant
    if is_same_plant and figures.outcome.method == others.outcome.method:
        if name != "cost":
            return Difference(exact(0.0), theirs.mean, paired=bool(own.se))
        if figures.bill.rates == others.bill.rates:
            known = sum(figures.bill.known.values()) - sum(others.bill.known.values())
            return Difference(exact(known), theirs.mean, paired=bool(own.se))
    apart = _independent(own, theirs)
    if run.batches is None or reference.batches is None:
        return apart
    histories = figures.outcome.histories
    first = _reading(figures, name, own)
    second = _reading(others, name, theirs)
    telling = min(_telling(each, histories) for each in (first, second))
    if len(run.batches.sizes) < _FEWEST_BATCHES or telling < _FEWEST_TELLING:
        return apart
    step = max(_step(first, histories), _step(second, histories), _stop(figures, others, name))
    # A history that differs by such a step has a chance below about 3 / histories, if none did.
    missed = step * intervals.unseen_chance(histories)
    below, above, se = _reaches(run.batches, reference.batches, name)
    widest = apart.amount
    below = _widened(below, (missed, intervals.Z * second.unseen), widest.mean - widest.low)
    above = _widened(above, (missed, intervals.Z * first.unseen), widest.high - widest.mean)
    se = _widened(se, (missed / intervals.Z, first.unseen, second.unseen), widest.se)
    amount = Estimate(widest.mean, se, widest.mean - below, widest.mean + above)
    return Difference(amount, theirs.mean, paired=True)


def estimate_of(figures: Figures, name: str) -> Estimate:
    """Return one of the `Shortfalls`, without working out the others."""
    if name == "cost":
        return figures.cost()
    if name == "unreliability":
        return figures.unreliability()
    return figures.column(_column(figures, name), 1.0 if name in _TIMES else math.inf)


def _column(figures: Figures, name: str) -> int:
    return layout.DOWNTIME if name == TIME_SHORT and not figures.plant.demand else COLUMNS[name]


def _negated(estimate: Estimate) -> Estimate:
    return Estimate(0.0 - estimate.mean, estimate.se, 0.0 - estimate.high, 0.0 - estimate.low)


def _independent(own: Estimate, theirs: Estimate) -> Difference:
    """Join the two intervals, each with its lean. Shared luck can only make that too wide."""
    if not (own.se or theirs.se) and math.isclose(own.mean, theirs.mean, rel_tol=_ROUNDING):
        return Difference(exact(0.0), theirs.mean)
    return Difference(intervals.combined(own, _negated(theirs), 0.0), theirs.mean)


def _widened(seen: float, allowances: tuple[float, ...], unpaired: float) -> float:
    """Add to an error what may have been missed, but not past the error of independent runs."""
    return max(seen, min(math.hypot(seen, *allowances), unpaired))


def _reading(figures: Figures, name: str, estimate: Estimate) -> _Reading:
    if name != "cost":
        seen = _seen_error(figures, _column(figures, name))
        return _Reading(seen, _beyond(estimate.se, seen), estimate.mean)
    lost = figures.column(layout.LOST_VALUE)
    unseen = _beyond(lost.se, _seen_error(figures, layout.LOST_VALUE))
    unseen *= downtime_price(figures.plant, figures.bill)
    varying = estimate.mean - sum(figures.bill.known.values())
    return _Reading(_beyond(estimate.se, unseen), unseen, varying)


def _seen_error(figures: Figures, column: int) -> float:
    histories = figures.outcome.histories
    return math.sqrt(float(figures.outcome.spread[column]) / max(histories * (histories - 1), 1))


def _beyond(whole: float, part: float) -> float:
    return math.sqrt(max(whole * whole - part * part, 0.0))


def _telling(reading: _Reading, histories: int) -> float:
    """Return the effective number of histories behind a figure: none, if all were alike."""
    if not reading.seen:
        return 0.0
    spread = reading.seen**2 * histories * (histories - 1)
    return intervals.effective_size(reading.varying, spread, histories)


def _step(reading: _Reading, histories: int) -> float:
    """Return how much histories differ, or what one that shows anything shows if that is more."""
    variance = reading.seen**2 * histories
    return max(math.sqrt(variance), variance / reading.varying)


def _stop(figures: Figures, others: Figures, name: str) -> float:
    """Return what the longest stop of what differs would add to one plain history."""
    if {figures.outcome.method, others.outcome.method} != {MONTE_CARLO}:
        return 0.0
    if name not in (*_TIMES, "cost"):
        return 1.0
    steps = [0.0]
    for each, other in ((figures, others), (others, figures)):
        plant = each.plant
        worth = downtime_price(plant, each.bill) if name == "cost" else 1.0
        watched = plant.mission * each.outcome.histories
        steps += [
            worth * min(_mean_stop(mode) / plant.mission, 0.5)
            for units, mode in _changed_modes(plant, other.plant)
            if watched * units > _FEWEST_FAILURES * mode.life.mean
        ]
    return max(steps)


def _changed_modes(plant: Plant, other: Plant) -> Iterator[tuple[int, FailureMode]]:
    """Yield those whose stops may act differently in the other plant, each with its units."""
    # Crews that never limit the work differ only with the number of units.
    have_enough = plant.crews >= plant.size and other.crews >= other.size
    crews = other.crews if have_enough else plant.crews
    rest = dataclasses.replace(plant, blocks=other.blocks, crews=crews, shutdowns=other.shutdowns)
    alike = {_frame(block): block for block in other.blocks} if rest == other else {}
    for block in plant.blocks:
        twin = alike.get(_frame(block))
        for place, group in enumerate(block.equipment):
            kept = _modes(twin.equipment[place]) if twin else ()
            yield from ((group.count, mode) for mode in _modes(group) if mode not in kept)


def _frame(block: PlantBlock) -> Hashable:
    """Return all of a block but its units' data."""
    units = tuple((group.component, group.count, group.capacity) for group in block.equipment)
    return dataclasses.replace(block, equipment=()), units


def _modes(group: Equipment) -> tuple[FailureMode, ...]:
    return (dataclasses.replace(group, further_modes=()), *group.further_modes)


def _mean_stop(mode: FailureMode) -> float:
    if mode.repair is None:
        return math.inf
    laws = [
        mode.repair,
        mode.delay,
        mode.spare.lead_time if mode.spare else None,
        mode.trade.call_out if mode.trade else None,
    ]
    return sum(law.mean for law in laws if law)


def _reaches(own: Batches, theirs: Batches, name: str) -> tuple[float, float, float]:
    """Return how far the batches' interval reaches down and up, and their standard error.

    Towards the long tail it is a score interval, whose variance grows with the mean.
    """
    count = len(own.sizes)
    weights = own.sizes / own.sizes.sum()
    gaps = own.means[name] - theirs.means[name]
    parts = weights * (gaps - weights @ gaps)
    scale = float(np.abs(parts).max())
    if not scale:
        return 0.0, 0.0, 0.0
    parts = parts / scale
    variance = float(parts @ parts) * count / (count - 1)
    third = float((parts**3).sum()) * count**2 / ((count - 1) * (count - 2))
    t = intervals.student(count)
    lean = t * t * abs(third) / variance / 2
    se = scale * math.sqrt(variance)
    near = t * se
    far = scale * (lean + math.sqrt(lean * lean + t * t * variance))
    return (near, far, se) if third > 0 else (far, near, se)
