"""The settings of importance sampling for a plant. They steer it, and enter no result."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from scipy import special

from redalloc.evaluate.plant.block_compiler import CompiledBlock
from redalloc.evaluate.plant.stops import ModeStops, Stops, mean_length
from redalloc.model import rules
from redalloc.model.plant import Plant, PlantBlock

# A history sends a probe for each so many of its events, and each unit adds one to that number.
_EVENTS_FOR_A_PROBE = 30
_FEWEST_PROBES = 1.0
_MOST_PROBES = 64.0
# Under a lasting failure, each brief one costs so many paths, and fewer such probes are sent.
_PATHS_FOR_A_BRIEF_FAILURE = 5
# A lasting failure gets half the branches if so many others come while it lasts.
_THRIFTY_FROM = 4
# While one lasts, others like it get about so many branches.
_LASTING_BRANCHES = 3
# However rare, lasting failures start about this share of the probes.
_LEAST_PICKED = 0.05
_MOST_STACK_PLACES = 48
_PLACES_FOR_A_WALK = 8
_MOST_PLACES_FOR_A_WALK = 200
# With fewer failures than this in a mission, probes count them and their repairs too.
_RARE_FAILURES = 0.1
# The first PM is replayed where fewer histories than this show the units that matter going into
# it together, unless that gives less than such a share of the block's downtime.
_SELDOM = 0.4
_NEGLIGIBLE = 1e-3
_LIKELIEST_SURVIVAL = 0.8
# The share of the replays that ignores the estimate of what each zone's are worth.
_EVENLY = 0.25
# A failure lasts if it stops its unit for so many times as long as is usual in its zone.
_LASTING = 4.0
# The share of the probes' choice of a failure that ignores how long it stops its unit.
_LEAST_GRAVITY = 0.5


class BlockProbing(NamedTuple):
    """Fields of `layout.Node`, which explains them."""

    usually_marked: int
    needed_for_demand: int
    time_runs_out: bool
    replay_chance: float
    replay_survival: float


class ModeProbing(NamedTuple):
    """Fields of `layout.Mode`, which explains them."""

    lasts: bool
    gravity: float
    thrift: float
    pace: float


class Probing(NamedTuple):
    """The first five are fields of `layout.Plan`."""

    probes: float
    split: bool
    shortfall_is_common: bool
    counts_jobs: bool
    stack_places: int
    blocks: Sequence[BlockProbing]
    # Empty unless some failure lasts.
    modes: Sequence[ModeProbing]


NO_PROBING = Probing(0.0, False, False, False, 0, (), ())


class _Zone(NamedTuple):
    # The fewest units that must stop for an outage.
    cut: int
    units: list[Stops]
    # Those with age-based PM.
    maintained: list[Stops]


def probing_for(
    plant: Plant, compiled: Sequence[CompiledBlock], shortfall_is_common: bool
) -> Probing:
    split = _is_split(plant)
    zones = [_zone(block, each) for block, each in zip(plant.blocks, compiled, strict=True)]
    if not split:
        units = [unit for zone in zones for unit in zone.units]
        maintained = [unit for zone in zones for unit in zone.maintained]
        zones = [_Zone(smallest_cut(plant), units, maintained)]
    chances = _replay_chances([_replay_worth(zone, plant.most_jobs) for zone in zones])
    steers_to_shortfall = plant.demand and plant.is_series and not shortfall_is_common
    blocks = []
    for index, (block, each) in enumerate(zip(plant.blocks, compiled, strict=True)):
        zone = zones[index] if index < len(zones) else None
        blocks.append(
            BlockProbing(
                usually_marked=_usually_marked(zone) if zone else 0,
                needed_for_demand=_needed(block, plant.demand or 0) if steers_to_shortfall else 0,
                time_runs_out=all(unit.is_steady for unit in each.stops),
                replay_chance=chances[index] if zone else 0.0,
                replay_survival=_replay_survival(zone) if zone else 0.0,
            )
        )
    modes = _mode_probing(plant, compiled)
    places = min(8 + 2 * max(zone.cut for zone in zones), _MOST_STACK_PLACES)
    if modes:
        # Under a lasting failure, the branches that wait go up and down as a random walk does.
        failures = sum(each.work.failures for each in compiled)
        places += min(int(_PLACES_FOR_A_WALK * math.sqrt(failures)), _MOST_PLACES_FOR_A_WALK)
    return Probing(
        probes=probe_load(plant, compiled).probes,
        split=split,
        shortfall_is_common=shortfall_is_common,
        counts_jobs=sum(each.work.failures for each in compiled) < _RARE_FAILURES,
        stack_places=places,
        blocks=blocks,
        modes=modes,
    )


class ProbeLoad(NamedTuple):
    # For a history.
    probes: float
    # For a probe.
    paths: float


def probe_load(plant: Plant, compiled: Sequence[CompiledBlock]) -> ProbeLoad:
    events = sum(block.work.events for block in compiled)
    units = sum(len(block.names) for block in compiled)
    probes = min(max(events / (_EVENTS_FOR_A_PROBE + units), _FEWEST_PROBES), _MOST_PROBES)
    paths = smallest_cut(plant)
    lived_through = max(_lived_through(zone, plant.mission) for zone in _modes(plant, compiled))
    growth = 1 + _PATHS_FOR_A_BRIEF_FAILURE * lived_through
    return ProbeLoad(max(probes / math.sqrt(growth), _FEWEST_PROBES), paths * growth)


def _is_split(plant: Plant) -> bool:
    return plant.is_series and not plant.shares_shocks and rules.BACKUPS not in plant.rules


def _modes(plant: Plant, compiled: Sequence[CompiledBlock]) -> list[list[ModeStops]]:
    """Return the modes of each zone."""
    zones = [block.mode_stops for block in compiled]
    return zones if _is_split(plant) else [[mode for zone in zones for mode in zone]]


def _lived_through(zone: list[ModeStops], mission: float) -> float:
    """Return about how many other failures come in a probe while a lasting one stops a unit."""
    if len(set(zone)) == 1:
        return 0.0
    usual = mean_length(zone)
    failures = sum(mode.failures for mode in zone)
    lasting = [mode for mode in zone if mode.length > _LASTING * usual]
    if not (lasting and failures and usual):
        return 0.0
    share = sum(mode.failures * mode.length for mode in lasting) / (failures * usual)
    picked = max((1 - _LEAST_GRAVITY) * share, _LEAST_PICKED)
    return picked * failures * mean_length(lasting) / mission


def _mode_probing(plant: Plant, compiled: Sequence[CompiledBlock]) -> list[ModeProbing]:
    found = []
    for zone in _modes(plant, compiled):
        usual = mean_length(zone)
        rate = sum(mode.failures for mode in zone) / plant.mission
        lasting = [mode.length for mode in zone if mode.length > _LASTING * usual]
        for mode in zone:
            length = mode.length / usual if usual else 1.0
            lasts = usual > 0 and mode.length > _LASTING * usual
            gravity = _LEAST_GRAVITY + (1 - _LEAST_GRAVITY) * length
            thrift = 1 / (1 + rate * mode.length / _THRIFTY_FROM) if lasts else 1.0
            pace = _LASTING_BRANCHES * plant.mission / sum(lasting) if lasts else 0.0
            found.append(ModeProbing(lasts, gravity, thrift, pace))
    is_uneven = any(mode.lasts for mode in found) or rules.PARTIAL_TESTS in plant.rules
    return found if is_uneven else []


def smallest_cut(plant: Plant) -> int:
    """Return the fewest units that must stop for an outage, if no gates share an input."""
    cuts = [block.size - block.need + 1 for block in plant.blocks]
    for gate in plant.logic.gates:
        inputs = sorted(cuts[node] for node in gate.inputs)
        cuts.append(sum(inputs[: len(inputs) - gate.need + 1]))
    return cuts[-1]


def _zone(block: PlantBlock, compiled: CompiledBlock) -> _Zone:
    has_age_pm = block.pm is not None and block.pm.clock == "age"
    return _Zone(block.size - block.need + 1, compiled.stops, compiled.stops if has_age_pm else [])


def _usually_marked(zone: _Zone) -> int:
    """Units that are not repaired do not count: an excursion must start from the first state."""
    failed = sum(unit.forced for unit in zone.units if unit.failure_length < 0.1)
    return min(int(failed), zone.cut - 1)


def _needed(block: PlantBlock, demand: float) -> int:
    """Return how many units surely meet the demand, or 0 if a block that is up always does."""
    capacities = [group.capacity for group in block.equipment for _ in range(group.count)]
    delivered = 0.0
    for count, capacity in enumerate(sorted(math.inf if c is None else c for c in capacities), 1):
        delivered += capacity
        if delivered >= demand * (1 - 1e-12):
            return count if count > block.need else 0
    return 0


def _replay_worth(zone: _Zone, crews: int) -> float:
    """Return about the unavailability from a first PM of several units, if it needs a replay."""
    maintained = [unit for unit in zone.maintained if unit.forced and unit.pm_length]
    most = min(len(maintained), zone.cut, crews)
    if most < 2:
        return 0.0
    survival = max(unit.survival for unit in maintained)
    if special.bdtrc(most - 1, len(maintained), survival) >= _SELDOM:
        return 0.0
    failed = max(unit.forced for unit in zone.units)
    length = max(unit.pm_length for unit in maintained)
    worth = sum(
        math.comb(zone.cut, together) * survival**together * failed ** (zone.cut - together)
        for together in range(2, min(most, 20) + 1)
    )
    worth *= length / 2
    return worth if worth > _NEGLIGIBLE * failed**zone.cut else 0.0


def _replay_chances(worths: list[float]) -> list[float]:
    replayed = sum(worth > 0 for worth in worths)
    total = sum(worths)
    return [(1 - _EVENLY) * x / total + _EVENLY / replayed if x else 0.0 for x in worths]


def _replay_survival(zone: _Zone) -> float:
    """Aim for about as many survivors as make an outage."""
    return min(max(zone.cut, 2) / max(len(zone.maintained), 1), _LIKELIEST_SURVIVAL)
