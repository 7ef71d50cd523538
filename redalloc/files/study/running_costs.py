"""The warning for a yearly cost that was typed with no unit, and so is read by the hour."""

from collections.abc import Iterator
from typing import Any

from redalloc.files.study.typed import read_quantity
from redalloc.files.study.usage import bought_names
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS
from redalloc.model.trains import unit_price

# Holding a part costs about a fifth of its price a year. Read by the hour, even 1% is 88 times it.
_MOST_PRICES_A_YEAR = 20
# No crew costs this much an hour in a major currency, and few cost less a year.
_DEAREST_CREW_HOUR = 10_000
# In a currency of small units, a crew may. But its hour is then far below any machine's price.
_LEAST_SHARE_OF_A_UNIT = 0.002


def bare_yearly_costs(tree: dict[str, Any], study: Study) -> Iterator[tuple[Key, str]]:
    if study.time_unit != "hour":
        return
    for key, cost, beside in _doubtful(study):
        written: Any = tree
        for step in key:
            written = written[step]
        is_bare = not (isinstance(written, str) and read_quantity(written, study.time_unit))
        # A result has a bare number for each cost, and its text beside it.
        if is_bare and not study.typed.find(key, cost):
            yield (
                key,
                f"{cost:,.10g} is read per hour, which is {cost * HOURS['year']:,.0f} a year"
                f'{beside}. Write "{cost:.10g} /year" if it is yearly, or "{cost:.10g} /h" to '
                "confirm it.",
            )


def _doubtful(study: Study) -> Iterator[tuple[Key, float, str]]:
    for name, spare in study.spares.items():
        if 0 < _MOST_PRICES_A_YEAR * spare.price < spare.holding_cost * HOURS["year"]:
            beside = f", for a part whose price is {spare.price:,.10g}"
            yield ("spares", name, "holding_cost"), spare.holding_cost, beside
    crews: dict[Key, float] = {("costs", "crew"): study.costs.crew}
    crews |= {("trades", name, "cost"): trade.cost for name, trade in study.trades.items()}
    dearest = max(unit_price(study.components, name) for name in bought_names(study))
    for key, cost in crews.items():
        if dearest and cost >= max(_DEAREST_CREW_HOUR, _LEAST_SHARE_OF_A_UNIT * dearest):
            yield key, cost, " for each crew"
