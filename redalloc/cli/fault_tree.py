"""`redalloc fault-tree`: probability, minimal cut sets and importance."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from redalloc.cli.options import (
    INTERRUPTED,
    Alternative,
    Changes,
    Json,
    Out,
    Samples,
    Seed,
    output_folder,
    usable_folder,
    warn,
)
from redalloc.evaluate.execution.interrupts import plain_interrupts


def _flag(name: str, text: str, metavar: str | None = None) -> Any:
    return typer.Option(name, help=text, metavar=metavar)


Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE...", help="A study, or the files of an Open-PSA model."),
]
Top = Annotated[str | None, _flag("--top", "The Open-PSA gate to analyse.", "GATE")]
Mission = Annotated[
    str | None,
    _flag("--mission", "Such as 720 or '2 years'. Default: the study's, or 8760 h.", "TIME"),
]
Listed = Annotated[
    int, _flag("--list", "Cut sets to list, most probable first; 0 only counts.", "N")
]
MaxOrder = Annotated[int | None, _flag("--max-order", "List no cut set of more events.", "N")]
MinProbability = Annotated[float, _flag("--min-probability", "List no cut set less probable.", "P")]
NoImportance = Annotated[bool, _flag("--no-importance", "Leave out the importance measures.")]
ProbabilityOnly = Annotated[bool, _flag("--probability-only", "Leave out the cut sets too.")]
Times = Annotated[str | None, _flag("--times", "Give the probability at these times.", "T,T,...")]
Basis = Annotated[
    str,
    _flag("--basis", "unrepaired, or unavailability: with repair, and with frequencies.", "NAME"),
]
Jobs = Annotated[int | None, _flag("--jobs", "Workers for the simulation of --basis.", "N")]
OpenPsa = Annotated[bool, _flag("--open-psa", "Also write the study's tree as open-psa.xml.")]


def fault_tree(
    files: Files,
    basis: Basis = "unrepaired",
    alternative: Alternative = None,
    top: Top = None,
    mission: Mission = None,
    listed: Listed = 100,
    max_order: MaxOrder = None,
    min_probability: MinProbability = 0.0,
    no_importance: NoImportance = False,
    probability_only: ProbabilityOnly = False,
    times: Times = None,
    samples: Samples = None,
    open_psa: OpenPsa = False,
    out: Out = None,
    seed: Seed = None,
    jobs: Jobs = None,
    changes: Changes = None,
    as_json: Json = False,
) -> None:
    """Find the exact probability, minimal cut sets and importance of a fault tree."""
    from redalloc.api.fault_tree import EXPORT, FILES, KIND, TreeQuestion, run_analysis
    from redalloc.api.tree_sources import subject_of
    from redalloc.files.results.output import json_text

    subject = subject_of(files, top, mission, seed, changes or (), alternative, basis)
    if open_psa:
        # What cannot be exported is refused before the work, not after it.
        subject.open_psa()
    names = (*FILES, EXPORT) if open_psa else FILES
    folder = usable_folder(output_folder(out, files[0]), KIND, names)
    asked = None if times is None else times.split(",")
    request = TreeQuestion(
        listed,
        max_order,
        min_probability,
        not no_importance,
        probability_only,
        asked,
        samples,
        jobs,
    )
    try:
        with plain_interrupts():
            result = run_analysis(subject, request)
    except KeyboardInterrupt:
        # Nothing is being written, and an ordinary exit would wait for oxidd to finish its step.
        os._exit(INTERRUPTED)
    # A search may have finished there in the meantime.
    folder = usable_folder(folder, KIND, names)
    result.save(folder, open_psa=open_psa)
    document = result._document
    if as_json:
        print(json_text(document), end="")
    else:
        from redalloc.report.terminal.console import stdout_console
        from redalloc.report.terminal.fault_tree import print_fault_tree

        console = stdout_console()
        print_fault_tree(console, document, with_curve=times is not None)
        also = f" and {folder / EXPORT}" * open_psa
        console.print(f"\nSee {folder / 'report.html'}{also}", soft_wrap=True)
    warn(document["warnings"])
