"""Choose the exact method that fits a plant, or say what is in the way."""

import dataclasses
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from redalloc.evaluate import methods
from redalloc.evaluate.exact import extrapolation, unrepaired
from redalloc.evaluate.exact.grid import Grid, mission_grid
from redalloc.evaluate.exact.markov.chain import Chain
from redalloc.evaluate.exact.markov.faults import fixed_times
from redalloc.evaluate.exact.obstacle import Obstacle, TooLarge
from redalloc.evaluate.exact.profile import (
    Profile,
    chance_short,
    in_series,
    shortfall,
    system_outputs,
    total,
)
from redalloc.evaluate.exact.proof_tests import through_tests
from redalloc.evaluate.exact.renewal.effort import Allowance, OutOfReach
from redalloc.evaluate.exact.renewal.forecast import forecast
from redalloc.evaluate.exact.renewal.outcomes import TOLERANCE
from redalloc.evaluate.exact.renewal.plants import first_dependence
from redalloc.evaluate.exact.renewal.solver import RenewalSolver
from redalloc.evaluate.exact.renewal.together import Together
from redalloc.evaluate.exact.routes import (
    ALONE,
    BLOCKS_KEPT,
    UNIT_RULES,
    Company,
    Route,
    Router,
    company_of,
    own_space,
    whole_space,
)
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.statistics.outcome import Detail, Outcome, columns_of
from redalloc.faulttree.design import top_tails
from redalloc.model import rules
from redalloc.model.errors import Key, StudyError
from redalloc.model.limits import MAX_STATES
from redalloc.model.measures import CAUSES
from redalloc.model.plant import Plant, PlantBlock

Times = tuple[float, ...] | None

# A profile that follows a plant's tests is some hundred times larger than others.
_TESTED_BLOCKS_KEPT = 32
_CHAINS_KEPT = 256
# The work on renewal equations after which the method `exact` gives up, and `auto` samples instead.
_EXACT_ALLOWANCE = Allowance(units=4e8, combining=4e8)
_AUTO_ALLOWANCE = Allowance(units=1.2e8, combining=4e7)
# Fixed times take several chains, so each may have only this share of the states.
_SHARE_FOR_FIXED_TIMES = 0.6


