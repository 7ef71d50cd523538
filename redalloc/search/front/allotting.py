"""How many histories each figure gets: what it needs, as far as the work allows."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from redalloc.model.probability import Floats
from redalloc.model.study import Simulation, Study
from redalloc.search.front.criteria import Criteria
from redalloc.search.store.archive import Archive, Entry

# In a plant of more blocks than this, a design starts with fewer than the study's histories.
_USUAL_BLOCKS = 12
_FEWEST_AT_FIRST = 100
# A final figure usually has this many times the histories of a first one, within the bounds below.
_MULTIPLES = {"monte-carlo": 8, "importance": 3}
_ENOUGH_HISTORIES = 32_000
_FEWEST_HISTORIES = 1_600
_CHEAP_EVENTS = 2_000_000
# The relative standard error that is aimed at, with the default number of histories.
_USUAL_ERROR = 0.01
# No figure gets more than this many times the study's histories, unless its error was asked for.
_MOST_MULTIPLE = 400
# The events that a front may take for each of the study's histories, or its share of the search's.
_EVENTS_FOR_A_HISTORY = 500_000
_SHARE_OF_THE_SEARCH = 0.8
_LEAST_EVENTS = 50_000_000
# Histories beyond the usual may take this multiple of the search's work.
_EXTRA_SHARE = 2.0
# With `search.rel_error`, it may take so many times as much.
_MORE_IF_ASKED = 30
_BISECTIONS = 40
# Where the work falls short, a figure with less than this shares in it as if it had this much.
_LEAST_VARIANCE = 0.01


def first_histories(study: Study) -> int:
    """One history of a plant of many blocks tells as much as several of a small one."""
    asked = study.simulation.histories
    if study.search.algorithm == "exhaustive":
        return asked
    return min(max(asked * _USUAL_BLOCKS // len(study.blocks), _FEWEST_AT_FIRST), asked)


def usual_histories(entry: Entry) -> int:
    first = entry.requests[0].histories
    fewest = min(_FEWEST_HISTORIES, int(_CHEAP_EVENTS / entry.request(0, 1).effort()))
    return max(min(_MULTIPLES[entry.sampled_by] * first, _ENOUGH_HISTORIES), 3 * first, fewest)


def target_error(study: Study) -> float:
    usual = _USUAL_ERROR * math.sqrt(Simulation.histories / study.simulation.histories)
    return study.search.rel_error or usual


class Work(NamedTuple):
    """In events: what final figures may take in all, and beyond their usual histories."""

    most: float
    extra: float

    def part(self, share: float) -> "Work":
        return Work(share * self.most, share * self.extra)


def confirming_work(archives: Sequence[Archive]) -> Work:
    study = archives[0].study
    entries = (entry for archive in archives for entry in archive.entries.values())
    searched = sum(entry.first_effort for entry in entries)
    most = max(
        _EVENTS_FOR_A_HISTORY * study.simulation.histories,
        _SHARE_OF_THE_SEARCH * searched,
        _LEAST_EVENTS,
    )
    if study.search.rel_error:
        return Work(_MORE_IF_ASKED * most, math.inf)
    return Work(most, _EXTRA_SHARE * searched)


def usual_work(archive: Archive, rows: Sequence[int]) -> float:
    entries = (archive.entries[row] for row in rows)
    return sum(entry.request(0, usual_histories(entry)).effort() for entry in entries)


def allot(archive: Archive, rows: Sequence[int], work: float) -> list[int]:
    """Return each row's histories. Where the work falls short, the cheap and uncertain get more.

    The errors are those of the search's histories, so the final ones have no say in their number.
    That is the usual number times a power of two, whatever the prices, so that the cache can serve.
    """
    study = archive.study
    entries = [archive.entries[row] for row in rows]
    efforts = np.array([entry.request(0, 1).effort() for entry in entries])
    fewest = np.array([entry.requests[0].histories for entry in entries])
    usual = np.array([usual_histories(entry) for entry in entries])
    errors = relative_errors(archive.criteria, archive.values[rows], archive.errors[rows])
    # Those of one history.
    variances = errors**2 * [entry.histories for entry in entries]
    needed = variances / target_error(study) ** 2
    if not study.search.rel_error:
        needed = np.minimum(needed, _MOST_MULTIPLE * study.simulation.histories)
    most = np.maximum(usual, needed)

    # Neyman's allocation, which gives the least sum of squared relative errors for the work.
    merits = np.sqrt(np.maximum(variances, _LEAST_VARIANCE) / efforts)

    def within(thrift: float) -> Floats:
        wanted = np.clip(merits / thrift, 1, most)
        doublings = np.ceil(np.log2(wanted / usual) - (0 if study.search.rel_error else 0.5))
        return np.maximum(np.ceil(usual * 2**doublings), fewest)

    low = 1e-15
    high = 1e3
    for _ in range(_BISECTIONS):
        middle = math.sqrt(low * high)
        if within(middle) @ efforts > work:
            low = middle
        else:
            high = middle
    return [int(each) for each in within(high)]


def relative_errors(criteria: Criteria, values: Floats, errors: Floats) -> Floats:
    """Return that of each row's least certain objective or limit but the cost, up to 1."""
    physical = [name != "cost" for name in criteria.names]
    sizes = np.abs(values[:, physical])
    # A figure that is still 0 is taken to be as uncertain as one that rests on one outage.
    relative = np.divide(
        errors[:, physical], sizes, out=np.sign(errors[:, physical]), where=sizes > 0
    )
    return relative.max(axis=1, initial=0.0).clip(max=1.0)
