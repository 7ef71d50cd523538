"""The downtime from long stops that plain histories meet too seldom to show.

One wait for a spare, or one rebuild, can hold more downtime than thousands of usual repairs. A run
that met none would read low, with a small error. So their size is estimated roughly, and is added
to the error. By Palm's theorem, the parts on order are a Poisson number, whatever the law of the
lead time. A failure that lasts is like a wait for a part of which there is no stock.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.stops import ModeStops, mode_stops
from redalloc.evaluate.statistics.blind_spots import MOST_TOGETHER, block_stops, chance_down
from redalloc.evaluate.statistics.outcome import Columns, Outcome
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Origin
from redalloc.model.plant import Equipment, FailureMode, Plant, PlantBlock, Structure
from redalloc.model.probability import Floats, limited_mean, tails

# A failure lasts if it stops its unit for so many times as long as the plant's median one.
_LASTING = 30.0
# Lasting failures are taken together if their lengths are within this factor.
_ALIKE = 10.0
# The allowance falls by a factor of e for each so many long stops that the histories should hold.
_FADING_SIGHTINGS = 10
# The histories tell the demand for a spare once they have used so many.
_ENOUGH_USED = 20
# Histories that show k stock-outs are not expected to have held more than k and so many.
_UNSEEN_SIGHTINGS = 3
# The parts on order are averaged over these shares of the mission.
_MOMENTS = (np.arange(8) + 0.5) / 8
_MOST_SHOCKS_IN_A_LEAD_TIME = 4
_SURELY_FAILED = 1e-9
# How many units wait at once.
_WAITING = np.arange(1, MOST_TOGETHER + 1)
_ORDERINGS = special.factorial(_WAITING)


class Unseen(NamedTuple):
    """Shares of the mission."""

    unavailability: float
    lost_production: float
    time_short: float


class _Failures(NamedTuple):
    """Those that take a spare or, without one, those that stop a unit for so long."""

    spare: str | None
    shortest: float = 0.0
    longest: float = 0.0

    def include(self, mode: FailureMode, stop: ModeStops) -> bool:
        if self.spare is None:
            return self.shortest <= stop.length <= self.longest
        return mode.spare is not None and mode.spare.name == self.spare


class _Supply(NamedTuple):
    stock: int
    lead_time: Distribution
    # For each mission, where the histories tell.
    used: float | None = None
    stock_outs: float | None = None


class _Demand(NamedTuple):
    """What some units ask of one stock in a mission."""

    parts: float
    # For each unit, were it always running.
    of_units: tuple[float, ...]
    # How many times the mean rate they ask at, while they do. Wear bunches failures together.
    bunching: float
    # For each common cause, how often it strikes and how many parts it takes.
    shocks: dict[tuple[str, ...], tuple[float, int]]
    # That of the largest unit that asks.
    capacity: float


class _Waits(NamedTuple):
    """Each field is by the number of units that wait, in `_WAITING`."""

    # The share of the mission in which at least so many do, were there no shocks.
    share: Floats
    # What shocks add to that.
    share_after_shocks: Floats
    # How often that begins in all the histories.
    sightings: Floats


class _Harm(NamedTuple):
    """What it does to some blocks that so many units wait, by `_WAITING`."""

    # The chance that they are down, with other units stopped as often as usual.
    down: Floats
    # Whether those that wait can be enough by themselves.
    is_enough: Floats
    # The chance that those that wait are the ones that matter here.
    chance: Floats


def unseen_stock_outs(plant: Plant, columns: Columns, outcome: Outcome) -> Unseen:
    found = np.zeros(len(Unseen._fields))
    for spare in plant.spares:
        column = columns.spares[spare.name]
        used = float(outcome.mean[column + layout.SPARES_USED])
        supply = _Supply(
            spare.stock,
            spare.lead_time,
            used if used * outcome.histories >= _ENOUGH_USED else None,
            float(outcome.mean[column + layout.STOCK_OUTS]),
        )
        found += _unseen(plant, _Failures(spare.name), supply, outcome.histories)
    return Unseen(*found.tolist())


def unseen_lasting_failures(plant: Plant, histories: int) -> Unseen:
    modes = sorted(
        (stop.length, group.count * stop.failures)
        for block in plant.blocks
        for group in block.equipment
        for stop in _mode_stops(block, group, plant.mission, plant.origin.file)
        if stop.failures and stop.length
    )
    found = np.zeros(len(Unseen._fields))
    if not modes or modes[-1][0] <= _LASTING * modes[0][0]:
        return Unseen(*found.tolist())
    lengths, counts = np.array(modes).T
    median = lengths[np.searchsorted(np.cumsum(counts), counts.sum() / 2)]
    shortest = _LASTING * median
    while shortest < lengths[-1]:
        alike = (shortest < lengths) & (lengths <= _ALIKE * shortest)
        if alike.any():
            length = float(np.average(lengths[alike], weights=counts[alike]))
            failures = _Failures(None, float(lengths[alike][0]), float(lengths[alike][-1]))
            supply = _Supply(0, Distribution.of("fixed", value=length))
            found += _unseen(plant, failures, supply, histories)
        shortest *= _ALIKE
    return Unseen(*found.tolist())


def _unseen(plant: Plant, failures: _Failures, supply: _Supply, histories: int) -> Unseen:
    demands = [_demand(block, failures, plant.mission, plant.origin.file) for block in plant.blocks]
    waits = _waits(supply, demands, plant.mission, histories)
    down = _allowance(waits, _harms(plant, demands))
    if not plant.demand:
        return Unseen(down, down, down)
    short = max(_allowance(waits, _harms(_in_full(plant), demands)), down)
    lost_share = min(max(each.capacity for each in demands) / plant.demand, 1.0)
    return Unseen(down, down + lost_share * (short - down), short)


def _allowance(waits: _Waits, harms: list[_Harm]) -> float:
    total = 0.0
    for harm in harms:
        size = waits.share * harm.down
        size += waits.share_after_shocks * np.maximum(harm.down, harm.is_enough)
        total += float(size @ np.exp(-waits.sightings * harm.chance / _FADING_SIGHTINGS))
    return total


def _waits(supply: _Supply, demands: list[_Demand], mission: float, histories: int) -> _Waits:
    parts = supply.used or sum(each.parts for each in demands)
    shocks, batch = _shocks(demands)
    singly = max(parts - shocks * batch, 0.0)
    exposure = _exposure(supply.lead_time, mission)
    bunching = 1.0
    if sum(np.count_nonzero(each.of_units) for each in demands) > supply.stock:
        bunching = np.average(
            [each.bunching for each in demands], weights=[each.parts for each in demands]
        )
    on_their_way = singly * np.minimum(bunching * exposure, 1.0)

    def at_least(counts: Floats, shock_count: float = shocks) -> Floats:
        """Return the share of the mission with at least so many parts on order."""
        struck = np.arange(_MOST_SHOCKS_IN_A_LEAD_TIME + 1 if shock_count else 1)[:, None, None]
        mean = shock_count * exposure
        chances = np.exp(-mean) * mean**struck / special.factorial(struck)
        rest = counts[:, None] - struck * batch
        enough = np.where(rest > 0, special.gammainc(np.maximum(rest, 1), on_their_way), 1.0)
        return np.asarray((chances * enough).sum(axis=0).mean(axis=1))

    on_order = (supply.stock + _WAITING).astype(float)
    share = at_least(on_order)
    begun = singly * (at_least(on_order - 1) - share)
    without_shocks = share
    if shocks:
        begun += shocks * (at_least(on_order - batch) - share)
        without_shocks = at_least(on_order, 0.0)
    sightings = histories * np.maximum(begun, 0.0)
    scale = 1.0
    if supply.stock_outs is not None:
        # Few units, or units that wear out, ask for parts more evenly than Poisson would.
        seen = histories * supply.stock_outs + _UNSEEN_SIGHTINGS
        scale = seen / max(float(sightings.sum()), seen)
    after_shocks = np.maximum(share - without_shocks, 0.0)
    return _Waits(scale * without_shocks / bunching, scale * after_shocks, scale * sightings)


def _shocks(demands: list[_Demand]) -> tuple[float, int]:
    """Return how many shocks take several parts in a mission, and the most that one takes."""
    counts: dict[tuple[str, ...], float] = {}
    batches: Counter[tuple[str, ...]] = Counter()
    for demand in demands:
        for name, (count, batch) in demand.shocks.items():
            counts[name] = count
            batches[name] += batch
    several = [name for name, batch in batches.items() if batch > 1]
    return sum(counts[name] for name in several), max(batches.values(), default=0)


@lru_cache(maxsize=256)
def _exposure(lead_time: Distribution, mission: float) -> Floats:
    """Return, at each of `_MOMENTS`, the share of a mission's orders that are on their way."""
    return np.array([limited_mean(lead_time, moment * mission) for moment in _MOMENTS]) / mission


