"""A tornado, and the check of a chosen design, in the terminal."""

from rich.console import Console

from redalloc.files.results.sensitivity_documents import (
    Percentiles,
    RobustnessJson,
    TornadoJson,
)
from redalloc.model.measures import SHORTFALLS, EstimateJson
from redalloc.report.numbers import format_percent, format_value
from redalloc.report.quantities import title
from redalloc.report.terminal.tables import text_table
from redalloc.report.tornado_tables import explanation, side_titles, tornado_table


def print_tornado(console: Console, tornado: TornadoJson | None) -> None:
    if not (tornado and tornado["bars"]):
        return
    _, rows = tornado_table(tornado)
    console.print("\nThe inputs that matter most", style="bold")
    console.print(explanation(tornado))
    console.print(text_table(["Input", *side_titles(tornado)], [row[:3] for row in rows]))


def print_robustness(console: Console, check: RobustnessJson) -> None:
    chosen = check["chosen"]
    console.print(
        f"\n{chosen} stays the best in {_share(check['stays_best'])} of {check['samples']:,} "
        "samples of the uncertain parameters",
        style="bold",
    )
    console.print(f"The best of it and its neighbours on the front is {check['rule']}.")
    measures = list(check["designs"][0]["spread"])
    header = ["Design", "Best in", "Qualifies in", *(f"{title(x)}, P5 to P95" for x in measures)]
    rows = [
        [
            each["id"] + " (chosen)" * (each["id"] == chosen),
            f"{each['best']['mean']:.0%}",
            f"{each['qualifies']:.0%}",
            *(_range(name, each["spread"][name]) for name in measures),
        ]
        for each in check["designs"]
    ]
    console.print(text_table(header, rows))
    if check["none_qualifies"]:
        console.print(f"None of them qualifies in {check['none_qualifies']:.0%} of the samples.")


def _share(share: EstimateJson) -> str:
    return f"{share['mean']:.0%} ({share['low']:.0%} to {share['high']:.0%})"


def _range(name: str, spread: Percentiles) -> str:
    ends = (spread["p05"], spread["p95"])
    if name in SHORTFALLS:
        return " to ".join(format_percent(end, digits=3) for end in ends)
    return " to ".join(format_value(float(f"{end:.4g}")) for end in ends)
