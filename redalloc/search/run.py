"""One search from start to end: sharing the budget among alternatives, and when to stop."""

import logging
import math
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.kernel.runtime.compiling import computing_clock
from redalloc.model.limits import MAX_EXHAUSTIVE
from redalloc.model.study import Study, each_alternative, mistake
from redalloc.search.front import dominance
from redalloc.search.front.dominance import Rows
from redalloc.search.front.racing import settle
from redalloc.search.routes import Route
from redalloc.search.store.archive import Archive
from redalloc.search.store.joint import JointArchive
from redalloc.search.store.scoring import Scorer

# The share of a time limit after which no generation starts. The rest is for the final figures.
_SEARCHING_SHARE = 0.6
_LEAST_PROGRESS = 1e-4
_SMALLEST_POPULATION = 2
_LOG = logging.getLogger("redalloc")


class Generation(NamedTuple):
    evaluated: int
    front: Rows


class Run:
    """After an interrupt, `interrupted` leaves it ready to be reported."""

    def __init__(self, study: Study, scorer: Scorer, progress: Progress) -> None:
        self.study = study
        self.scorer = scorer
        self._progress = progress
        self._start = computing_clock()
        settings = study.search
        archives = [Archive(each, scorer, progress) for each in each_alternative(study)]
        population = max(settings.population // len(archives), _SMALLEST_POPULATION)
        self._budget = max(settings.population, _SMALLEST_POPULATION) * settings.generations
        self.routes = [Route(archive, population) for archive in archives]
        self.archive = JointArchive(archives)
        self.designs = sum(route.designs for route in self.routes)
        self.generations: list[Generation] = []
        self.front = self._joint_front()
        self.stopped_by = "generations"
        self.seconds = 0.0
        if settings.algorithm == "exhaustive":
            self._budget = self.designs
        if settings.algorithm == "exhaustive" and self.designs > MAX_EXHAUSTIVE:
            raise mistake(
                study,
                ("search", "algorithm"),
                "an exhaustive search takes at most "
                f"{MAX_EXHAUSTIVE:,} designs, and the study has {self.designs:,}. "
                "Use nsga2, or fix more decisions.",
            )

    @property
    def is_exact(self) -> bool:
        is_finished = self.stopped_by in ("exact", "space")
        return is_finished and all(route.is_exact for route in self.routes)

    def search(self) -> None:
        for route in self.routes:
            route.prepare(lambda: self._used() >= _SEARCHING_SHARE / 2)
        self.stopped_by = self._go_through_generations()
        for route in self.routes:
            route.front = settle(route.archive, lambda: self._used() >= 1)
        self.front = self._joint_front()
        self.seconds = computing_clock() - self._start

    def interrupted(self) -> None:
        for route in self.routes:
            route.front = route.archive.front()
        self.front = self._joint_front()
        self.stopped_by = "interrupt"
        if len(self.archive) > (self.generations[-1].evaluated if self.generations else 0):
            self.generations.append(Generation(len(self.archive), self.front))
        self.seconds = computing_clock() - self._start

    def hypervolumes(self, generations: list[Generation]) -> list[float]:
        """Measure earlier fronts by the latest estimates, so that luck is not progress."""
        criteria = self.archive.criteria
        if not generations:
            return []
        fronts = [self.archive.values(generation.front) for generation in generations]
        every = np.concatenate(fronts)
        # A design that saw no outage counts as a tenth of the least that was seen.
        least = np.where(every > 0, every, 1.0).min(axis=0, initial=1.0)
        floor = np.where(criteria.logarithmic, least / 10, -np.inf)
        return dominance.hypervolumes(
            [criteria.searched(front.clip(min=floor)) for front in fronts]
        )

    def _go_through_generations(self) -> str:
        """Return why they ended."""
        searched = [route for route in self.routes if not route.is_solved]
        is_exhaustive = self.study.search.algorithm == "exhaustive"
        self._progress.begin(
            "Evaluating every design" if is_exhaustive else "Searching",
            min(self._budget, sum(route.designs for route in searched)),
        )
        self._progress.advance(self._spent())
        turns = searched
        while True:
            for route in turns:
                route.step(len(self.generations) + 1)
            self.front = self._joint_front()
            self.generations.append(Generation(len(self.archive), self.front))
            _LOG.debug("generation %d: %d evaluated", len(self.generations), len(self.archive))
            self._progress.remark(
                f"generation {len(self.generations)}, {len(self.front):,} on the front"
            )
            if all(route.is_done for route in searched):
                return "space" if searched else "exact"
            if reason := self._reason_to_stop():
                return reason
            if not (turns := self._next_turns()):
                return "generations"

    def _next_turns(self) -> list[Route]:
        """Return the routes that get the next generation, as far as the budget goes.

        An alternative with no design on the front sits out every other one.
        """
        waiting = [route for route in self.routes if not route.is_done]
        winners = set(map(self.archive.archive_of, self.front.tolist()))
        leading = [route for route in waiting if route.archive in winners]
        trailing = [route for route in waiting if route.archive not in winners]
        left = self._budget - self._spent()
        turns = []
        for route in leading if leading and len(self.generations) % 2 else leading + trailing:
            left -= min(route.population, route.designs - len(route.archive))
            if left >= 0:
                turns.append(route)
        return turns

    def _spent(self) -> int:
        return sum(len(route.archive) for route in self.routes if not route.is_solved)

    def _joint_front(self) -> Rows:
        self.archive.catch_up()
        return self.archive.front([route.front for route in self.routes])

    def _used(self) -> float:
        return (computing_clock() - self._start) / (self.study.search.time_limit or math.inf)

    def _reason_to_stop(self) -> str | None:
        settings = self.study.search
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
