"""Choose the exact method that fits a design, or say what is in the way."""

import dataclasses
from functools import lru_cache

import numpy as np

from redalloc.evaluate.exact import unrepaired
from redalloc.evaluate.exact.chain import Chain, count_states
from redalloc.evaluate.exact.grid import Grid, study_grid
from redalloc.evaluate.exact.profile import Profile, in_series, shortfall, system_outputs, total
from redalloc.evaluate.exact.states import StateSpace
from redalloc.evaluate.exact.transient import TooLarge
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.rules import active_interval, has_standby, is_repaired, shares_shocks
from redalloc.evaluate.statistics.outcome import Detail, Outcome, columns_of
from redalloc.faulttree.design import top_tails
from redalloc.model.design import Choice, Design
from redalloc.model.errors import StudyError
from redalloc.model.limits import MAX_STATES
from redalloc.model.logic import Logic
from redalloc.model.measures import CAUSES
from redalloc.model.study import Study, installed, place

_ALONE = Logic.series(1)


class NoExactMethod(StudyError):
    def __init__(self, study: Study, key: str, cause: str) -> None:
        super().__init__(
            f"{place(study, key)}: no exact method can take {cause}. "
            "Use the method auto, monte-carlo or importance."
        )

    def __reduce__(self) -> tuple[type, tuple[str, ...]]:
        return StudyError, self.problems


