"""The columns of `designs.csv` and `front.csv`. The explorer's download has the same."""

from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple, cast

from redalloc.files.results.alternatives import Part, Spaces
from redalloc.files.results.designs import archived_choices, archived_values
from redalloc.files.results.search_document import ArchiveJson, SearchDocument
from redalloc.files.results.tables import Table, estimate_header
from redalloc.model.costs import ACQUISITION
from redalloc.model.decisions.base import Decision
from redalloc.model.errors import Key
from redalloc.model.measures import ESTIMATE_PARTS, FIRST_MEASURES, SHORTFALLS, TIME_SHORT
from redalloc.model.relevance import absent_terms, shows_time_short
from redalloc.model.space import DesignSpace

_HOW_EVALUATED = ("feasible", "stage", "method", "histories", "generation")
_NOT_ON_THE_FRONT = ("front", "feasible")
_REMARKS: tuple[Literal["tied", "marginal"], ...] = ("tied", "marginal")


class TableColumn(NamedTuple):
    header: str
    # `archive` is a plain column of the archive, and `standing` is a design's place on the front.
    kind: Literal["archive", "decision", "measure", "cost", "attribute", "standing"]
    # Which one of that kind.
    name: str
    values: list[Any]
    # Which part of a measure's estimate.
    part: str = "mean"
    # Names cannot tell decisions apart, since a block may be called `crews`.
    decision: Decision | None = None


def design_columns(spaces: Spaces, document: SearchDocument) -> list[TableColumn]:
    """Return every design evaluated: its decisions, its figures, and how they were made."""
    archive = document["archive"]
    plain = cast(dict[str, list[Any]], archive)
    on_front = {entry["id"] for entry in document["front"]}
    study = spaces.study
    parts = spaces.split(archive)
    names = ("id", "alternative") if "alternative" in archive else ("id",)
    opening = [TableColumn(key, "archive", key, plain[key]) for key in names]
    opening += _across(parts, _shared)
    figures = list(_figures(archive, absent_terms(study)))
    closing = [TableColumn(key, "archive", key, plain[key]) for key in _HOW_EVALUATED]
    closing += [
        TableColumn("front", "standing", "front", [id in on_front for id in archive["id"]]),
        TableColumn("knee", "standing", "knee", [id == document["knee"] for id in archive["id"]]),
    ]
    fixed = {column.header for column in (*opening, *figures, *closing)}
    taken = {*fixed, *archive["attributes"], *_REMARKS}
    blocks = [_renamed(column, taken) for column in _across(parts, _blocks)]
    taken = fixed | {column.header for column in blocks}
    attributes = [
        _renamed(TableColumn(name, "attribute", name, values), taken)
        for name, values in archive["attributes"].items()
    ]
    later = []
    if shows_time_short(study) and TIME_SHORT in archive["measures"]:
        later = [_renamed(column, taken) for column in _measure(archive, TIME_SHORT)]
    if "meets_demand" in archive:
        marks = TableColumn("meets_demand", "archive", "meets_demand", archive["meets_demand"])
        later.append(_renamed(marks, taken))
    # Programs may rely on the places of the columns, so later ones go last.
    return [*opening, *blocks, *figures, *attributes, *closing, *later]


def front_columns(columns: list[TableColumn], document: SearchDocument) -> list[TableColumn]:
    """Return the front's rows of `design_columns`, cheapest first."""
    front = document["front"]
    places = {id: row for row, id in enumerate(document["archive"]["id"])}
    rows = [places[entry["id"]] for entry in front]
    kept = [
        column._replace(values=[column.values[row] for row in rows])
        for column in columns
        if column.header not in _NOT_ON_THE_FRONT
    ]
    remarks = [
        TableColumn(key, "standing", key, [" ".join(entry[key]) for entry in front])
        for key in _REMARKS
    ]
    end = 1 + [column.header for column in kept].index("knee")
    return [*kept[:end], *remarks, *kept[end:]]


def as_table(columns: list[TableColumn]) -> Table:
    return {column.header: column.values for column in columns}


def _across(
    parts: list[Part], columns_of: Callable[[DesignSpace, ArchiveJson], Iterator[TableColumn]]
) -> list[TableColumn]:
    """Return one column for each decision, which is empty where an alternative lacks it."""
    size = sum(len(part.rows) for part in parts)
    found: dict[Key, TableColumn] = {}
    for part in parts:
        for own in columns_of(part.space, part.archive):
            assert own.decision is not None
            column = found.setdefault(own.decision.key, own._replace(values=[None] * size))
            for row, value in zip(part.rows, own.values, strict=True):
                column.values[row] = value
    return list(found.values())


def _shared(space: DesignSpace, archive: ArchiveJson) -> Iterator[TableColumn]:
    for decision in space.shared:
        if decision.is_tabled:
            cells = [decision.cell(value) for value in archived_values(archive, decision)]
            yield _decision_column(decision, cells)


def _blocks(space: DesignSpace, archive: ArchiveJson) -> Iterator[TableColumn]:
    for block in space.blocks:
        choices = archived_choices(archive, block)
        chosen = archive["blocks"][block.block.name]["choice"]
        for place, decision in enumerate(block.decisions):
            if decision.is_tabled:
                cells = [decision.cell(choice[place]) for choice in choices]
                yield _decision_column(decision, [cells[option] for option in chosen])


def _decision_column(decision: Decision, cells: list[Any]) -> TableColumn:
    return TableColumn(decision.name, "decision", decision.name, cells, decision=decision)


def _figures(archive: ArchiveJson, absent_terms: set[str]) -> Iterator[TableColumn]:
    for name in FIRST_MEASURES:
        if name == ACQUISITION:
            yield TableColumn(name, "cost", name, archive["cost_split"][name])
        else:
            yield from _measure(archive, name)
    for term, amounts in archive["cost_split"].items():
        if term != ACQUISITION and term not in absent_terms:
            yield TableColumn(f"cost_{term}", "cost", term, amounts)


def _measure(archive: ArchiveJson, name: str) -> Iterator[TableColumn]:
    parts = archive["measures"][SHORTFALLS.get(name, name)]
    if name in SHORTFALLS:
        parts = {
            "mean": _complements(parts["mean"]),
            "se": parts["se"],
            "low": _complements(parts["high"]),
            "high": _complements(parts["low"]),
        }
    for part in ESTIMATE_PARTS:
        yield TableColumn(estimate_header(name, part), "measure", name, parts[part], part)


def _complements(shares: list[float]) -> list[float]:
    return [1 - share for share in shares]


def _renamed(column: TableColumn, taken: set[str]) -> TableColumn:
    """Give a column a header that no other has, since a block may be called `cost`."""
    header = column.header
    while header in taken:
        header += "_"
    taken.add(header)
    return column._replace(header=header)
