"""A study's equipment and rules as tables. What a study does not use gets no column or table."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from redalloc.model.blocks import Block
from redalloc.model.components import OTHERS, Component, ModeKeys
from redalloc.model.study import Study
from redalloc.model.time_units import describe_duration, describe_span
from redalloc.model.trains import mode_source, unit_capacity, unit_price
from redalloc.report.numbers import format_percent, format_value
from redalloc.report.plant_words import (
    crews_words,
    hours_words,
    logic_words,
    span_words,
    standby_kind,
    yearly_words,
)

# From header to cell.
Row = dict[str, str]

_COMPONENT_WORDS = ("Component", "Parts", "Trade", "Spare", "Remarks")
_COMPONENT_NUMBERS = (
    *("Mean life", "Mean repair", "Initial age", "Capacity"),
    *("Price", "Price with parts", "Repair cost", "PM cost"),
)


class InputTable(NamedTuple):
    id: str
    header: list[str]
    rows: list[list[str]]
    # So many of the first columns hold words, and the rest numbers.
    words: int


def input_tables(study: Study) -> list[InputTable]:
    tables = [
        _table("catalogue", list(_components(study)), _COMPONENT_WORDS, _COMPONENT_NUMBERS),
        _table(
            "standby",
            list(_standby(study)),
            ("Standby block", "Kind", "Backs up", "Running"),
            ("Failure to start", "Start time"),
        ),
        _table(
            "tests",
            list(_tests(study)),
            ("Tested block", "Interval", "Units tested"),
            ("Coverage", "Cost for each unit"),
        ),
        _table(
            "shutdowns",
            list(_shutdowns(study)),
            ("Shutdown", "Interval"),
            ("First", "Mean duration", "Restoration", "Cost"),
        ),
        _table(
            "buffers",
            list(_buffers(study)),
            ("Buffer", "Holds"),
            ("Refill", f"Price per {study.time_unit} held"),
        ),
        _table(
            "spares",
            list(_spares(study)),
            ("Spare",),
            ("Stock", "Mean lead time", "Price", "Holding cost a year"),
        ),
        _table(
            "trades",
            list(_trades(study)),
            ("Trade", "Working hours"),
            ("Crews", "Mean call-out", "Cost of a crew a year"),
        ),
    ]
    return [table for table in tables if table.rows]


def differing_rows(study: Study, shown: Sequence[InputTable]) -> list[InputTable]:
    """Return a study's tables with only the rows that are not among those already shown."""

    def facts(table: InputTable, row: list[str]) -> tuple[str | tuple[str, str], ...]:
        return table.id, *(pair for pair in zip(table.header, row, strict=True) if pair[1])

    known = {facts(table, row) for table in shown for row in table.rows}
    tables = (
        table._replace(rows=[row for row in table.rows if facts(table, row) not in known])
        for table in input_tables(study)
    )
    return [table for table in tables if table.rows]


def _table(id: str, rows: list[Row], words: Sequence[str], numbers: Sequence[str]) -> InputTable:
    header = [name for name in (*words, *numbers) if any(row.get(name) for row in rows)]
    cells = [[row.get(name, "") for name in header] for row in rows]
    return InputTable(id, header, cells, sum(name in words for name in header))


def _components(study: Study) -> Iterator[Row]:
    """Yield a row for each component, and below it one for each of its named modes."""
    for component in study.components.values():
        is_one_mode = component.life is not None and not component.modes
        yield _component(study, component) | (_mode(study, component) if is_one_mode else {})
        for mode in component.modes:
            yield {"Component": mode_source(component.name, mode.name)} | _mode(study, mode)