class Solver:
    """Exact outcomes for the designs of one study. It keeps what it learns about single blocks."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.grid = lru_cache(maxsize=4)(lambda times=(): study_grid(study, times))
        self.block = lru_cache(maxsize=20_000)(self._block)
        self._block_states = lru_cache(maxsize=20_000)(self._count_block)

    def applies(self, design: Design, most_states: int) -> bool:
        """Whether an exact method applies, with no chain of more than so many states."""
        try:
            self._route(design, most_states)
        except (NoExactMethod, TooLarge):
            return False
        return True

    def solve(self, design: Design, times: tuple[float, ...] | None = None) -> Outcome:
        """Return the outcome, with detail if `times` are given, or raise `NoExactMethod`."""
        study, grid = self.study, self.grid(times or ())
        try:
            route = self._route(design, MAX_STATES)
            chain = self._chain(design) if route == "chain" else None
            while True:
                profile = chain.profile(grid) if chain else self._combined(design, grid, route)
                finer = grid.refined_for(profile.down, shortfall(profile, study.demand))
                if finer is None:
                    return self._outcome(design, grid, profile, times is not None)
                grid = finer
        except TooLarge as limit:
            raise NoExactMethod(study, "blocks", f"a Markov chain of {limit}") from None

    def block_applies(
        self, index: int, units: tuple[int, ...], crewed: bool, most_states: int
    ) -> bool:
        try:
            self._block_states(index, units, crewed, most_states)
        except (NoExactMethod, TooLarge):
            return False
        return True

    def _is_independent_series(self, design: Design) -> bool:
        study, repaired = self.study, _repaired_units(self.study, design)
        apart = design.crews >= repaired and (study.age_while_down or not repaired)
        return study.logic.is_series and apart and not shares_shocks(study, design)

    def _route(self, design: Design, most_states: int) -> str:
        study, crewed = self.study, _repaired_units(self.study, design) > 0
        for index, block in enumerate(study.blocks):
            if active_interval(study, design, index) is not None:
                raise NoExactMethod(study, f"blocks.{block.name}.pm", "preventive maintenance")
        if self._is_independent_series(design):
            if _repaired_units(study, design):
                _require_exponential(study, design, "together with repair")
            for index, choice in enumerate(design.blocks):
                self._block_states(index, choice.units, crewed, most_states)
            return "series"
        if _repaired_units(study, design):
            company = "together with repair"
        elif any(self._waits(index, choice.units) for index, choice in enumerate(design.blocks)):
            company = "together with standby"
        elif study.demand and shares_shocks(study, design):
            company = "together with both demand and beta_scope: system"
        else:
            return "logic"
        _require_exponential(study, design, company)
        space = StateSpace(study, design, range(len(study.blocks)))
        count_states(space, study.logic, not study.age_while_down, most_states)
        return "chain"

    def _waits(self, index: int, units: tuple[int, ...]) -> bool:
        """Whether standby makes the block differ from one in which every unit runs."""
        standby = self.study.blocks[index].standby
        if standby is None or not has_standby(self.study.blocks[index], sum(units)):
            return False
        return standby.dormancy != 1 or standby.start_failure > 0 or bool(self.study.demand)

    def _alone(self, index: int, units: tuple[int, ...], crewed: bool) -> StateSpace | None:
        """Return a block's own states, or None if a closed form will do.

        `crewed` says that something in the plant is repaired. Its outages then need every block's
        rate of going down, which only a chain gives.
        """
        choices = [Choice((0,) * len(block.components)) for block in self.study.blocks]
        choices[index] = Choice(units)
        design = Design(tuple(choices), sum(units) * crewed)
        if not (crewed or self._waits(index, units)):
            return None
        _require_exponential(self.study, design, "together with standby")
        return StateSpace(self.study, design, [index])

    def _count_block(self, index: int, units: tuple[int, ...], crewed: bool, most: int) -> int:
        space = self._alone(index, units, crewed)
        return count_states(space, _ALONE, False, most) if space else 0

    def _block(self, index: int, units: tuple[int, ...], crewed: bool, grid: Grid) -> Profile:
        space = self._alone(index, units, crewed)
        if space is None:
            return unrepaired.block_profile(self.study, index, units, grid)
        return Chain(space, _ALONE, False, self.study.demand).profile(grid)

    def _chain(self, design: Design) -> Chain:
        study = self.study
        space = StateSpace(study, design, range(len(study.blocks)))
        return Chain(space, study.logic, not study.age_while_down, study.demand)

    def _combined(self, design: Design, grid: Grid, route: str) -> Profile:
        study, demand = self.study, self.study.demand
        crewed = _repaired_units(study, design) > 0
        blocks = [self.block(i, c.units, crewed, grid) for i, c in enumerate(design.blocks)]
        outputs = system_outputs(study.logic, [b.outputs for b in blocks], demand) if demand else {}
        if route == "series":
            profile = in_series(blocks, outputs)
        else:
            down, up = top_tails(study, design, grid.times)
            failures = total([block.failures for block in blocks])
            profile = Profile(down, up, down, up, 0 * down, None, outputs, failures, {}, 0.0)
        if study.age_while_down:
            return profile
        # The first outage is then the last, and only what fails after it is in doubt.
        unknown = dict.fromkeys(profile.failures, np.nan)
        return dataclasses.replace(profile, failures=unknown, causes=None)

    def _outcome(self, design: Design, grid: Grid, profile: Profile, detailed: bool) -> Outcome:
        study, columns = self.study, columns_of(self.study, design)
        mean, lost = np.zeros(columns.size), shortfall(profile, study.demand)
        mean[[layout.FAILED, layout.INTERRUPTED]] = outages = min(profile.failed[grid.end], 1.0)
        if _repaired_units(study, design):
            outages = study.mission * profile.frequency @ grid.weights
        mean[[layout.OUTAGES, layout.FAILURES]] = outages
        mean[layout.DOWNTIME] = profile.down @ grid.weights
        mean[layout.LOST], mean[layout.LOST_VALUE] = lost @ grid.weights, lost @ grid.discounted
        mean[layout.BUSY] = profile.busy
        for name, column in columns.counts.items():
            mean[column] = profile.failures[name]
        for name, column in columns.repairs.items():
            mean[column] = profile.repairs[name]
        causes = np.full((len(study.blocks), len(CAUSES)), np.nan)
        if profile.causes is not None:
            causes = profile.causes @ grid.weights
        mean[columns.blame :] = causes.sum(axis=1)
        detail = None
        if detailed:
            down, failed = profile.down, profile.failed[grid.before_marks]
            curves = np.array([down[grid.at_marks], grid.running_mean(down), failed])
            detail = Detail(curves, 0 * curves, causes, np.zeros(0))
        return Outcome("exact", 0, mean, np.zeros(0), np.zeros(0, np.float32), 0.0, detail)


def _repaired_units(study: Study, design: Design) -> int:
    return sum(n for _, part, n in installed(study, design) if is_repaired(part, design.crews))


def _require_exponential(study: Study, design: Design, company: str) -> None:
    for _, part, _ in installed(study, design):
        laws = {"life": part.life}
        if part.repair and design.crews:
            laws["repair"] = part.repair
            if part.delay and part.delay.mean:
                laws["delay"] = part.delay
        for key, law in laws.items():
            family = law.simplest().family
            if family != "exponential":
                cause = f"a {family} {key}" + (f" {company}" if key == "life" else "")
                cause = cause.replace("a empirical", "an empirical").replace("weibull", "Weibull")
                raise NoExactMethod(study, f"components.{part.name}.{key}", cause)
