"""State probabilities of a Markov chain that jumps at fixed times, as it does at proof tests.

As in `transient.py`, only non-negative numbers are added and multiplied.
"""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from redalloc.evaluate.exact.markov.transient import DENSE_SPEED, poisson, window
from redalloc.evaluate.exact.proof_tests import SAME_INSTANT, Schedule
from redalloc.model.probability import Floats

_MOST_DENSE_STATES = 1_000
# Their number must fit an integer.
_MOST_STEPS = 1e18
_SPARE_TERMS = 20
_MOST_DEPTH = 150
# Bounds the memory.
_NUMBERS_AT_ONCE = 1_000_000
# In a sparse product's multiplications: what one call costs, and reading one state at one time.
_CALL_WORK = 10_000
_READING_WORK = 40
_MOVES_FROM_A_STATE = 8


class Jump(NamedTuple):
    """What one turn of tests does. Both have a row for each state."""

    targets: NDArray[np.intp]
    earns: Floats


class Course(NamedTuple):
    # Each reward at each time.
    curves: Floats
    # What the jumps earn on each date, a row for each.
    earned: Floats


def least_work(states: int, times: int, steps: float) -> float:
    """Return about how many multiplications it takes, at so many steps of uniformisation."""
    moves = _MOVES_FROM_A_STATE * states
    return min(_squaring_work(states, times, steps), _stepping_work(moves, times, steps))


def follow(
    rates: Any,
    rewards: Any,
    jumps: Sequence[Jump],
    schedule: Schedule,
    times: Floats,
    mission: float,
    depth: int,
) -> Course:
    """Follow the chain from state 0. No state is more than `depth` moves from there.

    At a jump's own time, the value is that just after it.
    """
    size = rates.shape[0]
    leaving = rates.sum(axis=1)
    pace = 1.05 * max(leaving.max(), 1e-3 / mission)
    moving = sparse.csr_array((rates / pace + sparse.diags_array(1 - leaving / pace)).T)
    begins = np.append(0.0, schedule.dates)
    order = np.argsort(times, kind="stable")
    spells = np.searchsorted(schedule.dates, times[order] + SAME_INSTANT * mission, side="right")
    offsets = pace * np.maximum(times[order] - begins[spells], 0.0)
    bounds = np.searchsorted(spells, np.arange(len(begins) + 1))
    lengths = pace * np.diff(begins, append=mission)
    steps = pace * mission
    solver: _Squaring | _Stepping
    if _squaring_work(size, len(times), steps) < _stepping_work(moving.nnz, len(times), steps):
        solver = _Squaring(moving, rewards, lengths, depth)
    else:
        solver = _Stepping(moving, rewards, depth)
    state = np.eye(1, size)[0]
    earned = np.zeros((len(schedule.dates), jumps[0].earns.shape[1]))
    for spell, length in enumerate(lengths.tolist()):
        if spell:
            for jump in (jumps[turn] for turn in schedule.turns[spell - 1]):
                earned[spell - 1] += state @ jump.earns
                state = np.bincount(jump.targets, state, size)
        state = solver.cross(state, length, offsets[bounds[spell] : bounds[spell + 1]])
    curves = np.empty((rewards.shape[1], len(times)))
    curves[:, order] = solver.curves()
    return Course(curves, earned)


def _squaring_work(states: int, times: int, steps: float) -> float:
    if states > _MOST_DENSE_STATES or steps > _MOST_STEPS:
        return math.inf
    products = math.log2(steps + 2) * states**2 * (2 * states + times / 2) / DENSE_SPEED
    return products + _READING_WORK * states * times


def _stepping_work(moves: int, times: int, steps: float) -> float:
    return (steps + times) * (moves + _CALL_WORK) + _READING_WORK * times * math.sqrt(steps)


class _Stepping:
    """A step at a time, which suits a large chain that is not stiff."""

    def __init__(self, moving: Any, rewards: Any, depth: int) -> None:
        self._both = sparse.csr_array(sparse.vstack([moving, rewards.T]))
        self._depth = depth
        self._found: list[Floats] = []

    def cross(self, state: Floats, length: float, offsets: Floats) -> Floats:
        """Return the state so many mean steps later, and note the rewards at the offsets."""
        size = len(state)
        weights = poisson(np.arange(window(length, self._depth)[1] + 1), length)
        weights /= weights.sum()
        earned = np.empty((len(weights), self._both.shape[0] - size))
        end = np.zeros(size)
        for count, weight in enumerate(weights.tolist()):
            if weight:
                end += weight * state
            product = self._both @ state
            earned[count] = product[size:]
            state = product[:size]
            state[state < 1e-280] = 0.0
        for offset in offsets.tolist():
            low, high = window(offset, self._depth)
            near = poisson(np.arange(low, min(high + 1, len(earned))), offset)
            self._found.append(near @ earned[low : low + len(near)] / near.sum())
        return end

    def curves(self) -> Floats:
        return np.array(self._found).T


