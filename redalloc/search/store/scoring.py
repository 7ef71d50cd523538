"""Outcomes from the cache where it has them, and from the pool where it does not."""

from collections.abc import Iterator, Sequence

from redalloc.evaluate.evaluator import Evaluator, Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.search.store.cache import Cache
from redalloc.search.store.keys import Keys

# Bounds the outcomes that are in memory at once.
_BATCH = 1_000


class Scorer:
    """`histories` counts all that it has had simulated."""

    def __init__(self, pool: Workers, cache: Cache) -> None:
        self.pool, self.cache, self.histories = pool, cache, 0
        self._keys: dict[Evaluator, Keys] = {}

    def outcomes(self, jobs: Sequence[Request]) -> Iterator[tuple[int, Outcome, bool]]:
        """Yield each job's place, its outcome, and whether that had to be worked out."""
        for start in range(0, len(jobs), _BATCH):
            batch = jobs[start : start + _BATCH]
            keys = [self._key(job) for job in batch]
            missing: dict[bytes, list[int]] = {}
            for place, (key, outcome) in enumerate(
                zip(keys, self.cache.get(keys), strict=True), start
            ):
                if outcome is None:
                    missing.setdefault(key, []).append(place)
                else:
                    yield place, outcome, False
            wanted = list(missing.items())
            for index, outcome in self.pool.evaluate([jobs[places[0]] for _, places in wanted]):
                key, places = wanted[index]
                self.cache.put(key, outcome)
                self.histories += outcome.histories
                for place in places:
                    yield place, outcome, place == places[0]

    def _key(self, job: Request) -> bytes:
        if job.evaluator not in self._keys:
            self._keys[job.evaluator] = Keys(job.evaluator.study)
        return self._keys[job.evaluator].of(job)
