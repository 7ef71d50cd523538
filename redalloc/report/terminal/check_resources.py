"""The spares and trades that `redalloc check` shows."""

from rich.table import Table

from redalloc.model.study import Study
from redalloc.report.numbers import format_value
from redalloc.report.plant_words import crews_words, hours_words, span_words, yearly_words
from redalloc.report.terminal.check_cells import filled_table, mean_words


def spares_table(study: Study) -> Table:
    spares = study.spares.values()
    numbers = {
        "stock": [span_words(*spare.stock) for spare in spares],
        "mean lead time": [mean_words(study, spare.lead_time) for spare in spares],
        "price": [format_value(spare.price) for spare in spares],
        "holding a year": [yearly_words(study, spare.holding_cost) for spare in spares],
    }
    return filled_table({"spare": list(study.spares), **numbers}, tuple(numbers))


def trades_table(study: Study) -> Table:
    trades = study.trades.values()
    numbers = {
        "crews": [crews_words(trade.crews) for trade in trades],
        "a crew a year": [yearly_words(study, trade.cost) for trade in trades],
        "mean call-out": [mean_words(study, trade.call_out) for trade in trades],
    }
    hours = [hours_words(trade.hours) for trade in trades]
    return filled_table({"trade": list(study.trades), **numbers, "hours": hours}, tuple(numbers))
