"""A search's front, and the choices from it, in the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from rich.console import Console

from redalloc.files.results.tables import describe_units
from redalloc.model.measures import SHORTFALLS
from redalloc.model.study import Study
from redalloc.model.time_units import describe_interval
from redalloc.report.numbers import format_count, format_measure, format_percent, format_value
from redalloc.report.plant import describe_design
from redalloc.report.quantities import title
from redalloc.report.terminal.tables import text_table

Document = Mapping[str, Any]

_MOST_ROWS = 30
_WIDTH_OF_ID_AND_CREWS = 15
_STOPS = {
    "space": "every design was evaluated",
    "stagnation": "the front stopped improving",
    "time": "the time limit came",
    "interrupt": "interrupted",
}


def print_front(console: Console, study: Study, document: Document) -> None:
    front = document["front"]
    console.print(study.name or study.source, style="bold")
    console.print(_summary(document))
    if not front:
        return
    places = {*np.linspace(0, len(front) - 1, min(len(front), _MOST_ROWS)).round().astype(int)}
    shown = [entry for place, entry in enumerate(front) if place in places or entry["knee"]]
    console.print()
    console.print(_table(study, shown, console.width))
    legend = ["* the knee", "± 95% interval" if any(e["histories"] for e in shown) else ""]
    legend += ["~ cannot be told apart from a neighbour" * any(entry["tied"] for entry in shown)]
    legend += ["! meets a limit only within its error" * any(e["marginal"] for e in shown)]
    console.print("\n" + "   ".join(filter(None, legend)))
    if len(shown) < len(front):
        console.print(
            f"{len(shown)} of the front's {len(front):,} designs are shown; front.csv has all."
        )
    print_design(console, study, "The knee", next(entry for entry in front if entry["knee"]))
    for note in document["notes"]:
        console.print(f"\nNote: {note}")


def print_design(console: Console, study: Study, heading: str, entry: Document) -> None:
    console.print(f"\n{heading}: {entry['id']}", style="bold")
    figures = [f"{title(name)} {format_measure(name, entry)}" for name in _figures(study)]
    for line in [", ".join(figures), *describe_design(entry, study.time_unit)]:
        console.print(f"  {line}")


def print_steps(console: Console, steps: Sequence[Document], measure: str) -> None:
    rows = [
        [
            f"{step['from']} to {step['to']}",
            step["changes"],
            format_value(step["price"], digits=3),
            format_percent(step["gain"], step["gain_se"], digits=3)
            + " ~" * (step["gain"] < 2 * step["gain_se"]),
            format_value(step["hours_saved"], digits=2),
            format_value(step["price_per_hour"], digits=2),
        ]
        for step in steps
    ]
    console.print(
        text_table(
            ["step", "changes", "price", f"{measure}\ngained", "hours\nsaved", "price\nan hour"],
            rows,
            2,
        )
    )
    if any("~" in row[3] for row in rows):
        console.print("\n~ the gain is within its error")


def unmet_limits(study: Study, document: Document) -> str:
    """Say which limits the nearest design misses, and what that design is."""
    nearest = document["nearest"]
    everything = document["stopped_by"] == "space"
    scope = "no design" if everything else f"none of the {document['evaluated']:,} designs tried"
    lines = [f"{study.source}: {scope} meets the limits. The nearest is {nearest['id']}:"]
    lines += [f"  {line}" for line in describe_design(nearest, study.time_unit)]
    for missed in nearest["missed"]:
        name = missed["name"]
        lines.append(
            f"limits.{name} asks for {missed['limit']}, and it has {format_measure(name, nearest)}."
        )
    return "\n".join([*lines, "Ease a limit, or allow more units, other components or more crews."])


def _summary(document: Document) -> str:
    stop = _STOPS.get(document["stopped_by"])
    return (
        f"{document['evaluated']:,} of {format_count(document['designs'])} designs evaluated "
        f"({document['cache_hits']:,} from the cache), {document['histories']:,} histories, "
        f"{document['seconds']:.1f} s{f'; {stop}' if stop else ''}. "
        f"{len(document['front']):,} on the front."
    )


def _figures(study: Study) -> list[str]:
    names = dict.fromkeys([*study.objectives, *(limit.name for limit in study.limits)])
    return [name for name in names if SHORTFALLS.get(name) not in names]


def _table(study: Study, front: Sequence[Document], width: int) -> Any:
    """Spell out the units where they fit, on several lines if need be, or else count them."""
    blocks = [b.name for b in study.blocks if b.units is None or len(b.pm.intervals) > 1]
    names = _figures(study)
    figures = [[format_measure(name, entry) for entry in front] for name in names]
    width -= _WIDTH_OF_ID_AND_CREWS + sum(3 + max(map(len, each)) for each in figures)
    for between in (", ", "\n"):
        headers = blocks
        cells = [[between.join(_words(study, e["blocks"][name])) for e in front] for name in blocks]
        widths = [max(len(line) for cell in each for line in cell.split("\n")) for each in cells]
        if sum(widths) + 3 * len(widths) <= width:
            break
    else:
        headers = ["units by block (p: with PM)"]
        cells = [[" ".join(map(_count, entry["blocks"].values())) for entry in front]]
    rows = [
        [
            entry["id"]
            + " "
            + "*" * entry["knee"]
            + "~" * bool(entry["tied"])
            + "!" * bool(entry["marginal"]),
            *(column[place] for column in cells),
            str(entry["crews"]),
            *(column[place] for column in figures),
        ]
        for place, entry in enumerate(front)
    ]
    table = text_table(["id", *headers, "crews", *names], rows, 1 + len(headers))
    for row, entry in zip(table.rows, front, strict=True):
        row.style = "bold" if entry["knee"] else None
    return table


def _words(study: Study, choice: Document) -> list[str]:
    units = [describe_units({name: count}) for name, count in choice["units"].items()]
    interval = choice["pm_interval"]
    return [*units, f"PM {describe_interval(interval, study.time_unit)}"] if interval else units


def _count(choice: Document) -> str:
    return f"{sum(choice['units'].values())}{'p' if choice['pm_interval'] else ' '}"
