"""One unit's part of a chain's state, and which units may change places."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from redalloc.evaluate.exact.markov.faults import Fault
from redalloc.model.plant import Equipment, PlantBlock

# A unit's stages. Up to STANDBY it works, and up to UNTESTABLE nobody knows that it does not.
(
    RUNNING,
    STARTING,
    STANDBY,
    HIDDEN,
    UNTESTABLE,  # Hidden, and no test can find it.
    DELAYED,
    ARRIVED,  # Joining the queue in this instant.
    QUEUED,
    IN_REPAIR,
    WITH_OTHERS,  # In a repair that takes no crew.
    UNREPAIRED,
) = range(11)
CAUSE_OF_STAGE = {
    STARTING: "starting",
    HIDDEN: "hidden",
    UNTESTABLE: "hidden",
    DELAYED: "delay",
    QUEUED: "waiting",
    IN_REPAIR: "repair",
    WITH_OTHERS: "repair",
    UNREPAIRED: "unrepaired",
}


class Unit(NamedTuple):
    stage: int
    # The fault that has stopped it, counted over the whole chain.
    fault: int = 0
    # The steps left of a fixed time, or its place in the queue.
    number: int = 0


State = tuple[Unit, ...]


class Group(NamedTuple):
    """The units of one component in one block. All numbers count within the chain."""

    block: int
    equipment: Equipment
    units: range
    faults: range
    # Whether it makes no difference which of the units is in which stage.
    is_symmetric: bool


def is_symmetric(block: PlantBlock, faults: Sequence[Fault], can_queue: bool) -> bool:
    hidden = sum(fault.mode.hidden for fault in faults)
    if block.test and block.test.stagger:
        return False
    # A call finds a hidden failure only if no sound unit waits ahead of it.
    if block.standby and hidden:
        return False
    # Different faults that become known in one instant queue in the order of their units.
    fails_to_start = block.standby is not None and block.standby.start_failure > 0
    return not (can_queue and (hidden > 1 or (fails_to_start and len(faults) > 1)))


def arrangements(group: Group, faults: Sequence[Fault]) -> int:
    """Return about how many ways a group's units can be working or stopped, queues aside."""
    possible = [fault for fault in faults if fault.rate or fault.mode.shock_rate]
    stages = 1 + any(fault.repair is None for fault in possible)
    for fault in possible:
        stages += fault.mode.hidden + bool(fault.delay) + bool(fault.repair and fault.repair.states)
    size = len(group.units)
    return math.comb(size + stages - 1, size) if group.is_symmetric else stages**size
