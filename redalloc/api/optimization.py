"""`optimize`: find the Pareto front."""

import contextlib
import os
from collections.abc import Callable

from redalloc.api.search_result import PARTIAL_WARNING, OptimizationResult
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.workers import Workers
from redalloc.files.study.loading import StudySource, as_study, with_settings
from redalloc.model.study import Study
from redalloc.search.document import search_document
from redalloc.search.run import Run
from redalloc.search.store.cache import Cache
from redalloc.search.store.scoring import Scorer


def optimize(
    study: StudySource,
    *,
    histories: int | None = None,
    seed: int | None = None,
    method: str | None = None,
    jobs: int | None = None,
    cache: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
) -> OptimizationResult:
    """Search a study's open decisions for the front. Raise `StudyError` for bad input.

    `histories`, `seed` and `method` replace the study's own. `jobs` is the number of workers, all
    cores by default, and `scheduler` the address of a Dask cluster. `cache` is a file in which
    outcomes are kept between runs. If no design meets the limits, the front is empty.
    """
    study = with_settings(as_study(study), histories=histories, seed=seed, method=method)
    return run_search(study, Workers(jobs, scheduler), cache, Progress())


def run_search(
    study: Study,
    workers: Workers,
    cache: str | os.PathLike[str] | None,
    progress: Progress,
    on_interrupt: Callable[[OptimizationResult], None] | None = None,
) -> OptimizationResult:
    """On Ctrl-C, hand the front so far to `on_interrupt` before the interrupt goes on."""
    with contextlib.closing(Cache(cache)) as store:
        run = Run(study, Scorer(workers, store), progress)
        try:
            with workers:
                run.search()
        except KeyboardInterrupt:
            if on_interrupt:
                run.interrupted()
                document = search_document(run)
                document["warnings"].append(PARTIAL_WARNING)
                on_interrupt(OptimizationResult(document, study))
            raise
    return OptimizationResult(search_document(run), study)
