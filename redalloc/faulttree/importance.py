"""How much each basic event matters to the top event."""

import math
from collections import defaultdict

import numpy as np

from redalloc.faulttree.cut_sets import CutSets, Family
from redalloc.faulttree.solution import Solution
from redalloc.faulttree.unions import Chance, Union, Unions, vote_unions
from redalloc.model.probability import Floats

Inputs = tuple[tuple[float, ...], float]

MAX_UNION_STEPS = 20_000_000
# Below this share of the top probability, a difference has lost too many digits.
_CANCELLED = 1e-5


def importance(
    solution: Solution, cut_sets: CutSets, failed: Floats, sound: Floats, seed: int
) -> dict[str, Floats]:
    """Return each measure for every event.

    A ratio is NaN where the top event cannot happen, and Fussell-Vesely also past its limit.
    """
    top = float(solution.tails(failed[:, None], sound[:, None])[0][0])
    slopes = solution.slopes(failed, sound)
    if_failed = _given(True, top + sound * slopes, top, solution, failed, sound)
    if_sound = _given(False, top - failed * slopes, top, solution, failed, sound)
    unions, errors = np.array(_unions(cut_sets, failed, seed)).reshape(-1, 2).T
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        per_top = top or math.nan
        return {
            "probability": failed,
            "birnbaum": slopes,
            "criticality": slopes * failed / per_top,
            "fussell_vesely": unions / per_top,
            "fussell_vesely_se": unions * errors / per_top,
            "raw": if_failed / per_top,
            "rrw": per_top / if_sound,
        }


def _given(
    state: bool, guesses: Floats, top: float, solution: Solution, failed: Floats, sound: Floats
) -> Floats:
    """Return the top probability with each event in a state. Doubtful guesses are swept afresh."""
    doubtful = np.flatnonzero(guesses < _CANCELLED * top)
    for batch in solution.batches(len(doubtful)):
        events = doubtful[batch]
        both = np.repeat(np.stack([failed, sound])[:, :, None], len(events), axis=2)
        both[:, events, np.arange(len(events))] = [[state], [not state]]
        guesses[events] = solution.tails(*both)[0]
    return guesses


def _unions(cut_sets: CutSets, failed: Floats, seed: int) -> list[Chance]:
    """Return, for each event, the probability of the union of the cut sets that hold it.

    Modules are independent, so it is a product along the modules that lead down to the event.
    """
    random = np.random.default_rng(seed)
    whole = _whole_unions(cut_sets, failed, random)
    factors = _factors(cut_sets, whole, random)
    paths = {cut_sets.top: Chance(1.0)}
    for family in reversed(cut_sets.families):
        above = paths[family.slot]
        for slot in factors.keys() & family.inputs:
            value, error = factors[slot]
            paths[slot] = Chance(above.value * value, math.hypot(above.relative_error, error))
    reached = (paths.get(event + 2, Chance(0.0)) for event in range(len(failed)))
    return [Chance(value * p, error) for (value, error), p in zip(reached, failed, strict=True)]


def _factors(
    cut_sets: CutSets, whole: dict[int, Chance], random: np.random.Generator
) -> dict[int, Chance]:
    """Return, by slot, the union of its module's sets that hold it, given that it has failed."""
    factors: dict[int, Chance] = {}
    alike = defaultdict(list)
    for family in cut_sets.families:
        if family.diagram.vote and family.diagram.monotone:
            values, error = _inputs(family, whole)
            chances = (Chance(value, error) for value in vote_unions(family.diagram.rows, values))
            factors.update(zip(family.inputs, chances, strict=True))
        else:
            alike[family.diagram].append(family)
    left = MAX_UNION_STEPS
    for families in sorted(alike.values(), key=lambda each: len(each[0].rows)):
        unions = Unions(families[0].rows)
        inputs = [_inputs(family, whole) for family in families]
        levels = sorted({row[0] for row in families[0].rows[2:]})
        affordable = True
        for done, level in enumerate(levels):
            # Stop early where the pace shows that the limit would be passed several times over.
            affordable &= unions.work < left * min(1, 4 * (done + 50) / len(levels))
            union = unions.given(level) if affordable else None
            for family, own in zip(families, inputs, strict=True):
                chance = _chance(union, own, random) if union else Chance(math.nan)
                factors[family.inputs[level]] = chance
        left -= unions.work
    return factors


def _whole_unions(
    cut_sets: CutSets, failed: Floats, random: np.random.Generator
) -> dict[int, Chance]:
    """Return, by slot, the probability that one of its cut sets has failed.

    For a module with negations, that is more than the probability of the module.
    """
    whole = {event + 2: Chance(p) for event, p in enumerate(failed.tolist())}
    of_all: dict[object, Union] = {}
    for family in cut_sets.families[:-1]:
        diagram = family.diagram
        if diagram not in of_all:
            plain = diagram.monotone
            of_all[diagram] = Union(diagram.rows) if plain else Unions(family.rows).of_all()
        whole[family.slot] = _chance(of_all[diagram], _inputs(family, whole), random)
    return whole


def _chance(union: Union, inputs: Inputs, random: np.random.Generator) -> Chance:
    values, inherited = inputs
    value, error = union.chance(values, random)
    return Chance(value, math.hypot(error, inherited))


def _inputs(family: Family, whole: dict[int, Chance]) -> Inputs:
    """Return the variables' probabilities, and the relative error that they hand on to a union."""
    values, errors = zip(*(whole.get(slot, Chance(0.0)) for slot in family.inputs), strict=True)
    return values, math.hypot(*errors)
