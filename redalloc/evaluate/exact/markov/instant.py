"""All that follows an event within its instant: starts, calls, and crews taking repairs."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from redalloc.evaluate.exact.markov.space import Move
from redalloc.evaluate.exact.markov.units import (
    ARRIVED,
    DELAYED,
    HIDDEN,
    IN_REPAIR,
    QUEUED,
    RUNNING,
    STANDBY,
    STARTING,
    UNREPAIRED,
    UNTESTABLE,
    WITH_OTHERS,
    State,
    Unit,
)

if TYPE_CHECKING:
    from redalloc.evaluate.exact.markov.unit_states import UnitStates


class Instant:
    """A state that is being changed, with the rate at which this happens."""

    def __init__(self, space: "UnitStates", state: State, rate: float) -> None:
        self._space = space
        self._rate = rate
        self._failed: tuple[int, ...] = ()
        self._started: tuple[int, ...] = ()
        self.units = list(state)

    def fail(self, index: int, fault: int, can_hide: bool = True, is_testable: bool = True) -> None:
        self._failed += (fault,)
        space = self._space
        # In a block with standby, a running unit's failure is seen at once.
        is_watched = space.block_of(index).standby and self.units[index].stage != STANDBY
        if can_hide and space.faults[fault].mode.hidden and not is_watched:
            self.units[index] = Unit(HIDDEN if is_testable else UNTESTABLE, fault)
        else:
            self.reveal(index, fault)

    def reveal(self, index: int, fault: int) -> None:
        delay = self._space.faults[fault].delay
        if self._space.faults[fault].repair is None:
            self.units[index] = Unit(UNREPAIRED)
        elif delay:
            self.units[index] = Unit(DELAYED, fault, delay.steps)
        else:
            self.units[index] = Unit(ARRIVED, fault)

    def finish(self, index: int) -> None:
        """End a unit's start, delay or repair."""
        unit = self.units[index]
        if unit.stage == DELAYED:
            self.units[index] = Unit(ARRIVED, unit.fault)
        elif unit.stage != STARTING and self._space.block_of(index).standby:
            self.units[index] = Unit(STANDBY)
        else:
            self.units[index] = Unit(RUNNING)

    def settle(self) -> Iterator[Move]:
        """Yield a move for each way in which the starts can turn out."""
        branches = [self]
        while branches:
            branch = branches.pop()
            branch._start_units(branches)
            while branch._start_repairs():
                branch._start_units(branches)
            if branch._rate:
                yield branch._move()

    def _start_units(self, branches: list["Instant"]) -> None:
        """Start what each block lacks. Each failure to start is a branch for later."""
        space = self._space
        for block in space.starting_order:
            if not space.is_called(self.units, block):
                for index in space.members[block]:
                    if self.units[index].stage < STANDBY:
                        self.units[index] = Unit(STANDBY)
                continue
            for index in space.members[block]:
                unit = self.units[index]
                if not (STANDBY <= unit.stage <= UNTESTABLE and space.lacks(self.units, block)):
                    continue
                if unit.stage == STANDBY:
                    self._start(index, block, branches)
                else:
                    self.reveal(index, unit.fault)

    def _start(self, index: int, block: int, branches: list["Instant"]) -> None:
        space = self._space
        standby = space.blocks[block].standby
        assert standby is not None
        if standby.start_failure and self._rate:
            failing = Instant(space, tuple(self.units), self._rate * standby.start_failure)
            failing._failed = self._failed
            failing._started = self._started
            failing.fail(index, space.groups_of[index].faults[0], can_hide=False)
            branches.append(failing)
            self._rate *= 1 - standby.start_failure
        steps = space.start_steps[block]
        self.units[index] = Unit(STARTING, 0, steps) if steps else Unit(RUNNING)

    def _start_repairs(self) -> bool:
        """Return whether any took no time, so that the instant must go round again."""
        space = self._space
        free = space.crews - space.busy_crews(self.units)
        over = []
        for index in self._queue():
            fault = self.units[index].fault
            mode, _, _, repair = space.faults[fault]
            assert repair is not None
            if not (mode.repaired_by_others or free):
                continue
            free -= not mode.repaired_by_others
            stage = WITH_OTHERS if mode.repaired_by_others else IN_REPAIR
            self.units[index] = Unit(stage, fault, repair.steps)
            self._started += (fault,)
            if not repair.states:
                over.append(index)
        for index in over:
            self.finish(index)
        return bool(over)

    def _queue(self) -> list[int]:
        """Return the waiting units in order. Those that came together go by the study file."""
        waiting = [
            (unit.stage == ARRIVED, unit.number, index)
            for index, unit in enumerate(self.units)
            if unit.stage in (ARRIVED, QUEUED)
        ]
        return [index for _, _, index in sorted(waiting)]

    def _move(self) -> Move:
        units = self.units
        for place, index in enumerate(self._queue()):
            units[index] = Unit(QUEUED, units[index].fault, place)
        for alike in self._space.symmetric:
            units[alike] = sorted(units[alike])
        return Move(self._rate, tuple(units), self._failed, self._started)