@lru_cache(maxsize=20_000)
def _mode_stops(block: PlantBlock, group: Equipment, mission: float, file: str) -> list[ModeStops]:
    stops = mode_stops(block, group, mission, Origin(file, {}))
    return [stop._replace(length=min(stop.length, mission)) for stop in stops]


@lru_cache(maxsize=20_000)
def _demand(block: PlantBlock, failures: _Failures, mission: float, file: str) -> _Demand:
    of_units: list[float] = []
    shocks: dict[tuple[str, ...], tuple[float, int]] = {}
    capacity = 0.0
    bunched = 0.0
    span = min(block.pm.interval, mission) if block.pm else mission
    for group in block.equipment:
        stops = zip(group.modes, _mode_stops(block, group, mission, file), strict=True)
        taking = [(mode, stop) for mode, stop in stops if failures.include(mode, stop)]
        of_units += [sum(stop.failures for _, stop in taking)] * group.count
        for mode, stop in taking:
            # Renewals even the failures out.
            fading = max(stop.failures * span / mission, 1.0) ** 2
            excess = (_bunching(mode.life, group.initial_age, span) - 1) / fading
            bunched += group.count * stop.failures * excess
            capacity = max(capacity, math.inf if group.capacity is None else group.capacity)
        rates = {block.shock_name(group, mode): mode.shock_rate for mode, _ in taking}
        for name, rate in rates.items():
            if rate:
                shocks[name] = (rate * mission, shocks.get(name, (0.0, 0))[1] + group.count)
    dormancy = block.standby.dormancy if block.standby else 1.0
    ageing = block.running + dormancy * (block.size - block.running)
    total = sum(of_units)
    bunching = 1 + bunched / total if total else 1.0
    return _Demand(total * ageing / block.size, tuple(of_units), bunching, shocks, capacity)


