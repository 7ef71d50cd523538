"""The ways in which a group of like units fails, and the times that follow, as a chain sees them.

A fixed time is a number of steps of one random clock, which all of a chain's fixed times share:
see `extrapolation.py`.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from redalloc.evaluate.exact.obstacle import TooLarge
from redalloc.model.distributions import Distribution
from redalloc.model.plant import Equipment, FailureMode, PlantBlock

# The clock's step is the shortest fixed time, divided by at most this.
_MOST_PARTS = 12
_ROUNDING = 1e-9


class Wait(NamedTuple):
    """A time that ends at a `rate`, or else after so many `steps`. With neither it takes none."""

    rate: float = 0.0
    steps: int = 0

    @property
    def states(self) -> int:
        return 1 if self.rate else self.steps


class Fault(NamedTuple):
    """One mode of a group's units, with all its copies."""

    mode: FailureMode
    # Of a running unit's own failures, without shocks.
    rate: float
    delay: Wait | None
    repair: Wait | None


def faults_of(group: Equipment, step: float) -> list[Fault]:
    """Return them with the unit's first mode first. `step` is the mean step of the clock."""
    copies = Counter(map(group.source, group.modes))
    faults: dict[str, Fault] = {}
    for mode in group.modes:
        source = group.source(mode)
        if source in faults:
            continue
        rate = copies[source] * mode.life.simplest().standard()[0] * (1 - mode.beta_factor)
        delay = _wait(mode.delay, step) if mode.delay and mode.delay.mean else None
        repair = _wait(mode.repair, step) if mode.repair else None
        faults[source] = Fault(mode, rate, delay, repair)
    return list(faults.values())


def fixed_times(blocks: Iterable[PlantBlock]) -> Iterator[float]:
    """Yield each fixed repair, delay and start time that is not 0."""
    for block in blocks:
        if block.standby and block.standby.start_time:
            yield block.standby.start_time
        for mode in (mode for group in block.equipment for mode in group.modes):
            for law in (mode.repair, mode.delay):
                if law and law.mean and law.simplest().family == "fixed":
                    yield law.mean


def common_step(blocks: Sequence[PlantBlock]) -> float:
    """Return the longest time of which every fixed time is a multiple, or raise `TooLarge`."""
    times = set(fixed_times(blocks))
    shortest = min(times, default=math.inf)
    parts = 1
    for ratio in (time / shortest for time in times):
        near = Fraction(ratio).limit_denominator(_MOST_PARTS)
        if abs(near - ratio) > _ROUNDING * ratio:
            raise TooLarge("fixed times that have no common step")
        parts = math.lcm(parts, near.denominator)
    return shortest / parts


def _wait(law: Distribution, step: float) -> Wait:
    if not law.mean:
        return Wait()
    if law.simplest().family == "exponential":
        return Wait(rate=1 / law.mean)
    return Wait(steps=round(law.mean / step))
