"""Outcomes from the cache where it has them, and from the workers where it does not."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from redalloc.evaluate.execution.completing import sample_request
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.search.store.cache import Cache
from redalloc.search.store.keys import cache_key

# Bounds the outcomes that are in memory at once.
_BATCH = 1_000


class Whole(NamedTuple):
    """An outcome with every figure. `request` is that of its sample, if it has one."""

    place: int
    request: Request
    outcome: Outcome
    worked: bool


class Scorer:
    """`histories` counts all that it has had simulated."""

    def __init__(self, workers: Workers, cache: Cache) -> None:
        self.workers = workers
        self.cache = cache
        self.histories = 0

    def whole_outcomes(self, requests: Sequence[Request]) -> Iterator[Whole]:
        """Like `outcomes`, but an exact outcome that needs a sample comes with one."""
        waiting = []
        for place, outcome, worked in self.outcomes(requests):
            if outcome.needs_sample:
                request = sample_request(requests[place], outcome)
                waiting.append(Whole(place, request, outcome, worked))
            else:
                yield Whole(place, requests[place], outcome, worked)
        for index, sample, worked in self.outcomes([each.request for each in waiting]):
            exact = waiting[index]
            outcome = dataclasses.replace(exact.outcome, sample=sample)
            yield exact._replace(outcome=outcome, worked=exact.worked or worked)

    def outcomes(self, requests: Sequence[Request]) -> Iterator[tuple[int, Outcome, bool]]:
        """Yield each request's place, its outcome, and whether that had to be worked out."""
        for start in range(0, len(requests), _BATCH):
            batch = requests[start : start + _BATCH]
            keys = [cache_key(request) for request in batch]
            missing: dict[bytes, list[int]] = {}
            for place, (key, outcome) in enumerate(
                zip(keys, self.cache.get(keys), strict=True), start
            ):
                if outcome is None:
                    missing.setdefault(key, []).append(place)
                else:
                    yield place, outcome, False
            wanted = list(missing.items())
            for index, outcome in self.workers.evaluate(
                [requests[places[0]] for _, places in wanted]
            ):
                key, places = wanted[index]
                self.cache.put(key, outcome)
                self.histories += outcome.histories
                for place in places:
                    yield place, outcome, place == places[0]
