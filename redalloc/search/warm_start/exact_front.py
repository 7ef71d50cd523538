"""The whole true front, where the blocks are independent, in series and exactly evaluated.

A system's reliability, and its availability at each time, are then products over the blocks, and
its sums are sums. A partial design that is no better than another in any of them can be dropped.
"""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from redalloc.evaluate.evaluator import STATES_IN_SIMULATE
from redalloc.evaluate.exact.grid import mission_grid
from redalloc.evaluate.exact.routes import Company
from redalloc.evaluate.plant.resolving import Amounts
from redalloc.model import rules, unit_counts
from redalloc.model.costs import ACQUISITION, LOST_TIME, Tally
from redalloc.model.design import Choice, Design
from redalloc.model.plant import PlantBlock
from redalloc.model.probability import Floats
from redalloc.model.space import DesignSpace, Settings, first_settings
from redalloc.model.study import Study, discounted_mission
from redalloc.model.trains import unit_modes
from redalloc.search.front import dominance
from redalloc.search.front.criteria import Criteria
from redalloc.search.front.dominance import Rows
from redalloc.search.store.archive import Archive
from redalloc.search.warm_start.dynamic_programming import combine

MOST_OPTIONS = 60_000
MOST_CHAINS = 2_000
MOST_PARTIAL_DESIGNS = 100_000
# Comparisons of whole curves, beyond which the ordinary search is the better use of the time.
_MOST_COMPARISONS = 1_500_000_000
_ROUNDING = 1e-9
# Under any other rule, blocks may act on one another in ways that `_is_separable` knows nothing of.
_SEPARABLE_RULES = frozenset(
    {
        rules.REPAIR,
        rules.DELAY,
        rules.IMPERFECT_REPAIR,
        rules.COMMON_CAUSE,
        rules.SYSTEM_SHOCKS,
        rules.STANDBY,
        rules.NO_AGEING_WHILE_DOWN,
        rules.DEMAND,
        rules.DISCOUNTING,
    }
)


class _TooMany(Exception):
    pass


def exact_front(archive: Archive) -> list[Design] | None:
    """Return designs among which is the whole front, or None where that cannot be promised."""
    space = archive.space
    options = _options(space)
    settings = first_settings(space.settings)
    lost_price = _price_of_lost_time(archive, settings)
    if options is None or not _is_separable(space, archive.criteria, lost_price):
        return None
    has_crews = archive.study.crews != (0, 0)
    company = Company(archive.study.demand, _anything_is_repaired(archive.study))
    blocks: list[list[PlantBlock]] = []
    for index, choices in enumerate(options):
        blocks.append([])
        for choice in choices:
            block = archive.resolver.block(settings, index, choice, has_crews)
            if not archive.evaluator.solver.block_applies(block, company, STATES_IN_SIMULATE):
                return None
            blocks[index].append(block)
    # What belongs to no block is the same in every design, so any one shows it.
    any_design = next(space.every_design())
    if not archive.resolver.plant(any_design).rules <= _SEPARABLE_RULES:
        return None
    if not all(block.rules <= _SEPARABLE_RULES for each in blocks for block in each):
        return None
    sums = _BlockSums(archive, any_design, company, itertools.chain(*blocks))
    archive.progress.begin("Solving each block's options", sum(map(len, options)))
    tables = []
    for index, choices in enumerate(options):
        amounts = [archive.resolver.amounts(settings, index, choice) for choice in choices]
        tables.append(np.array(list(map(sums.row, blocks[index], amounts))))
        archive.progress.advance(len(choices))
    try:
        picks, totals = combine(tables, sums.ceilings(), sums.keep)
    except _TooMany:
        return None
    designs = []
    for row in picks[sums.finalists(totals)].tolist():
        choices = [options[index][pick] for index, pick in enumerate(row)]
        designs.append(space.nearest_design(choices, any_design.shared))
    return designs or None


