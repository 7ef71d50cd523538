"""Every design evaluated, with its latest estimate. The front is always read from here."""

import dataclasses
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.kernel.layout import DOWNTIME
from redalloc.evaluate.methods import EXACT
from redalloc.evaluate.plant.capacity import design_shortfall
from redalloc.evaluate.plant.resolving import Resolver
from redalloc.evaluate.statistics.figures import Doubt, Figures, Pricing, Shortfalls, all_measures
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.files.results.search_document import LossShares
from redalloc.model.costs import ACQUISITION
from redalloc.model.design import Design
from redalloc.model.measures import Estimate
from redalloc.model.plant import Plant
from redalloc.model.probability import Floats
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.search.front import dominance
from redalloc.search.front.criteria import Criteria
from redalloc.search.front.dominance import Rows
from redalloc.search.store.scoring import Scorer
from redalloc.search.store.solving import Solving

# A demotion on the front can bring up a design from just behind it.
_LAYERS_WATCHED = 3
# The number of the first history that no search steers by.
FRESH_START = 1 << 40


class Entry(NamedTuple):
    design: Design
    generation: int
    stage: str
    method: str
    # These three are about its histories. With the method `exact`, those give only reliability.
    sampled_by: str
    histories: int
    requests: tuple[Request, ...]
    # The exact outcome that those histories complete, if they do.
    solved: Outcome | None
    # Whether this run simulated or solved any of it.
    worked: bool
    # A row of mean, se, low and high for each of `Shortfalls`: compact, since there are many.
    shortfall_rows: Floats
    # Likewise for each cost term.
    cost_split: Floats
    acquisition: float
    attributes: dict[str, float]
    pricing: Pricing
    # Each block's share of the downtime.
    blame: Floats
    # The measures that importance sampling cannot vouch for.
    doubts: dict[str, Doubt]
    # Whether it does with nothing stopped.
    meets_demand: bool
    # About how many events its first histories took.
    first_effort: float
    # Only once the search has ended, and only for the designs that it reports.
    loss: LossShares | None = None

    @property
    def shortfalls(self) -> Shortfalls:
        return Shortfalls(*(Estimate(*row) for row in self.shortfall_rows.tolist()))

    @property
    def unavailability(self) -> Estimate:
        return self._shortfall("unavailability")

    @property
    def cost(self) -> Estimate:
        return self._shortfall("cost")

    def measures(self) -> dict[str, Estimate]:
        return all_measures(self.shortfalls, self.acquisition, self.attributes)

    def request(self, first: int, histories: int) -> Request:
        """Return a request for more histories by the method that it was sampled with."""
        return self.requests[0]._replace(method=self.sampled_by, first=first, histories=histories)

    def _shortfall(self, name: str) -> Estimate:
        return Estimate(*self.shortfall_rows[Shortfalls._fields.index(name)].tolist())


