"""`redalloc compare`: fixed designs side by side."""

from pathlib import Path
from typing import Annotated

import typer

from redalloc.cli import options
from redalloc.cli.options import tell, usable_folder, warn

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...",
        help="Fixed studies, or a study with alternatives. The first case is the reference.",
    ),
]
Alternatives = Annotated[
    list[str] | None,
    typer.Option(
        "--alternative", metavar="NAME", help="Take only these, in this order. Repeatable."
    ),
]
Out = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR",
        help="Where to write the results. Default: results/<first file's stem>-compare.",
    ),
]


def compare(
    files: Files,
    alternatives: Alternatives = None,
    method: options.Method = None,
    histories: options.Histories = None,
    seed: options.Seed = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    changes: options.Changes = None,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """Set designs side by side: each one's difference from the first, with its paired error."""
    from redalloc.files.results.output import json_text
    from redalloc.files.results.places import workbook_name
    from redalloc.files.study.cases import read_cases

    cases = read_cases(
        files, changes or (), alternatives or (), histories=histories, seed=seed, method=method
    )

    from redalloc.api.comparison import FILES, KIND, run_comparison
    from redalloc.evaluate.execution.workers import Workers
    from redalloc.report.terminal.comparison import print_comparison
    from redalloc.report.terminal.console import stdout_console
    from redalloc.report.terminal.progress import shown_progress

    workers = Workers(jobs, scheduler)
    # The first file's own folder may hold its report from `simulate`.
    folder = usable_folder(out or Path("results") / f"{files[0].stem}-compare", KIND, FILES)
    warn(cases.warnings)
    with shown_progress(stages=False) as progress, workers:
        result = run_comparison(cases, workers, progress)
    document = result._document
    warn(document["warnings"][len(cases.warnings) :])
    # A search may have finished there in the meantime.
    folder = usable_folder(folder, KIND, FILES)
    with options.telling_warnings():
        result.save(folder)
    if as_json:
        print(json_text(document), end="")
    else:
        print_comparison(stdout_console(), document)
    others = f"{workbook_name(folder)}, result.json and the CSV tables"
    tell(f"\nWrote {folder / 'report.html'}, {others}.")
