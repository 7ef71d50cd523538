"""Open-PSA's built-in laws of failure. Their arguments are arrays that broadcast."""

from typing import Any

import numpy as np
from scipy.special import exprel

from redalloc.model.probability import Floats

_AVAILABLE, _FAILED, _IN_REPAIR = range(3)


def exponential_hazard(rate: Floats, time: Floats) -> Floats:
    return rate * time


def weibull_hazard(scale: Floats, shape: Floats, shift: Floats, time: Floats) -> Floats:
    return (np.maximum(time - shift, 0) / scale) ** shape


def repairable(on_demand: Floats, rate: Floats, repair: Floats, time: Floats) -> Floats:
    """GLM: the unavailability of a unit whose failure is seen, and mended, at once."""
    decay = (rate + repair) * time
    return rate * time * exprel(-decay) + on_demand * np.exp(-decay)


def periodic_test(*arguments: Any) -> Floats:
    """The unavailability of a unit whose failure only a test reveals.

    At the instant of a test, the value is the one just before it.
    """
    if len(arguments) == 4:
        rate, interval, first, time = arguments
        return -np.expm1(-rate * _since_test(interval, first, time)[1])
    if len(arguments) == 5:
        rate, repair, interval, first, time = arguments
        arguments = (rate, rate, repair, interval, first, 0.0, 0.0, 1.0, 1.0, 0.0, time)
    return _tested(*np.broadcast_arrays(*arguments))


def _since_test(interval: Floats, first: Floats, time: Floats) -> tuple[Floats, Floats]:
    """Return the whole intervals since the first test, and the time since the last or the start."""
    cycles = np.maximum(np.ceil((time - first) / interval - 1e-12) - 1, 0)
    return cycles, np.where(time > first, time - first - cycles * interval, time)


def _tested(*arguments: Floats) -> Floats:
    """Follow the chances of being available, failed unseen and in repair through each phase."""
    rate, test_rate, repair, interval, first, harm, length, usable, cover, botched, time = arguments
    length = np.minimum(length, interval)

    def during_test(duration: Floats) -> Floats:
        moves = _waiting(rate, repair, botched, duration)
        spoilt = harm - (1 - harm) * np.expm1(-test_rate * duration)
        moves[..., _AVAILABLE, :2] = np.stack([1 - spoilt, spoilt], axis=-1)
        return moves

    # A unit that was in repair when the test began is not tested.
    whole_test = during_test(length)
    restarted_badly = whole_test[..., _AVAILABLE, _AVAILABLE] * botched
    for state in (_AVAILABLE, _FAILED):
        whole_test[..., state, _IN_REPAIR] = whole_test[..., state, _FAILED] * cover
        whole_test[..., state, _FAILED] *= 1 - cover
    whole_test[..., _AVAILABLE, _AVAILABLE] -= restarted_badly
    whole_test[..., _AVAILABLE, _FAILED] += restarted_badly

    cycles, since = _since_test(interval, first, time)
    cycle = whole_test @ _waiting(rate, repair, botched, interval - length)
    before = _after_cycles(_waiting(rate, repair, botched, first)[..., :1, :], cycle, cycles)
    between = before @ whole_test @ _waiting(rate, repair, botched, np.maximum(since - length, 0))
    moves = during_test(since)
    idle = np.where(usable != 0, 0.0, before[..., 0, _AVAILABLE] * moves[..., 0, _AVAILABLE])
    down_in_test = (before @ moves)[..., 0, 1:].sum(axis=-1) + idle
    down = np.where(since <= length, down_in_test, between[..., 0, 1:].sum(axis=-1))
    return np.where(time > first, np.minimum(down, 1), -np.expm1(-rate * time))


def _waiting(rate: Floats, repair: Floats, botched: Floats, duration: Floats) -> Floats:
    """Return the chances of moving from each state to each other while no test is under way."""
    slower = np.minimum(rate, repair) * duration
    gap = np.abs(rate - repair) * duration
    mended = (1 - botched) * repair * duration * np.exp(-slower) * exprel(-gap)
    moves = np.zeros((*np.shape(duration), 3, 3))
    moves[..., _AVAILABLE, _AVAILABLE] = np.exp(-rate * duration)
    moves[..., _AVAILABLE, _FAILED] = -np.expm1(-rate * duration)
    moves[..., _FAILED, _FAILED] = 1
    moves[..., _IN_REPAIR, _AVAILABLE] = mended
    moves[..., _IN_REPAIR, _FAILED] = np.maximum(-np.expm1(-repair * duration) - mended, 0)
    moves[..., _IN_REPAIR, _IN_REPAIR] = np.exp(-repair * duration)
    return moves


def _after_cycles(state: Floats, cycle: Floats, cycles: Floats) -> Floats:
    """Apply each cycle its own number of times, by repeated squaring."""
    cycles = np.nan_to_num(cycles)
    while cycles.any():
        state = np.where((cycles % 2 == 1)[..., None, None], state @ cycle, state)
        cycle = cycle @ cycle
        cycles = cycles // 2
        cycle /= cycle.sum(axis=-1, keepdims=True)
    return state
