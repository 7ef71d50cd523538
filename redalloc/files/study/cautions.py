"""Warnings about what is legal but probably wrong."""

import math
from collections.abc import Iterator

from redalloc.files.problems import listed, shown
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
    for block in study.blocks:
        if any(block.pm.intervals):
            yield from _about_pm(study, block)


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


def _about_pm(study: Study, block: Block) -> Cautions:
    key = ("blocks", block.name, "pm")
    lives = {name: study.components[name].life.simplest() for name in block.components}
    constant = [name for name, life in lives.items() if life.family == "exponential"]
    # Where the search may leave PM out, it is only pointless if no choice of unit wears.
    if len(constant) == len(lives) or (constant and None not in block.pm.intervals):
        cause = f"PM cannot help {listed(constant)}: a constant failure rate means no wear."
        yield key, f"{cause} Remove the PM, or give a life that wears, such as a Weibull."
    if block.pm.only_if_redundant and block.max_count <= block.need:
        cause = "PM can never happen, since the block has no unit to spare."
        yield (*key, "only_if_redundant"), f"{cause} Add a unit, or set this to false."
    if block.pm.stagger and block.pm.clock == "age":
        yield (*key, "stagger"), 'only calendar PM is staggered. Add "clock: calendar".'
    shortest = min(filter(None, block.pm.intervals))
    if shortest >= study.mission and not block.pm.stagger:
        interval = describe_duration(shortest, study.time_unit)
        yield (
            (*key, "interval"),
            f"no PM falls due, as {interval} outlasts the mission. Check its unit.",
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
