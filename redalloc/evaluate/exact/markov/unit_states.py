"""The states of a plant whose lives are exponential, unit by unit, and the moves between them.

It takes what counts alone cannot: failure modes, hidden failures, tests, backups and fixed times.
"""

import graphlib
import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence

from redalloc.evaluate.exact.markov.faults import Fault, common_step, faults_of
from redalloc.evaluate.exact.markov.instant import Instant
from redalloc.evaluate.exact.markov.space import Move, Tested
from redalloc.evaluate.exact.markov.units import (
    CAUSE_OF_STAGE,
    DELAYED,
    HIDDEN,
    IN_REPAIR,
    RUNNING,
    STANDBY,
    STARTING,
    UNTESTABLE,
    WITH_OTHERS,
    Group,
    State,
    Unit,
    arrangements,
    is_symmetric,
)
from redalloc.evaluate.exact.plants import units_for_crews
from redalloc.evaluate.exact.profile import level
from redalloc.evaluate.exact.proof_tests import Turn, turns_of
from redalloc.model.plant import Equipment, PlantBlock

# The stages that end after a time of their own.
_TIMED = (STARTING, DELAYED, IN_REPAIR, WITH_OTHERS)
_LONGEST_QUEUE_COUNTED = 20


class UnitStates:
    """A `Space`. `steps` is how many steps of the clock make the fixed times' common divisor."""

    def __init__(
        self, blocks: Sequence[PlantBlock], crews: int, demand: float | None, steps: int
    ) -> None:
        self.blocks = blocks
        self.crews = crews
        self.turns: Sequence[Turn] = turns_of(blocks)
        self.faults: list[Fault] = []
        self.components: list[str] = []
        self.sources: list[str] = []
        # For each unit its group, and for each block its units.
        self.groups_of: list[Group] = []
        self.members: list[range] = []
        self._demand = demand
        self._step = common_step(blocks) / steps
        self._groups: list[Group] = []
        self._shocks: dict[tuple[str, ...], list[tuple[Group, int]]] = {}
        can_queue = crews < sum(map(units_for_crews, blocks))
        for place, block in enumerate(blocks):
            first = len(self.groups_of)
            for equipment in block.equipment:
                self._add_group(place, equipment, can_queue)
            self.members.append(range(first, len(self.groups_of)))
        self.symmetric = [
            slice(group.units.start, group.units.stop)
            for group in self._groups
            if group.is_symmetric and len(group.units) > 1
        ]
        self.start_steps = [
            round(block.standby.start_time / self._step) if block.standby else 0 for block in blocks
        ]
        self._backed_up = {
            place: block.backs_up.logic(len(blocks))
            for place, block in enumerate(blocks)
            if block.backs_up
        }
        self.starting_order = self._starting_order()

    def first(self) -> State:
        return tuple(
            Unit(RUNNING if unit < block.running and not block.backs_up else STANDBY)
            for block in self.blocks
            for unit in range(block.size)
        )

    def moves(self, state: State, ageing: bool) -> Iterator[Move]:
        for instant in self._events(state, ageing):
            yield from instant.settle()

    def after_test(self, state: State, turn: Turn) -> Tested:
        instant = Instant(self, state, 1.0)
        units = [self.members[turn.block][unit] for unit in turn.units]
        for index in units:
            if state[index].stage == HIDDEN:
                instant.reveal(index, state[index].fault)
        # A test stops nothing, so no unit starts and nothing is left to chance.
        (move,) = instant.settle()
        tested = sum(state[index].stage <= UNTESTABLE for index in units)
        return Tested(move.state, tested, move.started)

    def fewest_states(self) -> int:
        ways = 1
        queueing = 0
        for group in self._groups:
            faults = self.faults[group.faults.start : group.faults.stop]
            ways *= arrangements(group, faults)
            queueing += any(f.rate and f.repair and not f.mode.repaired_by_others for f in faults)
        orders = math.factorial(min(max(queueing - self.crews, 0), _LONGEST_QUEUE_COUNTED))
        waits = (wait for fault in self.faults for wait in (fault.delay, fault.repair) if wait)
        return max(ways * orders, *(wait.states for wait in waits), *self.start_steps)

    def down_blocks(self, state: Sequence[Unit]) -> list[int]:
        return [block for block in range(len(self.blocks)) if self._is_down(state, block)]

    def stopped(self, state: State, block: int) -> dict[str, int]:
        stages = (state[index].stage for index in self.members[block])
        return Counter(CAUSE_OF_STAGE[stage] for stage in stages if stage in CAUSE_OF_STAGE)

    def capacity(self, state: State, block: int) -> float:
        return sum(self._capacity(i) for i in self.members[block] if state[i].stage == RUNNING)

    def busy_crews(self, state: Sequence[Unit]) -> int:
        return sum([unit.stage == IN_REPAIR for unit in state])

    def block_of(self, index: int) -> PlantBlock:
        return self.blocks[self.groups_of[index].block]

    def is_called(self, units: Sequence[Unit], block: int) -> bool:
        """Whether a standby block must run. One that is no backup always must."""
        logic = self._backed_up.get(block)
        return logic is None or bool(logic.culprits(self.down_blocks(units)))

    def lacks(self, units: Sequence[Unit], block: int) -> bool:
        """Whether a standby block that is called should start another unit."""
        standby = self.blocks[block].standby
        assert standby is not None
        started = [index for index in self.members[block] if units[index].stage <= STARTING]
        if not (standby.to_demand and self._demand):
            return len(started) < standby.running
        output = level(sum(map(self._capacity, started)), self._demand)
        return len(started) < self.blocks[block].need or output < self._demand

    def _add_group(self, place: int, equipment: Equipment, can_queue: bool) -> None:
        block = self.blocks[place]
        faults = faults_of(equipment, self._step)
        group = Group(
            place,
            equipment,
            units=range(len(self.groups_of), len(self.groups_of) + equipment.count),
            faults=range(len(self.faults), len(self.faults) + len(faults)),
            is_symmetric=is_symmetric(block, faults, can_queue),
        )
        self._groups.append(group)
        self.groups_of += [group] * equipment.count
        self.faults += faults
        for number, fault in zip(group.faults, faults, strict=True):
            self.components.append(equipment.component)
            self.sources.append(equipment.source(fault.mode))
            if fault.mode.shock_rate:
                name = block.shock_name(equipment, fault.mode)
                self._shocks.setdefault(name, []).append((group, number))

    def _starting_order(self) -> list[int]:
        """Ordinary standby starts first, and a backup before those that back it up."""
        ordinary = [
            n for n, block in enumerate(self.blocks) if block.standby and not block.backs_up
        ]
        after = {block: logic.named_blocks for block, logic in self._backed_up.items()}
        backups = graphlib.TopologicalSorter(after).static_order()
        return ordinary + [block for block in backups if block in after]

    def _events(self, state: State, ageing: bool) -> Iterator[Instant]:
        for group in self._groups:
            for index, alike in _distinct(state, group):
                if ageing and state[index].stage <= STANDBY:
                    yield from self._failures(state, index, alike)
                elif rate := self._ending_rate(state[index]):
                    instant = Instant(self, state, alike * rate)
                    instant.finish(index)
                    yield instant
        for struck in self._shocks.values():
            yield from self._shock(state, struck)
        if timed := [i for i, unit in enumerate(state) if unit.number and unit.stage in _TIMED]:
            yield self._clock_step(state, timed)

    def _failures(self, state: State, index: int, alike: int) -> Iterator[Instant]:
        standby = self.block_of(index).standby
        speed = standby.dormancy if standby and state[index].stage == STANDBY else 1.0
        for number in self.groups_of[index].faults:
            fault = self.faults[number]
            rate = alike * fault.rate * (1.0 if fault.mode.hidden else speed)
            coverage = _coverage(self.block_of(index), fault)
            for is_testable, share in ((True, coverage), (False, 1 - coverage)):
                if rate * share:
                    instant = Instant(self, state, rate * share)
                    instant.fail(index, number, is_testable=is_testable)
                    yield instant

    def _shock(self, state: State, struck: list[tuple[Group, int]]) -> Iterator[Instant]:
        """One draw settles whether tests can find it: they can where the coverage is above that."""
        hits = [
            (index, fault, _coverage(self.block_of(index), self.faults[fault]))
            for group, fault in struck
            for index in group.units
            if state[index].stage <= STANDBY
        ]
        if not hits:
            return
        rate = self.faults[struck[0][1]].mode.shock_rate
        draws = sorted({0.0, 1.0, *(coverage for _, _, coverage in hits)})
        for low, high in itertools.pairwise(draws):
            instant = Instant(self, state, rate * (high - low))
            for index, fault, coverage in hits:
                instant.fail(index, fault, is_testable=coverage >= high)
            yield instant

    def _clock_step(self, state: State, timed: list[int]) -> Instant:
        instant = Instant(self, state, 1 / self._step)
        for index in timed:
            stage, fault, steps = state[index]
            if steps > 1:
                instant.units[index] = Unit(stage, fault, steps - 1)
            else:
                instant.finish(index)
        return instant

    def _ending_rate(self, unit: Unit) -> float:
        if unit.stage not in (DELAYED, IN_REPAIR, WITH_OTHERS):
            return 0.0
        fault = self.faults[unit.fault]
        wait = fault.delay if unit.stage == DELAYED else fault.repair
        return wait.rate if wait else 0.0

    def _is_down(self, units: Sequence[Unit], block: int) -> bool:
        stages = [units[index].stage for index in self.members[block]]
        # Units wait only while enough have been started, or while a backup is not called.
        waiting = 0 if STARTING in stages else stages.count(STANDBY)
        return stages.count(RUNNING) + waiting < self.blocks[block].need

    def _capacity(self, index: int) -> float:
        capacity = self.groups_of[index].equipment.capacity
        return math.inf if capacity is None else capacity


def _distinct(state: State, group: Group) -> Iterator[tuple[int, int]]:
    """Yield a group's units, each with how many it stands for."""
    if not group.is_symmetric:
        yield from ((index, 1) for index in group.units)
        return
    for _, alike in itertools.groupby(group.units, state.__getitem__):
        units = list(alike)
        yield units[0], len(units)


def _coverage(block: PlantBlock, fault: Fault) -> float:
    return block.test.coverage if block.test and fault.mode.hidden else 0.0
