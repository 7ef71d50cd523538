"""A rare unreliability from the exact number of system failures, less the repeats among them.

A mission fails once however many failures it has, so unreliability = failures - repeats. Where
repeats are few, a rough sample of their share gives a precise unreliability. Importance sampling
can miss them altogether, so the error also allows for as many as the plant could have.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.kernel.layout import FAILED, FAILURES, REPEATS
from redalloc.evaluate.statistics.intervals import Z
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.model.distributions import Distribution
from redalloc.model.measures import Estimate
from redalloc.model.plant import Equipment, Plant, PlantBlock
from redalloc.model.probability import tails

# With a larger share of repeats, the sample's own unreliability is used.
_MOST_REPEATS = 0.1
# The standard error holds this part of the share of repeats that a plant could have.
_UNSEEN = 2 / 3
# As shares of the mission: where a life's density is looked at, and where a stop's survival is.
_AGES = np.union1d(np.linspace(0, 1, 65), 2.0 ** -np.arange(0.25, 20, 0.25))
_LENGTHS = np.append(0.0, 2.0 ** np.arange(-40, 0.1, 0.25))


class FirstFailures(NamedTuple):
    """The share of the system failures that are the first of their mission."""

    share: float
    se: float
    # Their expected number in a whole mission.
    failures: float

    def unreliability(self, failures: float) -> Estimate:
        """Return that up to a time, given the failures expected by then."""
        # Unrelated failures meet less often in a part of the mission.
        share = min(self.share + (self.failures - failures) / 2, 1.0)
        low = max(share - Z * self.se, 0.0)
        high = min(share + Z * self.se, 1.0)
        return Estimate(failures * share, failures * self.se, failures * low, failures * high)


def first_failures(plant: Plant, exact: Outcome, sample: Outcome) -> FirstFailures | None:
    """Return None unless the repeats are surely few, and the sample's own figure is rougher."""
    sampled = float(sample.mean[FAILURES])
    if sample.method != "importance" or sample.histories < 2 or not sampled:
        return None
    repeats = float(sample.mean[REPEATS]) / sampled
    possible = possible_repeats(plant)
    if max(repeats, possible) > _MOST_REPEATS:
        return None
    # That of REPEATS - repeats x FAILURES. The three spreads hold the covariance.
    spread = (1 - repeats) * sample.spread[REPEATS] + repeats * sample.spread[FAILED]
    spread -= repeats * (1 - repeats) * sample.spread[FAILURES]
    seen = _standard_error(spread, sample.histories) / sampled
    # Two unrelated failures come in one mission about F * F / 2 times. A history shows that only
    # if it fails of its own accord.
    failures = float(exact.mean[FAILURES])
    sightings = failures * sample.histories
    unrelated = failures / 2 * math.exp(-sightings)
    se = math.hypot(seen, _UNSEEN * possible, failures / math.sqrt(1 + sightings))
    if not se < relative_error(sample):
        return None
    return FirstFailures(1 - repeats - unrelated, se, failures)


def has_few_repeats(plant: Plant) -> bool:
    return possible_repeats(plant) <= _MOST_REPEATS


def relative_error(sample: Outcome) -> float:
    """Return that of a sample's own unreliability."""
    mean = float(sample.mean[FAILED])
    return _standard_error(sample.spread[FAILED], sample.histories) / mean if mean else math.inf


def possible_repeats(plant: Plant) -> float:
    """Return about the most that a failure's chance can be of another following from it.

    As a block comes back up, its other stopped units are still out. It fails again if one of the
    units that run does before any of those returns. The plant's units must be independent.
    """
    lives = (group.life.simplest().family for group in plant.equipment())
    if any(family in ("fixed", "empirical") for family in lives):
        # Such units can fail together time after time.
        return math.inf
    if not plant.is_series:
        return plant.size * _exposure(plant.blocks, plant.mission)
    redundant = (each for each in plant.blocks if each.size > each.need and each.repaired_units)
    chances = (
        block.need / (block.size - block.need) * _exposure([block], plant.mission)
        for block in redundant
    )
    return max(chances, default=0.0)


def _exposure(blocks: Iterable[PlantBlock], mission: float) -> float:
    """Return how often the most failing unit may fail while the slowest is out."""
    groups = [(block, group) for block in blocks for group in block.equipment]
    longest = max(_stop(group, block.pm is not None, mission) for block, group in groups)
    return max(_most_failures(group.life, longest, mission) for _, group in groups)


def _stop(group: Equipment, has_pm: bool, mission: float) -> float:
    if not group.repair:
        return mission
    by_failure = _remaining(group.repair, mission) + _remaining(group.delay, mission)
    return max(by_failure, _remaining(group.pm_duration, mission) if has_pm else 0.0)


@lru_cache(maxsize=4096)
def _remaining(law: Distribution | None, mission: float) -> float:
    """Return a stop's mean, or what is left of one that is under way if that is longer."""
    if law is None or not law.mean:
        return 0.0
    lengths = mission * _LENGTHS
    middles = (lengths[:-1] + lengths[1:]) / 2
    weights = tails(law, middles)[1] * np.diff(lengths)
    left = float(weights @ middles / weights.sum()) if weights.any() else 0.0
    return min(max(law.mean, left), mission)


@lru_cache(maxsize=4096)
def _most_failures(life: Distribution, length: float, mission: float) -> float:
    """Return about how often a unit fails in a spell of this length, at its worst age."""
    ages = mission * _AGES
    first = float(np.max(tails(life, ages + length)[0] - tails(life, ages)[0]))
    return max(first, length / life.mean if life.mean < mission else 0.0)


def _standard_error(spread: float, histories: int) -> float:
    return math.sqrt(max(spread, 0.0) / (histories * (histories - 1)))
