"""The tables of an uncertainty run, as the terminal and the pages both show them."""

from collections.abc import Mapping
from typing import Literal

from redalloc.files.results.documents import Spread
from redalloc.model.measures import SHORTFALLS, TIME_SHORT
from redalloc.report.numbers import format_percent, format_value
from redalloc.report.quantities import title

Table = tuple[list[str], list[list[str]]]

MOST_DRIVERS = 15
# What each of these only repeats where there is no demand.
_TWINS = {"production": "availability", TIME_SHORT: "unavailability"}
Statistic = Literal["mean", "p05", "p50", "p95"]
# Each with the statistic of a shortfall that mirrors it.
_STATISTICS: dict[Statistic, Statistic] = {"mean": "mean", "p05": "p95", "p50": "p50", "p95": "p05"}


def main_measure(uncertainty: Mapping[str, Spread]) -> str:
    return "probability" if "probability" in uncertainty else "unavailability"


def measure_title(name: str) -> str:
    return "Top-event probability" if name == "probability" else title(name)


def spread_table(uncertainty: Mapping[str, Spread]) -> Table:
    """Return a row for each measure that says something new."""
    noisy = any(each["noise_sd"] for each in uncertainty.values())
    header = ["Measure", "Mean", "P5", "Median", "P95", "Spread (sd)"] + ["Noise (sd)"] * noisy
    rows = []
    for name, each in uncertainty.items():
        idle = name in ("acquisition", "cost") and not each["mean"]
        if idle or (name in _TWINS and each == uncertainty[_TWINS[name]]):
            continue
        error = each["se"] or 0.0
        cells = [_statistic(uncertainty, name, key, error) for key in _STATISTICS]
        write = format_percent if name in SHORTFALLS else format_value
        spreads = [write(each["sd"], digits=2)]
        if noisy:
            spreads.append(write(each["noise_sd"], digits=2))
        rows.append([measure_title(name), *cells, *spreads])
    return header, rows


def driver_table(uncertainty: Mapping[str, Spread]) -> Table:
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


def _statistic(uncertainty: Mapping[str, Spread], name: str, key: Statistic, error: float) -> str:
    if name not in SHORTFALLS:
        # A percentile far below the mean of a skewed result is known far better than the mean is.
        value = uncertainty[name][key]
        mean = uncertainty[name]["mean"]
        return format_value(value, error * value / mean if 0 < value < mean else error)
    mirrored = uncertainty.get(SHORTFALLS[name])
    shortfall = mirrored[_STATISTICS[key]] if mirrored else None
    return format_percent(uncertainty[name][key], error, shortfall)
