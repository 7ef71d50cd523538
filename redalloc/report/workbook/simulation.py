"""The workbook of a simulation."""

from collections.abc import Iterator

from redalloc.files.results.simulation_document import SimulationDocument
from redalloc.files.results.tables import Table, simulation_tables
from redalloc.files.results.workbook import Cell, Column, Line, Sheet, TableSheet, workbook_bytes
from redalloc.files.study.loading import load_study
from redalloc.model.measures import ESTIMATE_PARTS, SHORTFALLS
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.report.basis import currency_of
from redalloc.report.quantities import METHOD_TITLES, TITLES
from redalloc.report.workbook.formats import PART_TITLES, Units
from redalloc.report.workbook.inputs import inputs_sheet
from redalloc.report.workbook.summary import (
    design_lines,
    estimate_lines,
    main_measures,
    mission_fact,
    section,
    summary_sheet,
)

_OWN_TITLES = {
    "components": {"failures": "Failures"},
    "downtime": {"waiting": "Waiting for a crew", "spare": "Waiting for a spare"},
    "loss_ranking": {"cost": "Cost of the loss"},
    "tornado": {
        name: f"Change in {TITLES[name].lower()}" for name in (*SHORTFALLS.values(), "cost")
    },
}
_MEAN_TIMES = ("mean_time_between_outages", "mean_outage_length", "mean_time_to_failure")


def simulation_workbook(document: SimulationDocument) -> bytes:
    study = load_study(document["study"])
    units = Units(study.time_unit, currency_of(document), attribute_names(study))
    title = study.name or "RAM analysis"
    sheets: list[Sheet] = [
        summary_sheet(document, title, _facts(study, document), _body(study, document, units)),
        inputs_sheet([("", study)]),
    ]
    for name, table in simulation_tables(study, document).items():
        if next(iter(table)) == "measure":
            columns = _by_measure(table, units)
        else:
            columns = units._replace(attributes=(), titles=_OWN_TITLES.get(name)).table(table)
        sheets.append(TableSheet(name.replace("_", " ").capitalize(), columns))
    return workbook_bytes(title, sheets)


def _facts(study: Study, document: SimulationDocument) -> Iterator[tuple[str, Cell]]:
    if study.alternative:
        yield "Alternative", study.alternative
    yield mission_fact(study)
    yield "Method", METHOD_TITLES[document["method"]]
    if document["histories"]:
        yield "Histories", document["histories"]


def _body(study: Study, document: SimulationDocument, units: Units) -> Iterator[Line]:
    yield Line("heading", ["Results"])
    yield from estimate_lines(document, dict.fromkeys([*main_measures(study), *_MEAN_TIMES]), units)
    yield from section("The design", design_lines(DesignSpace(study), document["design"]))


def _by_measure(table: Table, units: Units) -> list[Column]:
    """Each row is of another measure, and so has its own format."""
    names = table["measure"]
    columns = [Column("Measure", [units.title(name) for name in names])]
    for header, values in list(table.items())[1:]:
        is_part = header in ESTIMATE_PARTS
        cells = [units.figure(name, value) for name, value in zip(names, values, strict=True)]
        columns.append(Column(PART_TITLES[header] if is_part else units.title(header), cells))
    return columns
