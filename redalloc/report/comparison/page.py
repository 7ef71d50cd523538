"""`report.html` of a comparison."""

import json
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from redalloc.files.results.comparison_document import CaseJson, ComparisonDocument
from redalloc.files.results.designs import read_design
from redalloc.files.study.loading import load_study
from redalloc.model.costs import COST_TERMS
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.report.alternative_changes import change_lines
from redalloc.report.basis import currency_of
from redalloc.report.comparison import charts, tables
from redalloc.report.drawings import design_drawings, plant_layout
from redalloc.report.inputs.words import mission_words
from redalloc.report.numbers import format_estimate
from redalloc.report.page import json_script, render_page
from redalloc.report.plant import inputs_section

# So many cases stand beside the first in one table, which then fits a printed page.
_ABREAST = 4


class _Design(NamedTuple):
    name: str
    method: str
    # How its study differs from the first case's.
    changes: list[str]


def comparison_html(document: ComparisonDocument) -> str:
    """Return the self-contained report on a `compare` document."""
    cases = document["cases"]
    studies = [load_study(case["study"]) for case in cases]
    plants = [_plant(study, case) for study, case in zip(studies, cases, strict=True)]
    return render_page(
        "comparison/report.html",
        document,
        "Comparison",
        title=document["name"],
        styles=["shell/diagram.css", "comparison/comparison.css"],
        scripts=["comparison/designs.js"],
        mission=mission_words(studies[0]),
        names=[case["name"] for case in cases],
        groups=_groups(len(cases)),
        rows=tables.rows(document),
        errors=tables.error_words(document),
        charts=charts.difference_charts(document),
        currency=currency_of(document),
        costs=_cost_rows(cases),
        designs=[
            _Design(case["name"], tables.method_words(case), _changes(studies[0], study))
            for case, study in zip(cases, studies, strict=True)
        ],
        plants=json_script(json.dumps(plants), "plants"),
        inputs=inputs_section(studies[0], document),
    )


def _groups(cases: int) -> list[range]:
    """Deal the places of all cases but the first into tables of about one width."""
    others = range(1, cases)
    width = math.ceil(len(others) / math.ceil(len(others) / _ABREAST))
    return [others[start : start + width] for start in range(0, len(others), width)]


def _plant(study: Study, case: CaseJson) -> dict[str, Any]:
    space = DesignSpace(study)
    design = read_design(space, case["design"])
    return {"layout": plant_layout(space.fix(design)), "drawings": design_drawings(space, design)}


def _changes(first: Study, other: Study) -> list[str]:
    about_the_run = ("sets name:", "adds name:", "removes name", "sets simulation.")
    return [line for line in change_lines(first, other) if not line.startswith(about_the_run)]


def _cost_rows(cases: Sequence[CaseJson]) -> list[list[str]]:
    """Return a row for each term that costs anything in some case."""
    return [
        [term.title, *(format_estimate(case["cost_split"][term.name]) for case in cases)]
        for term in COST_TERMS
        if any(case["cost_split"][term.name]["mean"] for case in cases)
    ]
