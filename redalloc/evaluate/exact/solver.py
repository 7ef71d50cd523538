"""Choose the exact method that fits a plant, or say what is in the way."""

import dataclasses
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from redalloc.evaluate import methods
from redalloc.evaluate.exact import unrepaired
from redalloc.evaluate.exact.chain import Chain, count_states
from redalloc.evaluate.exact.grid import Grid, mission_grid
from redalloc.evaluate.exact.obstacle import Obstacle
from redalloc.evaluate.exact.profile import (
    Profile,
    chance_short,
    in_series,
    shortfall,
    system_outputs,
    total,
)
from redalloc.evaluate.exact.renewal.effort import Allowance, OutOfReach
from redalloc.evaluate.exact.renewal.forecast import forecast
from redalloc.evaluate.exact.renewal.plants import first_dependence, waits
from redalloc.evaluate.exact.renewal.solver import RenewalSolver
from redalloc.evaluate.exact.states import StateSpace
from redalloc.evaluate.exact.transient import TooLarge
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.statistics.outcome import Detail, Outcome, columns_of
from redalloc.faulttree.design import top_tails
from redalloc.model import rules
from redalloc.model.errors import Key, StudyError
from redalloc.model.limits import MAX_STATES
from redalloc.model.logic import Logic
from redalloc.model.measures import CAUSES
from redalloc.model.plant import Equipment, Plant, PlantBlock

Route = Literal["series", "logic", "chain"]

_ALONE = Logic.series(1)
_BLOCKS_KEPT = 20_000
# The work on renewal equations after which the method `exact` gives up, and `auto` samples instead.
_EXACT_ALLOWANCE = Allowance(units=4e8, combining=4e8)
_AUTO_ALLOWANCE = Allowance(units=1.2e8, combining=4e7)


class Company(NamedTuple):
    """What a block's solution needs to know of the rest of the plant."""

    demand: float | None
    # Whether anything in the plant is repaired. Its outages then need every block's rate of going
    # down, which only a chain gives.
    is_repaired: bool


class Solver:
    """Exact outcomes. It keeps what it learns about single blocks and units."""

    def __init__(self) -> None:
        self.block = lru_cache(_BLOCKS_KEPT)(_block_profile)
        self._check_block = lru_cache(_BLOCKS_KEPT)(_check_block)
        self._renewal = RenewalSolver()

    def applies(self, plant: Plant, most_states: int) -> bool:
        """Whether closed forms apply, or a chain of at most so many states. They give it all."""
        if not methods.can_take(methods.EXACT, plant.rules):
            return False
        try:
            self._route(plant, most_states)
        except (Obstacle, TooLarge):
            return False
        return True

    def by_renewal(
        self, plant: Plant, times: tuple[float, ...] | None, is_rough: bool
    ) -> Outcome | None:
        """Return the outcome by renewal equations, if they apply and are not too much work."""
        if first_dependence(plant):
            return None
        work = forecast([plant])
        if work.units > _AUTO_ALLOWANCE.units or work.combining > _AUTO_ALLOWANCE.combining:
            return None
        try:
            return self._renewal.solve(plant, times, _AUTO_ALLOWANCE, is_rough)
        except OutOfReach:
            return None

    def block_applies(self, block: PlantBlock, company: Company, most_states: int) -> bool:
        """Whether a block can be solved alone."""
        if not methods.can_take(methods.EXACT, block.rules):
            return False
        try:
            self._check_block(block, company, most_states)
        except (Obstacle, TooLarge):
            return False
        return True

    def solve(self, plant: Plant, times: tuple[float, ...] | None = None) -> Outcome:
        """Return the outcome, with detail if `times` are given, or raise `StudyError`.

        It holds NaN for what the method cannot give: see `execution/completing.py`.
        """
        methods.require(methods.EXACT, plant)
        try:
            return self._solve(plant, times)
        except TooLarge as limit:
            obstacle = Obstacle(("blocks",), f"a Markov chain of {limit}")
        except Obstacle as found:
            obstacle = found
        if dependence := first_dependence(plant):
            words = f"{obstacle.words} together with {obstacle.company or dependence.words}"
            raise _refusal(plant, obstacle.key, words)
        try:
            return self._renewal.solve(plant, times, _EXACT_ALLOWANCE)
        except OutOfReach as limit:
            key = ("components", limit.component) if limit.component else ("blocks",)
            raise _refusal(plant, key, limit.words) from None

    def _solve(self, plant: Plant, times: tuple[float, ...] | None) -> Outcome:
        route = self._route(plant, MAX_STATES)
        grid = mission_grid(plant.blocks, plant.mission, plant.discount_force, times or ())
        chain = _whole_chain(plant) if route == "chain" else None
        while True:
            profile = chain.profile(grid) if chain else self._combined(plant, grid, route)
            finer = grid.refined_for(
                profile.down, shortfall(profile.down, profile.outputs, plant.demand)
            )
            if finer is None:
                return _outcome(plant, grid, profile, detailed=times is not None)
            grid = finer

    def _route(self, plant: Plant, most_states: int) -> Route:
        company = _company(plant)
        if company.is_repaired or rules.PM in plant.rules:
            _require_exponential(plant.equipment())
        for block in plant.blocks:
            _require_no_pm(block)
        if _is_independent_series(plant):
            for block in plant.blocks:
                self._check_block(block, company, most_states)
            return "series"
        if not company.is_repaired:
            if any(group.shock_rate and group.part for group in plant.equipment()):
                _require_exponential(plant.equipment(), "a part's common-cause failures")
            elif any(waits(block, plant.demand) for block in plant.blocks):
                _require_exponential(plant.equipment(), rules.STANDBY.words)
            elif plant.demand and plant.shares_shocks:
                both = "both demand and beta_scope: system"
                _require_exponential(plant.equipment(), both)
            else:
                return "logic"
        space = StateSpace(plant.blocks, plant.crews)
        count_states(space, plant.logic, not plant.age_while_down, most_states)
        return "chain"

    def _combined(self, plant: Plant, grid: Grid, route: Route) -> Profile:
        company = _company(plant)
        blocks = [self.block(block, company, grid) for block in plant.blocks]
        outputs = {}
        if plant.demand:
            outputs = system_outputs(plant.logic, [each.outputs for each in blocks], plant.demand)
        if route == "series":
            profile = in_series(blocks, outputs)
        else:
            down, up = top_tails(plant, grid.times)
            failures = total([block.failures for block in blocks])
            profile = Profile(down, up, down, up, 0 * down, None, outputs, failures, {}, 0.0)
        if plant.age_while_down:
            return profile
        # The first outage is then the last, and only what fails after it is in doubt.
        unknown = dict.fromkeys(profile.failures, np.nan)
        return dataclasses.replace(profile, failures=unknown, causes=None)


