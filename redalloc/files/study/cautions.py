"""Warnings about what is legal but probably wrong, or where the model will mislead."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from redalloc.files.problems import listed, shown
from redalloc.files.study.pm_cautions import pm_cautions
from redalloc.files.study.spec import StudySpec
from redalloc.model.blocks import Block
from redalloc.model.components import Component
from redalloc.model.errors import Key
from redalloc.model.study import Study, attribute_names
from redalloc.model.time_units import describe_duration

Cautions = Iterator[tuple[Key, str]]

_NEEDS_REPAIR = {"availability", "unavailability", "production"}


def cautions(study: Study) -> Cautions:
    names = dict.fromkeys(name for block in study.blocks for name in block.components)
    parts = [study.components[name] for name in names]
    goals = {*study.objectives, *(limit.name for limit in study.limits)}
    yield from _about_attributes(study, parts, goals)
    yield from _about_capacity(study, parts)
    yield from _about_standby(study)
    yield from _about_costs(study, parts, goals)
    if study.crews == (0, 0):
        return
    for part in parts:
        yield from _about_durations(study, part)
    unrepaired = [p.name for p in parts if p.repair is None and p.life.mean < math.inf]
    if unrepaired and goals & _NEEDS_REPAIR:
        yield (
            ("components", unrepaired[0]),
            f'with no "repair" or "mttr", a failed {listed(unrepaired, "or")} is never repaired. '
            'Add one, or set "crews: 0" for a study without repair.',
        )
    yield from _about_instant_repairs(parts)
    yield from pm_cautions(study)


def raised_counts(spec: StudySpec) -> Cautions:
    """Warn of each `count.min` below `need`, which the study itself no longer shows."""
    raised = [
        name
        for name, block in spec.blocks.items()
        if block.count and block.count.min is not None and block.count.min < block.need
    ]
    if raised:
        yield (
            ("blocks", raised[0], "count", "min"),
            f'"min" is below "need" in {listed(raised)}, and was raised to it. The search never '
            'leaves a block out, or buys fewer units than it needs. Raise "min", or lower "need".',
        )


def has_costs(study: Study, parts: list[Component]) -> bool:
    priced = any(part.price or part.repair_cost or part.pm_cost for part in parts)
    return priced or bool(study.costs.crew or study.costs.downtime)


def _about_durations(study: Study, part: Component) -> Cautions:
    life = describe_duration(part.life.mean, study.time_unit)
    times = {"repair": part.repair, "PM": part.pm_duration, "delay": part.delay}
    for what, law in times.items():
        if law and law.mean > part.life.mean:
            yield (
                ("components", part.name),
                f"the mean {what}, {describe_duration(law.mean, study.time_unit)}, is longer than "
                f"the mean life, {life}. A bare number is in {study.time_unit}s: check the units.",
            )


def _about_instant_repairs(parts: list[Component]) -> Cautions:
    instant = [
        part.name
        for part in parts
        if part.repair and part.repair.mean == 0 and not (part.delay and part.delay.mean)
        if part.life.mean < math.inf
    ]
    if instant:
        yield (
            ("components", instant[0]),
            f"the repair of {listed(instant)} takes no time. An outage of no length is not "
            "counted, so reliability and the number of outages miss these failures. "
            "Give a repair time above 0, however short.",
        )


def _about_costs(study: Study, parts: list[Component], goals: set[str]) -> Cautions:
    if study.crews is None and study.costs.crew:
        cause = "unlimited crews are priced as one crew for each unit."
        yield ("costs", "crew"), f'{cause} Set "crews" to pay for fewer.'
    if goals & {"cost", "acquisition"} and _is_open(study) and not has_costs(study, parts):
        cause = "the study has no costs at all, so every design costs 0."
        yield ("objectives",), f'{cause} Give the components a "price", or add "costs".'


def _is_open(study: Study) -> bool:
    return bool(study.crews and study.crews[0] < study.crews[1]) or any(
        len(block.pm.intervals) > 1
        or block.min_count < block.max_count
        or (block.units is None and len(block.components) > 1)
        for block in study.blocks
    )


def _about_attributes(study: Study, parts: list[Component], goals: set[str]) -> Cautions:
    for name in filter(goals.__contains__, attribute_names(study)):
        if lacking := [part.name for part in parts if name not in dict(part.attributes)]:
            cause = f"{shown(name)} is not given for {listed(lacking)}, and counts as 0."
            yield ("components", lacking[0]), f"{cause} Add it, even if it is 0."


def _about_capacity(study: Study, parts: list[Component]) -> Cautions:
    if study.demand is not None and all(part.capacity is None for part in parts):
        cause = 'no component has a "capacity", so production equals availability.'
        yield ("demand",), f"{cause} Add capacities, or remove the demand."
    for block in study.blocks if study.demand is not None else ():
        lacking = [name for name in block.components if study.components[name].capacity is None]
        if 0 < len(lacking) < len(block.components):
            cause = f'with no "capacity", {listed(lacking, "or")} delivers any amount. Add one.'
            yield ("blocks", block.name), cause


def _about_standby(study: Study) -> Cautions:
    """A waiting unit starts when a running one stops, and never because output is short."""
    if study.demand is None or not any(block.standby for block in study.blocks):
        return
    outputs = [_output(study, block) for block in study.blocks]
    as_run = _system_output(study, [output.running for output in outputs])
    if as_run >= min(study.demand, _system_output(study, [output.all for output in outputs])):
        return
    short = [
        block.name
        for block, output in zip(study.blocks, outputs, strict=True)
        if output.running < min(study.demand, output.all)
    ]
    yield (
        ("blocks", short[0], "standby"),
        f"the running units of {listed(short)} can fall short of the demand, {study.demand:g}, "
        'with nothing failed. A standby unit does not start to make up output. Raise "running".',
    )


class _Output(NamedTuple):
    """What a sound block delivers from the units that run, and what all of its units could."""

    running: float
    all: float


def _output(study: Study, block: Block) -> _Output:
    given = [study.components[name].capacity for name in block.components]
    capacities = [math.inf if capacity is None else capacity for capacity in given]
    if block.units is None:
        # The smallest choice is the one that the search would reject for the wrong reason.
        choice = min(capacities) if block.standby else max(capacities)
        units = [choice] * block.max_count
    else:
        pairs = zip(capacities, block.units, strict=True)
        units = [capacity for capacity, count in pairs for _ in range(count)]
    running = block.standby.running if block.standby else len(units)
    return _Output(math.fsum(units[:running]), math.fsum(units))


def _system_output(study: Study, blocks: list[float]) -> float:
    nodes = list(blocks)
    for gate in study.logic.gates:
        inputs = [nodes[node] for node in gate.inputs]
        nodes.append(min(inputs) if gate.need == len(inputs) else math.fsum(inputs))
    return nodes[-1]
