"""The tables of an uncertainty run, as the terminal and the pages both show them."""

from collections.abc import Mapping
from typing import Any

from redalloc.report.numbers import SHORTFALLS, format_percent, format_value
from redalloc.report.quantities import title

Document = Mapping[str, Any]
Table = tuple[list[str], list[list[str]]]

MOST_DRIVERS = 15
_STATISTICS = {"mean": "mean", "p05": "p95", "p50": "p50", "p95": "p05"}


def main_measure(uncertainty: Document) -> str:
    return "probability" if "probability" in uncertainty else "unavailability"


def measure_title(name: str) -> str:
    return "Top-event probability" if name == "probability" else title(name)


def spread_table(uncertainty: Document) -> Table:
    """Return a row for each measure that says something new."""
    noisy = any(each["noise_sd"] for each in uncertainty.values())
    header = ["Measure", "Mean", "P5", "Median", "P95", "Spread (sd)"] + ["Noise (sd)"] * noisy
    rows = []
    for name, each in uncertainty.items():
        idle = name in ("acquisition", "cost") and not each["mean"]
        if idle or (name == "production" and each == uncertainty["availability"]):
            continue
        error = each["se"] or 0.0
        cells = [_statistic(uncertainty, name, key, error) for key in _STATISTICS]
        write = format_percent if name in SHORTFALLS else format_value
        spreads = [write(each[key], digits=2) for key in ("sd", "noise_sd")[: 1 + noisy]]
        rows.append([measure_title(name), *cells, *spreads])
    return header, rows


def driver_table(uncertainty: Document) -> Table:
    drivers = uncertainty[main_measure(uncertainty)]["drivers"][:MOST_DRIVERS]
    rows = [
        [
            each["parameter"],
            f"{each['correlation']:+.2f}",
            f"{each['share']:.0%}",
            format_percent(each["truncated"], digits=2) if each["truncated"] >= 1e-6 else "",
        ]
        for each in drivers
    ]
    return ["Parameter", "Rank correlation", "Share of variance", "Truncated"], rows


def _statistic(uncertainty: Document, name: str, key: str, error: float) -> str:
    if name not in SHORTFALLS:
        # A percentile far below the mean of a skewed result is known far better than the mean is.
        value, mean = uncertainty[name][key], uncertainty[name]["mean"]
        return format_value(value, error * value / mean if 0 < value < mean else error)
    shortfall = uncertainty.get(SHORTFALLS[name], {}).get(_STATISTICS[key])
    return format_percent(uncertainty[name][key], error, shortfall)
