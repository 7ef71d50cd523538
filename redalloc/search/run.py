"""One search from start to end: sharing the budget among alternatives, and when to stop."""

import logging
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.execution.progress import Progress
from redalloc.model.limits import MAX_EXHAUSTIVE
from redalloc.model.study import Study, each_alternative, mistake
from redalloc.search import timetable
from redalloc.search.front import dominance
from redalloc.search.front.allotting import confirming_work, first_histories
from redalloc.search.front.dominance import Rows
from redalloc.search.routes import Route
from redalloc.search.store.archive import Archive
from redalloc.search.store.joint import JointArchive
from redalloc.search.store.scoring import Scorer

_LEAST_PROGRESS = 1e-4
_WINNERS_WEIGHT = 3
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
        settings = study.search
        self._timetable = timetable.Timetable(settings.time_limit, len(study.blocks))
        archives = [
            Archive(each, scorer, progress, first_histories(each))
            for each in each_alternative(study)
        ]
        self._budget = settings.population * settings.generations
        self.routes = [Route(archive, 1 / len(archives)) for archive in archives]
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

    @property
    def spacing(self) -> float:
        """To which the front was thinned, or 0."""
        return max(route.spacing for route in self.routes)

    def search(self) -> None:
        end_of = self._timetable.end_of
        if self.study.search.time_limit:
            self._progress.limit(end_of(1.0).left)
        for done, route in enumerate(self.routes):
            scoring = end_of(timetable.SCORING).part(1 / (len(self.routes) - done))
            route.prepare(scoring, end_of(timetable.SEARCHING))
        self.stopped_by = self._go_through_generations()
        self._confirm()
        self.front = self._joint_front()
        self.seconds = self._timetable.elapsed

    def interrupted(self) -> None:
        for route in self.routes:
            route.front = route.archive.front()
        self.front = self._joint_front()
        self.stopped_by = "interrupt"
        if len(self.archive) > (self.generations[-1].evaluated if self.generations else 0):
            self.generations.append(Generation(len(self.archive), self.front))
        self.seconds = self._timetable.elapsed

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
            sum(route.planned() for route in searched),
        )
        self._progress.advance(sum(len(route.archive) for route in searched))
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
        return sum(route.spent for route in self.routes)

    def _joint_front(self) -> Rows:
        self.archive.catch_up()
        return self.archive.front([route.front for route in self.routes])

    def _confirm(self) -> None:
        """An alternative that is on the front has a larger share of the work and the time."""
        end_of = self._timetable.end_of
        winners = set(map(self.archive.archive_of, self.front.tolist()))
        weights = [_WINNERS_WEIGHT if route.archive in winners else 1 for route in self.routes]
        work = confirming_work(self.archive.archives).part(1 / sum(weights))
        for place, (route, weight) in enumerate(zip(self.routes, weights, strict=True)):
            share = weight / sum(weights[place:])
            racing = end_of(timetable.RACING).part(share)
            route.confirm(work.part(weight), racing, end_of(timetable.CONFIRMING).part(share))

    def _reason_to_stop(self) -> str | None:
        settings = self.study.search
        if self._timetable.end_of(timetable.SEARCHING).has_passed:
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
