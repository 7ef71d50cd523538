"""The study as a pymoo problem."""

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pymoo.config import Config
from pymoo.core.problem import Problem

from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.workers import Workers
from redalloc.files.study.loading import StudySource, as_study
from redalloc.model.study import Study
from redalloc.search.genetic.genes import Genes
from redalloc.search.genetic.moves import Moves
from redalloc.search.genetic.operators import BlockCrossover, Canonical, RandomDesigns, StepMutation
from redalloc.search.store.archive import Archive
from redalloc.search.store.cache import Cache
from redalloc.search.store.scoring import Scorer

# The notice would go to standard output, in the middle of a JSON document.
Config.warnings["not_compiled"] = False


class ArchiveProblem(Problem):
    """A problem whose evaluations go to an archive, so that none is made twice."""

    def __init__(self, archive: Archive, moves: Moves) -> None:
        self._archive = archive
        self._moves = moves
        self._genes = moves.genes
        super().__init__(
            n_var=len(self._genes.upper),
            n_obj=archive.criteria.objectives,
            n_ieq_constr=len(archive.criteria.bounds),
            xl=self._genes.lower,
            xu=self._genes.upper,
            vtype=int,
        )

    def operators(self) -> dict[str, Any]:
        """Return discrete operators, as keyword arguments for any of pymoo's genetic algorithms."""
        return {
            "sampling": RandomDesigns(self._moves),
            "crossover": BlockCrossover(self._genes),
            "mutation": StepMutation(self._moves),
            "repair": Canonical(self._genes),
        }

    def _evaluate(self, x: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        archive = self._archive
        rows = archive.evaluate(self._genes.decode(x))
        out["F"] = archive.criteria.searched(archive.values[rows])
        if archive.criteria.bounds:
            out["G"] = archive.criteria.violations(archive.values[rows])

    def __deepcopy__(self, _: Any) -> "ArchiveProblem":
        # pymoo copies an algorithm to save its history. The copies share the evaluations.
        return self


class AllocationProblem(ArchiveProblem):
    """A pymoo `Problem` over a study's open decisions. Any vector of numbers is a valid design.

    `F` has a column for each objective, to be minimised. Availability, reliability and production
    appear as log10 of their shortfall from 1. `G` has a column for each end of each limit.
    `jobs` is the number of workers, all cores by default, and `cache` a file to keep outcomes in.
    A study with several alternatives has a problem for each, so `alternative` must name one.
    """

    def __init__(
        self,
        study: StudySource,
        *,
        jobs: int | None = None,
        cache: str | os.PathLike[str] | None = None,
        alternative: str | None = None,
    ) -> None:
        chosen = as_study(study, alternative)
        archive = Archive(chosen, Scorer(Workers(jobs), Cache(cache)), Progress())
        super().__init__(archive, Moves(Genes(archive.space)))

    def design(self, x: ArrayLike) -> Study:
        """Return the study with its decisions fixed as in one chromosome, ready for `simulate`."""
        (design,) = self._genes.decode(np.ravel(x))
        return self._archive.space.fix(design)

    def _evaluate(self, x: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        with self._archive.scorer.workers:
            super()._evaluate(x, out)
        self._archive.scorer.cache.commit()
