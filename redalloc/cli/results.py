"""The commands that read a saved search: `choose`, `export` and `explore`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from redalloc.cli import options
from redalloc.cli.options import NO_DESIGN, Json, ResultsPath, print_file, tell, warn

if TYPE_CHECKING:
    from redalloc.api.search_result import OptimizationResult

DesignId = Annotated[str, typer.Argument(metavar="ID", help="A design's id, such as d17, or knee.")]
Availability = Annotated[
    str | None,
    typer.Option(
        metavar="SHARE",
        help="The cheapest design that surely reaches this, such as 0.999 or 99.9%.",
    ),
]
Reliability = Annotated[
    str | None, typer.Option(metavar="SHARE", help="The same, for reliability.")
]
Production = Annotated[str | None, typer.Option(metavar="SHARE", help="The same, for production.")]
TimeShort = Annotated[
    str | None,
    typer.Option(
        metavar="SHARE",
        help="The cheapest design that is surely short no more than this, such as 0.01 or 1%.",
    ),
]
Budget = Annotated[
    float | None, typer.Option(metavar="COST", help="The best design within this cost.")
]
Steps = Annotated[
    bool, typer.Option("--steps", help="What each step along the front buys for its price.")
]
Samples = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        help="Say how often it stays the best of its neighbours, over so many draws of the "
        "uncertain parameters.",
    ),
]
NoBrowser = Annotated[bool, typer.Option("--no-browser", help="Only print the page's path.")]


def choose(
    results: ResultsPath,
    availability: Availability = None,
    reliability: Reliability = None,
    production: Production = None,
    time_short: TimeShort = None,
    budget: Budget = None,
    steps: Steps = False,
    samples: Samples = None,
    histories: options.Histories = None,
    jobs: options.Jobs = None,
    as_json: Json = False,
) -> None:
    """Choose from a finished search: the knee, or by a target or a budget."""
    from redalloc.files.results.documents import free_key
    from redalloc.files.results.output import json_text
    from redalloc.model.errors import StudyError
    from redalloc.report.terminal.console import stdout_console
    from redalloc.report.terminal.design import print_design
    from redalloc.report.terminal.front import nearest_to_budget, nearest_to_target, print_steps

    given = {
        "availability": availability,
        "reliability": reliability,
        "production": production,
        "time_short": time_short,
    }
    targets = {name: value for name, value in given.items() if value is not None}
    if len(targets) + (budget is not None) + steps > 1:
        raise StudyError(
            "choose: give one of --availability, --reliability, --production, --time-short, "
            "--budget and --steps."
        )
    if steps and samples is not None:
        raise StudyError("choose: --samples checks one design, and --steps chooses none.")
    if samples is None and histories is not None:
        raise StudyError("choose: --histories is for the samples, so give --samples too.")
    result = _read(results)
    front = result._summary()["front"]
    mark: dict[str, object] = {"partial": True} if result.partial else {}
    if steps:
        if as_json:
            print(json_text({"steps": result._steps(), **mark}), end="")
        else:
            print_steps(stdout_console(), result._spaces, front, result._steps(), result._bought)
        return
    heading = "The knee"
    chosen = result.knee
    miss = "meets the limits"
    nearest = ""
    goal: tuple[str, float] | None = None
    if budget is not None:
        heading = f"The best within {budget:,.12g}"
        chosen = result.best_within(budget)
        miss = f"costs {budget:,.12g} or less"
        nearest = nearest_to_budget(result.study, front)
    for measure, target in targets.items():
        share = _share(measure, target)
        goal = (measure, share)
        nearest = nearest_to_target(result.study, front, measure, share)
        heading = f"The cheapest with {measure} {target}"
        chosen = result.cheapest_meeting(share, measure)
        miss = f"has {measure} {target} or more at the low end of its interval"
        if time_short is not None:
            miss = f"has {measure} {target} or less at the high end of its interval"
    if result.partial:
        heading += " (of a partial search)"
    if chosen is None:
        tell(f"{results}: no design on the front {miss}. {nearest}".rstrip())
        raise typer.Exit(NO_DESIGN)
    entry = next(entry for entry in front if entry["id"] == chosen)
    _warn_if_undersized(result, chosen)
    check = None
    if samples is not None:
        from redalloc.api.robustness import Question, check_choice
        from redalloc.report.terminal.progress import shown_progress

        with shown_progress(stages=False) as progress:
            question = Question(samples, goal, budget, histories, jobs)
            check = check_choice(result, chosen, question, progress)
        warn(check["warnings"])
        mark[free_key("robustness", entry)] = check
    if as_json:
        print(json_text({**entry, **mark}), end="")
        return
    print_design(stdout_console(), result.study, heading, entry)
    if check:
        from redalloc.report.terminal.sensitivity import print_robustness

        print_robustness(stdout_console(), check)


def export(results: ResultsPath, design: DesignId) -> None:
    """Print one design of a finished search as a study file that `simulate` reads."""
    from redalloc.files.study.writer import study_yaml

    result = _read(results)
    chosen = result.knee if design == "knee" and result.knee else design
    text = study_yaml(result.design(chosen))
    _warn_if_undersized(result, chosen)
    if result.partial:
        text = f"# From a partial search: it was interrupted, so better designs may exist.\n{text}"
    print_file(text)


def explore(results: ResultsPath, no_browser: NoBrowser = False) -> None:
    """Open the explorer in a browser, rebuilding it from result.json if need be."""
    import webbrowser

    from redalloc.files.results.folders import write_files

    result = _read(results)
    source = results / "result.json" if results.is_dir() else results
    page = source.with_name("explorer.html")
    # The page is written just before result.json, so only a much older one is stale.
    if not page.is_file() or page.stat().st_mtime < source.stat().st_mtime - 60:
        write_files(page.parent, {page.name: result._explorer()})
    print(page)
    if not (no_browser or webbrowser.open(page.resolve().as_uri())):
        tell("No browser was found. Open that file in one.")


def _share(measure: str, typed: str) -> float:
    """Read `0.999` or `99.9%`."""
    from redalloc.files.options import option
    from redalloc.files.study.scalars import SHARE, read_number
    from redalloc.model.study import Study

    flag = f"--{measure.replace('_', '-')}"
    return float(option(flag, read_number, typed, SHARE, Study.time_unit))


def _warn_if_undersized(result: "OptimizationResult", id: str) -> None:
    from redalloc.report.terminal.design import UNDERSIZED

    archive = result._document["archive"]
    if "meets_demand" in archive and not archive["meets_demand"][archive["id"].index(id)]:
        warn([f"{id} {UNDERSIZED}."])


def _read(results: Path) -> "OptimizationResult":
    """Read a search, and say if it is partial or a later, partial one lies beside it."""
    from redalloc.api.search_result import PARTIAL_WARNING, read_result
    from redalloc.files.results.places import partial_beside

    result = read_result(results)
    if result.partial:
        warn([f"{results}: {PARTIAL_WARNING}"])
    elif later := partial_beside(results if results.is_dir() else results.parent):
        tell(f"This is the finished search. A later one was interrupted, and is in {later}.")
    return result