class _Squaring:
    """Reach each time by its binary digits, which takes any stiffness."""

    def __init__(self, moving: Any, rewards: Any, lengths: Floats, depth: int) -> None:
        size = moving.shape[0]
        self._moving = moving
        self._rewards = rewards
        self._terms = min(depth, _MOST_DEPTH) + _SPARE_TERMS
        self._powers = [_tidy(self._within_a_step(np.eye(size), np.ones(size)))]
        while 2 ** len(self._powers) <= lengths.max() + 1:
            self._powers.append(_tidy(self._powers[-1] @ self._powers[-1]))
        # Spells of one length differ only by rounding, and share a matrix if they are many.
        self._resolution = 0.1 * SAME_INSTANT * lengths.sum()
        repeats = Counter(map(self._key, lengths.tolist()))
        self._is_common = {key: count > 2 + size / DENSE_SPEED for key, count in repeats.items()}
        self._matrices: dict[int, Floats] = {}
        self._starts: list[Floats] = []
        self._offsets: list[Floats] = []

    def cross(self, state: Floats, length: float, offsets: Floats) -> Floats:
        """Return the state so many mean steps later. The offsets are left for `curves`."""
        self._starts.append(state)
        self._offsets.append(offsets)
        key = self._key(length)
        if not self._is_common[key]:
            return self._later(state[None], length)[0]
        if key not in self._matrices:
            self._matrices[key] = _tidy(self._later(np.eye(len(state)), length))
        return state @ self._matrices[key]

    def curves(self) -> Floats:
        starts = np.array(self._starts)
        most = max(len(each) for each in self._offsets)
        batch = max(_NUMBERS_AT_ONCE // (starts.shape[1] * max(most, self._terms)), 1)
        found = []
        for first in range(0, len(starts), batch):
            spells = slice(first, first + batch)
            found.append(self._rewards.T @ self._read(starts[spells], self._offsets[spells]).T)
        return np.concatenate(found, axis=1)

    def _read(self, starts: Floats, offsets: list[Floats]) -> Floats:
        """Return the state at each offset from each start, a row for each."""
        stepped = [starts.T]
        for _ in range(1, self._terms):
            stepped.append(self._moving @ stepped[-1])
        by_start = np.ascontiguousarray(np.transpose(stepped, (2, 0, 1)))
        fractions, whole = np.modf(np.concatenate(offsets))
        ends = np.cumsum([len(each) for each in offsets])
        weights = np.split(self._weights(fractions).T, ends[:-1])
        states = np.concatenate([a @ b for a, b in zip(weights, by_start, strict=True)])
        return self._whole_steps(states, whole)

    def _later(self, states: Floats, length: float) -> Floats:
        fractions, whole = np.modf(np.full(len(states), length))
        return self._whole_steps(self._within_a_step(states, fractions), whole)

    def _within_a_step(self, states: Floats, fractions: Floats) -> Floats:
        stepped = states.T
        total = np.zeros(stepped.shape)
        for weight in self._weights(fractions):
            total += weight * stepped
            stepped = self._moving @ stepped
        return np.ascontiguousarray(total.T)

    def _whole_steps(self, states: Floats, whole: Floats) -> Floats:
        steps = whole.astype(np.int64)
        for digit, power in enumerate(self._powers):
            odd = np.flatnonzero(steps & (1 << digit))
            states[odd] = states.take(odd, axis=0) @ power
        return states

    def _weights(self, fractions: Floats) -> Floats:
        """Return the Poisson probabilities with these means, a row for each count."""
        weights = np.empty((self._terms, len(fractions)))
        weights[0] = np.exp(-fractions)
        for count in range(1, self._terms):
            np.multiply(weights[count - 1], fractions * (1 / count), out=weights[count])
        return weights

    def _key(self, length: float) -> int:
        return round(length / self._resolution)


def _tidy(matrix: Floats) -> Floats:
    matrix /= matrix.sum(axis=1, keepdims=True)
    # Subnormal numbers are slow, and too small to matter.
    matrix[matrix < 1e-150] = 0.0
    return matrix
