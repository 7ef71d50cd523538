"""Which blocks lose the production of the designs that a search reports.

Tracing each loss would slow every evaluation, and exact methods cannot do it. So it is left until
the front is known, and each of its designs then gets one short sample.
"""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.execution.companions import NO_CURVE
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.kernel.layout import LOST
from redalloc.evaluate.kernel.runtime.compiling import computing_clock
from redalloc.evaluate.losses import WORST_ERROR, own_cells
from redalloc.evaluate.methods import IMPORTANCE, MONTE_CARLO, can_take
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.loss_split import LossSplit
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.files.results.search_document import LossShares
from redalloc.model.errors import StudyError
from redalloc.search.baselines import Baseline
from redalloc.search.run import Run
from redalloc.search.store.archive import FRESH_START, Archive, Entry
from redalloc.search.store.keys import loss_key
from redalloc.search.store.scoring import Scorer
from redalloc.search.timetable import Deadline

# The events for all the designs, which is about a second, and the most for one.
_EVENTS = 40_000_000
_EVENTS_OF_ONE = 2_000_000
_FEWEST_HISTORIES = 32
# A design that needed no histories gets none, if the fewest take so many times its share.
_MOST_OVERDRAWN = 20
# The share of a time limit by which this ends. The clock is read after so many designs.
_SHARE_OF_THE_LIMIT = 0.95
_AT_ONCE = 16
_DIGITS = 4


class _Wanted(NamedTuple):
    archive: Archive
    row: int

    @property
    def entry(self) -> Entry:
        return self.archive.entries[self.row]


def share_out_losses(run: Run, baselines: Sequence[Baseline], progress: Progress) -> None:
    """Give their `loss` to the baselines and to each alternative's front, if there is a demand."""
    wanted = [_Wanted(each.archive, 0) for each in baselines]
    wanted += [_Wanted(route.archive, row) for route in run.routes for row in route.front.tolist()]
    wanted = [
        x for x in wanted if x.archive.study.demand and x.entry.shortfalls.lost_production.mean
    ]
    if not wanted:
        return
    start = computing_clock()
    limit = run.study.search.time_limit or math.inf
    deadline = Deadline(start + _SHARE_OF_THE_LIMIT * limit - run.seconds)
    in_time = run.scorer.events_in(deadline.left / 2)
    events = min(min(_EVENTS, in_time) / len(wanted), _EVENTS_OF_ONE)
    progress.begin("Tracing the lost production", len(wanted))
    for first in range(0, len(wanted), _AT_ONCE):
        if deadline.has_passed:
            break
        some = wanted[first : first + _AT_ONCE]
        _sample(run.scorer, [(each, _request(each, events)) for each in some])
        # Beside an exact outcome, the loss may prove too rare for plain histories.
        again = [each for each in some if each.entry.loss is None and _may_force(each.entry)]
        _sample(run.scorer, [(each, _request(each, events, IMPORTANCE)) for each in again])
        progress.advance(len(some))
    run.seconds += computing_clock() - start


def _may_force(entry: Entry) -> bool:
    request = entry.requests[0]
    if entry.sampled_by in (MONTE_CARLO, IMPORTANCE) or not can_take(
        IMPORTANCE, request.plant.rules
    ):
        return False
    return _can_simulate(request) and any(block.forceable for block in request.assembly.blocks)


def _can_simulate(request: Request) -> bool:
    try:
        request.effort()
    except StudyError:
        return False
    return True


def _request(wanted: _Wanted, events: float, method: str | None = None) -> Request | None:
    entry = wanted.entry
    method = method or (IMPORTANCE if entry.sampled_by == IMPORTANCE else MONTE_CARLO)
    request = entry.requests[0]._replace(
        method=method, first=FRESH_START, histories=1, times=NO_CURVE, renewal=None
    )
    if not _can_simulate(request):
        return None
    if not entry.histories and _FEWEST_HISTORIES * request.effort() > _MOST_OVERDRAWN * events:
        return None
    most = max(wanted.archive.study.simulation.histories, _FEWEST_HISTORIES)
    histories = max(int(events / request.effort()), _FEWEST_HISTORIES)
    return request._replace(histories=min(histories, most))


def _sample(scorer: Scorer, asked: Sequence[tuple[_Wanted, Request | None]]) -> None:
    possible = [(wanted, request) for wanted, request in asked if request]
    # A plant that was solved may be one that the kernel gives up on, which must not cost the front.
    with contextlib.suppress(StudyError):
        for wanted, shares in _shares(scorer, possible):
            if shares.largest <= WORST_ERROR:
                loss = _json(wanted, shares)
                wanted.archive.entries[wanted.row] = wanted.entry._replace(loss=loss)


def _shares(
    scorer: Scorer, asked: Sequence[tuple[_Wanted, Request]]
) -> Iterator[tuple[_Wanted, Outcome]]:
    """Yield each design's shares in the form that the cache keeps, which is that of an outcome."""
    keys = [loss_key(request, x.entry.shortfalls.lost_production) for x, request in asked]
    missing = []
    for place, kept in enumerate(scorer.cache.get(keys)):
        if kept:
            yield asked[place][0], kept
        else:
            missing.append(place)
    for index, outcome in scorer.workers.evaluate([asked[place][1] for place in missing]):
        wanted, request = asked[missing[index]]
        shares = _traced(wanted, request, outcome)
        scorer.cache.put(keys[missing[index]], shares)
        scorer.histories += outcome.histories
        yield wanted, shares


def _traced(wanted: _Wanted, request: Request, outcome: Outcome) -> Outcome:
    """Its `mean` is each block's share and then the shutdowns', and `largest` their worst error."""
    blocks = len(request.plant.blocks)
    shares = np.zeros(blocks + 1)
    error = 1.0
    if outcome.mean[LOST] > 0:
        entry = wanted.entry
        sample = Figures(request.plant, wanted.archive.resolver.bill(entry.design), outcome)
        split = LossSplit(sample, sample, entry.shortfalls.lost_production)
        groups = own_cells(split)
        for block, cells in groups.items():
            shares[blocks if block is None else block] = split.shares[cells].sum()
        error = split.roughness_of(list(groups.values()))
    nothing = np.zeros(0, np.float32)
    return Outcome(outcome.method, outcome.histories, shares, np.zeros(0), nothing, error)


def _json(wanted: _Wanted, shares: Outcome) -> LossShares:
    *of_blocks, of_shutdowns = shares.mean.round(_DIGITS).tolist()
    names = [block.name for block in wanted.entry.requests[0].plant.blocks]
    ranked = sorted(zip(names, of_blocks, strict=True), key=lambda pair: -pair[1])
    return {
        "blocks": {name: share for name, share in ranked if share},
        "shutdowns": of_shutdowns,
        "error": round(float(shares.largest), _DIGITS),
        "method": shares.method,
        "histories": shares.histories,
    }
