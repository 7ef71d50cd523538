"""`redalloc optimize`: find the Pareto front."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from redalloc.cli import options
from redalloc.cli.options import NO_DESIGN, output_folder, tell, usable_folder, warn
from redalloc.model.errors import StudyError

if TYPE_CHECKING:
    from redalloc.api.search_result import OptimizationResult

CachePath = Annotated[
    Path | None,
    typer.Option(
        metavar="PATH", help="The evaluation cache. Default: cache.sqlite in the output folder."
    ),
]
Baselines = Annotated[
    list[Path] | None,
    typer.Option(
        "--baseline", metavar="FILE", help="A fixed study to show beside the front. Repeatable."
    ),
]


def optimize(
    study: options.StudyPath,
    baselines: Baselines = None,
    histories: options.Histories = None,
    method: options.Method = None,
    seed: options.Seed = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    cache: CachePath = None,
    changes: options.Changes = None,
    out: options.Out = None,
    as_json: options.Json = False,
) -> None:
    """Find the Pareto front. After an interrupt or a crash, the same command resumes."""
    from redalloc.files.results.folders import check_folder
    from redalloc.files.study.baselines import read_baselines
    from redalloc.files.study.loading import load_study, with_settings

    loaded = with_settings(
        load_study(study, changes or ()), histories=histories, seed=seed, method=method
    )
    fixed = read_baselines(baselines or (), loaded, changes or ())

    from redalloc.api.optimization import run_search
    from redalloc.api.search_result import FILES
    from redalloc.evaluate.execution.workers import Workers
    from redalloc.report.terminal.front import unmet_limits
    from redalloc.report.terminal.progress import shown_progress

    workers = Workers(jobs, scheduler)
    folder = output_folder(out, study)
    check_folder(folder, FILES)
    cache = cache or folder / "cache.sqlite"
    told = [*loaded.warnings, *(warning for each in fixed for warning in each.study.warnings)]
    warn(dict.fromkeys(told))
    partial: list[OptimizationResult] = []
    try:
        with shown_progress(stages=True) as progress:
            result = run_search(loaded, workers, cache, progress, partial.append, fixed)
    except KeyboardInterrupt:
        # An interrupt that found nothing must not replace an earlier run's results.
        if partial and (partial[0].evaluated or not (folder / "result.json").exists()):
            _report(partial[0], folder, as_json, told)
        tell("Interrupted. The same command resumes from the cache.")
        raise
    try:
        _report(result, folder, as_json, told)
    except StudyError as error:
        kept = f"The search is kept in {cache}. A run with that cache resumes from it."
        raise StudyError(*error.problems, kept) from None
    if result.knee is None:
        tell(unmet_limits(loaded, result._summary()))
        raise typer.Exit(NO_DESIGN)
    tell(f"Open the explorer with: redalloc explore {options.quoted(folder)}")


def _report(result: "OptimizationResult", folder: Path, as_json: bool, told: list[str]) -> None:
    from redalloc.api.search_result import FILES
    from redalloc.files.results.output import json_text
    from redalloc.files.results.places import SEARCH, Kind, workbook_name
    from redalloc.report.terminal.console import stdout_console
    from redalloc.report.terminal.front import print_front

    document = result._summary()
    warn(warning for warning in document["warnings"] if warning not in told)
    with _uninterrupted(), options.telling_warnings():
        folder = result.save(usable_folder(folder, Kind(SEARCH, result.partial), FILES))
    if as_json:
        print(json_text(document), end="")
    else:
        print_front(stdout_console(), result.study, document)
    files = f"front.csv, designs.csv, {workbook_name(folder)}, result.json and explorer.html"
    tell(f"\nWrote {files} to {folder}")


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C, which only ever reaches the main thread."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
