"""Run plants on the same histories, in batches, so that their differences can be paired."""

import itertools
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from redalloc.evaluate.choice import sampling_method
from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.execution.completing import completed
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.methods import AUTO
from redalloc.evaluate.plant.assembly import Assembly
from redalloc.evaluate.plant.resolving import Bill, Resolver
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import Outcome, columns_of, merge
from redalloc.model.costs import LOST_TIME
from redalloc.model.measures import TIME_SHORT
from redalloc.model.plant import Plant
from redalloc.model.probability import Floats
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study

BATCHES = 40
# The column of an outcome that holds each measure but the cost.
COLUMNS = {
    "unavailability": layout.DOWNTIME,
    "unreliability": layout.FAILED,
    "lost_production": layout.LOST,
    "outages": layout.OUTAGES,
    "failures": layout.FAILURES,
    TIME_SHORT: layout.SHORT,
}


class Case(NamedTuple):
    request: Request
    bill: Bill


class Batches(NamedTuple):
    # The histories in each.
    sizes: Floats
    # By measure, its mean in each.
    means: dict[str, Floats]


class Run(NamedTuple):
    figures: Figures
    # None unless it can be paired with the first run.
    batches: Batches | None = None


class PlainEvaluator(Evaluator):
    """It uses no control variates.

    Two plants get different controls, so each would lose another part of the luck that they share,
    and the rest would no longer cancel.
    """

    def _assemble(self, plant: Plant) -> Assembly:
        assembly = super()._assemble(plant)
        assembly.controls = []
        return assembly

    def __reduce__(self) -> tuple[Any, ...]:
        return _on_this_worker, (self._identity,)


@lru_cache(maxsize=1)
def _on_this_worker(identity: str) -> PlainEvaluator:
    return PlainEvaluator()


def case_of(study: Study, evaluator: Evaluator) -> Case:
    """Return what to run for a study whose decisions are all fixed."""
    space = DesignSpace(study)
    design = space.only_design()
    resolver = Resolver(space)
    settings = study.simulation
    request = Request(
        evaluator=evaluator,
        plant=resolver.plant(design),
        method=settings.method,
        seed=settings.seed,
        first=0,
        histories=settings.histories,
        renewal="checked",
    )
    return Case(request, resolver.bill(design))


def run_together(
    workers: Workers, cases: Sequence[Case], batches: int = BATCHES, reliability: bool = True
) -> list[Run]:
    """Evaluate cases that have one seed and one number of histories.

    Those that are sampled run in batches if the first is too. Any other runs as it would alone.
    Without `reliability`, an exact outcome that lacks it gets no sample for it.
    """
    solved = [case.request.solved() for case in cases]
    sampled = {
        place: with_its_method(case.request)
        for place, case in enumerate(cases)
        if solved[place] is None
    }
    exact = {place: outcome for place, outcome in enumerate(solved) if outcome}
    if reliability:
        requests = [cases[place].request for place in exact]
        exact = dict(zip(exact, completed(workers, requests, list(exact.values())), strict=True))
    runs = {place: _unpaired(cases[place], outcome) for place, outcome in exact.items()}
    if 0 in sampled and len(sampled) > 1:
        plain = PlainEvaluator()
        for place, request in sampled.items():
            case = Case(request._replace(evaluator=plain), cases[place].bill)
            runs[place] = _in_batches(workers, case, batches)
    else:
        outcomes = workers.outcomes(list(sampled.values()))
        for place, outcome in zip(sampled, outcomes, strict=True):
            runs[place] = _unpaired(cases[place], outcome)
    return [runs[place] for place in range(len(cases))]


def downtime_price(plant: Plant, bill: Bill) -> float:
    """Return what it would cost to lose the whole mission's production."""
    return plant.mission * sum(rates.get(LOST_TIME, 0.0) for rates in bill.rates.values())


def with_its_method(request: Request) -> Request:
    if request.method != AUTO:
        return request
    return request._replace(method=sampling_method(request.assembly, request.seed))


def _unpaired(case: Case, outcome: Outcome) -> Run:
    return Run(Figures(case.request.plant, case.bill, outcome))


def _in_batches(workers: Workers, case: Case, most: int) -> Run:
    request, bill = case
    count = min(most, request.histories)
    edges = [request.histories * batch // count for batch in range(count + 1)]
    outcomes = workers.outcomes(
        [
            request._replace(first=request.first + start, histories=end - start)
            for start, end in itertools.pairwise(edges)
        ]
    )
    whole = outcomes[0]
    for outcome in outcomes[1:]:
        whole = merge(whole, outcome)
    table = np.array([outcome.mean for outcome in outcomes])
    means = {name: table[:, column] for name, column in COLUMNS.items()}
    if not request.plant.demand:
        means[TIME_SHORT] = means["unavailability"]
    means["cost"] = table @ _prices(request.plant, bill) + sum(bill.known.values())
    return Run(Figures(request.plant, bill, whole), Batches(np.diff(edges).astype(float), means))


def _prices(plant: Plant, bill: Bill) -> Floats:
    """Return the price of each column of an outcome."""
    columns = columns_of(plant)
    prices = np.zeros(columns.size)
    for column, tally in enumerate(columns.tallies, layout.HEAD):
        prices[column] = sum(rates.get(tally, 0.0) for rates in bill.rates.values())
    prices[layout.LOST_VALUE] = downtime_price(plant, bill)
    return prices