def _options(space: DesignSpace) -> list[list[Choice]] | None:
    study = space.study
    needs_chains = _anything_is_repaired(study) or any(block.standby for block in study.blocks)
    most = MOST_CHAINS if needs_chains else MOST_OPTIONS
    options = []
    for block in space.blocks:
        settings = block.settings_with(0 if study.crews == (0, 0) else 1)
        every = (
            Choice((units, *each)) for units in block.units.every_option() for each in settings
        )
        options.append(list(itertools.islice(every, most + 1)))
        most -= len(options[-1])
        if most < 0:
            return None
    return options


def _price_of_lost_time(archive: Archive, settings: Settings) -> float:
    rates = archive.resolver.shared_charges(settings, 0).rates
    return sum(each.get(LOST_TIME, 0.0) for each in rates.values())


def _anything_is_repaired(study: Study) -> bool:
    names = {name for block in study.blocks for name in block.components}
    modes = (mode for name in names for mode in unit_modes(study.components, name))
    return study.crews != (0, 0) and any(mode.keys.repair for mode in modes)


def _may_share_shocks(study: Study) -> bool:
    struck = [
        mode.source
        for block in study.blocks
        for name in block.components
        for mode in unit_modes(study.components, name)
        if mode.keys.shock_rate and mode.keys.beta_scope == "system"
    ]
    return len(struck) != len(set(struck))


def _is_separable(space: DesignSpace, criteria: Criteria, lost_price: float) -> bool:
    study = space.study
    repaired = _anything_is_repaired(study)
    fewest_units = sum(block.min_count for block in study.blocks)
    crews_are_moot = study.crews is None or (
        not repaired and study.crews[0] == study.crews[1] <= fewest_units
    )
    needs_output = bool(criteria.of_output) or ("cost" in criteria.names and lost_price > 0)
    inexact = {"outages", "failures"} if repaired else set()
    curved = {"unavailability", "unreliability", "outages", "failures", *criteria.of_output}
    curved |= {"cost"} if lost_price else set()
    return (
        study.logic.is_series
        and crews_are_moot
        and not any(decision.is_open for decision in space.settings)
        and (study.age_while_down or not repaired)
        and not _may_share_shocks(study)
        and not (study.demand and needs_output)
        and not inexact & set(criteria.names)
        and not any(b.sign < 0 and criteria.names[b.column] in curved for b in criteria.bounds)
    )


