"""Differences in words: with their signs, and with only the digits that their errors support."""

import math
from typing import cast

from redalloc.files.results.comparison_document import DifferenceJson
from redalloc.model.measures import SHORTFALLS, EstimateJson
from redalloc.report.durations import scaled_json
from redalloc.report.numbers import format_estimate, format_value

# A change of more than this share is written as a factor.
_LARGE_SHARE = 9


def format_difference(amount: EstimateJson, in_points: bool = False) -> str:
    """Write `+1.2 ± 0.3`, or `-0.4 (-0.9 to -0.2)` if lopsided. `in_points` is for a percentage."""
    if in_points:
        amount = scaled_json(amount, 100)
    mean = amount["mean"]
    se = amount["se"]
    if not se:
        return _signed(mean, 0.0) + " pp" * in_points if mean else "0"
    below = mean - amount["low"]
    above = amount["high"] - mean
    if min(below, above) < 0.75 * max(below, above):
        ends = f"{_signed(amount['low'], se)} to {_signed(amount['high'], se)}"
        return f"{_signed(mean, se)}{' pp' * in_points} ({ends})"
    # Away from 0, which `format_estimate` would write as a bound.
    size = max(abs(mean), se)
    margin = (below + above) / 2
    centred = cast(
        EstimateJson, {"mean": size, "se": se, "low": size - margin, "high": size + margin}
    )
    _, _, error = format_estimate(centred).partition(" ± ")
    return f"{_signed(mean, se)} ± {error}{' pp' * in_points}"


def format_change(name: str, difference: DifferenceJson) -> str:
    """Write a difference as a share of the reference, where that tells a reader something."""
    share = difference["share"]
    amount = difference["amount"]
    if not share or name in SHORTFALLS or difference["within_error"]:
        return ""
    if share > _LARGE_SHARE:
        return f"{format_value(1 + share, digits=2)} times"
    error = abs(share * amount["se"] / amount["mean"])
    if -1 < share < -0.99:
        return f"1/{format_value(float(f'{1 / (1 + share):.2g}'))}"
    return f"{_signed(100 * share, max(100 * error, min(abs(10 * share), 0.1)))}%"


def _signed(value: float, se: float) -> str:
    if abs(value) < se < math.inf:
        value = round(value, -math.floor(math.log10(se)))
    return "+" * (value > 0) + format_value(value, se, digits=4)
