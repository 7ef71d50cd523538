"""What was understood of a study, laid out so that a wrong unit catches the eye."""

import itertools
from collections.abc import Callable, Iterator, Sequence

from rich import box
from rich.console import Console
from rich.table import Table

from redalloc.files.catalogue.columns import ColumnReading
from redalloc.files.problems import printable
from redalloc.model.blocks import Block
from redalloc.model.components import Component
from redalloc.model.distributions import Distribution
from redalloc.model.study import Study, attribute_names
from redalloc.model.time_units import describe_duration
from redalloc.report.numbers import format_count, format_value

_MOST_INTERVALS = 5


def print_check(
    console: Console, study: Study, designs: int, columns: Sequence[ColumnReading] = ()
) -> None:
    console.print(study.name or study.source, style="bold")
    for source, readings in itertools.groupby(columns, key=lambda column: column.source):
        console.print(printable(source))
        console.print(_columns(list(readings)))
        console.print()
    for table in (_components(study), _blocks(study)):
        console.print(table)
        console.print()
    settings = Table.grid(padding=(0, 2))
    for row in _settings(study, designs):
        settings.add_row(*row)
    console.print(settings)


def _table(columns: dict[str, list[str]], numeric: tuple[str, ...] = ()) -> Table:
    """Return a table of the columns that have anything in them."""
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for title in columns:
        table.add_column(title, justify="right" if title in numeric else "left", overflow="fold")
    for row in zip(*columns.values(), strict=True):
        table.add_row(*row)
    return table


def _columns(readings: list[ColumnReading]) -> Table:
    return _table(
        {
            "column": [each.letters for each in readings],
            "title": [printable(each.title) for each in readings],
            "read as": [printable(each.key or "not used") for each in readings],
            "unit": [printable(each.unit) for each in readings],
            "remark": [each.remark for each in readings],
        }
    )


def _components(study: Study) -> Table:
    def mean(law: Distribution | None) -> str:
        return describe_duration(law.mean, study.time_unit, 4) if law else ""

    numbers: dict[str, Callable[[Component], str]] = {
        "mean\nlife": lambda part: mean(part.life),
        "mean\nrepair": lambda part: mean(part.repair) or "never",
        "delay": lambda part: mean(part.delay),
        "PM": lambda part: mean(part.pm_duration),
        "price": lambda part: format_value(part.price),
        "capacity": lambda part: "" if part.capacity is None else format_value(part.capacity),
    }
    parts = list(study.components.values())
    columns = {"component": list(study.components), "life": [p.life.family for p in parts]}
    columns |= {title: [cell(part) for part in parts] for title, cell in numbers.items()}
    for name in attribute_names(study):
        title = f"{name} (attribute)" if name in columns else name
        columns[title] = [format_value(part.attribute(name)) for part in parts]
    return _table(columns, tuple(columns)[2:])


def _blocks(study: Study) -> Table:
    blocks = study.blocks
    return _table(
        {
            "block": [block.name for block in blocks],
            "area": [block.area for block in blocks],
            "units": [_units(block) for block in blocks],
            "need": [str(block.need) for block in blocks],
            "standby": [f"{b.standby.running} running" if b.standby else "" for b in blocks],
            "PM every": [_intervals(block, study.time_unit) for block in blocks],
        },
        ("need",),
    )


def _units(block: Block) -> str:
    if block.units is not None:
        pairs = zip(block.components, block.units, strict=True)
        return " + ".join(f"{count} x {name}" for name, count in pairs)
    names = (", " if block.mix else " or ").join(block.components)
    return f"{_span(block.min_count, block.max_count)} of {names}"


def _span(fewest: int, most: int) -> str:
    return str(most) if fewest == most else f"{fewest} to {most}"


def _intervals(block: Block, time_unit: str) -> str:
    if not any(block.pm.intervals):
        return ""
    choices = [describe_duration(x, time_unit) if x else "none" for x in block.pm.intervals]
    if len(choices) > _MOST_INTERVALS:
        choices[2:-1] = [f"{len(choices) - 3} more"]
    return ", ".join(choices) + " (calendar)" * (block.pm.clock == "calendar")


def _settings(study: Study, designs: int) -> Iterator[tuple[str, str]]:
    unit, costs = study.time_unit, study.costs
    yield "Mission", f"{describe_duration(study.mission, unit, 6)}; a bare time is in {unit}s"
    written = {"series": "blocks in series", "structure": "structure", "fault_tree": "fault tree"}
    yield "Logic", written[study.logic.written_as]
    if study.demand is not None:
        yield "Demand", format_value(study.demand)
    yield "Crews", _span(*study.crews) if study.crews else "unlimited"
    prices = {"a crew": costs.crew, "downtime": costs.downtime}
    running = [
        f"{what} {format_value(price)} per {unit}" for what, price in prices.items() if price
    ]
    if costs.discount_rate:
        running.append(f"discounted at {costs.discount_rate * 100:g}% a year")
    yield "Costs", ", ".join(running) or "no costs for crews or downtime"
    for part in study.components.values():
        if part.uncertain:
            yield "Uncertain", f"{part.name}: {', '.join(each.label for each in part.uncertain)}"
    yield "Objectives", ", ".join(study.objectives)
    for limit in study.limits:
        ends = {"at least": limit.min, "at most": limit.max}
        bounds = (f"{words} {end:.15g}" for words, end in ends.items() if end is not None)
        yield "Limit", f"{limit.name} {' and '.join(bounds)}"
    yield "Designs", format_count(designs)
