"""Warnings about hidden failures and the tests that find them. Each is given once."""

import math
from collections.abc import Iterator

from redalloc.files.problems import listed
from redalloc.files.study.pm_cautions import can_get_pm
from redalloc.files.study.shutdowns import falls_due
from redalloc.files.study.usage import UsedMode, modes_in
from redalloc.model.blocks import Block
from redalloc.model.errors import Key
from redalloc.model.study import Study

Cautions = Iterator[tuple[Key, str]]


def hidden_cautions(study: Study) -> Cautions:
    hidden = {block.name: _hidden_modes(study, block) for block in study.blocks}
    hiding = [block for block in study.blocks if hidden[block.name]]

    def modes_of(blocks: list[Block]) -> str:
        return listed(dict.fromkeys(mode.source for b in blocks for mode in hidden[b.name]))

    if unfound := [block for block in hiding if not _finds_failures(study, block)]:
        yield (
            ("blocks", unfound[0].name),
            f"nothing will find a hidden failure of {modes_of(unfound)} in {_names(unfound)}, so "
            'it lasts to the end of the mission. Add a "test", PM or a shutdown.',
        )
    if running := [block for block in hiding if _all_units_run(block)]:
        yield (
            ("blocks", running[0].name, "standby"),
            f"no unit of {_names(running)} ever waits, and in a standby block a running unit's "
            f'failure is seen at once. To keep {modes_of(running)} hidden, remove "standby".',
        )
    tested = [block for block in study.blocks if block.test and any(block.test.intervals)]
    if idle := [block for block in tested if not _has_hidden_key(study, block)]:
        yield (
            ("blocks", idle[0].name, "test"),
            f"a test has nothing to find in {_names(idle)}, where no failure is hidden. "
            'Add "hidden: true" to a component or a mode, or remove the test.',
        )
    if late := [block for block in tested if not _is_tested(study, block)]:
        yield (
            ("blocks", late[0].name, "test", "interval"),
            f"no test falls due in {_names(late)}, as the interval is no shorter than the mission. "
            "Check its unit.",
        )


def _names(blocks: list[Block]) -> str:
    return listed(block.name for block in blocks)


def _has_hidden_key(study: Study, block: Block) -> bool:
    return any(mode.keys.hidden for mode in modes_in(study, block.components))


def _hidden_modes(study: Study, block: Block) -> list[UsedMode]:
    modes = modes_in(study, block.components)
    return [mode for mode in modes if mode.keys.hidden and mode.life.mean < math.inf]


def _all_units_run(block: Block) -> bool:
    standby = block.standby
    return standby is not None and not standby.backs_up and standby.running >= block.max_count


def _is_tested(study: Study, block: Block) -> bool:
    if block.test is None:
        return False
    turns = block.max_count if block.test.stagger else 1
    return any(each / turns < study.mission for each in block.test.intervals if each)


def _finds_failures(study: Study, block: Block) -> bool:
    """Whether anything can, in some design. A standby unit's failure is found as it is started."""
    if block.standby or can_get_pm(study, block):
        return True
    if block.test and block.test.coverage and _is_tested(study, block):
        return True
    return any(falls_due(shutdown, study.mission) for shutdown in study.shutdowns.values())
