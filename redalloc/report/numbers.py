"""Write numbers with only the digits that their error supports.

    format_value(1234.567, se=4.2)                   1,235
    format_percent(0.998712, se=3e-5)                99.871%
    format_percent(1.0, shortfall=2.5e-15)           99.99999999999975%
    format_estimate(document["cost"])                1,235 ± 8
    format_measure("availability", document)         99.871% ± 0.006%
    format_measure("cost", entry, part="mean")       1,235
    format_count(12_345)                             12,345

An estimate is `{"mean", "se", "low", "high"}`, as in the result documents. None stands for an
infinite or undefined number. shell/numbers.js follows the same rules in the pages.
"""

import math
from collections.abc import Callable, Mapping
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, Literal

from redalloc.model.measures import SHORTFALLS

Part = Literal["both", "mean", "interval"]

_EXACT = Context(prec=1200, rounding=ROUND_HALF_UP)
_FEWEST_SHORTFALL = 1e-18


def format_value(value: float | None, se: float | None = 0.0, digits: int = 6) -> str:
    """Write a value down to the first digit of its standard error.

    A value with no error gets `digits` significant digits, less its trailing zeros.
    """
    if value is None or math.isnan(value):
        return "n/a"
    if math.isinf(value):
        return "infinite" if value > 0 else "-infinite"
    if value == 0:
        return "0"
    place = _last_place(value, se, digits)
    if not se and abs(value) < 1e12:
        place = min(place, 0)
    return _written(_rounded(Decimal(value), place), trim=not se)


def format_percent(
    share: float | None, se: float | None = 0.0, shortfall: float | None = None, digits: int = 4
) -> str:
    """Write a share as a percentage, never rounded up to 100% nor down to 0%.

    Pass `shortfall`, 1 - share computed directly, to keep more nines than a float holds.
    """
    if share is None or not math.isfinite(share):
        return format_value(share)
    if shortfall is None:
        shortfall = 1 - share
    if share == 0 or shortfall == 0:
        return "100%" if share else "0%"
    if not 0 < shortfall < 0.5:
        percent = _rounded(Decimal(share), _last_place(share, se, digits)).scaleb(2, _EXACT)
        return _written(percent, trim=not se) + "%"
    if shortfall < _FEWEST_SHORTFALL:
        return f"100% - {format_percent(shortfall, se, digits=digits)}"
    lacking = _rounded(Decimal(shortfall), _last_place(shortfall, se, digits))
    return _written(_EXACT.subtract(1, lacking).scaleb(2, _EXACT), trim=not se) + "%"


def format_estimate(
    estimate: Mapping[str, Any] | None,
    part: Part = "both",
    percent: bool = False,
    shortfall: Mapping[str, Any] | None = None,
    digits: int | None = None,
) -> str:
    """Write an estimate with its 95% interval: `12.3 ± 0.4`, or `2e-6 (4e-7 to 9e-6)` if lopsided.

    An exact value stands alone, and what was never seen is written as its bound: `< 0.003`.
    `part` picks the mean or the interval alone, for tables with a column for each.
    With `percent`, `shortfall` may give the estimate of 1 minus this one.
    `digits` cuts an exact value to so many significant ones.
    """
    if estimate is None or estimate["mean"] is None:
        return "n/a"
    mean = estimate["mean"]
    low = estimate["low"]
    high = estimate["high"]
    ends = shortfall or estimate
    below = ends["mean"] - ends["low"]
    above = math.inf if ends["high"] is None else ends["high"] - ends["mean"]
    write = _writer(estimate, percent, shortfall)
    if not below and not above:
        if digits and mean and part != "interval":
            return write("mean", 10.0 ** (_first_place(mean) - digits + 1))
        return "exact" if part == "interval" else write("mean", 0.0)
    se = estimate["se"] or (below + above) / 2
    interval = f"{write('low', se)} to {write('high', se)}"
    if part == "interval":
        return interval
    if mean == low == 0:
        return f"< {write('high', se)}"
    if percent and mean == high == 1 and not (shortfall and shortfall["mean"]):
        return f"> {write('low', se)}"
    if part == "mean":
        return write("mean", se)
    if min(below, above) < 0.75 * max(below, above):
        return f"{write('mean', se)} ({interval})"
    text = write("mean", se)
    margin = (below + above) / 2
    rounded = _rounded(Decimal(margin), _last_place(margin, se, 1)).scaleb(2 * percent)
    return f"{text} ± {_written(rounded, trim=False, plain='e' not in text)}{'%' * percent}"


def in_millions(estimate: Mapping[str, Any]) -> tuple[dict[str, Any], str]:
    """Return a large amount in millions or billions, with that word as a suffix."""
    factor, word = large_unit(estimate["mean"])
    return {key: value and value / factor for key, value in estimate.items()}, word


def large_unit(amount: float) -> tuple[float, str]:
    """Return what an amount is best counted in, and its word as a suffix."""
    return (1e9, " billion") if amount >= 1e9 else (1e6, " million") if amount >= 1e7 else (1.0, "")


def format_measure(name: str, measures: Mapping[str, Any], part: Part = "both") -> str:
    """Write one measure or attribute of a `simulate` document, a curve point or a front entry."""
    percent = name in SHORTFALLS or name in ("mean_availability", "crew_utilisation")
    return format_estimate(measures[name], part, percent, measures.get(SHORTFALLS.get(name, "")))


def format_percentiles(spread: Mapping[str, Any] | None) -> list[tuple[str, str]]:
    """Name and write P10, P50 and P90 of `mission_availability` or `mission_production`."""
    if not spread:
        return []
    # The standard error of a normal's P10 is about two thirds of P90 - P10, over the root of n.
    error = 0.67 * (spread["p90"] - spread["p10"]) / spread["histories"] ** 0.5
    return [(name.upper(), format_percent(spread[name], error)) for name in ("p10", "p50", "p90")]


def format_count(count: int) -> str:
    """Write a whole number of any size: in full below 1e15, and then to three digits."""
    return f"{count:,}" if abs(count) < 10**15 else f"{Decimal(count):.2e}".replace("+", "")


def _writer(
    estimate: Mapping[str, Any], percent: bool, shortfall: Mapping[str, Any] | None
) -> Callable[[str, float], str]:
    mirror = {"mean": "mean", "low": "high", "high": "low"}

    def write(key: str, se: float) -> str:
        value = math.inf if estimate[key] is None else estimate[key]
        if percent:
            return format_percent(value, se, shortfall[mirror[key]] if shortfall else None)
        return format_value(value, se)

    return write


def _last_place(value: float, se: float | None, digits: int) -> int:
    """Return the power of ten of the last digit to show. The first digit is always shown."""
    first = _first_place(value)
    if not se:
        return first - digits + 1
    return first if math.isinf(se) else min(first, max(_first_place(se), first - 11))


def _first_place(value: float) -> int:
    return int(f"{value:.12e}".partition("e")[2])


def _rounded(value: Decimal, place: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(place), context=_EXACT)


def _written(value: Decimal, trim: bool, plain: bool = False) -> str:
    if trim:
        value = value.normalize(_EXACT)
    if plain or -4 <= value.adjusted() < 12:
        return f"{value:,f}"
    return f"{value:e}".replace("+", "")
