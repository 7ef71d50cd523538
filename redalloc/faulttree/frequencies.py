"""How often the top event and its cut sets begin, given how often each basic event does."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from redalloc.faulttree.cut_sets import CutSets
from redalloc.faulttree.listing import CutSet, most_probable
from redalloc.model.probability import Floats

# The search looks at no more cut sets than this, or than so many times those to be listed.
_MOST_SEARCHED = 20_000
_GROWTH = 4


class Ranking(NamedTuple):
    cut_sets: list[CutSet]
    # False if one that the search did not reach may be more frequent than the last.
    is_complete: bool


def cut_set_frequency(events: Sequence[int], failed: Floats, frequency: Floats) -> float:
    """It begins when one of its events does while all the others last."""
    return math.fsum(
        frequency[last] * math.prod(failed[other] for other in events if other != last)
        for last in events
    )


def most_frequent(
    cut_sets: CutSets,
    failed: Floats,
    frequency: Floats,
    most: int,
    max_order: int | None,
    min_probability: float,
) -> Ranking:
    """Return up to `most` cut sets within the cut-offs, most frequent first.

    A set's frequency is its probability times the sum of the rates at which its events end. So
    the most probable are searched, until no less probable one could take a place.
    """
    if not most:
        return Ranking([], is_complete=True)
    endings = np.divide(frequency, failed, out=np.zeros_like(failed), where=failed > 0)
    order = min(max(cut_sets.count_by_order(), default=0), max_order or len(failed))
    quickest = float(np.sort(endings)[::-1][:order].sum())
    searched = _GROWTH * most
    while True:
        found = most_probable(cut_sets, failed.tolist(), searched, max_order, min_probability)
        ranked = sorted(found, key=lambda each: -cut_set_frequency(each.events, failed, frequency))
        del ranked[most:]
        is_complete = len(found) < searched or (
            found[-1].probability * quickest
            <= cut_set_frequency(ranked[-1].events, failed, frequency)
        )
        if is_complete or searched >= _MOST_SEARCHED:
            return Ranking(ranked, is_complete)
        searched *= _GROWTH
