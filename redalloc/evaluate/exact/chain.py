"""The Markov chain of some blocks of a plant, and its profile over the mission."""

import math
from collections import defaultdict
from collections.abc import Hashable

import numpy as np
from scipy import sparse

from redalloc.evaluate.exact.grid import Grid
from redalloc.evaluate.exact.profile import DOWN, Profile, level, system_outputs
from redalloc.evaluate.exact.states import DELAYED, IN_REPAIR, RUNNING, STANDBY, State, StateSpace
from redalloc.evaluate.exact.transient import TooLarge, expected_rewards
from redalloc.model.logic import Logic
from redalloc.model.measures import CAUSES


def count_states(space: StateSpace, logic: Logic, pauses: bool, most: int) -> int:
    """Return how many states can be reached, or raise `TooLarge` as soon as that passes `most`."""
    if space.fewest_states() > most and not pauses:
        raise TooLarge(f"more than {most:,} states")
    states = [space.first()]
    seen = set(states)
    for state in states:
        for move in space.moves(state, not (pauses and logic.culprits(_down_blocks(space, state)))):
            if move.state not in seen:
                seen.add(move.state)
                states.append(move.state)
        if len(states) > most:
            raise TooLarge(f"more than {most:,} states")
    return len(states)


class Chain:
    """Every reachable state, the rates between them, and what each state earns of each figure."""

    def __init__(self, space: StateSpace, logic: Logic, pauses: bool, demand: float | None) -> None:
        self._space = space
        self._logic = logic
        self._demand = demand
        self._rewards: dict[Hashable, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        states = [space.first()]
        numbers = {states[0]: 0}
        is_down = [self._describe(0, states[0])]
        sources = []
        targets = []
        rates = []
        for number, state in enumerate(states):
            for move in space.moves(state, not (pauses and is_down[number])):
                target = numbers.setdefault(move.state, len(states))
                if target == len(states):
                    states.append(move.state)
                    is_down.append(self._describe(target, move.state))
                if is_down[target] > is_down[number]:
                    self._rewards["frequency"][number] += move.rate
                for g in move.failed:
                    self._rewards["failures", space.groups[g].part.component][number] += move.rate
                for part in (space.groups[g].part for g in move.started):
                    self._rewards["repairs", part.source(part)][number] += move.rate
                if target != number:
                    sources.append(number)
                    targets.append(target)
                    rates.append(move.rate)
        self._is_down = np.array(is_down)
        self._rates = sparse.csr_array((rates, (sources, targets)), shape=(len(states),) * 2)

    def profile(self, grid: Grid) -> Profile:
        table = sparse.dok_array((len(self._is_down), len(self._rewards)))
        for column, earned in enumerate(self._rewards.values()):
            table[list(earned), column] = list(earned.values())
        found = expected_rewards(self._rates, table.tocsr(), grid.times)
        nothing = np.zeros(len(grid.times))
        curves = defaultdict(lambda: nothing, zip(self._rewards, found, strict=True))
        failed, survived = self._first_outage(grid)
        blocks = range(len(self._space.blocks))
        names = dict.fromkeys(group.part.component for group in self._space.groups)
        sources = dict.fromkeys(group.part.source(group.part) for group in self._space.groups)
        levels = [key[1] for key in self._rewards if isinstance(key, tuple) and key[0] == "output"]
        return Profile(
            curves["down"],
            curves["up"],
            failed,
            survived,
            curves["frequency"],
            np.array([[curves[cause, block] for cause in CAUSES] for block in blocks]),
            {output: curves["output", output] for output in levels},
            {name: grid.mission * curves["failures", name] @ grid.weights for name in names},
            {name: grid.mission * curves["repairs", name] @ grid.discounted for name in sources},
            curves["busy"] @ grid.weights,
        )

    def _first_outage(self, grid: Grid) -> np.ndarray:
        """Solve the chain again, with all down states made into one that is never left."""
        up = np.flatnonzero(~self._is_down)
        rates = self._rates[up]
        falling = sparse.csr_array((rates @ self._is_down.astype(float))[:, None])
        absorbing = sparse.vstack(
            [sparse.hstack([rates[:, up], falling]), sparse.csr_array((1, len(up) + 1))]
        )
        fallen = np.arange(len(up) + 1) == len(up)
        rewards = sparse.csr_array(np.column_stack([fallen, ~fallen]).astype(float))
        return expected_rewards(sparse.csr_array(absorbing), rewards, grid.times)

    def _describe(self, number: int, state: State) -> bool:
        """Note what a new state earns, and return whether the system is down in it."""
        space = self._space
        (counts, queue) = state
        down = _down_blocks(space, state)
        culprits = self._logic.culprits(down)
        self._rewards["down" if culprits else "up"][number] = 1.0
        self._rewards["busy"][number] = sum(counts[IN_REPAIR::4])
        for block in culprits:
            members = space.members[block]
            stopped = {
                "repair": sum(counts[4 * g + IN_REPAIR] for g in members),
                "delay": sum(counts[4 * g + DELAYED] for g in members),
                "waiting": sum(g in members for g in queue),
            }
            size = sum(space.groups[g].size for g in members) - _working(space, counts, block)
            stopped["unrepaired"] = size - sum(stopped.values())
            for cause, count in stopped.items():
                self._rewards[cause, block][number] = count / size / len(culprits)
        if self._demand:
            blocks = [
                {DOWN if block in down else self._output(counts, block, self._demand): 1.0}
                for block in range(len(space.blocks))
            ]
            (output,) = system_outputs(self._logic, blocks, self._demand)
            self._rewards["output", output][number] = 1.0
        return bool(culprits)

    def _output(self, counts: tuple[int, ...], block: int, demand: float) -> float:
        running = [
            (counts[4 * g], self._space.groups[g].part.capacity) for g in self._space.members[block]
        ]
        return level(
            sum(n * (math.inf if each is None else each) for n, each in running if n), demand
        )


def _working(space: StateSpace, counts: tuple[int, ...], block: int) -> int:
    return sum(counts[4 * g + RUNNING] + counts[4 * g + STANDBY] for g in space.members[block])


def _down_blocks(space: StateSpace, state: State) -> list[int]:
    return [i for i, block in enumerate(space.blocks) if _working(space, state[0], i) < block.need]
