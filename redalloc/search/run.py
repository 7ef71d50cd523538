"""One search from start to end: the route that suits the study, and when to stop."""

import itertools
import logging
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.kernel.runtime.compiling import computing_clock
from redalloc.model.limits import MAX_EXHAUSTIVE
from redalloc.model.study import mistake
from redalloc.search.front import dominance
from redalloc.search.front.dominance import Rows
from redalloc.search.front.racing import settle
from redalloc.search.genetic.evolution import Evolution
from redalloc.search.store.archive import Archive
from redalloc.search.warm_start.exact_front import exact_front

# The share of a time limit after which no generation starts. The rest is for the final figures.
_SEARCHING_SHARE = 0.6
_LEAST_PROGRESS = 1e-4
_LOG = logging.getLogger("redalloc")


class Generation(NamedTuple):
    evaluated: int
    front: Rows


class Run:
    """After an interrupt, `interrupted` leaves it ready to be reported."""

    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self._study = archive.study
        self.designs = archive.space.count()
        self.generations: list[Generation] = []
        self.front: Rows = archive.front()
        self.stopped_by = "generations"
        self.seconds = 0.0
        self._start = computing_clock()
        if self._study.search.algorithm == "exhaustive" and self.designs > MAX_EXHAUSTIVE:
            raise mistake(
                self._study,
                ("search", "algorithm"),
                "an exhaustive search takes at most "
                f"{MAX_EXHAUSTIVE:,} designs, and the study has {self.designs:,}. "
                "Use nsga2, or fix more decisions.",
            )

    @property
    def is_exact(self) -> bool:
        every_one = all(entry.stage == "exact" for entry in self.archive.entries.values())
        return self.stopped_by == "exact" or (self.stopped_by == "space" and every_one)

    def search(self) -> None:
        archive = self.archive
        for front in self._route():
            self.generations.append(Generation(len(archive), front))
            _LOG.debug("generation %d: %d evaluated", len(self.generations), len(archive))
            archive.progress.remark(
                f"generation {len(self.generations)}, {len(front):,} on the front"
            )
            if len(archive) >= self.designs and self.stopped_by != "exact":
                self.stopped_by = "space"
            elif self.stopped_by == "generations" and (reason := self._reason_to_stop()):
                self.stopped_by = reason
                break
        self.front = settle(archive, lambda: self._used() >= 1)
        self.seconds = computing_clock() - self._start

    def interrupted(self) -> None:
        self.front = self.archive.front()
        self.stopped_by = "interrupt"
        if len(self.archive) > (self.generations[-1].evaluated if self.generations else 0):
            self.generations.append(Generation(len(self.archive), self.front))
        self.seconds = computing_clock() - self._start

    def hypervolumes(self, generations: list[Generation]) -> list[float]:
        """Measure earlier fronts by the latest estimates, so that luck is not progress."""
        criteria = self.archive.criteria
        values = self.archive.values
        if not generations:
            return []
        fronts = [values[generation.front] for generation in generations]
        every = np.concatenate(fronts)
        # A design that saw no outage counts as a tenth of the least that was seen.
        least = np.where(every > 0, every, 1.0).min(axis=0, initial=1.0)
        floor = np.where(criteria.logarithmic, least / 10, -np.inf)
        return dominance.hypervolumes(
            [criteria.searched(front.clip(min=floor)) for front in fronts]
        )

    def _route(self) -> Iterator[Rows]:
        archive = self.archive
        settings = self._study.search
        if settings.algorithm == "exhaustive":
            return self._every_design()
        large = self.designs > settings.population * settings.generations
        if large and settings.warm_start and self._study.simulation.method in ("auto", "exact"):
            designs = exact_front(archive)
            if designs is not None:
                archive.progress.begin("Evaluating the exact front", len(designs))
                archive.evaluate(designs, "exact")
                self.stopped_by = "exact"
                return iter([archive.front()])
        return Evolution(
            archive, self.designs, lambda: self._used() >= _SEARCHING_SHARE / 2
        ).generations()

    def _every_design(self) -> Iterator[Rows]:
        archive = self.archive
        designs = self.archive.space.every_design()
        archive.progress.begin("Evaluating every design", self.designs)
        size = max(self._study.search.population, self.designs // 100)
        while archive.evaluate(itertools.islice(designs, size)):
            yield archive.running_front()
            archive.generation += 1

    def _used(self) -> float:
        return (computing_clock() - self._start) / (self._study.search.time_limit or math.inf)

    def _reason_to_stop(self) -> str | None:
        settings = self._study.search
        if self._used() >= _SEARCHING_SHARE:
            return "time"
        if (
            settings.patience
            and settings.algorithm == "nsga2"
            and len(self.generations) > settings.patience
        ):
            before, now = self.hypervolumes(
                [self.generations[-1 - settings.patience], self.generations[-1]]
            )
            if now and now - before < _LEAST_PROGRESS:
                return "stagnation"
        return None