def _bunching(life: Distribution, age: float, span: float) -> float:
    """Return the mean square of a life's hazard rate over a span, over the square of its mean."""
    survival = tails(life, age + np.linspace(0, span, len(_MOMENTS) + 1))[1]
    hazards = -np.diff(np.log(np.maximum(survival, _SURELY_FAILED)))
    return float(np.mean((hazards / hazards.mean()) ** 2)) if hazards.any() else 1.0


def _harms(plant: Plant, demands: list[_Demand]) -> list[_Harm]:
    parts = sum(each.parts for each in demands)
    if not parts:
        return []
    shares = [tuple(unit / parts for unit in each.of_units) for each in demands]
    if not plant.is_series:
        return [_harm(_logic_of(plant, plant.blocks), tuple(shares))]
    pairs = zip(plant.blocks, shares, strict=True)
    return [_harm(_logic_of(plant, (block,)), (own,)) for block, own in pairs if any(own)]


def _logic_of(plant: Plant, blocks: tuple[PlantBlock, ...]) -> Plant:
    """Leave out what has no bearing on `_harm`, so that many designs share one."""
    return Plant(plant.mission, plant.time_unit, blocks, 0, plant.origin, plant.structure)


@lru_cache(maxsize=4096)
def _harm(plant: Plant, shares: tuple[tuple[float, ...], ...]) -> _Harm:
    """`shares` has each unit's chance of being the next to ask for a part."""
    stops = [block_stops(block, plant.mission, plant.origin.file) for block in plant.blocks]
    usual = [[unit.forced + unit.unforced for unit in block] for block in stops]
    never = [[0.0] * len(block) for block in stops]
    down = np.minimum(chance_down(plant, usual, shares)[1:] * _ORDERINGS, 1.0)
    alone = np.minimum(chance_down(plant, never, shares)[1:] * _ORDERINGS, 1.0)
    here = min(sum(map(sum, shares)), 1.0) ** _WAITING
    return _Harm(down, (alone > 0).astype(float), np.where(alone > 0, alone, here))


def _in_full(plant: Plant) -> Plant:
    """Return about the plant that is down when this one is short of the demand."""
    demand = plant.demand or 0.0
    blocks = tuple(_block_in_full(block, demand) for block in plant.blocks)
    if plant.structure is None:
        return replace(plant, blocks=blocks)
    flows = [sum(_capacities(block)) for block in plant.blocks]
    gates = []
    for need, inputs in plant.structure.gates:
        given = [flows[node] for node in inputs]
        flows.append(min(given) if need == len(inputs) else sum(given))
        gates.append((max(need, _needed(given, demand)), inputs))
    return replace(plant, blocks=blocks, structure=Structure(tuple(gates)))


@lru_cache(maxsize=20_000)
def _block_in_full(block: PlantBlock, demand: float) -> PlantBlock:
    return replace(block, need=max(block.need, _needed(list(_capacities(block)), demand)))


def _capacities(block: PlantBlock) -> Iterator[float]:
    for group in block.equipment:
        yield from [math.inf if group.capacity is None else group.capacity] * group.count


def _needed(flows: list[float], demand: float) -> int:
    """Return how many of these surely meet the demand, or their number if all do not."""
    falling_short = np.cumsum(sorted(flows)) < demand * (1 - 1e-12)
    return min(int(falling_short.sum()) + 1, len(flows))
