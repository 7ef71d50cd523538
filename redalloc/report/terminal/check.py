"""What was understood of a study, laid out so that a wrong unit catches the eye."""

import itertools
import math
from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.table import Table

from redalloc.files.catalogue.columns import ColumnReading
from redalloc.files.problems import printable
from redalloc.files.study.usage import has_idle_general_crews
from redalloc.model.blocks import Block, Maintenance, ProofTest
from redalloc.model.logic import Logic
from redalloc.model.study import Study, each_alternative
from redalloc.model.time_units import HOURS, describe_duration
from redalloc.report.alternative_changes import change_lines
from redalloc.report.numbers import format_count, format_value
from redalloc.report.plant_words import crews_words, span_words, study_title
from redalloc.report.terminal.check_cells import counted_words, filled_table, mean_words, time_words
from redalloc.report.terminal.check_components import components_table, trains_table
from redalloc.report.terminal.check_resources import spares_table, trades_table

_MOST_INTERVALS = 5
_LONGEST_LOGIC = 200


def print_check(
    console: Console, study: Study, designs: Sequence[int], columns: Sequence[ColumnReading] = ()
) -> None:
    """`designs` has the count of each alternative, or of the study if it has none."""
    _print_study(console, each_alternative(study)[0], designs[0], columns)
    if study.alternatives:
        _print_alternatives(console, study.alternatives, designs)


def _print_alternatives(console: Console, studies: Sequence[Study], designs: Sequence[int]) -> None:
    first, *others = studies
    changes = ["\n".join(change_lines(first, each)) or "nothing" for each in others]
    columns = {
        "alternative": [str(each.alternative) for each in studies],
        "designs": [format_count(count) for count in designs],
        "what it changes": ["(shown above)", *changes],
    }
    console.print()
    console.print(filled_table(columns, ("designs",)))
    console.print(
        f"\nDesigns in all: {format_count(sum(designs))}. "
        "--alternative NAME shows another one in full."
    )


def _print_study(
    console: Console, study: Study, designs: int, columns: Sequence[ColumnReading]
) -> None:
    console.print(study_title(study.name or study.source, study.alternative), style="bold")
    for source, readings in itertools.groupby(columns, key=lambda column: column.source):
        console.print(printable(source))
        console.print(_columns(list(readings)))
        console.print()
    for make_table in (components_table, trains_table, _blocks, spares_table, trades_table):
        table = make_table(study)
        if table.rows:
            console.print(table)
            console.print()
    settings = Table.grid(padding=(0, 2))
    for row in _settings(study, designs):
        settings.add_row(*row)
    console.print(settings)


def _columns(readings: list[ColumnReading]) -> Table:
    return filled_table(
        {
            "column": [each.letters for each in readings],
            "title": [printable(each.title) for each in readings],
            "read as": [printable(each.key or "not used") for each in readings],
            "unit": [printable(each.unit) for each in readings],
            "remark": [each.remark for each in readings],
        }
    )


def _blocks(study: Study) -> Table:
    blocks = study.blocks
    return filled_table(
        {
            "block": [block.name for block in blocks],
            "area": [block.area for block in blocks],
            "units": [_units(block) for block in blocks],
            "need": [str(block.need) for block in blocks],
            "standby": [_standby(study, block) for block in blocks],
            "PM every": [_pm(study, block.pm) for block in blocks],
            "test every": [_test(study, block.test) for block in blocks],
        },
        ("need",),
    )


def _units(block: Block) -> str:
    if block.units is not None:
        return counted_words(zip(block.components, block.units, strict=True))
    names = (", " if block.mix else " or ").join(block.components)
    return f"{span_words(block.min_count, block.max_count)} of {names}"


def _standby(study: Study, block: Block) -> str:
    standby = block.standby
    if standby is None:
        return ""
    lines = ["running to demand" if standby.to_demand else f"{standby.running} running"]
    if standby.backs_up:
        lines.append(f"backs up {_logic_words(study, standby.backs_up)[-1]}")
    if standby.start_time:
        lines.append(f"starts in {time_words(study, standby.start_time)}")
    return "\n".join(lines)


def _logic_words(study: Study, logic: Logic) -> list[str]:
    """Return each gate of a structure in words, such as `parallel(utility, generators)`."""
    words = [block.name for block in study.blocks]
    for gate in logic.gates:
        inputs = [words[node] for node in gate.inputs]
        names = {1: "parallel", len(inputs): "series"}
        text = f"{names.get(gate.need, f'{gate.need} of ')}({', '.join(inputs)})"
        text = text if len(text) <= _LONGEST_LOGIC else f"{text[:_LONGEST_LOGIC]}...)"
        words.append(text if len(inputs) > 1 else inputs[0])
    return words[logic.blocks :]


