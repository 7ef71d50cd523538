"""The states of a plant whose times are all exponential, and the moves between them.

The copies of one component in one block form a group, and only their counts matter. A state holds
four counts for each group, and the groups of the units in the crew queue, in order.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from redalloc.evaluate.exact.markov.space import Move, Tested
from redalloc.evaluate.exact.proof_tests import Turn
from redalloc.model.plant import Equipment, PlantBlock

RUNNING, STANDBY, DELAYED, IN_REPAIR = range(4)
State = tuple[tuple[int, ...], tuple[int, ...]]


class Group(NamedTuple):
    """`block` counts within the chain. A rate of 0 stands for a stage that the group lacks."""

    block: int
    part: Equipment
    size: int
    life_rate: float
    repair_rate: float
    delay_rate: float


class CountedStates:
    """A `Space`. Each group has one fault, which goes by the group's number."""

    def __init__(self, blocks: Sequence[PlantBlock], crews: int) -> None:
        self.blocks = blocks
        self.crews = crews
        self.groups: list[Group] = []
        self.members: list[range] = []
        shocks: dict[tuple[str, ...], list[int]] = {}
        for place, block in enumerate(blocks):
            start = len(self.groups)
            for part in block.equipment:
                if part.shock_rate:
                    shocks.setdefault(block.shock_name(part), []).append(len(self.groups))
                self.groups.append(_group(place, part))
            self.members.append(range(start, len(self.groups)))
        self.shocks = list(shocks.values())
        self.components = [group.part.component for group in self.groups]
        self.sources = [group.part.source(group.part) for group in self.groups]
        self.turns: Sequence[Turn] = ()
        self.wanted = [block.running for block in blocks]
        self.standby = [block.standby for block in blocks]

    def first(self) -> State:
        counts = []
        left = list(self.wanted)
        for group in self.groups:
            running = min(group.size, left[group.block])
            left[group.block] -= running
            counts += [running, group.size - running, 0, 0]
        return tuple(counts), ()

    def moves(self, state: State, ageing: bool) -> Iterator[Move]:
        counts, queue = state
        for g, group in enumerate(self.groups):
            standby = self.standby[group.block]
            life = group.life_rate * ageing
            rates = (
                life,
                life * standby.dormancy if standby else 0.0,
                group.delay_rate,
                group.repair_rate,
            )
            for stage, rate in enumerate(rates):
                if not (rate and counts[4 * g + stage]):
                    continue
                changed = list(counts)
                changed[4 * g + stage] -= 1
                if stage == IN_REPAIR:
                    changed[4 * g + (STANDBY if standby else RUNNING)] += 1
                failed = (g,) * (stage <= STANDBY)
                arrived = (g,) * (stage == DELAYED)
                rate *= counts[4 * g + stage]
                yield from self._settle(rate, changed, queue + arrived, failed, [group.block])
        for struck in self.shocks:
            changed = list(counts)
            failed = ()
            for g in struck:
                failed += (g,) * (counts[4 * g + RUNNING] + counts[4 * g + STANDBY])
                changed[4 * g + RUNNING] = changed[4 * g + STANDBY] = 0
            if failed:
                rate = self.groups[struck[0]].part.shock_rate
                blocks = [self.groups[g].block for g in struck]
                yield from self._settle(rate, changed, queue, failed, blocks)

    def fewest_states(self) -> int:
        """Return a quick lower estimate: every count of stopped units, times the queue's orders."""
        failing = [group for group in self.groups if group.life_rate]
        queued = sum(1 for group in failing if group.repair_rate) - self.crews
        counts = math.prod(group.size + 1 for group in failing)
        return max(counts, math.factorial(min(max(queued, 0), 20)))

    def after_test(self, state: State, turn: Turn) -> Tested:
        raise ValueError("blocks with tests need `UnitStates`")

    def down_blocks(self, state: State) -> list[int]:
        return [i for i, block in enumerate(self.blocks) if self._working(state, i) < block.need]

    def stopped(self, state: State, block: int) -> dict[str, int]:
        counts, queue = state
        members = self.members[block]
        stopped = {
            "repair": sum(counts[4 * g + IN_REPAIR] for g in members),
            "delay": sum(counts[4 * g + DELAYED] for g in members),
            "waiting": sum(g in members for g in queue),
        }
        size = self.blocks[block].size - self._working(state, block)
        return stopped | {"unrepaired": size - sum(stopped.values())}

    def capacity(self, state: State, block: int) -> float:
        running = [(state[0][4 * g], self.groups[g].part.capacity) for g in self.members[block]]
        return sum(n * (math.inf if each is None else each) for n, each in running if n)

    def busy_crews(self, state: State) -> int:
        return sum(state[0][IN_REPAIR::4])

    def _working(self, state: State, block: int) -> int:
        counts = state[0]
        return sum(counts[4 * g + RUNNING] + counts[4 * g + STANDBY] for g in self.members[block])

    def _settle(
        self,
        rate: float,
        counts: list[int],
        queue: tuple[int, ...],
        failed: tuple[int, ...],
        blocks: list[int],
    ) -> Iterator[Move]:
        """Start standby units, each of which may fail, then queue the failures and assign crews."""
        branches = [(rate, counts, failed)]
        while branches:
            rate, counts, failed = branches.pop()
            called = next((g for block in blocks for g in self._called(block, counts)), None)
            if called is None:
                yield self._assign_crews(rate, counts, queue, failed)
                continue
            standby = self.standby[self.groups[called].block]
            risk = standby.start_failure if standby else 0.0
            counts[4 * called + STANDBY] -= 1
            if risk > 0:
                branches.append((rate * risk, list(counts), (*failed, called)))
            if risk < 1:
                counts[4 * called + RUNNING] += 1
                branches.append((rate * (1 - risk), counts, failed))

    def _called(self, block: int, counts: list[int]) -> list[int]:
        members = self.members[block]
        if not self.standby[block] or sum(counts[4 * g] for g in members) >= self.wanted[block]:
            return []
        return [g for g in members if counts[4 * g + STANDBY]]

    def _assign_crews(
        self, rate: float, counts: list[int], queue: tuple[int, ...], failed: tuple[int, ...]
    ) -> Move:
        for g in sorted(failed):
            if self.groups[g].delay_rate:
                counts[4 * g + DELAYED] += 1
            elif self.groups[g].repair_rate:
                queue += (g,)
        free = self.crews - sum(counts[IN_REPAIR::4])
        for g in queue[:free]:
            counts[4 * g + IN_REPAIR] += 1
        return Move(rate, (tuple(counts), queue[free:]), failed, queue[:free])


def _group(block: int, part: Equipment) -> Group:
    life = part.life.simplest().standard()[0] * (1 - part.beta_factor)
    repair = 1 / part.repair.mean if part.repair else 0.0
    delay = 1 / part.delay.mean if part.delay and part.delay.mean else 0.0
    return Group(block, part, part.count, life, repair, delay)
