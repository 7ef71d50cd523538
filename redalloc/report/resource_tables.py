"""How a simulated design's spares and trades were used, for the terminal and the page alike."""

from typing import NamedTuple

from redalloc.files.results.simulation_document import SimulationDocument
from redalloc.model.measures import EstimateJson
from redalloc.model.study import Study
from redalloc.report.durations import in_handy_unit
from redalloc.report.numbers import format_estimate


class ResourceTable(NamedTuple):
    header: list[str]
    rows: list[list[str]]


def spare_table(study: Study, document: SimulationDocument) -> ResourceTable:
    """Those that keep units waiting longest in all come first."""

    def total_wait(name: str) -> float:
        use = document["spares"][name]
        return use["used"]["mean"] * use["mean_wait"]["mean"] if use["mean_wait"] else 0.0

    rows = []
    for name in sorted(study.spares, key=total_wait, reverse=True):
        use = document["spares"][name]
        rows.append(
            [
                name,
                f"{document['design']['stock'][name]:,}",
                format_estimate(use["used"]),
                format_estimate(use["fill_rate"], percent=True),
                _wait(study, use["mean_wait"]),
            ]
        )
    return ResourceTable(["Spare", "Stock", "Used", "Fill rate", "Mean wait"], rows)


def trade_table(study: Study, document: SimulationDocument) -> ResourceTable:
    rows = []
    for name, trade in study.trades.items():
        use = document["trades"][name]
        crews = f"{document['design']['trades'][name]:,}"
        rows.append(
            [
                name,
                crews if trade.crews else f"unlimited ({crews})",
                format_estimate(use["utilisation"], percent=True),
                _wait(study, use["mean_wait"]),
            ]
        )
    return ResourceTable(["Trade", "Crews", "Utilisation", "Mean wait"], rows)


def _wait(study: Study, wait: EstimateJson | None) -> str:
    if wait is None or not wait["high"]:
        return format_estimate(wait)
    estimate, unit = in_handy_unit(wait, study.time_unit)
    text = format_estimate(estimate)
    return text.replace(" (", f"{unit} (") if "(" in text else text + unit
