"""The section of a page that lists a run's inputs."""

from typing import NamedTuple

from redalloc.files.results.documents import Result
from redalloc.files.study.writer import study_yaml
from redalloc.model.study import Study, each_alternative
from redalloc.report.alternative_changes import change_lines
from redalloc.report.input_tables import InputTable, differing_rows, input_tables
from redalloc.report.numbers import format_percent, format_value
from redalloc.report.page import render_part
from redalloc.report.plant_words import counted


class _Other(NamedTuple):
    """An alternative, as it differs from the first."""

    name: str | None
    changes: list[str]
    tables: list[InputTable]


def inputs_section(study: Study, document: Result) -> str:
    """Return the markup that lists a run's inputs, seed and version."""
    costs = study.costs
    unit = study.time_unit
    settings = [
        *([("Alternative", study.alternative)] if study.alternative else []),
        ("Mission", counted(study.mission, unit)),
        *([("Demand", format_value(study.demand))] if study.demand is not None else []),
        ("Cost of downtime", f"{format_value(costs.downtime)} per {unit}"),
        (
            f"Cost of a {'general ' * bool(study.trades)}crew",
            f"{format_value(costs.crew)} per {unit}",
        ),
        ("Discount rate", f"{format_percent(costs.discount_rate)} a year"),
        *(_question(study) if document["kind"] == "optimize" else []),
        ("Seed", str(document["seed"])),
        ("Version", f"redalloc {document['version']}"),
        ("Computing time", f"{document['seconds']:,.2f} s"),
    ]
    first, *others = each_alternative(study)
    tables = input_tables(first)
    return render_part(
        "shell/inputs.html",
        settings=settings,
        tables=tables,
        first=first.alternative,
        others=[
            _Other(each.alternative, change_lines(first, each), differing_rows(each, tables))
            for each in others
        ],
        time_unit=unit,
        text=study_yaml(study),
    )


def _question(study: Study) -> list[tuple[str, str]]:
    limits = [
        f"{limit.name} {words} {format_value(bound, digits=15)}"
        for limit in study.limits
        for words, bound in (("at least", limit.min), ("at most", limit.max))
        if bound is not None
    ]
    return [("Objectives", ", ".join(study.objectives)), ("Limits", ", ".join(limits) or "none")]
