"""The headers and number formats of figures, by the names that the result's tables give them."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from redalloc.files.results.workbook import Cell, Column, Figure
from redalloc.model.costs import COST_TERMS
from redalloc.model.measures import CAUSES, ESTIMATE_PARTS, SHORTFALLS, TIME_SHORT
from redalloc.report.quantities import MONEY, TITLES

Kind = Literal["share", "money", "time", "number"]

PART_TITLES = {"mean": "Value", "se": "Standard error", "low": "95% low", "high": "95% high"}

_SHARES = {
    *SHORTFALLS,
    *SHORTFALLS.values(),
    *CAUSES,
    *(TIME_SHORT, "mean_availability", "crew_utilisation", "utilisation", "fill_rate"),
    *("share", "design", "planned", "unplanned"),
}
_TIMES = {
    *("time", "start", "end", "mean_wait"),
    *("mean_time_between_outages", "mean_outage_length", "mean_time_to_failure"),
}
_TERMS = {f"cost_{term.name}": term.title for term in COST_TERMS}
_TITLES = {"pm": "PM", "pms": "PMs", "id": "Design", "sd": "Standard deviation"}
_TITLES |= {"p05": "5th percentile", "p50": "Median", "p95": "95th percentile"}
_DIGITS = 4
_MOST_DECIMALS = 12
# Below this, a share or a number is easier to read with an exponent.
_SMALLEST_PLAIN = 1e-5
_EXPONENT = "0.00E+00"


class Units(NamedTuple):
    """What a result's figures are in."""

    time_unit: str
    currency: str
    # These are named and shown as the user has them, whatever else their names may mean.
    attributes: Collection[str] = ()
    # The titles of names that mean something else in one table.
    titles: Mapping[str, str] | None = None

    def kind(self, name: str) -> Kind:
        if name in self.attributes:
            return "number"
        if name in MONEY or name in _TERMS:
            return "money"
        if name in _SHARES or name.endswith("_share"):
            return "share"
        return "time" if name in _TIMES else "number"

    def title(self, name: str, part: str = "mean") -> str:
        """Return a figure's name in words, with its unit."""
        words = name
        if self.titles and name in self.titles:
            words = self.titles[name]
        elif name in _TERMS and name not in self.attributes:
            words = f"Cost: {_TERMS[name]}"
        elif name not in self.attributes:
            words = TITLES.get(name) or _TITLES.get(name) or name.replace("_", " ").capitalize()
        if part != "mean":
            words += f", {PART_TITLES[part].lower()}"
        unit = {"money": self.currency, "time": f"{self.time_unit}s"}.get(self.kind(name))
        return f"{words} ({unit})" if unit else words

    def column(self, name: str, cells: Sequence[Any], part: str = "mean") -> Column:
        plain = [" ".join(cell) if isinstance(cell, list) else cell for cell in cells]
        return Column(self.title(name, part), plain, number_format(self.kind(name), plain))

    def figure(self, name: str, value: float | None) -> Figure:
        return Figure(value, number_format(self.kind(name), [value]))

    def estimate(self, name: str, estimate: Mapping[str, Any] | None) -> list[Cell]:
        """Return a cell for each part. The mean and its interval share a format."""
        if estimate is None:
            return [None] * len(ESTIMATE_PARTS)
        digits = number_format(self.kind(name), [estimate["mean"] or estimate["high"]])
        return [
            self.figure(name, estimate[part]) if part == "se" else Figure(estimate[part], digits)
            for part in ESTIMATE_PARTS
        ]

    def table(self, table: Mapping[str, Sequence[Any]]) -> list[Column]:
        """Return the columns of one of a result's flat tables."""
        columns = []
        for header, cells in table.items():
            name, _, part = header.rpartition("_")
            if part in ESTIMATE_PARTS and name in table:
                column = self.column(name, cells, part)
                if part != "se":
                    # The ends of an interval are read against their mean.
                    column = column._replace(format=self.column(name, table[name]).format)
                columns.append(column)
            else:
                columns.append(self.column(header, cells))
        return columns


def number_format(kind: Kind, cells: Iterable[Any]) -> str:
    """Return a format that shows a few digits of all these numbers, and no share as 100%."""
    sizes = [abs(x) for x in cells if isinstance(x, int | float) and x and math.isfinite(x)]
    if not sizes:
        return "0%" if kind == "share" else "0"
    if kind == "share":
        least = min((min(size, abs(1 - size)) for size in sizes if size != 1), default=1.0)
        if min(sizes) < _SMALLEST_PLAIN and max(sizes) < 0.5:
            return _EXPONENT
        return f"0{_decimals(100 * least, _DIGITS - 1)}%"
    if all(size % 1 == 0 for size in sizes):
        return "#,##0"
    if min(sizes) < _SMALLEST_PLAIN and max(sizes) < 1:
        return _EXPONENT
    # One tiny number must not give its column a tail of decimals.
    return f"#,##0{_decimals(max(min(sizes), max(sizes) / 1000), _DIGITS)}"


def _decimals(size: float, digits: int) -> str:
    count = min(digits - 1 - math.floor(math.log10(size)), _MOST_DECIMALS)
    return f".{'0' * count}" if count > 0 else ""
