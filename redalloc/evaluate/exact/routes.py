"""Whether closed forms or Markov chains can solve a plant, and which."""

from functools import lru_cache
from typing import Literal, NamedTuple

from redalloc.evaluate.exact import unrepaired
from redalloc.evaluate.exact.grid import shortest_time
from redalloc.evaluate.exact.markov.chain import count_states
from redalloc.evaluate.exact.markov.counted_states import CountedStates
from redalloc.evaluate.exact.markov.jumps import least_work
from redalloc.evaluate.exact.markov.space import Space
from redalloc.evaluate.exact.markov.transient import MAX_WORK
from redalloc.evaluate.exact.markov.unit_states import UnitStates
from redalloc.evaluate.exact.obstacle import Obstacle, TooLarge
from redalloc.evaluate.exact.plants import units_for_crews, waits
from redalloc.evaluate.exact.proof_tests import times_needed
from redalloc.model import rules
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Key
from redalloc.model.logic import Logic
from redalloc.model.plant import FailureMode, Plant, PlantBlock
from redalloc.model.trains import mode_key

Route = Literal["series", "logic", "chain"]

ALONE = Logic.series(1)
BLOCKS_KEPT = 20_000
# The rules under which a chain must follow each unit, and not only count them.
UNIT_RULES = frozenset(
    {
        rules.MODES,
        rules.WORK_BY_OTHERS,
        rules.RUNNING_TO_DEMAND,
        rules.START_TIME,
        rules.BACKUPS,
        rules.HIDDEN,
        rules.TESTS,
    }
)
# Closed forms cannot tell what these do, even where nothing is repaired.
_CHAIN_RULES = (rules.BACKUPS, rules.START_TIME, rules.HIDDEN, rules.TESTS)
# Chains with tests may take this many multiplications, times the square of the states allowed.
_WORK_FOR_TESTS = 2_000
# About how many times a grid has before any test.
_USUAL_TIMES = 300


class Company(NamedTuple):
    """What a block's solution needs to know of the rest of the plant."""

    demand: float | None
    # Whether the system can come back from an outage. Its outages then need every block's rate of
    # going down, which only a chain gives.
    is_repaired: bool
    # How many steps of a chain's clock make its fixed times' common divisor. 0 rules them out.
    steps: int = 0
    # Whether repairs may take no time.
    has_instant_repairs: bool = False


def company_of(plant: Plant, steps: int) -> Company:
    comes_back = plant.repaired_units > 0 or rules.START_TIME in plant.rules
    return Company(plant.demand, comes_back, steps, bool(steps or plant.rules & UNIT_RULES))


class Router:
    """It keeps what it learns about single blocks, refusals too."""

    def __init__(self) -> None:
        self._block_states = lru_cache(BLOCKS_KEPT)(_states_or_refusal)

    def route(self, plant: Plant, company: Company, most_states: int) -> Route:
        """Raise `Obstacle` or `TooLarge` if there is none."""
        if company.is_repaired or rules.PM in plant.rules:
            _require_chain(plant.blocks, company)
        for block in plant.blocks:
            _require_no_pm(block)
        if _is_independent_series(plant, company):
            sizes = [self.block_states(block, company, most_states) for block in plant.blocks]
            _check_tests(plant, company, sizes, most_states)
            return "series"
        if not company.is_repaired:
            reason = _why_not_closed_forms(plant)
            if reason is None:
                return "logic"
            _require_chain(plant.blocks, company, reason)
        space = whole_space(plant, company)
        pauses = not plant.age_while_down
        _check_tests(plant, company, [1 if pauses else space.fewest_states()], most_states)
        size = count_states(space, plant.logic, pauses, most_states)
        _check_tests(plant, company, [size], most_states)
        return "chain"

    def block_states(self, block: PlantBlock, company: Company, most_states: int) -> int:
        """Return the size of a block's own chain, or 0 if it needs none. Raise as `route` does."""
        found = self._block_states(block, company, most_states)
        if isinstance(found, int):
            return found
        kind, arguments = found
        raise kind(*arguments)


def own_space(block: PlantBlock, company: Company) -> Space | None:
    """Return a block's states with a crew for each unit, or None if a closed form will do."""
    reason = _why_a_chain(block, company.demand)
    if not (company.is_repaired or block.repaired_units or reason):
        return None
    _require_chain((block,), company, reason)
    return _space((block,), block.size, company)


def whole_space(plant: Plant, company: Company) -> Space:
    return _space(plant.blocks, plant.crews, company)


