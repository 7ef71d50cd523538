"""A search's alternatives and baselines as flat tables, a row for each."""

from collections.abc import Sequence

from redalloc.files.results.documents import estimate_in
from redalloc.files.results.search_document import Advantage, SearchDocument
from redalloc.files.results.tables import Table, estimate_header
from redalloc.model.costs import ACQUISITION
from redalloc.model.measures import ESTIMATE_PARTS
from redalloc.model.relevance import measure_names
from redalloc.model.study import Study


def alternatives_table(document: SearchDocument) -> Table:
    rows = document.get("alternatives", [])
    losses = [row["loses_by"] for row in rows]
    nearest = [row["nearest"]["id"] if row["nearest"] else None for row in rows]
    return {
        "name": [row["name"] for row in rows],
        "designs": [row["designs"] for row in rows],
        "evaluated": [row["evaluated"] for row in rows],
        "front": [list(row["front"]) for row in rows],
        "wins": [sum(stretch["designs"] for stretch in row["wins"]) for row in rows],
        "nearest": [x["nearest"] if x else id for x, id in zip(losses, nearest, strict=True)],
        **_advantages("loses_by", losses),
    }


def baselines_table(study: Study, document: SearchDocument) -> Table:
    rows = document.get("baselines", [])
    attributes = dict.fromkeys(name for row in rows for name in row["attributes"])
    table: Table = {"name": [row["name"] for row in rows]}
    for name in measure_names(study):
        for part in ("mean",) if name == ACQUISITION else ESTIMATE_PARTS:
            values = [dict(estimate_in(row, name))[part] for row in rows]
            table[estimate_header(name, part)] = values
    for key in ("method", "histories", "feasible", "meets_demand"):
        table[key] = [dict(row)[key] for row in rows]
    table |= _advantages("saves", [row["saves"] for row in rows])
    table |= _advantages("gains", [row["gains"] for row in rows])
    for name in attributes:
        header = name
        while header in table:
            header += "_"
        table[header] = [row["attributes"].get(name) for row in rows]
    return table


def _advantages(name: str, found: Sequence[Advantage | None]) -> Table:
    table: Table = {
        estimate_header(name, part): [each and dict(each["amount"])[part] for each in found]
        for part in ESTIMATE_PARTS
    }
    for key in ("share", "measure", "design", "within_error"):
        table[f"{name}_{key}"] = [each and dict(each)[key] for each in found]
    return table