class Solver:
    """Exact outcomes. It keeps what it learns about single blocks and units."""

    def __init__(self) -> None:
        self.block = lru_cache(BLOCKS_KEPT)(_block_profile)
        self._tested_block = lru_cache(_TESTED_BLOCKS_KEPT)(self._profile_through_tests)
        self._own_chain = lru_cache(_CHAINS_KEPT)(_own_chain)
        self._router = Router()
        self._renewal = RenewalSolver()

    def applies(self, plant: Plant, most_states: int) -> bool:
        """Whether closed forms apply, or a chain of at most so many states. They give it all."""
        return self._has_route(plant, most_states, steps=0)

    def by_renewal(self, plant: Plant, times: Times, is_rough: bool) -> Outcome | None:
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

    def together(self, like: Plant, plants: Sequence[Sequence[PlantBlock]]) -> Together:
        """Solve plants of independent blocks in series all at once, or raise `OutOfReach`."""
        return self._renewal.together(like, plants, _AUTO_ALLOWANCE.units)

    def can_extrapolate(self, plant: Plant, most_states: int) -> bool:
        """Whether `auto` should try chains for a plant's fixed times. They may not settle."""
        if not (plant.rules & UNIT_RULES and is_extrapolated(plant)):
            return False
        most_states = int(_SHARE_FOR_FIXED_TIMES * most_states)
        return self._has_route(plant, most_states, extrapolation.FEWEST_SOLUTIONS)

    def by_extrapolation(self, plant: Plant, times: Times, most_states: int) -> Outcome | None:
        """Return the outcome of a plant with fixed times, if chains of this size give it."""
        if not self.can_extrapolate(plant, most_states):
            return None
        try:
            return self._with_fixed_times(plant, times, most_states)
        except TooLarge:
            return None

    def block_applies(self, block: PlantBlock, company: Company, most_states: int) -> bool:
        """Whether a block can be solved alone, on a grid that knows of no tests."""
        if block.backs_up or block.test or not methods.can_take(methods.EXACT, block.rules):
            return False
        try:
            self._router.block_states(block, company, most_states)
        except (Obstacle, TooLarge):
            return False
        return True

    def solve(self, plant: Plant, times: Times = None) -> Outcome:
        """Return the outcome, with detail if `times` are given, or raise `StudyError`.

        It holds NaN for what the method cannot give: see `execution/completing.py`.
        """
        methods.require(methods.EXACT, plant)
        try:
            return self._solve(plant, times, MAX_STATES, steps=0)
        except (Obstacle, TooLarge):
            pass
        if dependence := first_dependence(plant):
            return self._as_last_resort(plant, times, dependence)
        try:
            return self._renewal.solve(plant, times, _EXACT_ALLOWANCE)
        except OutOfReach as limit:
            key = ("components", limit.component) if limit.component else ("blocks",)
            raise _refusal(plant, key, limit.words) from None

    def _as_last_resort(self, plant: Plant, times: Times, dependence: Obstacle) -> Outcome:
        try:
            return self._with_fixed_times(plant, times, MAX_STATES)
        except TooLarge as limit:
            obstacle = Obstacle(("blocks",), f"a Markov chain of {limit}")
        except Obstacle as found:
            obstacle = found
        words = f"{obstacle.words} together with {obstacle.company or dependence.words}"
        raise _refusal(plant, obstacle.key, words)

    def _has_route(self, plant: Plant, most_states: int, steps: int) -> bool:
        if not methods.can_take(methods.EXACT, plant.rules):
            return False
        try:
            self._router.route(plant, company_of(plant, steps), most_states)
        except (Obstacle, TooLarge):
            return False
        return True

    def _with_fixed_times(self, plant: Plant, times: Times, most_states: int) -> Outcome:
        if not any(fixed_times(plant.blocks)):
            return self._solve(plant, times, most_states, steps=1)
        most_states = int(_SHARE_FOR_FIXED_TIMES * most_states)
        self._router.route(plant, company_of(plant, extrapolation.FEWEST_SOLUTIONS), most_states)
        outcome = extrapolation.extrapolate(
            lambda steps: self._solve(plant, times, most_states, steps), columns_of(plant).blame
        )
        if outcome is None:
            raise TooLarge(f"fixed times that does not settle to {TOLERANCE:g} of each figure")
        return outcome

    def _solve(self, plant: Plant, times: Times, most_states: int, steps: int) -> Outcome:
        company = company_of(plant, steps)
        route = self._router.route(plant, company, most_states)
        grid = mission_grid(plant.blocks, plant.mission, plant.discount_force, times or ())
        if rules.TESTS in plant.rules:
            grid = through_tests(grid, plant.blocks)
        chain = _whole_chain(plant, company) if route == "chain" else None
        while True:
            profile = chain.profile(grid) if chain else self._combined(plant, company, grid, route)
            finer = grid.refined_for(
                profile.down, shortfall(profile.down, profile.outputs, plant.demand)
            )
            if finer is None:
                return _outcome(plant, grid, profile, detailed=times is not None)
            grid = finer

    def _combined(self, plant: Plant, company: Company, grid: Grid, route: Route) -> Profile:
        profile_of = self._tested_block if rules.TESTS in plant.rules else self.block
        blocks = [profile_of(block, company, grid) for block in plant.blocks]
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

    def _profile_through_tests(self, block: PlantBlock, company: Company, grid: Grid) -> Profile:
        chain = self._own_chain(block, company)
        return chain.profile(grid) if chain else _block_profile(block, company, grid)


def is_extrapolated(plant: Plant) -> bool:
    """Whether an exact outcome of this plant is a limit of chains, good to `TOLERANCE`."""
    return any(fixed_times(plant.blocks)) and first_dependence(plant) is not None


def _refusal(plant: Plant, key: Key, words: str) -> StudyError:
    cause = f"{methods.METHODS[methods.EXACT].cannot_take} {words}."
    return plant.mistake(key, cause + methods.advice(plant, methods.EXACT))


def _own_chain(block: PlantBlock, company: Company) -> Chain | None:
    space = own_space(block, company)
    return Chain(space, ALONE, False, company.demand) if space else None


def _block_profile(block: PlantBlock, company: Company, grid: Grid) -> Profile:
    chain = _own_chain(block, company)
    return chain.profile(grid) if chain else unrepaired.block_profile(block, company.demand, grid)


def _whole_chain(plant: Plant, company: Company) -> Chain:
    return Chain(whole_space(plant, company), plant.logic, not plant.age_while_down, plant.demand)


def _outcome(plant: Plant, grid: Grid, profile: Profile, detailed: bool) -> Outcome:
    columns = columns_of(plant)
    lost = shortfall(profile.down, profile.outputs, plant.demand)
    failed = min(profile.failed[grid.end], 1.0)
    outages = failed
    if company_of(plant, 0).is_repaired:
        outages = plant.mission * profile.frequency @ grid.weights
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
    for name, column in columns.tests.items():
        mean[column] = profile.tests[name]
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