def _space(blocks: tuple[PlantBlock, ...], crews: int, company: Company) -> Space:
    if all(map(_can_be_counted, blocks)):
        return CountedStates(blocks, crews)
    return UnitStates(blocks, crews, company.demand, company.steps or 1)


@lru_cache(BLOCKS_KEPT)
def _can_be_counted(block: PlantBlock) -> bool:
    return not (block.rules & UNIT_RULES or _first_with_memory(block, False, False))


def _states_or_refusal(
    block: PlantBlock, company: Company, most_states: int
) -> int | tuple[type[Exception], tuple[object, ...]]:
    try:
        _require_no_pm(block)
        space = own_space(block, company)
        return count_states(space, ALONE, False, most_states) if space else 0
    except (Obstacle, TooLarge) as refusal:
        return type(refusal), refusal.args


def _is_independent_series(plant: Plant, company: Company) -> bool:
    if not plant.is_series or plant.shares_shocks or rules.BACKUPS in plant.rules:
        return False
    if not plant.age_while_down and (company.is_repaired or rules.TESTS in plant.rules):
        return False
    if rules.WORK_BY_OTHERS in plant.rules:
        return plant.crews >= sum(map(units_for_crews, plant.blocks))
    return plant.crews >= plant.repaired_units


def _why_a_chain(block: PlantBlock, demand: float | None) -> str | None:
    """Return what keeps a block from closed forms, even if nothing is repaired."""
    for rule in _CHAIN_RULES:
        if rule in block.rules:
            return rule.words
    if waits(block, demand):
        return rules.STANDBY.words
    return unrepaired.obstacle(block)


def _why_not_closed_forms(plant: Plant) -> str | None:
    for block in plant.blocks:
        if reason := _why_a_chain(block, plant.demand):
            return reason
    if plant.demand and plant.shares_shocks:
        return "both demand and beta_scope: system"
    return None


def _check_tests(plant: Plant, company: Company, sizes: list[int], most_states: int) -> None:
    """Raise `TooLarge` if chains of these sizes would take too long to follow through the tests."""
    if rules.TESTS not in plant.rules:
        return
    if max(sizes) > most_states:
        raise TooLarge(f"more than {most_states:,} states")
    times = _USUAL_TIMES + times_needed(plant.blocks, plant.mission)
    shortest = min(shortest_time(block, plant.mission) for block in plant.blocks)
    steps = (plant.size + company.steps) * plant.mission / shortest
    work = sum(least_work(size, times, steps) for size in sizes)
    if work > min(_WORK_FOR_TESTS * most_states**2, MAX_WORK):
        raise TooLarge(f"{max(sizes):,} states through so many proof tests")


def _require_no_pm(block: PlantBlock) -> None:
    if block.pm:
        raise Obstacle(("blocks", block.name, "pm"), rules.PM.words)


def _require_chain(
    blocks: tuple[PlantBlock, ...], company: Company, reason: str | None = None
) -> None:
    for block in blocks:
        if found := _first_with_memory(block, company.steps > 0, company.has_instant_repairs):
            raise Obstacle(found.key, found.words, found.company or reason)


@lru_cache(BLOCKS_KEPT)
def _first_with_memory(block: PlantBlock, takes_fixed: bool, takes_zero: bool) -> Obstacle | None:
    """Return the first of a block's times that a chain cannot take."""

    def is_taken(key: str, law: Distribution) -> bool:
        family = law.simplest().family
        if key == "life":
            return family == "exponential"
        if not law.mean:
            return key == "delay" or takes_zero
        return family == "exponential" or (family == "fixed" and takes_fixed)

    standby = block.standby
    for group in block.equipment:
        for mode in group.modes:
            for key, law in {"life": mode.life, "repair": mode.repair, "delay": mode.delay}.items():
                if law and not is_taken(key, law):
                    return Obstacle((*_key(group.component, mode), key), _words(law, key))
        is_instant = (
            group.repair and not group.repair.mean and not (group.delay and group.delay.mean)
        )
        if is_instant and standby and standby.start_failure:
            # It could fail to start any number of times in one instant.
            key_of_repair = (*_key(group.component, group), "repair")
            return Obstacle(key_of_repair, "a repair that takes no time", "failures to start")
    if standby and standby.start_time and not takes_fixed:
        return Obstacle(("blocks", block.name, "standby", "start_time"), rules.START_TIME.words)
    return None


def _key(component: str, mode: FailureMode) -> Key:
    return mode_key(mode.part or component, mode.name)


def _words(law: Distribution, key: str) -> str:
    words = f"a {law.simplest().family} {key}"
    return words.replace("a empirical", "an empirical").replace("weibull", "Weibull")
