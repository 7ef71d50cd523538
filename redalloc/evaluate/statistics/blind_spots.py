"""The outages that importance sampling neither forces nor often meets.

They need several units to be stopped by what has no hazard to force: PM that goes by age, or a
fixed or empirical life. Or standby units fail to start as PM calls on them. Their size is estimated
roughly, as if the units were independent, and is added to the error until there are enough
histories to show them.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.plant.stops import Stops, unit_stops
from redalloc.model.errors import Origin
from redalloc.model.logic import Gate
from redalloc.model.plant import Plant, PlantBlock
from redalloc.model.probability import Floats

# Histories show a coincidence well enough once they hold so many.
_ENOUGH_SIGHTINGS = 10
MOST_TOGETHER = 8


class BlindSpot(NamedTuple):
    unavailability: float = 0.0
    # For each mission.
    outages: float = 0.0
    # Those of the outages in which some unit has failed.
    failures: float = 0.0


class _Unit(NamedTuple):
    """Shares of the mission, but for `chance`."""

    # Its stops that are forced, or that every history shows.
    seen: float
    # The chance that an unforced stop of one kind holds it at the moment in question.
    chance: float
    length: float
    is_pm: bool


class _Zone(NamedTuple):
    """One block of a plant in series, or all of any other."""

    blocks: Sequence[PlantBlock]
    gates: Sequence[Gate]
    most_jobs: int


class _Kind(NamedTuple):
    """One way for unforced stops to coincide."""

    unit: Callable[[Stops], _Unit]
    # How many moments a mission has for it, given the chance and the length of a stop.
    moments: Callable[[float, float], float]
    fewest_together: int


def _seen(stops: Stops) -> float:
    return stops.forced + stops.calendar_pm


_KINDS = [
    # Units that have drifted apart meet in PM, or in unforced failures, by chance.
    _Kind(lambda s: _Unit(_seen(s), s.age_pm, s.pm_length, True), lambda p, d: 1 / d, 2),
    _Kind(lambda s: _Unit(_seen(s), s.unforced, s.failure_length, False), lambda p, d: 1 / d, 1),
    # Units last until their second PM together. Their first is replayed.
    _Kind(lambda s: _Unit(_seen(s), s.second_survival, s.pm_length, True), lambda p, d: 1.0, 2),
    # Units draw the same value of an empirical life.
    _Kind(lambda s: _Unit(_seen(s), s.same_life, s.failure_length, False), lambda p, d: 1 / p, 2),
]


@lru_cache(maxsize=64)
def blind_spot(plant: Plant, histories: int) -> BlindSpot:
    file = plant.origin.file
    if plant.is_series:
        jobs = min(plant.most_jobs, MOST_TOGETHER)
        spots = [_in_series(x, plant.mission, file, jobs, histories) for x in plant.blocks]
    else:
        stops = [block_stops(block, plant.mission, file) for block in plant.blocks]
        zone = _Zone(plant.blocks, plant.logic.gates, plant.most_jobs)
        spots = [_unseen(zone, stops, kind, histories) for kind in _KINDS]
    return BlindSpot(*map(sum, zip(*spots, strict=True)))


@lru_cache(maxsize=50_000)
def _in_series(
    block: PlantBlock, mission: float, file: str, most_jobs: int, histories: int
) -> BlindSpot:
    stops = block_stops(block, mission, file)
    spots = [_unseen(_Zone([block], (), most_jobs), [stops], kind, histories) for kind in _KINDS]
    spots.append(_failed_starts(block, stops, mission, histories))
    return BlindSpot(*map(sum, zip(*spots, strict=True)))


def _failed_starts(
    block: PlantBlock, stops: list[Stops], mission: float, histories: int
) -> BlindSpot:
    """PM stops a running unit, and all that the block has to spare fail to start."""
    if not (block.pm and block.standby) or block.backs_up or block.running > block.need:
        return BlindSpot()
    length = max(unit.pm_length for unit in stops)
    calls = block.running * mission / block.pm.interval
    outages = calls * block.standby.start_failure ** (block.size - block.need)
    if not length or block.size == block.need or histories * outages >= _ENOUGH_SIGHTINGS:
        return BlindSpot()
    length = min(length, max(unit.failure_length for unit in stops))
    return BlindSpot(outages * length, outages, outages)


def _unseen(zone: _Zone, stops: list[list[Stops]], kind: _Kind, histories: int) -> BlindSpot:
    units = [[kind.unit(each) for each in block] for block in stops]
    likeliest = max((unit for block in units for unit in block), key=lambda unit: unit.chance)
    if not (likeliest.chance and likeliest.length):
        return BlindSpot()
    moments = kind.moments(likeliest.chance, likeliest.length)
    most = min(MOST_TOGETHER, zone.most_jobs) if likeliest.is_pm else MOST_TOGETHER
    rarely_met = [
        together
        for together in range(kind.fewest_together, most + 1)
        if histories * moments * likeliest.chance**together < _ENOUGH_SIGHTINGS
    ]
    if not rarely_met:
        return BlindSpot()
    down = _down(zone, units)[rarely_met]
    outages = moments * float(down @ rarely_met)
    planned = 0.0
    if likeliest.is_pm:
        alone = [[unit._replace(seen=0.0) for unit in block] for block in units]
        planned = moments * float(_down(zone, alone)[rarely_met] @ rarely_met)
    return BlindSpot(moments * likeliest.length * down.sum(), outages, max(outages - planned, 0.0))


def chance_down(
    plant: Plant, seen: Sequence[Sequence[float]], rare: Sequence[Sequence[float]]
) -> Floats:
    """Return the chance that one block, or blocks not in series, are down, by how many rare stops.

    `seen` and `rare` hold, by block and unit, the chances of a usual stop and of a rare one.
    """
    units = [
        [_Unit(*chances, 0.0, False) for chances in zip(*block, strict=True)]
        for block in zip(seen, rare, strict=True)
    ]
    gates = () if plant.is_series else plant.logic.gates
    return _down(_Zone(plant.blocks, gates, plant.most_jobs), units)


def _down(zone: _Zone, units: list[list[_Unit]]) -> Floats:
    """Return the chance that the zone is down, by how many unforced stops that takes."""
    nodes = []
    for block, members in zip(zone.blocks, units, strict=True):
        cut = block.size - block.need + 1
        chances = _all_of(cut, [np.array([unit.seen, unit.chance]) for unit in members])
        if block.pm and block.pm.only_if_redundant and members[0].is_pm:
            chances[cut:] = 0.0
        nodes.append(chances)
    for gate in zone.gates:
        nodes.append(_all_of(len(gate.inputs) - gate.need + 1, [nodes[n] for n in gate.inputs]))
    return nodes[-1]


def _all_of(count: int, inputs: list[Floats]) -> Floats:
    """Sum, over every set of so many inputs, the product of their polynomials."""
    sums = np.zeros((count + 1, MOST_TOGETHER + 1))
    sums[0, 0] = 1.0
    for polynomial in inputs:
        fewer = sums[:-1].copy()
        for power in np.flatnonzero(polynomial):
            sums[1:, power:] += polynomial[power] * fewer[:, : MOST_TOGETHER + 1 - power]
    return np.minimum(sums[count], 1.0)


@lru_cache(maxsize=20_000)
def block_stops(block: PlantBlock, mission: float, file: str) -> list[Stops]:
    stops = []
    for group in block.equipment:
        stops += [unit_stops(block, group, mission, Origin(file, {}))] * group.count
    return stops
