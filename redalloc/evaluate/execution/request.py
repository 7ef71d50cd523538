"""A request to evaluate a plant, and carrying out one chunk of it."""

import dataclasses
from typing import Literal, NamedTuple

import numpy as np

from redalloc.evaluate import sampling
from redalloc.evaluate.choice import sampling_method
from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.methods import AUTO
from redalloc.evaluate.plant.assembly import Assembly
from redalloc.evaluate.plant.dates import year_ends
from redalloc.evaluate.statistics.outcome import MEAN_DOWN, Outcome
from redalloc.model.plant import Plant


class Request(NamedTuple):
    evaluator: Evaluator
    plant: Plant
    method: str
    seed: int
    # The number of the first history.
    first: int
    histories: int
    # The times of the curves. With them, the outcome keeps its detail.
    times: tuple[float, ...] | None = None
    # How `auto` tries renewal equations before it samples, if it does. Rough ones only steer.
    renewal: Literal["checked", "rough"] | None = None

    @property
    def assembly(self) -> Assembly:
        return self.evaluator.assembly(self.plant)

    def solved(self) -> Outcome | None:
        """Return the exact outcome, or None if this request is to be sampled."""
        if self.times is None:
            return self._solved()
        years = year_ends(self.plant)
        marks = tuple(sorted({*self.times, *years}))
        outcome = self._replace(times=marks)._solved()
        if outcome is None or outcome.detail is None:
            return outcome
        detail = outcome.detail
        asked = np.searchsorted(marks, self.times)
        mean_down = detail.curves[MEAN_DOWN, np.searchsorted(marks, years)]
        detail = dataclasses.replace(
            detail,
            curves=detail.curves[:, asked],
            curve_spread=detail.curve_spread[:, asked],
            failures=None if detail.failures is None else detail.failures[asked],
            downtime_by_years=mean_down * np.array(years) / self.plant.mission,
        )
        return dataclasses.replace(outcome, detail=detail)

    def _solved(self) -> Outcome | None:
        solver = self.evaluator.solver
        if self.evaluator.is_exact(self.plant, self.method):
            return solver.solve(self.plant, self.times)
        if self.method == AUTO and self.renewal:
            found = solver.by_renewal(self.plant, self.times, is_rough=self.renewal == "rough")
            most_states = self.evaluator.most_states
            return found or solver.by_extrapolation(self.plant, self.times, most_states)
        return None

    def effort(self) -> float:
        """Return about how many plain events it costs."""
        return self.histories * sampling.effort(self.assembly, self.method)

    def chunks(self) -> range:
        return sampling.chunks(self.assembly, self.method, self.first, self.histories)

    def chunk(self, start: int, size: int) -> "Request":
        return self._replace(first=start, histories=min(size, self.first + self.histories - start))


def run_request(request: Request) -> Outcome | str:
    """Sample one chunk. If the request is `auto` and proves longer, return only its method."""
    if request.method == AUTO:
        request = request._replace(method=sampling_method(request.assembly, request.seed))
        if len(request.chunks()) > 1:
            return request.method
    return sampling.run_chunk(
        request.assembly,
        request.method,
        request.seed,
        request.first,
        request.histories,
        request.times,
    )
