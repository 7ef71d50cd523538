"""One design in the terminal: its figures, and its decisions in words."""

from collections.abc import Mapping
from typing import Any

from rich.columns import Columns
from rich.console import Console, RenderableType
from rich.padding import Padding

from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import DesignJson
from redalloc.files.results.search_document import FrontEntry
from redalloc.model.measures import SHORTFALLS
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.report.numbers import format_measure
from redalloc.report.plant_words import decision_words, describe_design
from redalloc.report.quantities import title
from redalloc.report.terminal.change_words import by_area, crews_matter

UNDERSIZED = "cannot meet the demand, even with nothing failed"
# A design of more blocks is set in columns, and by area.
_MOST_LINES = 12


def print_design(console: Console, study: Study, heading: str, entry: FrontEntry) -> None:
    console.print(f"\n{heading}: {named(study, entry)}", style="bold")
    print_indented(console, figures_in_words(study, entry))
    if is_undersized(entry):
        print_indented(console, f"It {UNDERSIZED}.")
    space = Spaces(study).of(entry)
    lines = design_lines(space, entry)
    count = len(space.blocks)
    if count > _MOST_LINES:
        blocks = list(zip(space.study.blocks, lines[:count], strict=True))
        for area, own in by_area(blocks, lambda pair: pair[0].area).items():
            if area:
                print_indented(console, area)
            columns = Columns([line for _, line in own], padding=(0, 3), column_first=True)
            print_indented(console, columns, 2 if area else 1)
        del lines[:count]
    for line in lines:
        print_indented(console, line)


def print_indented(console: Console, text: RenderableType, depth: int = 1) -> None:
    """Indent the lines that it wraps to as well."""
    for line in console.render_lines(Padding(text, (0, 0, 0, 2 * depth)), pad=False):
        console.print("".join(segment.text for segment in line).rstrip(), soft_wrap=True)


def named(study: Study, entry: FrontEntry) -> str:
    return f"{entry['id']} ({entry['alternative']})" if study.alternatives else entry["id"]


def design_lines(space: DesignSpace, written: DesignJson) -> list[str]:
    """Return a line for each block, and then for each shared decision."""
    lines = describe_design(space, written)
    if space.study.trades and not crews_matter(space.study):
        # The trades have their own, so `no repair crew` or `2 crews` would mislead.
        settings = decision_words(space.settings, read_design(space, written).settings)
        lines[len(space.blocks) :] = settings
    return lines


def figure_names(study: Study) -> list[str]:
    """Return the objectives and what is limited. A shortfall stands for its share."""
    names = dict.fromkeys([*study.objectives, *(limit.name for limit in study.limits)])
    return [name for name in names if SHORTFALLS.get(name) not in names]


def figures_in_words(study: Study, figures: Mapping[str, Any], *more: str) -> str:
    attributes = attribute_names(study)
    names = dict.fromkeys([*figure_names(study), *more])
    return ", ".join(f"{title(name, attributes)} {format_measure(name, figures)}" for name in names)


def is_undersized(entry: Mapping[str, Any]) -> bool:
    """An attribute may have the key instead."""
    return entry.get("meets_demand") is False
