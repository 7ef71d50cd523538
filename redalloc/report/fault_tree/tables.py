"""The tables and phrases of a fault-tree analysis, as the terminal and the page both show them."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from redalloc.files.results.fault_tree_document import FaultTreeDocument
from redalloc.files.results.fault_tree_tables import reduction_worth
from redalloc.files.results.repair_tree_document import RepairTreeDocument, with_repair
from redalloc.model.measures import EstimateJson
from redalloc.model.time_units import HOURS
from redalloc.report.durations import scaled_json
from redalloc.report.numbers import (
    Part,
    format_count,
    format_estimate,
    format_percent,
    format_value,
)
from redalloc.report.quantities import METHOD_TITLES

Table = tuple[list[str], list[list[str]]]

_MOST_IN_A_CELL = 40


def alternative(document: FaultTreeDocument) -> str | None:
    """Return the one that was analysed, which is the only one that the result's study keeps."""
    return next(iter((document["study"] or {}).get("alternatives", ())), None)


def mission(document: FaultTreeDocument) -> str:
    length = document["mission"]
    return f"{format_value(length)} {document['time_unit']}{'' if length == 1 else 's'}"


def count(document: FaultTreeDocument) -> str:
    total = document["cut_set_count"]
    return "too many to write" if total is None else format_count(total)


def names(events: Sequence[str], most: int) -> str:
    return ", ".join(events[:most]) + f" and {len(events) - most:,} more" * (len(events) > most)


def order_table(document: FaultTreeDocument) -> Table:
    rows = [[order, format_count(n)] for order, n in document["cut_sets_by_order"].items()]
    return ["Order", "Cut sets"], rows


def is_quantified(document: FaultTreeDocument) -> bool:
    return document["probability"] is not None


def cut_set_title(document: FaultTreeDocument) -> str:
    if with_repair(document):
        return "Cut sets by unavailability"
    return "Most probable cut sets" if is_quantified(document) else "Cut sets of lowest order"


def per_year(document: FaultTreeDocument) -> float:
    """Return what turns one of the document's frequencies into a number a year."""
    return HOURS["year"] / HOURS[document["time_unit"]]


def simulated_table(document: RepairTreeDocument) -> Table:
    """Return the tree's figures, and beside them those of the plant with all its rules."""
    down = document["unavailability"]
    yearly = per_year(document)
    header = ["Measure", "This tree"]
    rows = [
        ["Unavailability", _short(down)],
        ["Downtime a year (h)", _short(down * HOURS["year"])],
        ["Outages a year", _short(document["frequency"] * yearly)],
    ]
    if simulated := document["simulated"]:
        histories = f", {format_count(simulated['histories'])} histories"
        method = METHOD_TITLES[simulated["method"]] + histories * bool(simulated["histories"])
        header.append(f"With all rules ({method})")
        estimates = [
            simulated["unavailability"],
            scaled_json(simulated["unavailability"], HOURS["year"]),
            scaled_json(simulated["frequency"], yearly),
        ]
        for row, estimate in zip(rows, estimates, strict=True):
            row.append(brief(estimate))
    return header, rows


def brief(estimate: EstimateJson, part: Part = "both") -> str:
    """Write an exact figure with no more digits than the tree's."""
    return format_estimate(estimate, part) if estimate["se"] else _short(estimate["mean"])


def frequency_table(document: RepairTreeDocument, most: int) -> Table:
    return _repaired_sets(document, document["cut_sets_by_frequency"][:most], "frequency")


def _repaired_sets(document: RepairTreeDocument, cut_sets: Sequence[Any], ranked_by: str) -> Table:
    """Cut sets overlap, so their shares of the top event can add up to more than the whole."""
    whole = document["frequency"] if ranked_by == "frequency" else document["unavailability"]
    hours = HOURS[document["time_unit"]]
    rows = [
        [
            names(each["events"], _MOST_IN_A_CELL),
            _short(each["probability"]),
            _short(each["frequency"] * per_year(document)),
            _length(hours * each["probability"], each["frequency"]),
            format_percent(min(each[ranked_by] / whole, 1.0) if whole else None, digits=2),
        ]
        for each in cut_sets
    ]
    return ["Events", "Unavailability", "Times a year", "Mean length (h)", "Share"], rows


def _length(down: float, frequency: float) -> str:
    return format_value(down / frequency if frequency else None, digits=3)


def cut_set_table(document: FaultTreeDocument, most: int) -> Table:
    if repaired := with_repair(document):
        return _repaired_sets(repaired, document["cut_sets"][:most], "probability")
    rows = [
        [
            names(each["events"], _MOST_IN_A_CELL) or "(no event)",
            str(len(each["events"])),
            _short(each["probability"]),
        ]
        for each in document["cut_sets"][:most]
    ]
    if not is_quantified(document):
        return ["Events", "Order"], [[events, order] for events, order, _ in rows]
    return ["Events", "Order", "Probability"], rows


def importance_table(document: FaultTreeDocument, most: int) -> Table:
    rows = [
        [
            name,
            _short(each["probability"]),
            _fussell_vesely(each["fussell_vesely"], each["fussell_vesely_se"]),
            *(_short(each[key]) for key in ("birnbaum", "criticality", "raw")),
            _short(reduction_worth(each)),
        ]
        for name, each in islice(document["importance"].items(), most)
    ]
    header = ["Event", "Probability", "Fussell-Vesely", "Birnbaum", "Criticality", "RAW", "RRW"]
    if with_repair(document):
        header[1] = "Unavailability"
        header += ["Times a year", "Outages begun"]
        for row, each in zip(rows, document["importance"].values(), strict=False):
            row.append(_short((each["frequency"] or 0.0) * per_year(document)))
            row.append(format_percent(each["frequency_share"], digits=2))
    return header, rows


def _short(value: float | None) -> str:
    return format_value(value, digits=4)


def _fussell_vesely(value: float | None, se: float | None) -> str:
    if not se:
        return _short(value)
    return f"{format_value(value, se)} ± {format_value(1.96 * se, digits=1)}"
