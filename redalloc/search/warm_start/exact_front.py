"""The whole true front, where the blocks are independent, in series and exactly evaluated.

A system's reliability, and its availability at each time, are then products over the blocks, and
its sums are sums. A partial design that is no better than another in any of them can be dropped.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from redalloc.evaluate.evaluator import STATES_IN_SIMULATE, Evaluator
from redalloc.evaluate.execution.progress import Progress
from redalloc.model import space
from redalloc.model.design import Choice, Design
from redalloc.model.probability import Floats
from redalloc.model.study import Study, discounted_mission
from redalloc.search.front import dominance
from redalloc.search.front.criteria import Criteria
from redalloc.search.front.dominance import Rows
from redalloc.search.warm_start.dynamic_programming import combine

MOST_OPTIONS = 60_000
MOST_CHAINS = 2_000
MOST_PARTIAL_DESIGNS = 100_000
# Comparisons of whole curves, beyond which the ordinary search is the better use of the time.
_MOST_COMPARISONS = 1_500_000_000
_ROUNDING = 1e-9


class _TooMany(Exception):
    pass


def exact_front(
    evaluator: Evaluator, criteria: Criteria, progress: Progress
) -> list[Design] | None:
    """Return designs among which is the whole front, or None where that cannot be promised."""
    study = evaluator.study
    options = _options(study)
    if options is None or not _is_separable(study, criteria):
        return None
    crewed = _anything_is_repaired(study)
    for index, choices in enumerate(options):
        if study.crews != (0, 0) and any(choice.interval for choice in choices):
            return None
        if not all(
            evaluator.solver.block_applies(index, c.units, crewed, STATES_IN_SIMULATE)
            for c in choices
        ):
            return None
    programme = _Programme(evaluator, criteria)
    progress.begin("Solving each block's options", sum(map(len, options)))
    tables = []
    for index, choices in enumerate(options):
        tables.append(np.array([programme.row(index, choice) for choice in choices]))
        progress.advance(len(choices))
    try:
        picks, sums = combine(tables, programme.ceilings(), programme.keep)
    except _TooMany:
        return None
    designs = []
    for row in picks[programme.finalists(sums)].tolist():
        choices = [options[index][pick] for index, pick in enumerate(row)]
        designs.append(
            Design(tuple(choices), space.crew_options(study, sum(sum(c.units) for c in choices))[0])
        )
    return designs or None


def _options(study: Study) -> list[list[Choice]] | None:
    supply, options = space.supply(study), []
    most = (
        MOST_CHAINS
        if _anything_is_repaired(study) or any(b.standby for b in study.blocks)
        else MOST_OPTIONS
    )
    for block in study.blocks:
        intervals = block.pm.intervals[: 1 if study.crews == (0, 0) else None]
        every = (
            Choice(units, each) for units in space.unit_options(block, supply) for each in intervals
        )
        options.append(list(itertools.islice(every, most + 1)))
        most -= len(options[-1])
        if most < 0:
            return None
    return options


def _anything_is_repaired(study: Study) -> bool:
    parts = (study.components[name] for block in study.blocks for name in block.components)
    return study.crews != (0, 0) and any(part.repair for part in parts)


def _is_separable(study: Study, criteria: Criteria) -> bool:
    repaired = _anything_is_repaired(study)
    uses = [name for block in study.blocks for name in block.components]
    fewest_units = sum(block.min_count for block in study.blocks)
    crews_are_moot = study.crews is None or (
        not repaired and study.crews[0] == study.crews[1] <= fewest_units
    )
    needs_output = "lost_production" in criteria.names or (
        "cost" in criteria.names and study.costs.downtime > 0
    )
    inexact = {"outages", "failures"} if repaired else set()
    curved = {"unavailability", "lost_production", "unreliability", "outages", "failures"}
    curved |= {"cost"} if study.costs.downtime else set()
    return (
        study.logic.is_series
        and crews_are_moot
        and (study.age_while_down or not repaired)
        and not any(
            p.shock_rate and p.beta_scope == "system" and uses.count(n) > 1
            for n, p in study.components.items()
        )
        and not (study.demand and needs_output)
        and not inexact & set(criteria.names)
        and not any(b.sign < 0 and criteria.names[b.column] in curved for b in criteria.bounds)
    )


class _Programme:
    """The columns: each criterion's part that adds up; those with a least value, negated; each
    scarce component's count; and, if any criterion needs it, -log availability at each time."""

    def __init__(self, evaluator: Evaluator, criteria: Criteria) -> None:
        self._study, self._solver, self._criteria = evaluator.study, evaluator.solver, criteria
        study, names = evaluator.study, criteria.names
        self._grid, self._supply = self._solver.grid(), space.supply(study)
        self._floored = [bound for bound in criteria.bounds if bound.sign < 0]
        self._timed = bool(
            {"unavailability", "lost_production"} & set(names)
            or ("cost" in names and study.costs.downtime)
        )
        self._scalars = len(names) + len(self._floored) + len(self._supply)
        self._crewed, self._comparisons = _anything_is_repaired(study), 0

    def row(self, index: int, choice: Choice) -> Floats:
        study, grid = self._study, self._grid
        profile = self._solver.block(index, choice.units, self._crewed, grid)
        counts = dict(zip(study.blocks[index].components, choice.units, strict=True))
        parts = [(study.components[name], count) for name, count in counts.items() if count]
        price = sum(part.price * count for part, count in parts)
        cost = price + sum(
            study.components[n].repair_cost * jobs for n, jobs in profile.repairs.items()
        )
        if study.crews is None:
            cost += study.costs.crew * discounted_mission(study) * sum(choice.units)
        risk = float(_hazard(profile.failed[grid.end], profile.survived[grid.end]))
        known = {"acquisition": price, "cost": cost, "unavailability": 0.0, "lost_production": 0.0}
        known |= dict.fromkeys(("unreliability", "outages", "failures"), risk)
        values = [
            known[n] if n in known else sum(p.attribute(n) * c for p, c in parts)
            for n in self._criteria.names
        ]
        values += [-values[bound.column] for bound in self._floored]
        values += [counts.get(name, 0) for name in self._supply]
        return np.append(values, _hazard(profile.down, profile.up)[: grid.end * self._timed])

    def ceilings(self) -> Floats:
        names = self._criteria.names
        ceilings = np.full(self._scalars + self._grid.end * self._timed, np.inf)
        offsets = self._values(np.zeros((1, len(ceilings))))[0]
        for bound in self._criteria.bounds:
            value, place = bound.value - offsets[bound.column], bound.column
            if bound.sign < 0:
                value, place = -value, len(names) + self._floored.index(bound)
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
        values, criteria = self._values(sums), self._criteria
        rows = np.flatnonzero((criteria.violations(values) <= _ROUNDING).all(axis=1))
        sure = rows[(criteria.violations(values[rows]) <= 0).all(axis=1)]
        front = sure[dominance.nondominated(values[sure, : criteria.objectives])]
        return np.union1d(front, np.setdiff1d(rows, sure))

    def _values(self, sums: Floats) -> Floats:
        study, grid = self._study, self._grid
        values, down = (
            sums[:, : len(self._criteria.names)].copy(),
            -np.expm1(-sums[:, self._scalars :]),
        )
        for column, name in enumerate(self._criteria.names):
            if name in ("unreliability", "outages", "failures"):
                values[:, column] = -np.expm1(-values[:, column])
            elif name in ("unavailability", "lost_production"):
                values[:, column] = down @ grid.weights[: grid.end]
            elif name == "cost":
                lost = down @ grid.discounted[: down.shape[1]]
                crews = study.crews[0] if study.crews else 0
                values[:, column] += study.costs.downtime * study.mission * lost
                values[:, column] += study.costs.crew * discounted_mission(study) * crews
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
            order, few = np.delete(order, beaten), np.delete(few, beaten, axis=1)


def _hazard(failed: Floats, survived: Floats) -> Floats:
    """Return -log(survived), from whichever of the two has the digits."""
    return np.where(
        failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), -np.log(np.maximum(survived, 1e-300))
    )
