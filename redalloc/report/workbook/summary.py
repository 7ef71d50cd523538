"""The sheet that opens a workbook: the basis, the main figures, and how to read them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import DesignJson
from redalloc.files.results.workbook import Cell, Line, SummarySheet
from redalloc.model.measures import ESTIMATE_PARTS
from redalloc.model.relevance import has_demand, measure_names, shows_time_short
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.report.basis import head_of
from redalloc.report.design_words import plant_wide_words
from redalloc.report.inputs.words import mission_words
from redalloc.report.plant_words import block_lines
from redalloc.report.workbook.formats import PART_TITLES, Units

_NAME_WIDTH = 38
_FIGURE_WIDTH = 19


def summary_sheet(
    document: Mapping[str, Any],
    title: str,
    facts: Iterable[tuple[str, Cell]],
    body: Iterable[Line],
    notes: Sequence[str] = (),
) -> SummarySheet:
    """`body` holds the figures. The warnings come before it, and the assumptions after."""
    head = head_of(document)
    # A seed may have more digits than Excel keeps of a number.
    run = [("Seed", str(document["seed"])), ("Made by", f"redalloc {document['version']}")]
    accepted = [
        f"Accepted warning. {each.warning}" + f" Reason: {each.reason}" * bool(each.reason)
        for each in head.accepted
    ]
    lines = [
        Line("title", [title]),
        *(Line("fact", fact) for fact in (*head.facts, *facts, *run)),
        *section("Warnings", head.warnings),
        *body,
        *section("Assumptions", [*head.assumptions, *accepted]),
        *section("Notes", [*document["notes"], *notes]),
    ]
    figures = max(len(ESTIMATE_PARTS), *(len(line.cells) - 1 for line in lines))
    return SummarySheet("Summary", lines, [_NAME_WIDTH, *[_FIGURE_WIDTH] * figures])


def section(heading: str, texts: Sequence[str]) -> list[Line]:
    return [Line("heading", [heading]), *(Line("prose", [x]) for x in texts)] if texts else []


def mission_fact(study: Study) -> tuple[str, str]:
    return "Mission", mission_words(study)


def estimate_lines(
    figures: Mapping[str, Any], names: Iterable[str], units: Units
) -> Iterator[Line]:
    yield Line("header", ["Measure", *PART_TITLES.values()])
    for name in names:
        if figures.get(name):
            yield Line("row", [units.title(name), *units.estimate(name, figures[name])])


def design_lines(space: DesignSpace, written: DesignJson) -> list[str]:
    """Return a design in words, without general crews that have no work and no pay."""
    design = read_design(space, written)
    shared = [
        decision.words(value)
        for decision, value in zip(space.shared, design.shared, strict=True)
        if decision.key[0] in ("spares", "trades")
    ]
    return [*block_lines(space, design), *plant_wide_words(space, design), *filter(None, shared)]


def main_measures(study: Study) -> list[str]:
    """Return the measures that say something about a study, and its attributes."""
    hidden = {"unreliability", "failures"}.difference(study.objectives)
    if not has_demand(study):
        hidden.add("production")
    if not shows_time_short(study):
        hidden.add("time_short")
    return [*(x for x in measure_names(study) if x not in hidden), *attribute_names(study)]