class Archive:
    """A design's row is its place in the order in which they were asked for."""

    def __init__(
        self, study: Study, scorer: Scorer, progress: Progress, first_histories: int | None = None
    ) -> None:
        self.study = study
        self.scorer = scorer
        self.progress = progress
        self.space = DesignSpace(study)
        self.resolver = Resolver(self.space)
        self.evaluator = Evaluator()
        self.criteria = Criteria(study)
        self.solving = Solving(study, self.criteria, self.space.count(), self.evaluator)
        # The histories with which a design starts.
        self.first_histories = first_histories or study.simulation.histories
        # The search moves this on. New designs are recorded under it.
        self.generation = 1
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

    def evaluate(self, designs: Iterable[Design], method: str | None = None) -> list[int]:
        """Return the designs' rows, evaluating those that are new."""
        asked = list(designs)
        settings = self.study.simulation
        new = [design for design in dict.fromkeys(asked) if design not in self.rows]
        method = method or settings.method
        self._add_rows(new)
        requests = [
            Request(self.evaluator, plant, method, settings.seed, 0, self.first_histories)
            for plant in map(self.resolver.plant, new)
        ]
        requests = [
            each._replace(renewal="checked") if self.solving.at_first_sight(each.plant) else each
            for each in requests
        ]
        try:
            for place, request, outcome, worked in self.scorer.whole_outcomes(requests):
                stage = "exact" if self._is_settled(outcome) else "search"
                self.record(new[place], (request,), outcome, stage, worked, self.generation)
                self.progress.advance(1)
        except Exception:
            for design in new:
                self.entries.pop(self.rows.pop(design), None)
            raise
        return [self.rows[design] for design in asked]

    def add_solved(
        self, designs: Sequence[Design], plants: Sequence[Plant], outcomes: Sequence[Outcome]
    ) -> None:
        """Record new designs whose exact outcomes are at hand, and sample what those leave out."""
        self._add_rows(designs)
        seed = self.study.simulation.seed
        requests = [
            Request(self.evaluator, x, EXACT, seed, 0, self.first_histories) for x in plants
        ]
        solved = [(place, outcome, False) for place, outcome in enumerate(outcomes)]
        for place, request, outcome, worked in self.scorer.completed(requests, solved):
            self.record(designs[place], (request,), outcome, "exact", worked, self.generation)
            self.progress.advance(1)

    def refine(
        self,
        rows: Sequence[int],
        plans: Sequence[tuple[Request, ...]],
        stage: str,
        is_counted: bool,
    ) -> None:
        """Give each row the estimates of its plan's histories, all pooled."""
        for place, outcome, worked in self.scorer.pooled(plans):
            entry = self.entries[rows[place]]
            if entry.solved:
                outcome = dataclasses.replace(entry.solved, sample=outcome)
            worked = worked or entry.worked
            self.record(entry.design, plans[place], outcome, stage, worked, entry.generation)
            self.progress.advance(is_counted)

    def record(
        self,
        design: Design,
        requests: tuple[Request, ...],
        outcome: Outcome,
        stage: str,
        worked: bool,
        generation: int,
    ) -> None:
        row = self.rows[design]
        bill = self.resolver.bill(design)
        figures = Figures(requests[0].plant, bill, outcome)
        shortfalls = figures.shortfalls()
        sample = outcome.sample or outcome
        blamed = sample if np.isnan(outcome.mean[figures.columns.blame]) else outcome
        down = blamed.mean[DOWNTIME]
        blame = blamed.mean[figures.columns.blame :]
        entry = Entry(
            design=design,
            generation=generation,
            stage=stage,
            method=outcome.method,
            sampled_by=sample.method,
            histories=sample.histories,
            requests=requests,
            solved=dataclasses.replace(outcome, sample=None) if outcome.sample else None,
            worked=worked,
            shortfall_rows=_fields(shortfalls),
            cost_split=_fields(figures.cost_split().values()),
            acquisition=bill.known[ACQUISITION],
            attributes=bill.attributes,
            pricing=figures.pricing(),
            blame=blame / down if down else np.full(len(blame), np.nan),
            doubts=figures.doubts(),
            meets_demand=not design_shortfall(requests[0].plant),
            first_effort=self._first_effort(row, requests[0], sample),
        )
        measures = all_measures(shortfalls, entry.acquisition, entry.attributes)
        self._table[row] = self.criteria.read(measures)
        self.entries[row] = entry
        self._watched.add(row)

    def front(self, among: Sequence[int] | None = None) -> Rows:
        """Return the rows that meet the limits and that no other dominates, cheapest first."""
        rows = self._feasible(self.entries if among is None else among)
        rows = rows[np.argsort([self.entries[row].cost.mean for row in rows], kind="stable")]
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

    def _first_effort(self, row: int, request: Request, sample: Outcome) -> float:
        if row in self.entries:
            return self.entries[row].first_effort
        return request._replace(method=sample.method).effort() if sample.histories else 0.0

    def _add_rows(self, new: Sequence[Design]) -> None:
        start = len(self)
        self.rows.update((design, start + place) for place, design in enumerate(new))
        if len(self) > len(self._table):
            self._table = np.resize(self._table, (2 * len(self), *self._table.shape[1:]))

    def _is_settled(self, outcome: Outcome) -> bool:
        """Whether every objective and limit is exact."""
        if outcome.sample:
            return not self.criteria.needs_reliability
        return not outcome.histories

    def _feasible(self, among: Iterable[int]) -> Rows:
        rows = np.array(sorted(among), dtype=np.intp)
        return rows[self.criteria.violation(self.values[rows]) == 0]


def _fields(estimates: Iterable[Estimate]) -> Floats:
    return np.array([(each.mean, each.se, each.low, each.high) for each in estimates])
