"""The section of a page that lists a run's inputs."""

from typing import NamedTuple

from redalloc.files.results.documents import Result
from redalloc.files.study.writer import study_yaml
from redalloc.model.study import Study, each_alternative
from redalloc.report.alternative_changes import change_lines
from redalloc.report.input_tables import differing_rows, input_tables
from redalloc.report.inputs.settings import evaluation_settings, plant_settings, search_settings
from redalloc.report.inputs.table import InputTable
from redalloc.report.page import render_part


class _Other(NamedTuple):
    """An alternative, as it differs from the first."""

    name: str | None
    changes: list[str]
    tables: list[InputTable]


def inputs_section(study: Study, document: Result) -> str:
    """Return the markup that lists a run's inputs, seed and version."""
    settings = [
        *plant_settings(study),
        *(search_settings(study) if document["kind"] == "optimize" else ()),
        *(evaluation_settings(study) if document["kind"] != "fault-tree" else ()),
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
        time_unit=study.time_unit,
        text=study_yaml(study),
    )
