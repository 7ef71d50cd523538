"""How a design's stocks of spares and its trades were used."""

from typing import Any

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import pairs
from redalloc.files.results.simulation_document import SpareUse, TradeUse
from redalloc.model.measures import Estimate, complement, exact, scaled
from redalloc.model.time_units import HOURS


def resource_use(figures: Figures) -> dict[str, Any]:
    """Return the keys `spares` and `trades`, each only if the study has any."""
    sections = {
        "spares": {name: _spare(figures, name) for name in figures.bill.spares},
        "trades": {name: _trade(figures, name) for name in figures.bill.trade_crews},
    }
    return {key: section for key, section in sections.items() if section}


def _spare(figures: Figures, name: str) -> SpareUse:
    first = figures.columns.spares.get(name)
    if first is None:
        return {"used": exact(0).to_dict(), "fill_rate": None, "mean_wait": None}
    used = first + layout.SPARES_USED
    missed = _ratio(figures, first + layout.STOCK_OUTS, used)
    (spare,) = (each for each in figures.plant.spares if each.name == name)
    if missed and not spare.stock:
        missed = exact(1)
    wait = _ratio(figures, first + layout.SPARE_WAITS, used)
    if missed and wait and not wait.mean:
        # Only a stock-out waits, and on average for no longer than its own order takes.
        longest = scaled(_at_most_one(missed), spare.lead_time.mean / figures.plant.mission)
        wait = intervals.within(wait, longest)
    return {
        "used": figures.column(used).to_dict(),
        "fill_rate": complement(_at_most_one(missed)).to_dict() if missed else None,
        "mean_wait": scaled(wait, figures.plant.mission).to_dict() if wait else None,
    }


def _trade(figures: Figures, name: str) -> TradeUse:
    crews = figures.bill.trade_crews[name]
    first = figures.columns.trades.get(name)
    if first is None:
        return {"utilisation": exact(0).to_dict() if crews else None, "mean_wait": None}
    plant = figures.plant
    (trade,) = (each for each in plant.trades if each.name == name)
    hours = trade.hours
    length = plant.mission * HOURS[plant.time_unit]
    on_duty = crews * (hours.worked_in(length) / length if hours else 1.0)
    worked = figures.column(first + layout.TIME_WORKED, on_duty)
    wait = _ratio(figures, first + layout.CREW_WAITS, first + layout.REPAIRS_BEGUN)
    if wait and trade.crews is None and hours is None:
        wait = exact(0)
    return {
        "utilisation": scaled(worked, 1 / on_duty).to_dict() if on_duty else None,
        "mean_wait": scaled(wait, plant.mission).to_dict() if wait else None,
    }


def _ratio(figures: Figures, top_column: int, bottom_column: int) -> Estimate | None:
    """Divide one column by an earlier one. Return None if that counted nothing."""
    top = figures.column(top_column)
    bottom = figures.column(bottom_column)
    if not bottom.mean:
        return None
    if not top.mean:
        return scaled(top, 1 / bottom.mean)
    outcome = figures.outcome
    i, j = pairs(len(outcome.correlation))
    correlation = float(outcome.correlation[(i == top_column) & (j == bottom_column)][0])
    telling = intervals.effective_size(top.mean, outcome.spread[top_column], outcome.histories)
    return intervals.ratio(top, bottom, correlation, round(telling + 0.49))


def _at_most_one(share: Estimate) -> Estimate:
    return Estimate(min(share.mean, 1.0), share.se, min(share.low, 1.0), min(share.high, 1.0))
