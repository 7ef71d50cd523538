"""Result documents as flat tables, from header to column, for CSV files and data frames."""

from collections.abc import Mapping, Sequence
from typing import Any

from redalloc.files.results.output import csv_text
from redalloc.model.measures import CAUSES, COST_PARTS, ESTIMATE_PARTS, MEASURES, SHORTFALLS

Document = Mapping[str, Any]
Table = dict[str, list[Any]]


def table_text(table: Table) -> str:
    return csv_text(table, zip(*table.values(), strict=True))


def simulation_tables(document: Document) -> dict[str, Table]:
    estimates = {name: each for name, each in document.items() if _is_estimate(each)}
    estimates |= {f"cost_{part}": document["cost_split"][part] for part in COST_PARTS}
    curve, blocks, parts = document["curve"], document["downtime"], document["components"]
    tables = {
        "measures": {"measure": list(estimates)}
        | {p: [e[p] for e in estimates.values()] for p in ESTIMATE_PARTS},
        "curve": {"time": [point["time"] for point in curve]}
        | _estimates(curve, list(curve[0])[1:]),
        "downtime": {"block": list(blocks), "share": [block["share"] for block in blocks.values()]}
        | {cause: [block["causes"][cause] for block in blocks.values()] for cause in CAUSES}
        | _estimates(list(blocks.values()), ["unavailability"]),
        "components": {
            "component": list(parts),
            "units": [part["units"] for part in parts.values()],
        }
        | _estimates(list(parts.values()), ["failures", "pms"]),
    }
    if "uncertainty" in document:
        spread, keys = document["uncertainty"], ("mean", "sd", "p05", "p50", "p95")
        tables["uncertainty"] = {"measure": list(spread)} | {
            k: [m[k] for m in spread.values()] for k in keys
        }
    return tables


def designs_table(document: Document) -> Table:
    """Return every design evaluated: its decisions, its figures, and how they were made."""
    archive, on_front = document["archive"], {entry["id"] for entry in document["front"]}
    table: Table = {"id": archive["id"], "crews": archive["crews"]}
    figures = _archived_figures(archive)
    closing: Table = {
        key: archive[key] for key in ("feasible", "stage", "method", "histories", "generation")
    }
    closing["front"] = [each in on_front for each in archive["id"]]
    closing["knee"] = [each == document["knee"] for each in archive["id"]]
    taken = {*table, *figures, *closing, *archive["attributes"], "tied", "marginal"}
    for name, block in archive["blocks"].items():
        texts = [describe_units(option["units"]) for option in block["options"]]
        table[_unused(name, taken)] = [texts[choice] for choice in block["choice"]]
        intervals = [option["pm_interval"] for option in block["options"]]
        if "pm" in document["study"]["blocks"][name]:
            table[_unused(f"{name}.pm_interval", taken)] = [intervals[c] for c in block["choice"]]
    taken = {*table, *figures, *closing}
    return (
        table | figures | {_unused(n, taken): v for n, v in archive["attributes"].items()} | closing
    )


def front_table(document: Document, designs: Table | None = None) -> Table:
    """Return the front's rows of `designs_table`, cheapest first."""
    designs, front = designs or designs_table(document), document["front"]
    places = {name: row for row, name in enumerate(designs["id"])}
    rows = [places[entry["id"]] for entry in front]
    table = {
        k: [v[row] for row in rows] for k, v in designs.items() if k not in ("front", "feasible")
    }
    return table | {key: [" ".join(entry[key]) for entry in front] for key in ("tied", "marginal")}


def describe_units(units: Mapping[str, int]) -> str:
    return " + ".join(f"{count} x {name}" for name, count in units.items())


def _archived_figures(archive: Document) -> Table:
    figures: Table = {}
    for name in MEASURES:
        if name == "acquisition":
            figures[name] = archive["cost_split"][name]
            continue
        parts = archive["measures"][SHORTFALLS.get(name, name)]
        if name in SHORTFALLS:
            mean, low, high = (
                [1 - value for value in parts[key]] for key in ("mean", "high", "low")
            )
            parts = {"mean": mean, "se": parts["se"], "low": low, "high": high}
        figures |= {_header(name, part): parts[part] for part in ESTIMATE_PARTS}
    return figures | {f"cost_{part}": archive["cost_split"][part] for part in COST_PARTS[1:]}


def _estimates(rows: Sequence[Document], names: Sequence[str]) -> Table:
    return {
        _header(n, part): [row[n][part] for row in rows] for n in names for part in ESTIMATE_PARTS
    }


def _header(name: str, part: str) -> str:
    return name if part == "mean" else f"{name}_{part}"


def _is_estimate(value: Any) -> bool:
    return (
        isinstance(value, Mapping)
        and tuple(value) == ESTIMATE_PARTS
        and not isinstance(value["se"], Mapping)
    )


def _unused(name: str, taken: set[str]) -> str:
    """Return a header that no other column has, since a block may be called `cost`."""
    while name in taken:
        name += "_"
    taken.add(name)
    return name
