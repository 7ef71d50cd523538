"""`optimize`: find the Pareto front."""

import contextlib
import os
from collections.abc import Callable, Iterable, Sequence

from threadpoolctl import threadpool_limits

from redalloc.api.search_result import PARTIAL_WARNING, OptimizationResult
from redalloc.evaluate.execution.interrupts import plain_interrupts
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.workers import Workers
from redalloc.files.study.baselines import NamedStudy, read_baselines
from redalloc.files.study.loading import StudySource, as_study, with_settings
from redalloc.model.study import Study
from redalloc.search.baselines import Baseline
from redalloc.search.document import search_document
from redalloc.search.losses import share_out_losses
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
    baselines: Iterable[StudySource] = (),
) -> OptimizationResult:
    """Search a study's open decisions for the front. Raise `StudyError` for bad input.

    `histories`, `seed` and `method` replace the study's own. `jobs` is the number of workers, all
    cores by default, and `scheduler` the address of a Dask cluster. `cache` is a file in which
    outcomes are kept between runs. `baselines` are fixed studies to evaluate beside the front. If
    no design meets the limits, the front is empty.
    """
    study = with_settings(as_study(study), histories=histories, seed=seed, method=method)
    fixed = read_baselines(baselines, study)
    return run_search(study, Workers(jobs, scheduler), cache, Progress(), baselines=fixed)


def run_search(
    study: Study,
    workers: Workers,
    cache: str | os.PathLike[str] | None,
    progress: Progress,
    on_interrupt: Callable[[OptimizationResult], None] | None = None,
    baselines: Sequence[NamedStudy] = (),
) -> OptimizationResult:
    """On Ctrl-C, hand the front so far to `on_interrupt` before the interrupt goes on."""
    with contextlib.closing(Cache(cache)) as store:
        run = Run(study, Scorer(workers, store), progress)
        beside = [Baseline(each, run.scorer) for each in baselines]
        try:
            # The matrices are small, and idle BLAS threads would spin on the workers' cores.
            with plain_interrupts(), workers, threadpool_limits(1, "blas"):
                _for_each(beside, Baseline.evaluate, "Evaluating the baselines", progress)
                run.search()
                _for_each(beside, Baseline.confirm, "Confirming the baselines", progress)
                share_out_losses(run, beside, progress)
        except KeyboardInterrupt:
            if on_interrupt:
                run.interrupted()
                document = search_document(run, beside)
                document["warnings"].append(PARTIAL_WARNING)
                on_interrupt(OptimizationResult(document, study))
            raise
    return OptimizationResult(search_document(run, beside), study)


def _for_each(
    baselines: Sequence[Baseline], step: Callable[[Baseline], None], stage: str, progress: Progress
) -> None:
    if baselines:
        progress.begin(stage, len(baselines))
    for baseline in baselines:
        step(baseline)
        progress.advance(1)
