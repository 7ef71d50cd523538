"""Addressed random numbers, and the times drawn from them.

A stream's n-th number is a hash of (seed, history, block, component, copy, purpose, n), so no
unit's luck depends on what else is in the design or on which worker runs the history.
"""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from redalloc.evaluate.kernel.layout import (
    CELLS_PER_OCTAVE,
    EMPIRICAL,
    GAMMA,
    NEVER,
    OCTAVES,
    TRIANGULAR,
    UNIFORM,
    Sim,
)
from redalloc.evaluate.kernel.runtime.compiling import called, inlined

_STEP = 0x2D358DCCAA6C78A5
_SALT = 0x8BB84B93962EACC9 - 2**64
_LOW_53 = (1 << 53) - 1
_SMALLEST = 1 << (53 - OCTAVES)
_FIRST_CELL = (1023 + 53 - OCTAVES) * CELLS_PER_OCTAVE


@inlined
def mix(value: int) -> Any:
    """SplitMix64's finaliser, on unsigned integers so that it wraps."""
    z = np.uint64(value)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(z ^ (z >> np.uint64(31)))


@inlined
def wrapped_sum(a: int, b: int) -> Any:
    return np.int64(np.uint64(a) + np.uint64(b))


@inlined
def next_bits(sim: Sim, stream: int) -> int:
    sim.counters[stream] = counter = advanced(sim.counters[stream])
    return scrambled(counter)


@inlined
def advanced(counter: int) -> int:
    return wrapped_sum(counter, _STEP)


@inlined
def scrambled(counter: int) -> int:
    """Wang Yi's wyrand: a counter, scrambled by one wide multiplication."""
    return _folded_product(counter, counter ^ _SALT)


@intrinsic
def _folded_product(_: Any, a: Any, b: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        word = values[0].type
        wide = ir.IntType(128)
        product = builder.mul(*(builder.zext(value, wide) for value in values))
        return builder.trunc(builder.xor(product, builder.lshr(product, wide(64))), word)

    return types.int64(types.int64, types.int64), generate


@inlined
def share(bits: int) -> float:
    """Return a uniform number strictly between 0 and 1."""
    return ((bits & (_LOW_53 >> 1)) + 0.5) * 2.0**-52


@inlined
def ticks(time: float) -> Any:
    return np.int64(min(time, float(NEVER)) + 0.5)


@inlined
def whole(time: float) -> float:
    """Round to a tick a time that may be longer than NEVER, as a life that began long ago is."""
    return np.floor(time + 0.5)


@inlined
def draw(sim: Sim, stream: int) -> int:
    """Return a stream's next time.

    The basic loop works one time ahead, so that the next event need not wait for the arithmetic.
    """
    law = sim.laws[stream]
    drawn = time_of(sim, law, next_bits(sim, stream))
    time = drawn
    if not sim.full:
        time = law.ahead
        law.ahead = drawn
    law.excess += min(time, law.cap) - law.centre
    return time


@inlined
def time_of(sim: Sim, law: Any, bits: int) -> int:
    return ticks(full_time_of(sim, law, bits))


@inlined
def full_time_of(sim: Sim, law: Any, bits: int) -> float:
    """Turn random bits into a time in ticks, neither rounded nor cut short at NEVER.

    The sign picks a tail and the rest is its probability. As a float, that has a cell's number in
    its top bits and the place within the cell below them, so any quantile costs one cubic.
    """
    if law.family > GAMMA:
        return law.offset + law.scale * _bounded(sim.quantiles, law, share(bits))
    tail = np.float64((bits & _LOW_53) | _SMALLEST).view(np.int64)
    cell = (tail >> 48) - _FIRST_CELL + ((bits >> 63) & (OCTAVES * CELLS_PER_OCTAVE))
    x = (tail & ((1 << 48) - 1)) * 2.0**-48
    c = sim.quantiles
    at = law.table + 4 * cell
    value = (c[at] + x * c[at + 1]) + (x * x) * (c[at + 2] + x * c[at + 3])
    return law.offset + law.scale * abs(value)


@called
def bits_for_tail(above: float) -> Any:
    """Return the bits that `time_of` turns into the tabled time exceeded with this probability."""
    if above < 0.5:
        return np.int64(above * 2.0**54) | np.int64(-(2**63))
    return min(np.int64((1 - above) * 2.0**54), _LOW_53)


@inlined
def _bounded(values: Any, law: Any, p: float) -> float:
    if law.family == UNIFORM:
        return p
    if law.family == TRIANGULAR:
        return triangular_quantile(law.shape, p)
    if law.family == EMPIRICAL:
        return values[law.table + int(p * law.length)]
    return 0.0


@inlined
def triangular_quantile(mode: float, p: float) -> float:
    return math.sqrt(p * mode) if p < mode else 1 - math.sqrt((1 - p) * (1 - mode))
