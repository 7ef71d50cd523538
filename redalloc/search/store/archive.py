"""Every design evaluated, with its latest estimate. The front is always read from here."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.evaluator import Evaluator, Request
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.kernel.layout import DOWNTIME
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.model.design import Design
from redalloc.model.measures import Estimate
from redalloc.model.probability import Floats
from redalloc.model.study import Study
from redalloc.search.front import dominance
from redalloc.search.front.criteria import Criteria
from redalloc.search.front.dominance import Rows
from redalloc.search.store.scoring import Scorer

SHORTFALL_NAMES = (
    "unavailability",
    "unreliability",
    "lost_production",
    "outages",
    "failures",
    "cost",
)
# A demotion on the front can bring up a design from just behind it.
_LAYERS_WATCHED = 3


class Entry(NamedTuple):
    """`jobs` gave the estimate. `shortfalls` and `cost_split` have a row for each estimate."""

    design: Design
    generation: int
    stage: str
    method: str
    histories: int
    jobs: tuple[Request, ...]
    worked: bool
    shortfalls: Floats
    cost_split: Floats
    sums: dict[str, float]
    pricing: dict[str, float]
    blame: Floats

    def first_effort(self) -> float:
        """Return about how many events the study's number of histories takes."""
        job = self.jobs[0]
        return job._replace(
            method=self.method, histories=job.evaluator.study.simulation.histories
        ).effort()

    def estimates(self) -> dict[str, Estimate]:
        rows = zip(SHORTFALL_NAMES, self.shortfalls.tolist(), strict=True)
        sums = {name: Estimate(value, 0.0, value, value) for name, value in self.sums.items()}
        return {name: Estimate(*row) for name, row in rows} | sums


class Archive:
    """A design's row is its place in the order in which they were asked for."""

    def __init__(self, study: Study, scorer: Scorer, progress: Progress) -> None:
        self.study, self.scorer, self.progress = study, scorer, progress
        self.evaluator, self.criteria = Evaluator(study), Criteria(study)
        self.rows: dict[Design, int] = {}
        # Rows that an interrupt catches under way have no entry.
        self.entries: dict[int, Entry] = {}
        self._table = np.zeros((256, 2, len(self.criteria.names)))
        self._watched: set[int] = set()

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def values(self) -> Floats:
        return self._table[: len(self), 0]

    @property
    def errors(self) -> Floats:
        return self._table[: len(self), 1]

    def evaluate(
        self, designs: Iterable[Design], generation: int, method: str | None = None
    ) -> list[int]:
        """Return the designs' rows, evaluating those that are new."""
        asked, settings = list(designs), self.study.simulation
        new = [design for design in dict.fromkeys(asked) if design not in self.rows]
        start, method = len(self), method or settings.method
        self.rows.update((design, start + place) for place, design in enumerate(new))
        if len(self) > len(self._table):
            self._table = np.resize(self._table, (2 * len(self), *self._table.shape[1:]))
        jobs = [
            Request(self.evaluator, design, method, settings.seed, 0, settings.histories)
            for design in new
        ]
        try:
            for place, outcome, worked in self.scorer.outcomes(jobs):
                stage = "search" if outcome.histories else "exact"
                self.record(start + place, (jobs[place],), outcome, stage, worked, generation)
                self.progress.advance(1)
        except Exception:
            for design in new:
                self.entries.pop(self.rows.pop(design), None)
            raise
        return [self.rows[design] for design in asked]

    def record(
        self,
        row: int,
        jobs: tuple[Request, ...],
        outcome: Outcome,
        stage: str,
        worked: bool,
        generation: int,
    ) -> None:
        figures = Figures(self.study, jobs[0].design, outcome)
        shortfalls = figures.shortfalls()
        down, blame = outcome.mean[DOWNTIME], outcome.mean[figures.columns.blame :]
        entry = Entry(
            jobs[0].design,
            generation,
            stage,
            outcome.method,
            outcome.histories,
            jobs,
            worked,
            _fields(shortfalls[name] for name in SHORTFALL_NAMES),
            _fields(figures.cost_split().values()),
            {"acquisition": figures.acquisition} | figures.attributes(),
            figures.pricing(),
            blame / down if down else np.full(len(blame), np.nan),
        )
        self._table[row] = self.criteria.read(entry.estimates())
        self.entries[row] = entry
        self._watched.add(row)

    def front(self, among: Sequence[int] | None = None) -> Rows:
        """Return the rows that meet the limits and that no other dominates, cheapest first."""
        rows = self._feasible(self.entries if among is None else among)
        rows = rows[
            np.argsort([self.entries[row].shortfalls[-1, 0] for row in rows], kind="stable")
        ]
        return rows[dominance.nondominated(self.values[rows, : self.criteria.objectives])]

    def running_front(self) -> Rows:
        """Return the front among the rows on or near the last one, in time that does not grow."""
        rows = self._feasible(self._watched)
        rows = rows[
            dominance.layers(self.values[rows, : self.criteria.objectives], _LAYERS_WATCHED)
        ]
        self._watched = set(rows.tolist())
        return self.front(rows.tolist())

    def nearest(self, count: int) -> Rows:
        """Return the rows that come nearest to meeting the limits."""
        rows = np.array(sorted(self.entries), dtype=np.intp)
        return rows[np.argsort(self.criteria.violation(self.values[rows]), kind="stable")[:count]]

    def _feasible(self, among: Iterable[int]) -> Rows:
        rows = np.array(sorted(among), dtype=np.intp)
        return rows[self.criteria.violation(self.values[rows]) == 0]


def _fields(estimates: Iterable[Estimate]) -> Floats:
    return np.array([(each.mean, each.se, each.low, each.high) for each in estimates])
