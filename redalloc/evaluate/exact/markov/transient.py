"""State probabilities of a Markov chain over time, by uniformisation.

Only non-negative numbers are added and multiplied, so a probability of 1e-30 keeps its digits.
"""

import math
from typing import Any

import numpy as np
from scipy import sparse, special
from scipy.sparse import csgraph

from redalloc.evaluate.exact.obstacle import TooLarge
from redalloc.model.probability import Floats

# Multiplications that a solution may take: about a minute.
MAX_WORK = 4e10
_MAX_STEPS = 2_000_000
_MAX_DENSE_STATES = 2_500
# How many times quicker a dense product's multiplications are than a sparse one's.
DENSE_SPEED = 20
_SETTLED = 1e-15


def expected_rewards(rates: Any, rewards: Any, times: Floats) -> Floats:
    """Return each column of `rewards` at each time, starting from state 0.

    `rates` is sparse, with nothing on its diagonal.
    """
    size = rates.shape[0]
    leaving = rates.sum(axis=1)
    pace = 1.05 * max(leaving.max(), 1e-3 / times.max())
    step = sparse.csr_array(rates / pace + sparse.diags_array(1 - leaving / pace))
    jumps = pace * times
    distances = csgraph.shortest_path(rates, unweighted=True, indices=0)
    depth = int(distances[np.isfinite(distances)].max())
    squaring = math.log2(jumps.max() + 2) * size**2 * (size + len(times)) / DENSE_SPEED
    if size > _MAX_DENSE_STATES:
        return _by_stepping(step, rewards, jumps, depth, MAX_WORK)
    if squaring > 1e7:
        try:
            return _by_stepping(step, rewards, jumps, depth, squaring)
        except TooLarge:
            pass
    return _by_squaring(step, rewards, jumps, depth)


def _by_squaring(step: Any, rewards: Any, jumps: Floats, depth: int) -> Floats:
    """Reach each time by its binary digits, which takes stiff chains in a few dozen products."""
    terms = np.arange(min(depth, 150) + 20)
    power = np.eye(step.shape[0])
    moving = sparse.csr_array(step.T)
    unit = np.zeros_like(power)
    starts = []
    for weight in poisson(terms, 1.0):
        unit += weight * power
        starts.append(power[:, 0].copy())
        power = moving @ power
    whole = np.floor(jumps)
    found = poisson(terms, (jumps - whole)[:, None]) @ np.array(starts)
    unit = unit.T
    while True:
        unit /= unit.sum(axis=1, keepdims=True)
        # Subnormal numbers are slow, and too small to matter.
        unit[unit < 1e-150] = 0.0
        odd = whole % 2 == 1
        found[odd] = found[odd] @ unit
        whole //= 2
        if not whole.any():
            return rewards.T @ found.T
        unit = unit @ unit


def _by_stepping(step: Any, rewards: Any, jumps: Floats, depth: int, work: float) -> Floats:
    """Follow the chain a jump at a time, until the last time or until its shape has settled."""
    last = int(window(jumps.max(), depth)[1])
    both = sparse.csr_array(sparse.vstack([step.T, rewards.T]))
    size = step.shape[0]
    trap = step.diagonal() == 1
    most = min(work / (both.nnz + 10_000), _MAX_STEPS)
    state = np.eye(1, size)[0]
    earned = []
    for count in range(last + 1):
        product = both @ state
        earned.append(product[size:].copy())
        before = state
        state = product[:size]
        if count > depth and count % 16 == 0:
            state[state < 1e-280] = 0.0
            if _has_settled(before[~trap], state[~trap], last - count):
                break
        if count > most:
            raise TooLarge(f"{size:,} states whose rates lie too far apart")
    # From here on the free states keep their shape, and leak into the traps at a steady rate.
    free = np.where(trap, 0.0, state)
    leaking = np.where(trap, step.T @ free, 0.0)
    leak = leaking.sum() / max(free.sum(), 1e-300)
    trapped = (state - free) @ rewards
    lasting = free @ rewards
    lost = leaking @ rewards / leak if leak else 0 * lasting
    known = np.array(earned)
    found = []
    for mean in jumps:
        low, high = window(mean, depth)
        if low >= len(known):
            kept = -mean * leak - len(known) * math.log1p(-leak)
            found.append(trapped + lasting * math.exp(kept) - lost * math.expm1(kept))
            continue
        weights = poisson(np.arange(low, high + 1), mean)
        weights /= weights.sum()
        within, beyond = np.split(weights, [len(known) - low])
        decay = np.arange(len(beyond)) * math.log1p(-min(leak, 1 - 1e-16))
        tail = trapped * beyond.sum() + lasting * (beyond @ np.exp(decay))
        found.append(
            within @ known[low : low + len(within)] + tail - lost * (beyond @ np.expm1(decay))
        )
    return np.array(found).T


def _has_settled(before: Floats, after: Floats, steps_left: int) -> bool:
    if not after.any():
        return True
    matters = after > 1e-250
    change = np.abs(before[matters] * (after.sum() / before.sum()) / after[matters] - 1)
    return change.max(initial=0.0) < max(4 * _SETTLED, 1e-10 / (steps_left + 1))


def window(mean: float, depth: int) -> tuple[int, int]:
    """Return the numbers of jumps that hold all of a Poisson distribution's weight that matters."""
    reach = 9 * math.sqrt(mean) + 20 + depth
    return int(max(mean - reach, 0)), int(mean + reach)


def poisson(counts: Any, mean: Any) -> Floats:
    return np.exp(special.xlogy(counts, mean) - mean - special.gammaln(counts + 1))
