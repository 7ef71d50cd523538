"""A search's front, and the choices from it, in the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from rich.console import Console

from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.documents import estimate_in
from redalloc.files.results.search_document import FrontEntry, SearchDocument
from redalloc.model.measures import SHORTFALLS, TIME_SHORT
from redalloc.model.study import Study
from redalloc.report.numbers import format_count, format_measure, format_percent, format_value
from redalloc.report.terminal.change_words import change_words
from redalloc.report.terminal.design import (
    UNDERSIZED,
    design_lines,
    figures_in_words,
    is_undersized,
    named,
    print_design,
)
from redalloc.report.terminal.front_table import print_front_table
from redalloc.report.terminal.standings import print_alternatives, print_baselines
from redalloc.report.terminal.tables import text_table
from redalloc.search.front.choosing import paid_measure

_MOST_ROWS = 30
# In characters.
_ROOM_FOR_A_STEP = 160
_STOPS = {
    "space": "every design was evaluated",
    "stagnation": "the front stopped improving",
    "time": "the time limit came",
    "interrupt": "interrupted",
}


def print_front(console: Console, study: Study, document: SearchDocument) -> None:
    spaces = Spaces(study)
    front = document["front"]
    console.print(study.name or study.source, style="bold")
    console.print(_summary(document))
    if front:
        _print_table(console, spaces, document)
        print_design(console, study, "The knee", next(entry for entry in front if entry["knee"]))
    print_alternatives(console, study, document)
    print_baselines(console, spaces, document)
    for note in document["notes"] if front else ():
        console.print(f"\nNote: {note}")


def _print_table(console: Console, spaces: Spaces, document: SearchDocument) -> None:
    front = document["front"]
    shown = _shown(document)
    console.print()
    print_front_table(console, spaces, shown)
    legend = {
        "* the knee": True,
        "± 95% interval": any(entry["histories"] for entry in shown),
        "~ cannot be told apart from a neighbour": any(entry["tied"] for entry in shown),
        "! meets a limit only within its error": any(entry["marginal"] for entry in shown),
        f"< {UNDERSIZED}": any(map(is_undersized, shown)),
    }
    lines = [""]
    for words in (words for words, applies in legend.items() if applies):
        if lines[-1] and len(longer := f"{lines[-1]}   {words}") <= console.width:
            lines[-1] = longer
        else:
            lines.append(words)
    console.print("\n".join(lines))
    if len(shown) < len(front):
        console.print(
            f"{len(shown)} of the front's {len(front):,} designs are shown; front.csv has all."
        )


def _shown(document: SearchDocument) -> list[FrontEntry]:
    """Return an even spread of the front, with the designs that the text below it names."""
    front = document["front"]
    places = np.linspace(0, len(front) - 1, min(len(front), _MOST_ROWS)).round().astype(int)
    ids = {document["knee"], *(front[place]["id"] for place in places)}
    for alternative in document.get("alternatives", ()):
        if wins := alternative["wins"]:
            ids |= {wins[0]["from"], wins[-1]["to"]}
        elif loss := alternative["loses_by"]:
            ids.add(loss["design"])
    for baseline in document.get("baselines", ()):
        ids |= {found["design"] for found in (baseline["saves"], baseline["gains"]) if found}
    return [entry for entry in front if entry["id"] in ids]


def print_steps(
    console: Console,
    spaces: Spaces,
    front: Sequence[FrontEntry],
    steps: Sequence[Mapping[str, Any]],
    measure: str,
) -> None:
    entries = {entry["id"]: entry for entry in front}
    rows = [
        [
            f"{step['from']} to {step['to']}",
            _step_words(spaces, entries[step["from"]], entries[step["to"]]),
            format_value(step["price"], digits=3),
            format_percent(step["gain"], step["gain_se"], digits=3)
            + " ~" * (step["gain"] < 2 * step["gain_se"]),
            format_value(step["hours_saved"], digits=2),
            format_value(step["price_per_hour"], digits=2),
        ]
        for step in steps
    ]
    gain = "time short\nsaved" if measure == TIME_SHORT else f"{measure}\ngained"
    console.print(
        text_table(
            ["step", "changes", "price", gain, "hours\nsaved", "price\nan hour"],
            rows,
            2,
        )
    )
    if any("~" in row[3] for row in rows):
        console.print("\n~ the gain is within its error")


def _step_words(spaces: Spaces, before: FrontEntry, after: FrontEntry) -> str:
    words = [change_words(spaces.of(before), before, spaces.of(after), after, _ROOM_FOR_A_STEP)]
    if spaces.of(before) is not spaces.of(after):
        words.insert(0, f"to {after['alternative']}")
    return "; ".join(filter(None, words))


def unmet_limits(study: Study, document: SearchDocument) -> str:
    """Say which limits the nearest design misses, and what that design is."""
    nearest = document["nearest"]
    assert nearest is not None
    everything = document["stopped_by"] == "space"
    scope = "no design" if everything else f"none of the {document['evaluated']:,} designs tried"
    lines = [f"{study.source}: {scope} meets the limits. The nearest is {named(study, nearest)}:"]
    lines += [f"  {line}" for line in design_lines(Spaces(study).of(nearest), nearest)]
    for missed in nearest["missed"]:
        name = missed["name"]
        lines.append(
            f"limits.{name} asks for {missed['limit']}, and it has {format_measure(name, nearest)}."
        )
    return "\n".join([*lines, "Ease a limit, or allow more units, other components or more crews."])


def nearest_to_target(
    study: Study, front: Sequence[FrontEntry], measure: str, target: float
) -> str:
    """Name the design that comes nearest to a target, for when none surely meets it."""
    shortfall = SHORTFALLS.get(measure, measure)
    if not front or shortfall not in front[0]:
        return ""
    nearest = min(front, key=lambda entry: estimate_in(entry, shortfall)["high"])
    paid = paid_measure(study.objectives)
    figures = figures_in_words(study, nearest, measure, paid)
    words = f"The nearest is {named(study, nearest)}: {figures}."
    most = 1 - target if measure in SHORTFALLS else target
    hopeful = [entry for entry in front if estimate_in(entry, shortfall)["mean"] <= most]
    if hopeful:
        words += (
            f" The mean of {hopeful[0]['id']} reaches it, so more histories may show that it does."
        )
    return words


def nearest_to_budget(study: Study, front: Sequence[FrontEntry]) -> str:
    if not front:
        return ""
    paid = paid_measure(study.objectives)
    cheapest = min(front, key=lambda entry: estimate_in(entry, paid)["mean"])
    return f"The cheapest is {named(study, cheapest)}: {figures_in_words(study, cheapest, paid)}."


def _summary(document: SearchDocument) -> str:
    stop = _STOPS.get(document["stopped_by"])
    return (
        f"{document['evaluated']:,} of {format_count(document['designs'])} designs evaluated "
        f"({document['cache_hits']:,} from the cache), {document['histories']:,} histories, "
        f"{document['seconds']:.1f} s{f'; {stop}' if stop else ''}. "
        f"{len(document['front']):,} on the front."
    )