class _BlockSums:
    """The columns: each criterion's part that adds up; those with a least value, negated; each
    scarce component's count; and, if any criterion needs it, -log availability at each time."""

    def __init__(
        self, archive: Archive, any_design: Design, company: Company, blocks: Iterable[PlantBlock]
    ) -> None:
        study = self._study = archive.study
        criteria = self._criteria = archive.criteria
        self._solver = archive.evaluator.solver
        self._company = company
        plant = archive.resolver.plant(any_design)
        self._grid = mission_grid(blocks, plant.mission, plant.discount_force)
        self._supply = unit_counts.supply(study)
        self._floored = [bound for bound in criteria.bounds if bound.sign < 0]
        self._lost_price = _price_of_lost_time(archive, any_design.settings)
        # With a demand, `_is_separable` lets no column of the output come this far.
        self._downtimes = {"unavailability", *criteria.of_output}
        self._timed = bool(
            self._downtimes & set(criteria.names) or ("cost" in criteria.names and self._lost_price)
        )
        self._scalars = len(criteria.names) + len(self._floored) + len(self._supply)
        self._comparisons = 0
        # Unlimited crews follow the units, so `row` charges them.
        paid_crews = any_design.crews if study.crews else 0
        known, self._rates = archive.resolver.shared_charges(any_design.settings, paid_crews)
        self._shared = {
            ACQUISITION: sum(known[ACQUISITION]),
            "cost": sum(map(sum, known.values())),
        }

    def row(self, block: PlantBlock, amounts: Amounts) -> Floats:
        study = self._study
        grid = self._grid
        profile = self._solver.block(block, self._company, grid)
        cost = sum(map(sum, amounts.charges.values())) + sum(
            rates.get(Tally("repairs", name), 0.0) * jobs
            for rates in self._rates.values()
            for name, jobs in profile.repairs.items()
        )
        if study.crews is None:
            cost += study.costs.crew * discounted_mission(study) * block.size
        risk = float(_hazard(profile.failed[grid.end], profile.survived[grid.end]))
        adding = {name: sum(each) for name, each in amounts.attributes.items()}
        adding |= {ACQUISITION: sum(amounts.charges[ACQUISITION]), "cost": cost}
        adding |= dict.fromkeys(self._downtimes, 0.0)
        adding |= dict.fromkeys(("unreliability", "outages", "failures"), risk)
        values = [adding[name] for name in self._criteria.names]
        counts = {group.component: group.count for group in block.equipment}
        values += [-values[bound.column] for bound in self._floored]
        values += [counts.get(name, 0) for name in self._supply]
        return np.append(values, _hazard(profile.down, profile.up)[: grid.end * self._timed])

    def ceilings(self) -> Floats:
        names = self._criteria.names
        ceilings = np.full(self._scalars + self._grid.end * self._timed, np.inf)
        offsets = self._values(np.zeros((1, len(ceilings))))[0]
        for bound in self._criteria.bounds:
            value = bound.value - offsets[bound.column]
            place = bound.column
            if bound.sign < 0:
                value = -value
                place = len(names) + self._floored.index(bound)
            elif names[place] in ("unreliability", "outages", "failures"):
                value = -np.log1p(-value) if value < 1 else np.inf
            ceilings[place] = min(ceilings[place], value + _ROUNDING * abs(value))
        ceilings[self._scalars - len(self._supply) : self._scalars] = list(self._supply.values())
        return ceilings

    def keep(self, sums: Floats) -> Rows:
        varying = sums[:, np.ptp(sums, axis=0) > 0] if len(sums) > 1 else sums
        if not varying.size:
            return np.arange(min(len(sums), 1))
        if varying.shape[1] <= 4:
            rows = dominance.nondominated(varying)
        else:
            rows = np.fromiter(self._sweep(varying), np.intp)
        if len(rows) > MOST_PARTIAL_DESIGNS:
            raise _TooMany
        return rows

    def finalists(self, sums: Floats) -> Rows:
        """Return the whole designs that are on the front, or within rounding of it."""
        values = self._values(sums)
        criteria = self._criteria
        rows = np.flatnonzero((criteria.violations(values) <= _ROUNDING).all(axis=1))
        sure = rows[(criteria.violations(values[rows]) <= 0).all(axis=1)]
        front = sure[dominance.nondominated(values[sure, : criteria.objectives])]
        return np.union1d(front, np.setdiff1d(rows, sure))

    def _values(self, sums: Floats) -> Floats:
        study = self._study
        grid = self._grid
        values = sums[:, : len(self._criteria.names)].copy()
        down = -np.expm1(-sums[:, self._scalars :])
        for column, name in enumerate(self._criteria.names):
            if name in ("unreliability", "outages", "failures"):
                values[:, column] = -np.expm1(-values[:, column])
            elif name in self._downtimes:
                values[:, column] = down @ grid.weights[: grid.end]
            elif name == "cost":
                lost = down @ grid.discounted[: down.shape[1]]
                values[:, column] += self._lost_price * study.mission * lost
                values[:, column] += self._shared[name]
            elif name == ACQUISITION:
                values[:, column] += self._shared[name]
        return values

    def _sweep(self, points: Floats) -> Iterator[int]:
        """Yield the rows that nothing dominates. In this order, the first that is left is one."""
        order = np.lexsort(points.T[::-1])
        telling = np.unique(
            [
                *range(min(self._scalars, points.shape[1])),
                *np.linspace(0, points.shape[1] - 1, 4).astype(int),
            ]
        )
        few = points[order][:, telling].T.copy()
        while len(order):
            yield order[0]
            beaten = np.flatnonzero((few >= few[:, :1]).all(axis=0))
            self._comparisons += few.size + len(beaten) * points.shape[1] + 10_000
            if self._comparisons > _MOST_COMPARISONS:
                raise _TooMany
            beaten = beaten[(points[order[beaten]] >= points[order[0]]).all(axis=1)]
            order = np.delete(order, beaten)
            few = np.delete(few, beaten, axis=1)


def _hazard(failed: Floats, survived: Floats) -> Floats:
    """Return -log(survived), from whichever of the two has the digits."""
    return np.where(
        failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), -np.log(np.maximum(survived, 1e-300))
    )