def _refusal(plant: Plant, key: Key, words: str) -> StudyError:
    cause = f"{methods.METHODS[methods.EXACT].cannot_take} {words}."
    return plant.mistake(key, cause + methods.advice(plant, methods.EXACT))


def _company(plant: Plant) -> Company:
    return Company(plant.demand, plant.repaired_units > 0)


def _is_independent_series(plant: Plant) -> bool:
    repaired = plant.repaired_units
    apart = plant.crews >= repaired and (plant.age_while_down or not repaired)
    return plant.is_series and apart and not plant.shares_shocks


def _own_states(block: PlantBlock, company: Company) -> StateSpace | None:
    """Return a block's states with a crew for each unit, or None if a closed form will do."""
    if any(group.shock_rate and group.part for group in block.equipment):
        _require_exponential(block.equipment, "a part's common-cause failures")
    elif company.is_repaired or waits(block, company.demand):
        _require_exponential(block.equipment, rules.STANDBY.words)
    else:
        return None
    return StateSpace([block], block.size)


def _check_block(block: PlantBlock, company: Company, most_states: int) -> None:
    _require_no_pm(block)
    if space := _own_states(block, company):
        count_states(space, _ALONE, False, most_states)


def _block_profile(block: PlantBlock, company: Company, grid: Grid) -> Profile:
    space = _own_states(block, company)
    if space is None:
        return unrepaired.block_profile(block, company.demand, grid)
    return Chain(space, _ALONE, False, company.demand).profile(grid)


def _whole_chain(plant: Plant) -> Chain:
    space = StateSpace(plant.blocks, plant.crews)
    return Chain(space, plant.logic, not plant.age_while_down, plant.demand)


def _outcome(plant: Plant, grid: Grid, profile: Profile, detailed: bool) -> Outcome:
    columns = columns_of(plant)
    lost = shortfall(profile.down, profile.outputs, plant.demand)
    failed = min(profile.failed[grid.end], 1.0)
    outages = plant.mission * profile.frequency @ grid.weights if plant.repaired_units else failed
    mean = np.zeros(columns.size)
    mean[[layout.FAILED, layout.INTERRUPTED]] = failed
    mean[[layout.OUTAGES, layout.FAILURES]] = outages
    mean[layout.REPEATS] = max(outages - failed, 0.0)
    mean[layout.SHORT] = chance_short(profile.down, profile.outputs, plant.demand) @ grid.weights
    mean[layout.DOWNTIME] = profile.down @ grid.weights
    mean[layout.LOST] = lost @ grid.weights
    mean[layout.LOST_VALUE] = lost @ grid.discounted
    mean[layout.BUSY] = profile.busy
    for name, column in columns.counts.items():
        mean[column] = profile.failures[name]
    for name, column in columns.repairs.items():
        mean[column] = profile.repairs[name]
    causes = np.full((len(plant.blocks), len(CAUSES)), np.nan)
    if profile.causes is not None:
        causes = profile.causes @ grid.weights
    mean[columns.blame :] = causes.sum(axis=1)
    detail = None
    if detailed:
        down = profile.down
        failed_before = profile.failed[grid.before_marks]
        curves = np.array([down[grid.at_marks], grid.running_mean(down), failed_before])
        detail = Detail(curves, 0 * curves, causes, np.zeros(0))
    return Outcome("exact", 0, mean, np.zeros(0), np.zeros(0, np.float32), 0.0, detail)


def _require_no_pm(block: PlantBlock) -> None:
    if block.pm:
        raise Obstacle(("blocks", block.name, "pm"), rules.PM.words)


def _require_exponential(equipment: Iterable[Equipment], company: str | None = None) -> None:
    for group in equipment:
        if obstacle := _first_with_memory(group):
            key, family = obstacle
            words = f"a {family} {key}"
            words = words.replace("a empirical", "an empirical").replace("weibull", "Weibull")
            raise Obstacle(("components", group.component, key), words, company)


@lru_cache(_BLOCKS_KEPT)
def _first_with_memory(group: Equipment) -> tuple[str, str] | None:
    """Return the key and family of the first of its times that is not exponential."""
    delay = group.delay if group.delay and group.delay.mean else None
    for key, law in {"life": group.life, "repair": group.repair, "delay": delay}.items():
        if law and law.simplest().family != "exponential":
            return key, law.simplest().family
    return None
