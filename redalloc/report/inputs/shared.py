"""The tables of what a whole plant shares: shutdowns, buffers, spares and trades."""

from collections.abc import Iterator

from redalloc.model.study import Study
from redalloc.report.inputs.table import InputTable, Layout, Row
from redalloc.report.inputs.words import (
    duration_words,
    number_words,
    option_words,
    running_cost_words,
    share_words,
    time_words,
    value_words,
)
from redalloc.report.plant_words import crews_words, hours_words, span_words

_SHUTDOWNS = Layout(
    "shutdowns",
    "Shutdowns",
    ("Shutdown", "Interval", "Duration"),
    ("First", "Restoration"),
    ("Cost",),
)
_BUFFERS = Layout("buffers", "Buffers", ("Buffer", "Holds"), ("Refill",), ("Price of time held",))
_SPARES = Layout("spares", "Spares", ("Spare", "Lead time"), ("Stock",), ("Price", "Holding cost"))
_TRADES = Layout(
    "trades", "Trades", ("Trade", "Working hours", "Call-out"), ("Crews",), ("Cost of a crew",)
)


def shared_tables(study: Study) -> list[InputTable]:
    return [
        _SHUTDOWNS.filled(study, _shutdowns(study)),
        _BUFFERS.filled(study, _buffers(study)),
        _SPARES.filled(study, _spares(study)),
        _TRADES.filled(study, _trades(study)),
    ]


def _shutdowns(study: Study) -> Iterator[Row]:
    for name, shutdown in study.shutdowns.items():
        key = ("shutdowns", name)
        first = "after one interval"
        if shutdown.first is not None:
            first = time_words(study, (*key, "first"), shutdown.first)
        yield {
            "Shutdown": name,
            "Interval": option_words(study, (*key, "interval"), shutdown.intervals),
            "Duration": duration_words(study, (*key, "duration"), shutdown.duration),
            "First": first,
            "Restoration": share_words(shutdown.restoration),
            "Cost": number_words(shutdown.cost),
        }


def _buffers(study: Study) -> Iterator[Row]:
    for name, buffer in study.buffers.items():
        key = ("buffers", name)
        yield {
            "Buffer": name,
            "Holds": option_words(study, (*key, "holds"), buffer.holds),
            "Refill": share_words(buffer.refill),
            "Price of time held": value_words(study, (*key, "price"), buffer.price, "rate"),
        }


def _spares(study: Study) -> Iterator[Row]:
    for name, spare in study.spares.items():
        key = ("spares", name)
        yield {
            "Spare": name,
            "Lead time": duration_words(study, (*key, "lead_time"), spare.lead_time),
            "Stock": span_words(*spare.stock),
            "Price": number_words(spare.price),
            "Holding cost": running_cost_words(study, (*key, "holding_cost"), spare.holding_cost),
        }


def _trades(study: Study) -> Iterator[Row]:
    for name, trade in study.trades.items():
        key = ("trades", name)
        call_out = trade.call_out
        yield {
            "Trade": name,
            "Working hours": hours_words(trade.hours),
            "Call-out": duration_words(study, (*key, "call_out"), call_out) if call_out else "",
            "Crews": crews_words(trade.crews),
            "Cost of a crew": running_cost_words(study, (*key, "cost"), trade.cost),
        }
