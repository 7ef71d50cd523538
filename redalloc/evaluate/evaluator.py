"""Evaluate the designs of one study by whichever method suits each."""

import json
from functools import lru_cache
from typing import Any, NamedTuple

from redalloc.evaluate import sampling
from redalloc.evaluate.exact.solver import Solver
from redalloc.evaluate.plant.assembly import Assembly
from redalloc.evaluate.plant.block_compiler import BlockCompiler
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.files.study.loading import load_study
from redalloc.files.study.writer import study_document
from redalloc.model.design import Design
from redalloc.model.study import Study

# The largest Markov chains that `auto` finds quicker than sampling to a useful precision.
STATES_IN_SIMULATE = 1_000
STATES_IN_SEARCH = 150


class Evaluator:
    """Safe to share between threads. It travels to a cluster as the study's JSON."""

    def __init__(self, study: Study, most_states: int = STATES_IN_SEARCH) -> None:
        self.study, self.most_states = study, most_states
        self.solver, parts = Solver(study), BlockCompiler(study)
        self.assembly = lru_cache(maxsize=1024)(lambda design: Assembly(parts, design))

    def is_exact(self, design: Design, method: str) -> bool:
        return method == "exact" or (
            method == "auto" and self.solver.applies(design, self.most_states)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (json.dumps(study_document(self.study)),)


class Request(NamedTuple):
    """Histories of a design from number `first`. With `times`, the detail is kept."""

    evaluator: Evaluator
    design: Design
    method: str
    seed: int
    first: int
    histories: int
    times: tuple[float, ...] | None = None

    def effort(self) -> float:
        return self.histories * sampling.effort(self.evaluator.assembly(self.design), self.method)

    def chunks(self) -> range:
        return sampling.chunks(
            self.evaluator.assembly(self.design), self.method, self.first, self.histories
        )

    def chunk(self, start: int, size: int) -> "Request":
        return self._replace(first=start, histories=min(size, self.first + self.histories - start))


def run_job(job: Request) -> Outcome | str:
    """Sample one chunk. If the job is `auto` and proves longer, return only its method."""
    assembly = job.evaluator.assembly(job.design)
    if job.method == "auto":
        rare = sampling.outages_are_rare(assembly, job.seed)
        job = job._replace(method="importance" if rare else "monte-carlo")
        if len(job.chunks()) > 1:
            return job.method
    return sampling.run_chunk(assembly, *job[2:])


@lru_cache(maxsize=8)
def _restore(document: str) -> Evaluator:
    return Evaluator(load_study(json.loads(document)))
