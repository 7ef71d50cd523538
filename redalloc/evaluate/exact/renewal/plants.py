"""Which plants consist of independent units, and those units."""

from collections import Counter
from collections.abc import Iterator

from redalloc.evaluate.exact.obstacle import Obstacle
from redalloc.evaluate.exact.plants import units_for_crews, waits
from redalloc.evaluate.exact.renewal.blocks import Block, Group
from redalloc.evaluate.exact.renewal.system import System
from redalloc.evaluate.exact.renewal.unit import Clock, Unit
from redalloc.evaluate.plant.block_compiler import BlockCompiler
from redalloc.model import rules
from redalloc.model.plant import Equipment, Plant, PlantBlock

# The rules that leave units independent. Standby, initial ages and imperfect jobs do so only in
# special cases.
_RULES = frozenset(
    {
        rules.REPAIR,
        rules.DELAY,
        rules.IMPERFECT_REPAIR,
        rules.STANDBY,
        rules.PM,
        rules.IMPERFECT_PM,
        rules.CALENDAR_PM,
        rules.INITIAL_AGE,
        rules.WORK_BY_OTHERS,
        rules.STRUCTURE,
        rules.DEMAND,
        rules.DISCOUNTING,
    }
)


def first_dependence(plant: Plant) -> Obstacle | None:
    """Return what makes one unit depend on another or on its own past, if anything does."""
    needed = sum(map(units_for_crews, plant.blocks))
    if plant.crews < needed:
        crews = f"{plant.crews} crew" + "s" * (plant.crews != 1)
        return Obstacle(("crews",), f"waiting for a crew ({crews} for {needed} units)")
    others = plant.rules - _RULES
    if others and (found := plant.first_use(others)):
        rule, key = found
        return Obstacle(key, rule.words)
    return next((each for block in plant.blocks for each in _in_block(block, plant.demand)), None)


def _in_block(block: PlantBlock, demand: float | None) -> Iterator[Obstacle]:
    # An age-based PM clock stands still on standby, even on hot standby.
    if waits(block, demand) or (block.standby and block.pm and block.pm.clock == "age"):
        yield Obstacle(("blocks", block.name, "standby"), rules.STANDBY.words)
    for group in block.equipment:
        if group.life.simplest().family == "exponential":
            continue
        key = ("components", group.component)
        if group.initial_age:
            yield Obstacle((*key, "initial_age"), rules.INITIAL_AGE.words)
        if group.repair_restoration != 1:
            yield Obstacle((*key, "repair_restoration"), rules.IMPERFECT_REPAIR.words)
        if group.pm_restoration != 1:
            yield Obstacle((*key, "pm_restoration"), rules.IMPERFECT_PM.words)


def clock_of(plant: Plant) -> Clock:
    simulator = BlockCompiler(plant.mission, plant.time_unit, plant.origin)
    return Clock(simulator.ticks_per_time, simulator.mission)


def system_of(plant: Plant, clock: Clock, times: tuple[float, ...]) -> System:
    return System(
        [renewal_block(block, clock) for block in plant.blocks],
        plant.logic,
        clock.mission,
        plant.demand,
        plant.discount_force / clock.ticks_per_time,
        # Nothing happens at the mission's last instant.
        tuple(min(clock.ticks(time), clock.mission - 1) for time in times),
    )


def renewal_block(block: PlantBlock, clock: Clock) -> Block:
    sizes: Counter[tuple[Equipment, Unit]] = Counter()
    turn = 0
    for group in block.equipment:
        if block.pm and block.pm.stagger:
            turns = range(turn + 1, turn + group.count + 1)
            sizes.update((group, _unit(block, group, clock, each)) for each in turns)
        else:
            sizes[group, _unit(block, group, clock, block.size)] = group.count
        turn += group.count
    groups = (
        Group(
            of.component,
            unit,
            size,
            of.capacity,
            of.source(of),
            of.repaired_by_others,
            of.pm_by_others,
        )
        for (of, unit), size in sizes.items()
    )
    return Block(block.need, tuple(groups))


def _unit(block: PlantBlock, group: Equipment, clock: Clock, turn: int) -> Unit:
    """`turn` counts the block's units from 1, and sets the date of staggered PM."""
    unit = Unit(group.life, group.repair, group.delay)
    pm = block.pm
    # With no crews, only the units that others maintain have a PM duration.
    if pm is None or group.pm_duration is None:
        return unit
    interval = max(clock.ticks(pm.interval), 1)
    first_due = clock.ticks(pm.interval * turn / block.size) if pm.stagger else interval
    return unit._replace(
        pm_duration=group.pm_duration,
        interval=interval,
        first_due=first_due if pm.clock == "calendar" else None,
    )
