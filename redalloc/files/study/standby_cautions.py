"""Warnings about standby blocks and backups. Each is given once, and names all of its blocks."""

import functools
import math
import operator
from collections.abc import Iterator
from typing import NamedTuple

from redalloc.files.problems import listed
from redalloc.model.blocks import Block
from redalloc.model.errors import Key
from redalloc.model.logic import Logic
from redalloc.model.study import Study
from redalloc.model.trains import unit_capacity

Cautions = Iterator[tuple[Key, str]]


def standby_cautions(study: Study) -> Cautions:
    if study.demand is not None and any(block.standby for block in study.blocks):
        yield from _about_shortfalls(study, study.demand)
    if any(map(_backed_up, study.blocks)):
        yield from _about_backups_in_series(study)


def _backed_up(block: Block) -> Logic | None:
    return block.standby.backs_up if block.standby else None


def _about_backups_in_series(study: Study) -> Cautions:
    in_series = _blocks_in_series(study.logic)
    names = [
        block.name
        for place, block in enumerate(study.blocks)
        if (logic := _backed_up(block))
        if all(in_series[place] >> named & 1 for named in logic.named_blocks)
    ]
    if names:
        yield (
            ("blocks", names[0], "standby", "backs_up"),
            f"the logic has {listed(names)} in series with what it backs up, so it cannot stand in "
            'for that. "backs_up" only says when it starts. Put them in parallel in "structure".',
        )


def _blocks_in_series(logic: Logic) -> list[int]:
    """Return for each node the blocks, as bits, of the largest piece that is down without it."""
    below = [1 << block for block in range(logic.blocks)]
    for gate in logic.gates:
        below.append(functools.reduce(operator.or_, [below[node] for node in gate.inputs]))
    pieces = [below[-1]] * len(below)
    for place, gate in reversed(list(enumerate(logic.gates, logic.blocks))):
        for node in gate.inputs:
            pieces[node] &= pieces[place] if gate.need == len(gate.inputs) else below[node]
    return pieces


def _about_shortfalls(study: Study, demand: float) -> Cautions:
    """Unless it runs to demand, a block starts a unit when one stops, not when output is short."""
    outputs = [_output(study, block) for block in study.blocks]
    # With nothing failed, no backup is called.
    usual = [
        _Output(0.0, 0.0) if _backed_up(block) else output
        for block, output in zip(study.blocks, outputs, strict=True)
    ]
    as_run = _flow(study.logic, [output.running for output in usual])
    is_short = as_run < min(demand, _flow(study.logic, [output.all for output in usual]))
    full = [output.all for output in outputs]
    short = []
    for block, output in zip(study.blocks, outputs, strict=True):
        logic = _backed_up(block)
        wanted = min(demand, output.all, _flow(logic, full) if logic else math.inf)
        if output.running < wanted and (logic or is_short):
            short.append(block.name)
    if short:
        yield (
            ("blocks", short[0], "standby"),
            f"the running units of {listed(short)} can fall short of the demand, {demand:g}, "
            "with nothing failed. A standby unit does not start to make up output. "
            'Raise "running", or write "running: demand".',
        )


class _Output(NamedTuple):
    """What a sound block delivers from the units that run, and what all of its units could."""

    running: float
    all: float


def _output(study: Study, block: Block) -> _Output:
    given = [unit_capacity(study.components, name) for name in block.components]
    capacities = [math.inf if capacity is None else capacity for capacity in given]
    if block.units is None:
        # The smallest choice is the one that the search would reject for the wrong reason.
        choice = min(capacities) if block.standby else max(capacities)
        units = [choice] * block.max_count
    else:
        pairs = zip(capacities, block.units, strict=True)
        units = [capacity for capacity, count in pairs for _ in range(count)]
    running = len(units)
    if block.standby and not block.standby.to_demand:
        running = block.standby.running
    return _Output(math.fsum(units[:running]), math.fsum(units))


def _flow(logic: Logic, blocks: list[float]) -> float:
    nodes = list(blocks)
    for gate in logic.gates:
        inputs = [nodes[node] for node in gate.inputs]
        nodes.append(min(inputs) if gate.need == len(inputs) else math.fsum(inputs))
    return nodes[-1]
