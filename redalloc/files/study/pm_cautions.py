"""Warnings about preventive maintenance. Each is given once, and names all of its blocks."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from redalloc.files.problems import listed
from redalloc.files.study.usage import UsedMode, can_be_staffed, crews_of, modes_in
from redalloc.model.blocks import Block
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.model.trains import pm_time, unit_modes


class _Caution(NamedTuple):
    applies: Callable[[Study, Block], bool]
    # The key at fault, below the block's `pm`.
    key: Key
    # `{blocks}` stands for the names of the blocks.
    cause: str


def pm_cautions(study: Study) -> Iterator[tuple[Key, str]]:
    maintained = [
        block for block in study.blocks if any(block.pm.intervals) and _has_crew(study, block)
    ]
    # What a PM does to the results only matters once the PM itself makes sense.
    sensible = [
        block for block in maintained if not any(each.applies(study, block) for each in _FUTILE)
    ]
    for blocks, cautions in ((maintained, _FUTILE), (sensible, _MISLEADING)):
        for caution in cautions:
            if names := [block.name for block in blocks if caution.applies(study, block)]:
                key = ("blocks", names[0], "pm", *caution.key)
                yield key, caution.cause.format(blocks=listed(names))


def can_get_pm(study: Study, block: Block) -> bool:
    """Whether PM begins within the mission, in some design."""
    if not (any(block.pm.intervals) and _has_crew(study, block)):
        return False
    return not any(
        fault(study, block) for fault in (_waits_for_ever, _is_never_due, _starts_too_late)
    )


def _wears(mode: UsedMode) -> bool:
    return mode.life.simplest().family != "exponential"


def _has_crew(study: Study, block: Block) -> bool:
    return any(can_be_staffed(study, study.components[name].trade) for name in block.components)


def _repairs_reset_pm(study: Study, block: Block, name: str) -> bool:
    asked = block.pm.reset_by_repair
    return len(unit_modes(study.components, name)) == 1 if asked is None else asked


def _keeps_in_step(study: Study, block: Block, name: str) -> bool:
    """Repairs that restart the units' clocks part them, unless most units reach their PM."""
    if not _repairs_reset_pm(study, block, name):
        return True
    return _shortest_interval(block) < min(mode.life.mean for mode in modes_in(study, [name]))


def _shortest_interval(block: Block) -> float:
    return min(filter(None, block.pm.intervals))


def _has_no_wear(study: Study, block: Block) -> bool:
    """PM does find hidden failures, whatever the life."""
    wearing = [
        any(_wears(mode) or mode.keys.hidden for mode in modes_in(study, [name]))
        for name in block.components
    ]
    # Where the search may leave PM out, it is only pointless if no choice of unit wears.
    return not any(wearing) if None in block.pm.intervals else not all(wearing)


def _waits_for_ever(_: Study, block: Block) -> bool:
    return block.pm.only_if_redundant and block.max_count <= block.need


def _staggers_by_age(_: Study, block: Block) -> bool:
    return block.pm.stagger and block.pm.clock == "age"


def _is_never_due(study: Study, block: Block) -> bool:
    pm = block.pm
    return _shortest_interval(block) >= study.mission and not pm.stagger and pm.first is None


def _starts_too_late(study: Study, block: Block) -> bool:
    return block.pm.first is not None and block.pm.first >= study.mission


def _resets_a_calendar(_: Study, block: Block) -> bool:
    return bool(block.pm.reset_by_repair) and block.pm.clock == "calendar"


def _is_put_off_by_repairs(study: Study, block: Block) -> bool:
    return block.pm.clock == "age" and any(
        mode.keys.repair and mode.keys.repair_restoration < 1 and _wears(mode)
        for name in block.components
        if _repairs_reset_pm(study, block, name)
        for mode in modes_in(study, [name])
    )


def _stops_a_redundant_block(study: Study, block: Block) -> bool:
    pm = block.pm
    if block.max_count <= block.need or pm.stagger or pm.only_if_redundant:
        return False
    times = {name: pm_time(study.components, name) for name in block.components}
    stopping = [name for name, time in times.items() if time and time.mean]
    installed = max(block.min_count, block.need + 1)
    due_together = installed
    if pm.clock == "age":
        # A search that may leave PM out is free of it. The design that it picks is warned of.
        if None in pm.intervals:
            return False
        stopping = [name for name in stopping if _keeps_in_step(study, block, name)]
        if block.standby:
            due_together = min(installed, block.standby.running)
    spans = [crews_of(study, trade) for trade in {study.components[x].trade for x in stopping}]
    stopped = min(due_together, sum(span[1] if span else due_together for span in spans))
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
    _Caution(
        _starts_too_late,
        ("first",),
        "no PM falls due in {blocks}, as the first is after the mission. Check its unit.",
    ),
    _Caution(
        _resets_a_calendar,
        ("reset_by_repair",),
        "a repair never moves calendar PM, so this changes nothing in {blocks}. Remove it.",
    ),
)
_MISLEADING = (
    _Caution(
        _is_put_off_by_repairs,
        (),
        'in {blocks}, each repair restarts the age-based PM clock, though a "repair_restoration" '
        "below 1 leaves the unit worn. A worn unit may then keep failing and never reach its PM. "
        'For periodic replacement with minimal repair, add "reset_by_repair: false", or '
        '"clock: calendar" for PM at fixed times.',
    ),
    _Caution(
        _stops_a_redundant_block,
        (),
        "the redundant units of {blocks} fall due for PM together, and there are crews enough to "
        'stop the block. Add "only_if_redundant: true", or "clock: calendar" and "stagger: true".',
    ),
)
