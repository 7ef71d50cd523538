"""Warnings about preventive maintenance. Each is given once, and names all of its blocks."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from redalloc.files.problems import listed
from redalloc.model.blocks import Block
from redalloc.model.components import Component
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.model.trains import pm_time


class _Caution(NamedTuple):
    applies: Callable[[Study, Block], bool]
    # The key at fault, below the block's `pm`.
    key: Key
    # `{blocks}` stands for the names of the blocks.
    cause: str


def pm_cautions(study: Study) -> Iterator[tuple[Key, str]]:
    maintained = [block for block in study.blocks if any(block.pm.intervals)]
    # What a PM does to the results only matters once the PM itself makes sense.
    sensible = [
        block for block in maintained if not any(each.applies(study, block) for each in _FUTILE)
    ]
    for blocks, cautions in ((maintained, _FUTILE), (sensible, _MISLEADING)):
        for caution in cautions:
            if names := [block.name for block in blocks if caution.applies(study, block)]:
                key = ("blocks", names[0], "pm", *caution.key)
                yield key, caution.cause.format(blocks=listed(names))


def _parts(study: Study, block: Block) -> list[Component]:
    return [study.components[name] for name in block.components]


def _wears(part: Component) -> bool:
    return part.life.simplest().family != "exponential"


def _shortest_interval(block: Block) -> float:
    return min(filter(None, block.pm.intervals))


def _has_no_wear(study: Study, block: Block) -> bool:
    wearing = [_wears(part) for part in _parts(study, block)]
    # Where the search may leave PM out, it is only pointless if no choice of unit wears.
    return not any(wearing) if None in block.pm.intervals else not all(wearing)


def _waits_for_ever(_: Study, block: Block) -> bool:
    return block.pm.only_if_redundant and block.max_count <= block.need


def _staggers_by_age(_: Study, block: Block) -> bool:
    return block.pm.stagger and block.pm.clock == "age"


def _is_never_due(study: Study, block: Block) -> bool:
    return _shortest_interval(block) >= study.mission and not block.pm.stagger


def _is_put_off_by_repairs(study: Study, block: Block) -> bool:
    return block.pm.clock == "age" and any(
        part.repair and part.repair_restoration < 1 and _wears(part)
        for part in _parts(study, block)
    )


def _stops_a_redundant_block(study: Study, block: Block) -> bool:
    pm = block.pm
    if block.max_count <= block.need or pm.stagger or pm.only_if_redundant:
        return False
    times = {part.name: pm_time(study.components, part.name) for part in _parts(study, block)}
    stopping = [study.components[name] for name, time in times.items() if time and time.mean]
    installed = max(block.min_count, block.need + 1)
    due_together = installed
    if pm.clock == "age":
        # A search that may leave PM out is free of it. The design that it picks is warned of.
        if None in pm.intervals:
            return False
        # Failures part the units' clocks, so these keep together only if most reach their PM.
        stopping = [part for part in stopping if _shortest_interval(block) < part.life.mean]
        if block.standby:
            due_together = min(installed, block.standby.running)
    stopped = min(due_together, study.crews[1]) if study.crews else due_together
    return bool(stopping) and installed - stopped < block.need


_FUTILE = (
    _Caution(
        _has_no_wear,
        (),
        "PM cannot help a unit of {blocks} that has a constant failure rate, which means no wear. "
        "Remove the PM, or give a life that wears, such as a Weibull.",
    ),
    _Caution(
        _waits_for_ever,
        ("only_if_redundant",),
        "PM can never happen in {blocks}, with no unit to spare. Add a unit, or set this to false.",
    ),
    _Caution(
        _staggers_by_age,
        ("stagger",),
        'only calendar PM is staggered. Add "clock: calendar" in {blocks}.',
    ),
    _Caution(
        _is_never_due,
        ("interval",),
        "no PM falls due in {blocks}, as the interval outlasts the mission. Check its unit.",
    ),
)
_MISLEADING = (
    _Caution(
        _is_put_off_by_repairs,
        (),
        'in {blocks}, each repair restarts the age-based PM clock, though a "repair_restoration" '
        "below 1 leaves the unit worn. A worn unit may then keep failing and never reach its PM. "
        'For PM at fixed times, as in periodic replacement with minimal repair, add "clock: '
        'calendar".',
    ),
    _Caution(
        _stops_a_redundant_block,
        (),
        "the redundant units of {blocks} fall due for PM together, and there are crews enough to "
        'stop the block. Add "only_if_redundant: true", or "clock: calendar" and "stagger: true".',
    ),
)
