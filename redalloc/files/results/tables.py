"""A simulation's result as flat tables, from header to column, for CSV files and data frames."""

from collections.abc import Mapping, Sequence
from typing import Any

from redalloc.files.results.documents import SimulationDocument
from redalloc.files.results.output import csv_text
from redalloc.model.measures import CAUSES, ESTIMATE_PARTS

Table = dict[str, list[Any]]


def table_text(table: Table) -> str:
    return csv_text(table, zip(*table.values(), strict=True))


def simulation_tables(document: SimulationDocument) -> dict[str, Table]:
    estimates: dict[str, Any] = {
        name: each for name, each in document.items() if _is_estimate(each)
    }
    estimates |= {f"cost_{term}": each for term, each in document["cost_split"].items()}
    curve = document["curve"]
    blocks = document["downtime"]
    parts = document["components"]
    tables: dict[str, Table] = {
        "measures": {
            "measure": list(estimates),
            **{part: [each[part] for each in estimates.values()] for part in ESTIMATE_PARTS},
        },
        "curve": {
            "time": [point["time"] for point in curve],
            **_estimates(curve, [name for name in curve[0] if name != "time"]),
        },
        "downtime": {
            "block": list(blocks),
            "share": [block["share"] for block in blocks.values()],
            **{cause: [block["causes"][cause] for block in blocks.values()] for cause in CAUSES},
            **_estimates(list(blocks.values()), ["unavailability"]),
        },
        "components": {
            "component": list(parts),
            "units": [part["units"] for part in parts.values()],
            **_estimates(list(parts.values()), ["failures", "pms"]),
        },
    }
    if "uncertainty" in document:
        spread: dict[str, Any] = document["uncertainty"]
        keys = ("mean", "sd", "p05", "p50", "p95")
        tables["uncertainty"] = {"measure": list(spread)} | {
            k: [m[k] for m in spread.values()] for k in keys
        }
    return tables


def _estimates(rows: Sequence[Mapping[str, Any]], names: Sequence[str]) -> Table:
    return {
        estimate_header(n, part): [row[n][part] for row in rows]
        for n in names
        for part in ESTIMATE_PARTS
    }


def estimate_header(name: str, part: str) -> str:
    return name if part == "mean" else f"{name}_{part}"


def _is_estimate(value: Any) -> bool:
    return (
        isinstance(value, Mapping)
        and tuple(value) == ESTIMATE_PARTS
        and not isinstance(value["se"], Mapping)
    )
