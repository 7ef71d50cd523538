"""The workbook of a search."""

from collections.abc import Iterator, Sequence
from typing import Any

from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.design_tables import TableColumn, design_columns, front_columns
from redalloc.files.results.search_document import SearchDocument
from redalloc.files.results.standing_tables import alternatives_table, baselines_table
from redalloc.files.results.tables import Table
from redalloc.files.results.workbook import (
    MOST_COLUMNS,
    Cell,
    Column,
    Line,
    Sheet,
    TableSheet,
    workbook_bytes,
)
from redalloc.files.study.loading import load_study
from redalloc.model.decisions.buffer_size import BufferSize
from redalloc.model.decisions.intervals import IntervalDecision
from redalloc.model.measures import ESTIMATE_PARTS
from redalloc.model.study import Study, attribute_names, each_alternative
from redalloc.report.basis import currency_of
from redalloc.report.numbers import format_count
from redalloc.report.workbook.formats import PART_TITLES, Units, number_format
from redalloc.report.workbook.inputs import inputs_sheet
from redalloc.report.workbook.summary import (
    design_lines,
    estimate_lines,
    main_measures,
    mission_fact,
    summary_sheet,
)

# XlsxWriter takes a second or two for so many.
MOST_DESIGN_CELLS = 250_000

_TITLES = {
    "front": "On the front",
    "tied": "Cannot be told from",
    "marginal": "Limits met only within error",
    "feasible": "Meets the limits",
    "meets_demand": "Meets the demand",
    "evaluated": "Designs evaluated",
    "wins": "Designs on the joint front",
    "nearest": "Nearest design",
}
_STANDINGS = {"loses_by": "Loses by", "saves": "The front saves", "gains": "The front gains"}


def search_workbook(document: SearchDocument) -> bytes:
    """Return the workbook of an `optimize` document that holds its `archive`."""
    study = load_study(document["study"])
    spaces = Spaces(study)
    units = Units(study.time_unit, currency_of(document), attribute_names(study))
    designs = design_columns(spaces, document)
    rows = _rows_with_room(document, len(designs))
    title = study.name or "Design search"
    studies = [(each.alternative or "The study", each) for each in each_alternative(study)]
    baselines = document.get("baselines", [])
    studies += [(f"Baseline {x['name']}", load_study(x["study"])) for x in baselines]
    notes = list(_left_out(document, len(rows), len(designs)))
    sheets: list[Sheet] = [
        summary_sheet(
            document, title, _facts(study, document), _chosen(spaces, document, units), notes
        ),
        inputs_sheet(studies),
        TableSheet("Front", [_column(each, units) for each in front_columns(designs, document)]),
        TableSheet("Designs", [_column(_taken(each, rows), units) for each in designs]),
    ]
    if study.alternatives:
        sheets.append(TableSheet("Alternatives", _standings(alternatives_table(document), units)))
    if baselines:
        sheets.append(TableSheet("Baselines", _standings(baselines_table(study, document), units)))
    return workbook_bytes(title, sheets)


def _facts(study: Study, document: SearchDocument) -> list[tuple[str, Cell]]:
    possible = document["designs"]
    return [
        mission_fact(study),
        ("Objectives", ", ".join(document["objectives"])),
        ("Designs possible", "too many to write" if possible is None else format_count(possible)),
        ("Designs evaluated", document["evaluated"]),
        (f"Designs on the {'exact ' * document['exact']}front", len(document["front"])),
    ]


def _chosen(spaces: Spaces, document: SearchDocument, units: Units) -> Iterator[Line]:
    """Yield the knee or, where no design meets the limits, the one that comes nearest."""
    knee = next((each for each in document["front"] if each["knee"]), None)
    entry = knee or document["nearest"]
    heading = "The knee of the front" if knee else "No design meets the limits. The nearest"
    if entry is None:
        return
    yield Line("heading", [f"{heading}: design {entry['id']}"])
    yield from estimate_lines(entry, main_measures(spaces.study), units)
    yield Line("heading", [f"What design {entry['id']} has"])
    if spaces.study.alternatives:
        yield Line("prose", [f"Alternative: {entry['alternative']}"])
    yield from (Line("prose", [words]) for words in design_lines(spaces.of(entry), entry))


def _rows_with_room(document: SearchDocument, columns: int) -> list[int]:
    """Return the archive's rows for the front, and for as many of the latest others as fit."""
    ids = document["archive"]["id"]
    on_front = {entry["id"] for entry in document["front"]}
    by_claim = sorted(range(len(ids)), key=lambda row: (ids[row] not in on_front, -row))
    return sorted(by_claim[: MOST_DESIGN_CELLS // columns])


def _left_out(document: SearchDocument, rows: int, columns: int) -> Iterator[str]:
    if rows < (count := len(document["archive"]["id"])):
        yield (
            f"The sheet Designs holds {rows:,} of the {count:,} designs evaluated: the front "
            "first, and then the latest. designs.csv holds them all."
        )
    if columns > MOST_COLUMNS:
        yield f"A sheet ends at {MOST_COLUMNS:,} columns. front.csv and designs.csv hold them all."


def _taken(column: TableColumn, rows: Sequence[int]) -> TableColumn:
    return column._replace(values=[column.values[row] for row in rows])


def _column(column: TableColumn, units: Units) -> Column:
    cells = column.values
    if decision := column.decision:
        is_time = isinstance(decision, IntervalDecision | BufferSize)
        header = decision.title + f" ({units.time_unit}s)" * is_time
        return Column(header, cells, number_format("number", cells))
    if column.kind == "attribute":
        return units.column(column.name, cells)
    if column.name in _TITLES:
        return Column(_TITLES[column.name], cells)
    name = column.header if column.kind == "cost" else column.name
    return units._replace(attributes=()).column(name, cells, column.part)


def _standings(table: Table, units: Units) -> list[Column]:
    """An amount that one design has over another is in the measure that stands beside it."""
    columns = dict(zip(table, units.table(table), strict=True))
    for header in _TITLES.keys() & columns.keys():
        columns[header] = columns[header]._replace(header=_TITLES[header])
    if "front" in columns:
        columns["front"] = columns["front"]._replace(header="Its own front")
    for name, words in _STANDINGS.items():
        if f"{name}_measure" in table:
            columns |= _advantage(table, name, words, units)
    return list(columns.values())


def _advantage(table: Table, name: str, words: str, units: Units) -> dict[str, Column]:
    measures: list[Any] = table[f"{name}_measure"]
    columns = {
        f"{name}_measure": Column(f"{words}, in", [x and units.title(x) for x in measures]),
    }
    for part in ESTIMATE_PARTS:
        header = name if part == "mean" else f"{name}_{part}"
        pairs = zip(measures, table[header], strict=True)
        cells = [measure and units.figure(measure, value) for measure, value in pairs]
        columns[header] = Column(words + f", {PART_TITLES[part].lower()}" * (part != "mean"), cells)
    endings = {"share": "as a share", "design": "front design", "within_error": "within error"}
    for key, ending in endings.items():
        cells = table[f"{name}_{key}"]
        columns[f"{name}_{key}"] = Column(
            f"{words}, {ending}", cells, number_format("share", cells)
        )
    return columns
