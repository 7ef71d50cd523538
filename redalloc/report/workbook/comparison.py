"""The workbook of a comparison."""

from collections.abc import Iterator, Sequence

from redalloc.files.results.comparison_document import ComparisonDocument, case_figures
from redalloc.files.results.workbook import (
    Cell,
    Column,
    Figure,
    Line,
    Sheet,
    TableSheet,
    workbook_bytes,
)
from redalloc.files.study.loading import load_study
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.report.basis import currency_of
from redalloc.report.quantities import METHOD_TITLES
from redalloc.report.workbook.formats import PART_TITLES, Units, number_format
from redalloc.report.workbook.inputs import inputs_sheet
from redalloc.report.workbook.summary import design_lines, mission_fact, section, summary_sheet

_NOTE = (
    "The sheet Cases has each figure's standard error and interval. Differences has those of each "
    "case less the first, and says which are within their error."
)


def comparison_workbook(document: ComparisonDocument) -> bytes:
    cases = document["cases"]
    studies = [load_study(case["study"]) for case in cases]
    attributes = {name for case in cases for name in case["attributes"]}
    units = Units(document["time_unit"], currency_of(document), attributes)
    title = document["name"] or "Comparison"
    body = _body(document, studies, units)
    sheets: list[Sheet] = [
        summary_sheet(document, title, [mission_fact(studies[0])], body, [_NOTE]),
        inputs_sheet([(case["name"], study) for case, study in zip(cases, studies, strict=True)]),
        _cases(document, units),
        _differences(document, units),
    ]
    return workbook_bytes(title, sheets)


def _body(document: ComparisonDocument, studies: Sequence[Study], units: Units) -> Iterator[Line]:
    cases = document["cases"]
    figures = [case_figures(case) for case in cases]
    yield Line("heading", ["The cases side by side"])
    yield Line("header", ["Measure", *(case["name"] for case in cases)])
    for name in document["measures"]:
        means = [each[name]["mean"] if each.get(name) else None for each in figures]
        digits = number_format(units.kind(name), means)
        yield Line("row", [units.title(name), *(Figure(mean, digits) for mean in means)])
    for case, study in zip(cases, studies, strict=True):
        words = design_lines(DesignSpace(study), case["design"])
        yield from section(f"What “{case['name']}” has", words)


def _cases(document: ComparisonDocument, units: Units) -> TableSheet:
    rows: list[list[Cell]] = []
    for case in document["cases"]:
        figures = case_figures(case)
        run: list[Cell] = [METHOD_TITLES[case["method"]], case["histories"]]
        rows += [
            [case["name"], units.title(name), *units.estimate(name, figures[name]), *run]
            for name in document["measures"]
            if figures.get(name)
        ]
    return _sheet("Cases", ["Case", "Measure", *PART_TITLES.values(), "Method", "Histories"], rows)


def _differences(document: ComparisonDocument, units: Units) -> TableSheet:
    first, *others = document["cases"]
    rows: list[list[Cell]] = [
        [
            *(case["name"], units.title(name), first["name"]),
            *units.estimate(name, difference["amount"]),
            Figure(difference["share"], "0.00%"),
            difference["within_error"],
            difference["paired"],
        ]
        for case in others
        for name in document["measures"]
        if (difference := case["differences"].get(name))
    ]
    _, *errors = PART_TITLES.values()
    headers = ["Case", "Measure", "Less that of", "Difference", *errors]
    return _sheet("Differences", [*headers, "As a share", "Within error", "Paired"], rows)


def _sheet(name: str, headers: Sequence[str], rows: Sequence[Sequence[Cell]]) -> TableSheet:
    columns = [Column(header, [row[place] for row in rows]) for place, header in enumerate(headers)]
    return TableSheet(name, columns, frozen_columns=2)