def _component(study: Study, component: Component) -> Row:
    name = component.name
    row = {
        "Component": name,
        "Price": format_value(component.price),
        "PM cost": format_value(component.pm_cost),
    }
    if component.trade and component.trade in study.trades:
        row["Trade"] = component.trade
    if component.parts:
        parts = (f"{n} \N{MULTIPLICATION SIGN} " * (n > 1) + part for part, n in component.parts)
        row["Parts"] = ", ".join(parts)
        row["Price with parts"] = format_value(unit_price(study.components, name))
    if component.initial_age:
        row["Initial age"] = describe_duration(component.initial_age, study.time_unit)
    capacity = unit_capacity(study.components, name)
    if study.demand is not None and capacity is not None:
        row["Capacity"] = format_value(capacity)
    return row


def _mode(study: Study, mode: ModeKeys) -> Row:
    assert mode.life is not None
    unit = study.time_unit
    remarks = ["hidden"] * mode.hidden + ["repaired by others"] * (mode.trade == OTHERS)
    has_crews = study.trades and mode.repair and mode.trade != OTHERS
    return {
        "Trade": (mode.trade or "general crews") if has_crews else "",
        "Spare": mode.spare or "",
        "Remarks": ", ".join(remarks),
        "Mean life": describe_duration(mode.life.mean, unit),
        "Mean repair": describe_duration(mode.repair.mean, unit) if mode.repair else "not repaired",
        "Repair cost": format_value(mode.repair_cost),
    }


def _standby(study: Study) -> Iterator[Row]:
    for block in study.blocks:
        if standby := block.standby:
            start_time = standby.start_time
            yield {
                "Standby block": block.name,
                "Kind": standby_kind(standby),
                "Backs up": logic_words(study, standby.backs_up) if standby.backs_up else "",
                "Running": _running(block),
                "Failure to start": format_percent(standby.start_failure),
                "Start time": describe_span(start_time, study.time_unit) if start_time else "",
            }


def _running(block: Block) -> str:
    assert block.standby is not None
    count = "enough for the demand" if block.standby.to_demand else str(block.standby.running)
    return count + ", when called" * bool(block.standby.backs_up)


def _tests(study: Study) -> Iterator[Row]:
    for block in study.blocks:
        if test := block.test:
            yield {
                "Tested block": block.name,
                "Interval": _options(test.intervals, study.time_unit),
                "Units tested": "in turn" if test.stagger else "together",
                "Coverage": format_percent(test.coverage),
                "Cost for each unit": format_value(test.cost),
            }


def _shutdowns(study: Study) -> Iterator[Row]:
    unit = study.time_unit
    for name, shutdown in study.shutdowns.items():
        first = shutdown.first
        yield {
            "Shutdown": name,
            "Interval": _options(shutdown.intervals, unit),
            "First": "after one interval" if first is None else describe_span(first, unit),
            "Mean duration": describe_duration(shutdown.duration.mean, unit),
            "Restoration": format_percent(shutdown.restoration),
            "Cost": format_value(shutdown.cost),
        }


def _buffers(study: Study) -> Iterator[Row]:
    for name, buffer in study.buffers.items():
        yield {
            "Buffer": name,
            "Holds": _options(buffer.holds, study.time_unit),
            "Refill": format_percent(buffer.refill),
            f"Price per {study.time_unit} held": format_value(buffer.price),
        }


def _spares(study: Study) -> Iterator[Row]:
    for name, spare in study.spares.items():
        yield {
            "Spare": name,
            "Stock": span_words(*spare.stock),
            "Mean lead time": describe_duration(spare.lead_time.mean, study.time_unit),
            "Price": format_value(spare.price),
            "Holding cost a year": yearly_words(study, spare.holding_cost),
        }


def _trades(study: Study) -> Iterator[Row]:
    for name, trade in study.trades.items():
        call_out = trade.call_out
        yield {
            "Trade": name,
            "Working hours": hours_words(trade.hours),
            "Crews": crews_words(trade.crews),
            "Mean call-out": describe_duration(call_out.mean, study.time_unit) if call_out else "",
            "Cost of a crew a year": yearly_words(study, trade.cost),
        }


def _options(times: Sequence[float | None], unit: str) -> str:
    *others, last = (describe_span(time, unit) if time else "none" for time in times)
    return f"{', '.join(others)} or {last}" if others else last
