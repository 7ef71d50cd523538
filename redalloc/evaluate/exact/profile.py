"""How a block or a system behaves over time, and how independent ones combine."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from redalloc.model.logic import Logic
from redalloc.model.probability import Floats

# The chance of each output at each time. DOWN is an output of its own: a block can be up and idle.
Outputs = dict[float, Any]
DOWN = -1.0
# Above this many, a binomial's terms are worked out through their logarithms.
_FEW_UNITS = 50
_SPARE_ORDER, _HIGHEST_ORDER = 4, 200


@dataclass(frozen=True)
class Profile:
    """Probabilities at a grid's times, each computed directly so that small ones keep their digits.

    `failed` and `survived` say whether an outage has yet come, and `frequency` is their rate.
    `causes` splits `down` by block and cause, or is None where the method cannot. `outputs` is
    empty without a demand. The rest are totals over the mission: `failures` by component, and
    at their present value `repairs` by the mode's source and `tests` by block.
    """

    down: Floats
    up: Floats
    failed: Floats
    survived: Floats
    frequency: Floats
    causes: Floats | None
    outputs: Outputs
    failures: dict[str, float]
    repairs: dict[str, float]
    busy: float
    tests: dict[str, float] = field(default_factory=dict)


def in_series(blocks: Sequence[Profile], outputs: Outputs) -> Profile:
    down = blocks[0].down
    up = blocks[0].up
    frequency = blocks[0].frequency
    failed = blocks[0].failed
    survived = blocks[0].survived
    for block in blocks[1:]:
        frequency = frequency * block.up + up * block.frequency
        down = down + up * block.down
        up = up * block.up
        failed = failed + survived * block.failed
        survived = survived * block.survived
    causes = np.concatenate([block.causes for block in blocks if block.causes is not None])
    return Profile(
        down,
        up,
        failed,
        survived,
        frequency,
        causes * share_of_blame([b.up for b in blocks], [b.down for b in blocks])[:, None],
        outputs,
        total([block.failures for block in blocks]),
        total([block.repairs for block in blocks]),
        sum(block.busy for block in blocks),
        {name: units for block in blocks for name, units in block.tests.items()},
    )


def total(counts: Sequence[dict[str, float]]) -> dict[str, float]:
    summed: Counter[str] = Counter()
    for each in counts:
        summed.update(each)
    return dict(summed)


def system_outputs(logic: Logic, blocks: Sequence[Outputs], demand: float) -> Outputs:
    """Combine the outputs of independent blocks through gates that use each of them once."""
    nodes = list(blocks)
    for gate in logic.gates:
        every = gate.need == len(gate.inputs)
        partial: dict[tuple[int, float], Any] = {(0, demand if every else 0.0): 1.0}
        for node in gate.inputs:
            grown: dict[tuple[int, float], Any] = {}
            for ((up, output), p), (more, q) in itertools.product(
                partial.items(), nodes[node].items()
            ):
                flow = min(output, more) if every else output + max(more, 0.0)
                key = (min(up + (more != DOWN), gate.need), level(flow, demand))
                grown[key] = grown.get(key, 0.0) + p * q
            partial = grown
        nodes.append(outputs_when_up(partial, gate.need))
    return nodes[-1]


def binomial(count: int, chance: Floats, complement: Floats) -> Floats:
    """Return the chance of 0, 1, ... `count` out of so many independent events, a row for each."""
    if count > _FEW_UNITS:
        some = np.arange(count + 1)[:, None]
        ways = -special.betaln(some + 1, count - some + 1) - math.log(count + 1)
        return np.exp(ways + special.xlogy(some, chance) + special.xlogy(count - some, complement))
    chances = np.ones((count + 1, len(chance)))
    for k in range(1, count + 1):
        chances[k] = chances[k - 1] * chance * ((count - k + 1) / k)
    power = complement
    for k in reversed(range(count)):
        chances[k] *= power
        power = power * complement
    return chances


def with_units(
    chances: dict[tuple[int, float], Any],
    running: Floats,
    capacity: float | None,
    need: int,
    demand: float | None,
) -> dict[tuple[int, float], Any]:
    """Add like units to the chance of each count of running units, up to `need`, and their output.

    `running` has a row for each count of the new units. A capacity of None meets any demand.
    """
    each = math.inf if capacity is None else capacity
    grown: dict[tuple[int, float], Any] = {}
    for ((count, output), p), (more, q) in itertools.product(chances.items(), enumerate(running)):
        flow = level(output + more * each, demand) if more and demand else output
        key = (min(count + more, need), flow)
        grown[key] = grown.get(key, 0.0) + p * q
    return grown


def outputs_when_up(chances: dict[tuple[int, float], Any], need: int) -> Outputs:
    """From the chance of each count of working inputs and their output, to that of each output."""
    outputs: Outputs = {}
    for (up, output), chance in chances.items():
        key = output if up >= need else DOWN
        outputs[key] = outputs.get(key, 0.0) + chance
    return outputs


def level(output: float, demand: float) -> float:
    """Cap an output at the demand, and round away the noise of adding floats."""
    return demand if output >= demand * (1 - 1e-12) else float(f"{output:.12g}")


def shortfall(down: Floats, outputs: Outputs, demand: float | None) -> Floats:
    if demand is None:
        return down
    short = [(1 - out / demand) * p for out, p in outputs.items() if out != DOWN]
    return sum(short, down)


def chance_short(down: Floats, outputs: Outputs, demand: float | None) -> Floats:
    """Return the chance that less than the demand is delivered."""
    if demand is None:
        return down
    return sum((p for out, p in outputs.items() if out not in (DOWN, demand)), down)


def share_of_blame(ups: Sequence[Floats], downs: Sequence[Floats]) -> Floats:
    """Return E[1 / (1 + K)] for each block, where K others are down.

    That is the integral from 0 to 1 of E[x^K], a polynomial, so Gauss's rule gives it exactly.
    Where few blocks are down together, its high terms vanish and a short rule will do.
    """
    up = np.array(ups)
    down = np.array(downs)
    share = np.zeros_like(up)
    order = min(len(up) / 2, _SPARE_ORDER + down.sum(axis=0).max(), _HIGHEST_ORDER)
    for x, weight in zip(*unit_rule(math.ceil(order)), strict=True):
        factors = up + down * x
        share += weight * factors.prod(axis=0) / factors
    return share


@lru_cache
def unit_rule(order: int) -> tuple[Floats, Floats]:
    """Return Gauss's nodes and weights over 0..1."""
    x, weights = legendre.leggauss(order)
    return (x + 1) / 2, weights / 2
