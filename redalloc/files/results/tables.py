"""A simulation's result as flat tables, from header to column, for CSV files and data frames."""

from collections.abc import Mapping, Sequence
from typing import Any

from redalloc.files.results.documents import added_in, free_key
from redalloc.files.results.output import csv_text
from redalloc.files.results.sensitivity_documents import TornadoJson
from redalloc.files.results.simulation_document import LossJson, SimulationDocument
from redalloc.model.measures import ESTIMATE_PARTS, NO_MODE, TIME_SHORT
from redalloc.model.relevance import absent_terms, causes_in, measure_names
from redalloc.model.study import Study, attribute_names

Table = dict[str, list[Any]]


def table_text(table: Table) -> str:
    return csv_text(table, zip(*table.values(), strict=True))


def simulation_tables(study: Study, document: SimulationDocument) -> dict[str, Table]:
    estimates = _measures(study, document)
    causes = causes_in(study)
    blocks = document["downtime"]
    parts = document["components"]
    tables: dict[str, Table] = {
        "measures": {
            "measure": list(estimates),
            **{part: [each[part] for each in estimates.values()] for part in ESTIMATE_PARTS},
        },
        "curve": curve_table(document),
        "downtime": {
            "block": list(blocks),
            "share": [block["share"] for block in blocks.values()],
            **{cause: [block["causes"][cause] for block in blocks.values()] for cause in causes},
            **_estimates(list(blocks.values()), ["unavailability"]),
        },
        "components": {
            "component": list(parts),
            "units": [part["units"] for part in parts.values()],
            **_estimates(list(parts.values()), ["failures", "pms"]),
        },
    }
    tables["loss"] = loss_table(study, document)
    tables["loss_ranking"] = loss_ranking_table(study, document)
    tables["years"] = years_table(study, document)
    if study.demand is not None:
        tables["production"] = production_table(study, document)
    if study.spares:
        tables["spares"] = spares_table(document)
    if study.trades:
        tables["trades"] = trades_table(document)
    if tornado := added_in(document, "tornado", attribute_names(study)):
        tables["tornado"] = tornado_table(tornado)
    if "uncertainty" in document:
        spread: dict[str, Any] = document["uncertainty"]
        keys = ("mean", "sd", "p05", "p50", "p95")
        tables["uncertainty"] = {"measure": list(spread)} | {
            k: [m[k] for m in spread.values()] for k in keys
        }
    return tables


def curve_table(document: SimulationDocument) -> Table:
    curve = document["curve"]
    return {
        "time": [point["time"] for point in curve],
        **_estimates(curve, [name for name in curve[0] if name != "time"]),
    }


def loss_table(study: Study, document: SimulationDocument) -> Table:
    """A row for each block, mode and cause that loses production, largest first."""
    loss: LossJson | None = added_in(document, "loss", attribute_names(study))
    rows = loss["items"] if loss else []
    names = ["area", "block", "part", "mode", "cause", "kind"]
    return _plain(rows, names) | _estimates(rows, ["share"])


def tornado_table(tornado: TornadoJson) -> Table:
    """A row for each input, lowered and then raised, with its change in the measure and cost."""
    swing = tornado["swing"]
    rows = [
        {
            "subject": bar["subject"],
            "input": bar["input"],
            "factor": factor,
            tornado["measure"]: effect["measure"]["amount"],
            "cost": effect["cost"]["amount"],
        }
        for bar in tornado["bars"]
        for factor, effect in ((1 - swing, bar["lower"]), (1 + swing, bar["higher"]))
    ]
    changes = _estimates(rows, [tornado["measure"], "cost"])
    return _plain(rows, ["subject", "input", "factor"]) | changes


def loss_ranking_table(study: Study, document: SimulationDocument) -> Table:
    """A row for each block, largest first, and one for the shutdowns."""
    loss: LossJson | None = added_in(document, "loss", attribute_names(study))
    rows = loss["ranking"] if loss else []
    return {
        "block": [row["block"] or NO_MODE["shutdown"] for row in rows],
        "area": [row["area"] for row in rows],
        **_estimates(rows, ["share", "lost_production", "cost"]),
    }


def years_table(study: Study, document: SimulationDocument) -> Table:
    rows = added_in(document, "years", attribute_names(study)) or []
    names = ["availability", "production", "unavailability", "lost_production"]
    return _plain(rows, ["year", "start", "end"]) | _estimates(rows, names)


def production_table(study: Study, document: SimulationDocument) -> Table:
    rows = added_in(document, "production_curve", attribute_names(study)) or []
    return _plain(rows, ["start", "end"]) | _estimates(rows, ["production", "lost_production"])


def spares_table(document: SimulationDocument) -> Table:
    stocks = document["design"].get("stock", {})
    rows = [document["spares"][name] for name in stocks]
    return {
        "spare": list(stocks),
        "stock": list(stocks.values()),
        **_estimates(rows, ["used", "fill_rate", "mean_wait"]),
    }


def trades_table(document: SimulationDocument) -> Table:
    crews = document["design"].get("trades", {})
    rows = [document["trades"][name] for name in crews]
    return {
        "trade": list(crews),
        "crews": list(crews.values()),
        **_estimates(rows, ["utilisation", "mean_wait"]),
    }


def _measures(study: Study, document: SimulationDocument) -> dict[str, Any]:
    estimates: dict[str, Any] = {
        name: each for name, each in document.items() if _is_estimate(each)
    }
    absent = absent_terms(study)
    split = document["cost_split"]
    estimates |= {f"cost_{term}": each for term, each in split.items() if term not in absent}
    if TIME_SHORT in measure_names(study):
        # It goes last, since programs may rely on the places of the others.
        estimates[TIME_SHORT] = estimates.pop(TIME_SHORT)
    if (key := free_key("mean_time_to_failure", attribute_names(study))) in estimates:
        estimates[key] = estimates.pop(key)
    return estimates


def _plain(rows: Sequence[Mapping[str, Any]], names: Sequence[str]) -> Table:
    return {name: [row[name] for row in rows] for name in names}


def _estimates(rows: Sequence[Mapping[str, Any]], names: Sequence[str]) -> Table:
    return {
        estimate_header(n, part): [row[n] and row[n][part] for row in rows]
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
