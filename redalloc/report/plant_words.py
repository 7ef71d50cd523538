"""A plant and its designs in plain words."""

from collections.abc import Sequence
from typing import Any

from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import DesignJson
from redalloc.model.blocks import Standby
from redalloc.model.decisions.base import Decision
from redalloc.model.design import Design
from redalloc.model.logic import Logic
from redalloc.model.resources import WorkingHours
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS
from redalloc.report.numbers import format_value

# Logic with more inputs than this is not spelt out.
_MOST_INPUTS = 8
_BLOCKS_NAMED = 3
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def counted(count: float, noun: str) -> str:
    """Write a number with its noun: `1 crew`, `2.5 years`."""
    return f"{format_value(count)} {noun}{'' if count == 1 else 's'}"


def study_title(name: str, alternative: str | None) -> str:
    return f'{name}, alternative "{alternative}"' if alternative else name


def describe_design(space: DesignSpace, written: DesignJson) -> list[str]:
    """Return a document's design in plain words: a line for each block and shared decision."""
    design = read_design(space, written)
    return block_lines(space, design) + decision_words(space.shared, design.shared)


def block_lines(space: DesignSpace, design: Design) -> list[str]:
    return [
        f"{block.block.name}: {', '.join(decision_words(block.decisions, choice))}"
        for block, choice in zip(space.blocks, design.blocks, strict=True)
    ]


def decision_words(decisions: Sequence[Decision], values: Sequence[Any]) -> list[str]:
    every = (decision.words(value) for decision, value in zip(decisions, values, strict=True))
    return [words for words in every if words]


def span_words(fewest: int, most: int) -> str:
    return f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"


def crews_words(crews: tuple[int, int] | None) -> str:
    return span_words(*crews) if crews else "unlimited"


def yearly_words(study: Study, rate: float) -> str:
    """Write a running cost by the year. A yearly one that was typed with no unit stands out."""
    return format_value(rate * HOURS["year"] / HOURS[study.time_unit])


def hours_words(hours: WorkingHours | None) -> str:
    """Write working hours as `Mon to Fri, 07:30 to 16:00`."""
    if hours is None or hours.share == 1:
        return "round the clock"
    last = _DAYS[hours.days - 1]
    days = {1: last, len(_DAYS): "every day"}.get(hours.days, f"{_DAYS[0]} to {last}")
    overnight = " the next day" * (0 < hours.end <= hours.start)
    return f"{days}, {_clock(hours.start)} to {_clock(hours.end)}{overnight}"


def _clock(hour: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(hour * 60), 60))


def standby_kind(standby: Standby) -> str:
    return {0.0: "cold", 1.0: "hot"}.get(standby.dormancy, "warm")


def logic_words(study: Study, logic: Logic) -> str:
    """Say what must be up for some logic to be: `utility and (feeder-a or feeder-b)`."""
    names = [block.name for block in study.blocks]
    if sum(len(gate.inputs) for gate in logic.gates) > _MOST_INPUTS:
        named = [names[block] for block in sorted(logic.named_blocks)]
        more = ", …" * (len(named) > _BLOCKS_NAMED)
        return f"the logic over {', '.join(named[:_BLOCKS_NAMED])}{more}"
    # For each node, its words alone, and as an input of another.
    alone = list(names)
    nested = list(names)
    for gate in logic.gates:
        inputs = [nested[node] for node in gate.inputs]
        if len(inputs) == 1:
            alone.append(alone[gate.inputs[0]])
            nested.append(inputs[0])
        else:
            alone.append(_gate_words(gate.need, inputs))
            nested.append(f"({alone[-1]})")
    return alone[-1]


def _gate_words(need: int, inputs: Sequence[str]) -> str:
    if need == len(inputs):
        return " and ".join(inputs)
    return " or ".join(inputs) if need == 1 else f"{need} of {', '.join(inputs)}"
