"""Evaluate plants by whichever method suits each."""

import uuid
from functools import lru_cache
from typing import Any

from redalloc.evaluate.exact.solver import Solver
from redalloc.evaluate.methods import AUTO, EXACT
from redalloc.evaluate.plant.assembly import Assembly
from redalloc.evaluate.plant.block_compiler import BlockCompiler
from redalloc.model.plant import Plant

# The largest Markov chains that `auto` finds quicker than sampling to a useful precision.
STATES_IN_SIMULATE = 1_000
STATES_IN_SEARCH = 150

_ASSEMBLIES_KEPT = 1024
_EVALUATORS_ON_A_WORKER = 8


class Evaluator:
    """It keeps what the plants of one study have in common. Safe to share between threads."""

    def __init__(self, most_states: int = STATES_IN_SEARCH) -> None:
        self.most_states = most_states
        self.solver = Solver()
        self.assembly = lru_cache(_ASSEMBLIES_KEPT)(self._assemble)
        self._compilers: dict[tuple[float, str], BlockCompiler] = {}
        self._identity = uuid.uuid4().hex

    def is_exact(self, plant: Plant, method: str) -> bool:
        return method == EXACT or (method == AUTO and self.solver.applies(plant, self.most_states))

    def _assemble(self, plant: Plant) -> Assembly:
        clock = (plant.mission, plant.time_unit)
        if clock not in self._compilers:
            self._compilers[clock] = BlockCompiler(plant.mission, plant.time_unit, plant.origin)
        return Assembly(plant, self._compilers[clock])

    def __reduce__(self) -> tuple[Any, ...]:
        """What it keeps stays here. On a cluster, each worker has an evaluator in its place."""
        return _on_this_worker, (self._identity, self.most_states)


@lru_cache(_EVALUATORS_ON_A_WORKER)
def _on_this_worker(identity: str, most_states: int) -> Evaluator:
    return Evaluator(most_states)