def _round_time(time: float, time_unit: str) -> str:
    """Write 1 month where that is exact, and not 30.4 days."""
    months = time * HOURS[time_unit] / HOURS["month"]
    if 1 <= round(months) < 12 and math.isclose(months, round(months)):
        return f"{round(months)} month{'s' * (round(months) > 1)}"
    return describe_duration(time, time_unit)


def _choices(study: Study, times: Sequence[float | None]) -> str:
    choices = [_round_time(x, study.time_unit) if x else "none" for x in times]
    if len(choices) > _MOST_INTERVALS:
        choices[2:-1] = [f"{len(choices) - 3} more"]
    return ", ".join(choices)


def _pm(study: Study, pm: Maintenance) -> str:
    if not any(pm.intervals):
        return ""
    lines = [_choices(study, pm.intervals) + " (calendar)" * (pm.clock == "calendar")]
    if pm.first is not None:
        lines.append(f"first at {time_words(study, pm.first)}")
    if pm.reset_by_repair is not None and pm.clock == "age":
        lines.append("reset by repair" if pm.reset_by_repair else "not reset by repair")
    return "\n".join(lines)


def _test(study: Study, test: ProofTest | None) -> str:
    if test is None:
        return ""
    lines = [_choices(study, test.intervals) + " (staggered)" * test.stagger]
    if test.coverage < 1:
        lines.append(f"finds {test.coverage * 100:g}%")
    if test.cost:
        lines.append(f"{format_value(test.cost)} a unit")
    return "\n".join(lines)


def _buffers(study: Study) -> Iterator[tuple[str, str]]:
    inputs = _logic_words(study, study.logic) if study.buffers else []
    for gate, words in zip(study.logic.gates, inputs, strict=False):
        if gate.buffer:
            buffer = study.buffers[gate.buffer]
            facts = [
                f"holds {_choices(study, buffer.holds)}",
                f"refills at {buffer.refill * 100:g}%",
            ]
            if buffer.price and (most := buffer.holds[-1]):
                price = format_value(buffer.price * most)
                facts.append(f"{price} for {describe_duration(most, study.time_unit)}")
            yield "Buffer", f"{gate.buffer}, on {words}: {'; '.join(facts)}"


def _shutdowns(study: Study) -> Iterator[tuple[str, str]]:
    for name, shutdown in study.shutdowns.items():
        facts = [
            f"takes {mean_words(study, shutdown.duration)}",
            f"interval {_choices(study, shutdown.intervals)}",
        ]
        if shutdown.first is not None:
            facts.append(f"first at {time_words(study, shutdown.first)}")
        facts.append(f"restores {shutdown.restoration * 100:g}%")
        if shutdown.cost:
            facts.append(f"costs {format_value(shutdown.cost)}")
        yield "Shutdown", f"{name}: {'; '.join(facts)}"


def _settings(study: Study, designs: int) -> Iterator[tuple[str, str]]:
    unit, costs = study.time_unit, study.costs
    yield "Mission", f"{describe_duration(study.mission, unit, 6)}; a bare time is in {unit}s"
    written = {"series": "blocks in series", "structure": "structure", "fault_tree": "fault tree"}
    yield "Logic", written[study.logic.written_as]
    if study.demand is not None:
        yield "Demand", format_value(study.demand)
    yield from _buffers(study)
    yield from _shutdowns(study)
    idle = ", with no work, since trades take it all" * has_idle_general_crews(study)
    yield "General crews" if study.trades else "Crews", crews_words(study.crews) + idle
    prices = {"a crew": costs.crew, "downtime": costs.downtime}
    running = [
        f"{what} {format_value(price)} per {unit}" for what, price in prices.items() if price
    ]
    if costs.discount_rate:
        running.append(f"discounted at {costs.discount_rate * 100:g}% a year")
    yield (
        "Costs",
        ", ".join(running) or f"no costs for {'general ' * bool(study.trades)}crews or downtime",
    )
    for part in study.components.values():
        if part.uncertain:
            yield "Uncertain", f"{part.name}: {', '.join(each.label for each in part.uncertain)}"
    yield "Objectives", ", ".join(study.objectives)
    for limit in study.limits:
        ends = {"at least": limit.min, "at most": limit.max}
        bounds = (f"{words} {end:.15g}" for words, end in ends.items() if end is not None)
        yield "Limit", f"{limit.name} {' and '.join(bounds)}"
    yield "Designs", format_count(designs)
