"""Outcomes from the cache where it has them, and from the workers where it does not."""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from redalloc.evaluate.execution.completing import sample_request
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel.runtime.compiling import computing_clock
from redalloc.evaluate.statistics.outcome import Outcome, merge
from redalloc.search.store.cache import Cache
from redalloc.search.store.keys import cache_key

# Bounds the outcomes that are in memory at once.
_BATCH = 1_000
# Until the pace is known, it is taken to be a slow one.
_GUESSED_EVENTS = 1e6
_GUESSED_SECONDS_FOR_AN_EVENT = 1e-7
_SECONDS_REMEMBERED = 2.0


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
        # The work that it has had done, and the time that went by meanwhile.
        self._events = _GUESSED_EVENTS
        self._seconds = _GUESSED_EVENTS * _GUESSED_SECONDS_FOR_AN_EVENT

    def seconds_for(self, events: float) -> float:
        """Return how long so much work should take. Only a time limit may depend on this."""
        return events * self._seconds / self._events

    def events_in(self, seconds: float) -> float:
        return seconds * self._events / self._seconds

    def whole_outcomes(self, requests: Sequence[Request]) -> Iterator[Whole]:
        """Like `outcomes`, but an exact outcome that needs a sample comes with one."""
        return self.completed(requests, self.outcomes(requests))

    def completed(
        self, requests: Sequence[Request], outcomes: Iterable[tuple[int, Outcome, bool]]
    ) -> Iterator[Whole]:
        waiting = []
        for place, outcome, worked in outcomes:
            if outcome.needs_sample:
                request = sample_request(requests[place], outcome)
                waiting.append(Whole(place, request, outcome, worked))
            else:
                yield Whole(place, requests[place], outcome, worked)
        for index, sample, worked in self.outcomes([each.request for each in waiting]):
            exact = waiting[index]
            outcome = dataclasses.replace(exact.outcome, sample=sample)
            yield exact._replace(outcome=outcome, worked=exact.worked or worked)

    def pooled(self, plans: Sequence[Sequence[Request]]) -> Iterator[tuple[int, Outcome, bool]]:
        """Like `outcomes`, for plans of several requests whose histories are pooled."""
        owners = [(owner, part) for owner, plan in enumerate(plans) for part in range(len(plan))]
        found: dict[int, dict[int, Outcome]] = {}
        fresh = set()
        for index, outcome, worked in self.outcomes(list(itertools.chain(*plans))):
            owner, part = owners[index]
            found.setdefault(owner, {})[part] = outcome
            if worked:
                fresh.add(owner)
            if len(found[owner]) == len(plans[owner]):
                parts = found.pop(owner)
                yield owner, reduce(merge, map(parts.__getitem__, sorted(parts))), owner in fresh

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
            self._forget_some()
            since = computing_clock()
            for index, outcome in self.workers.evaluate(
                [requests[places[0]] for _, places in wanted]
            ):
                key, places = wanted[index]
                self.cache.put(key, outcome)
                self.histories += outcome.histories
                if outcome.histories:
                    self._events += requests[places[0]]._replace(method=outcome.method).effort()
                for place in places:
                    yield place, outcome, place == places[0]
                now = computing_clock()
                self._seconds += (now - since) * bool(outcome.histories)
                since = now

    def _forget_some(self) -> None:
        """The pace follows the last few seconds, since the machine and the kind of work change."""
        kept = min(_SECONDS_REMEMBERED / self._seconds, 1.0)
        self._events *= kept
        self._seconds *= kept
