"""What several exact methods need to know of a block."""

from redalloc.model.plant import Equipment, PlantBlock


def waits(block: PlantBlock, demand: float | None) -> bool:
    """Whether standby makes the block differ from one in which every unit runs."""
    standby = block.standby
    if standby is None:
        return False
    is_hot = standby.dormancy == 1 and not (standby.start_failure or standby.start_time)
    return not is_hot or bool(demand) or standby.backs_up is not None


def units_for_crews(block: PlantBlock) -> int:
    """Return how many of a block's units the plant's own crews may have to work on."""
    return sum([group.count for group in block.equipment if _takes_crews(block, group)])


def _takes_crews(block: PlantBlock, group: Equipment) -> bool:
    if block.pm and group.pm_duration and not group.pm_by_others:
        return True
    return any(mode.repair and not mode.repaired_by_others for mode in group.modes)
