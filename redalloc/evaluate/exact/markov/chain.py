"""The Markov chain of some blocks of a plant, and its profile over the mission."""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

import numpy as np
from scipy import sparse

from redalloc.evaluate.exact.grid import Grid
from redalloc.evaluate.exact.markov.jumps import Course, Jump, follow
from redalloc.evaluate.exact.markov.space import Space
from redalloc.evaluate.exact.markov.transient import expected_rewards
from redalloc.evaluate.exact.obstacle import TooLarge
from redalloc.evaluate.exact.profile import DOWN, Profile, level, system_outputs
from redalloc.evaluate.exact.proof_tests import Schedule, schedule_of
from redalloc.model.logic import Logic
from redalloc.model.measures import CAUSES
from redalloc.model.probability import Floats


def count_states(space: Space, logic: Logic, pauses: bool, most: int) -> int:
    """Return how many states can be reached, or raise `TooLarge` as soon as that passes `most`."""
    if space.fewest_states() > most and not pauses:
        raise TooLarge(f"more than {most:,} states")
    states = [space.first()]
    seen = set(states)
    for state in states:
        ageing = not (pauses and logic.culprits(space.down_blocks(state)))
        reached = [move.state for move in space.moves(state, ageing)]
        reached += [space.after_test(state, turn).state for turn in space.turns]
        for target in reached:
            if target not in seen:
                seen.add(target)
                states.append(target)
        if len(states) > most:
            raise TooLarge(f"more than {most:,} states")
    return len(states)


class Chain:
    """Every reachable state, the rates between them, and what each state earns of each figure."""

    def __init__(self, space: Space, logic: Logic, pauses: bool, demand: float | None) -> None:
        self._space = space
        self._logic = logic
        self._demand = demand
        self._rewards: dict[Hashable, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        self._states: list[Any] = []
        self._numbers: dict[Any, int] = {}
        self._is_down: list[bool] = []
        # How many moves it takes to reach each state.
        self._depths: list[int] = []
        self._number(space.first(), 0)
        self._rates = self._explore(pauses)
        # What a test earns: the repairs that it starts, by source, and then the units tested.
        self._sources = list(dict.fromkeys(space.sources))
        self._jumps = [self._jump(place) for place in range(len(space.turns))]

    def profile(self, grid: Grid) -> Profile:
        space = self._space
        schedule = schedule_of(space.turns, grid.mission)
        found = self._follow(self._rates, self._reward_table(), self._jumps, schedule, grid)
        nothing = np.zeros(len(grid.times))
        curves = defaultdict(lambda: nothing, zip(self._rewards, found.curves, strict=True))
        failed, survived = self._first_outage(schedule, grid)
        at_tests = (np.exp(-grid.force * schedule.dates) @ found.earned).tolist()
        repairs = {
            name: grid.mission * curves["repairs", name] @ grid.discounted + at_tests[place]
            for place, name in enumerate(self._sources)
        }
        tested = zip(space.blocks, at_tests[len(repairs) :], strict=True)
        blocks = range(len(space.blocks))
        names = dict.fromkeys(space.components)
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
            repairs,
            curves["busy"] @ grid.weights,
            {block.name: units for block, units in tested if block.test},
        )

    def _explore(self, pauses: bool) -> Any:
        """Number every state, and return the rates between them."""
        space = self._space
        is_down = self._is_down
        sources = []
        targets = []
        rates = []
        for number, state in enumerate(self._states):
            depth = self._depths[number] + 1
            for move in space.moves(state, not (pauses and is_down[number])):
                target = self._number(move.state, depth)
                if is_down[target] > is_down[number]:
                    self._rewards["frequency"][number] += move.rate
                for fault in move.failed:
                    self._rewards["failures", space.components[fault]][number] += move.rate
                for fault in move.started:
                    self._rewards["repairs", space.sources[fault]][number] += move.rate
                if target != number:
                    sources.append(number)
                    targets.append(target)
                    rates.append(move.rate)
            for turn in space.turns:
                self._number(space.after_test(state, turn).state, depth)
        return sparse.csr_array((rates, (sources, targets)), shape=(len(self._states),) * 2)

    def _number(self, state: Any, depth: int) -> int:
        number = self._numbers.setdefault(state, len(self._states))
        if number == len(self._states):
            self._states.append(state)
            self._depths.append(depth)
            self._is_down.append(self._describe(number, state))
        return number

    def _jump(self, place: int) -> Jump:
        space = self._space
        turn = space.turns[place]
        targets = np.zeros(len(self._states), np.intp)
        earns = np.zeros((len(self._states), len(self._sources) + len(space.blocks)))
        for number, state in enumerate(self._states):
            tested = space.after_test(state, turn)
            targets[number] = self._numbers[tested.state]
            earns[number, len(self._sources) + turn.block] = tested.units
            for fault in tested.started:
                earns[number, self._sources.index(space.sources[fault])] += 1
        return Jump(targets, earns)

    def _reward_table(self) -> Any:
        earned = self._rewards.values()
        values = [value for each in earned for value in each.values()]
        states = [state for each in earned for state in each]
        columns = np.repeat(np.arange(len(earned)), [len(each) for each in earned])
        return sparse.csr_array((values, (states, columns)), shape=(len(self._states), len(earned)))

    def _follow(
        self, rates: Any, rewards: Any, jumps: list[Jump], schedule: Schedule, grid: Grid
    ) -> Course:
        if not jumps:
            nothing = np.zeros((0, len(self._sources) + len(self._space.blocks)))
            return Course(expected_rewards(rates, rewards, grid.times), nothing)
        return follow(rates, rewards, jumps, schedule, grid.times, grid.mission, self._depths[-1])

    def _first_outage(self, schedule: Schedule, grid: Grid) -> Floats:
        """Solve the chain again, with all down states made into one that is never left."""
        is_down = np.array(self._is_down)
        up = np.flatnonzero(~is_down)
        rates = self._rates[up]
        falling = sparse.csr_array((rates @ is_down.astype(float))[:, None])
        absorbing = sparse.vstack(
            [sparse.hstack([rates[:, up], falling]), sparse.csr_array((1, len(up) + 1))]
        )
        fallen = np.arange(len(up) + 1) == len(up)
        rewards = sparse.csr_array(np.column_stack([fallen, ~fallen]).astype(float))
        renumbered = np.where(is_down, len(up), np.cumsum(~is_down) - 1)
        jumps = [
            Jump(np.append(renumbered[jump.targets[up]], len(up)), np.zeros((len(up) + 1, 0)))
            for jump in self._jumps
        ]
        return self._follow(sparse.csr_array(absorbing), rewards, jumps, schedule, grid).curves

    def _describe(self, number: int, state: Any) -> bool:
        """Note what a new state earns, and return whether the system is down in it."""
        space = self._space
        down = space.down_blocks(state)
        culprits = self._logic.culprits(down)
        self._rewards["down" if culprits else "up"][number] = 1.0
        self._rewards["busy"][number] = space.busy_crews(state)
        for block in culprits:
            stopped = space.stopped(state, block)
            size = sum(stopped.values())
            for cause, count in stopped.items():
                self._rewards[cause, block][number] = count / size / len(culprits)
        if demand := self._demand:
            blocks = [
                {DOWN if block in down else level(space.capacity(state, block), demand): 1.0}
                for block in range(len(space.blocks))
            ]
            (output,) = system_outputs(self._logic, blocks, demand)
            self._rewards["output", output][number] = 1.0
        return bool(culprits)
