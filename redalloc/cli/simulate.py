"""`redalloc simulate`: evaluate one design."""

from typing import Annotated

import typer

from redalloc.cli import options
from redalloc.cli.options import output_folder, tell, usable_folder, warn

Times = Annotated[
    str | None,
    typer.Option(metavar="T1,T2,...", help="The times of the curves, such as 20,40,100."),
]
RelError = Annotated[
    float | None,
    typer.Option(
        metavar="SHARE", help="Run until the standard error of unavailability is this share of it."
    ),
]
MaxHistories = Annotated[
    int | None,
    typer.Option(metavar="N", help="The cap for --rel-error. Default: about two minutes' work."),
]
Tornado = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        help="Inputs to vary for the tornado; 0 for none. Default: up to 10, in a few seconds.",
    ),
]


def simulate(
    study: options.StudyPath,
    method: options.Method = None,
    histories: options.Histories = None,
    rel_error: RelError = None,
    max_histories: MaxHistories = None,
    times: Times = None,
    samples: options.Samples = None,
    tornado: Tornado = None,
    seed: options.Seed = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    out: options.Out = None,
    as_json: options.Json = False,
) -> None:
    """Evaluate one design: availability, reliability, cost, and what causes its downtime."""
    from redalloc.files.results.output import json_text
    from redalloc.files.results.places import workbook_name
    from redalloc.files.study.loading import load_study, with_settings
    from redalloc.model.space import only_design

    loaded = load_study(study, changes or (), alternative=alternative)
    loaded = with_settings(loaded, histories=histories, seed=seed, method=method)
    only_design(loaded)
    marks = None if times is None else times.split(",")

    from redalloc.api.simulation import FILES, KIND, run_simulation
    from redalloc.evaluate.execution.workers import Workers
    from redalloc.report.terminal.console import stdout_console
    from redalloc.report.terminal.progress import shown_progress
    from redalloc.report.terminal.simulation import print_simulation

    workers = Workers(jobs, scheduler)
    names = FILES if samples is None else (*FILES, "uncertainty.csv")
    folder = usable_folder(output_folder(out, study), KIND, names)
    warn(loaded.warnings)
    with shown_progress(stages=False) as progress, workers:
        result = run_simulation(
            loaded,
            workers,
            marks,
            rel_error,
            max_histories,
            samples,
            progress,
            "auto" if tornado is None else tornado,
        )
    document = result._document
    warn(document["warnings"][len(loaded.warnings) :])
    # A search may have finished there in the meantime.
    folder = usable_folder(folder, KIND, names)
    with options.telling_warnings():
        result.save(folder)
    if as_json:
        print(json_text(document), end="")
    else:
        print_simulation(stdout_console(), loaded, document, every_time=marks is not None)
    others = f"{workbook_name(folder)}, result.json and the CSV tables"
    tell(f"\nWrote {folder / 'report.html'}, {others}.")
