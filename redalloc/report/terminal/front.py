"""A search's front, and the choices from it, in the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from rich.console import Console

from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import FrontEntry, SearchDocument
from redalloc.model.design import Choice, Design
from redalloc.model.measures import SHORTFALLS, TIME_SHORT
from redalloc.model.space import BlockSpace, DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.report.numbers import format_count, format_measure, format_percent, format_value
from redalloc.report.plant_words import describe_design
from redalloc.report.quantities import title
from redalloc.report.terminal.tables import text_table

_MOST_ROWS = 30
# With the room that the header `crews` takes beyond its digits.
_WIDTH_OF_ID = 11
_GAP = 3
_STOPS = {
    "space": "every design was evaluated",
    "stagnation": "the front stopped improving",
    "time": "the time limit came",
    "interrupt": "interrupted",
}


def print_front(console: Console, study: Study, document: SearchDocument) -> None:
    front = document["front"]
    console.print(study.name or study.source, style="bold")
    console.print(_summary(document))
    if not front:
        return
    places = {*np.linspace(0, len(front) - 1, min(len(front), _MOST_ROWS)).round().astype(int)}
    shown = [entry for place, entry in enumerate(front) if place in places or entry["knee"]]
    console.print()
    console.print(_table(DesignSpace(study), shown, console.width))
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


def print_design(console: Console, study: Study, heading: str, entry: FrontEntry) -> None:
    console.print(f"\n{heading}: {entry['id']}", style="bold")
    attributes = attribute_names(study)
    figures = [
        f"{title(name, attributes)} {format_measure(name, entry)}" for name in _figures(study)
    ]
    for line in [", ".join(figures), *describe_design(DesignSpace(study), entry)]:
        console.print(f"  {line}")


def print_steps(console: Console, steps: Sequence[Mapping[str, Any]], measure: str) -> None:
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


def unmet_limits(study: Study, document: SearchDocument) -> str:
    """Say which limits the nearest design misses, and what that design is."""
    nearest = document["nearest"]
    assert nearest is not None
    everything = document["stopped_by"] == "space"
    scope = "no design" if everything else f"none of the {document['evaluated']:,} designs tried"
    lines = [f"{study.source}: {scope} meets the limits. The nearest is {nearest['id']}:"]
    lines += [f"  {line}" for line in describe_design(DesignSpace(study), nearest)]
    for missed in nearest["missed"]:
        name = missed["name"]
        lines.append(
            f"limits.{name} asks for {missed['limit']}, and it has {format_measure(name, nearest)}."
        )
    return "\n".join([*lines, "Ease a limit, or allow more units, other components or more crews."])


def _summary(document: SearchDocument) -> str:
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


def _table(space: DesignSpace, front: Sequence[FrontEntry], width: int) -> Any:
    designs = [read_design(space, entry) for entry in front]
    numbers = {
        decision.name: [" ".join(decision.brief_words(design.shared[place])) for design in designs]
        for place, decision in enumerate(space.shared)
        if decision.is_tabled
    }
    # The room for `crews` is in that of the id.
    width -= sum(
        max(_width([name]) - _width(cells), 0) for name, cells in list(numbers.items())[1:]
    )
    for name in _figures(space.study):
        numbers[name] = [format_measure(name, entry) for entry in front]
    width -= _WIDTH_OF_ID + sum(_width(cells) for cells in numbers.values())
    blocks = _block_columns(space, designs, width)
    ids = [_marked_id(entry) for entry in front]
    rows = [list(row) for row in zip(ids, *blocks.values(), *numbers.values(), strict=True)]
    table = text_table(["id", *blocks, *numbers], rows, 1 + len(blocks))
    for row, entry in zip(table.rows, front, strict=True):
        row.style = "bold" if entry["knee"] else None
    return table


def _block_columns(space: DesignSpace, designs: list[Design], width: int) -> dict[str, list[str]]:
    """Spell out the open blocks where they fit, on several lines if need be, or count units."""
    words = {
        block.block.name: [_brief_words(block, design.blocks[index]) for design in designs]
        for index, block in enumerate(space.blocks)
        if any(decision.is_open for decision in block.decisions)
    }
    for between in (", ", "\n"):
        columns = {name: list(map(between.join, pieces)) for name, pieces in words.items()}
        if sum(map(_width, columns.values())) <= width:
            return columns
    counts = [" ".join(map(_count, space.blocks, design.blocks)) for design in designs]
    return {"units by block (p: with PM)": counts}


def _width(cells: list[str]) -> int:
    return _GAP + max(len(line) for cell in cells for line in cell.split("\n"))


def _marked_id(entry: FrontEntry) -> str:
    marks = {"*": entry["knee"], "~": entry["tied"], "!": entry["marginal"]}
    return f"{entry['id']} " + "".join(mark for mark, applies in marks.items() if applies)


def _brief_words(block: BlockSpace, choice: Choice) -> list[str]:
    pairs = zip(block.decisions, choice, strict=True)
    return [piece for decision, value in pairs for piece in decision.brief_words(value)]


def _count(block: BlockSpace, choice: Choice) -> str:
    (interval,) = block.fix(block.block, choice).pm.intervals
    return f"{sum(choice.units)}{'p' if interval else ' '}"
