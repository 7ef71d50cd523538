"""How much each basic event matters to the top event."""

import math
from collections import defaultdict

import numpy as np

from redalloc.faulttree.cut_sets import CutSets, Family
from redalloc.faulttree.solution import Solution
from redalloc.faulttree.unions import Chance, Union, Unions
from redalloc.model.probability import Floats

# Below this share of the top probability, a difference has lost too many digits.
_CANCELLED = 1e-5


def importance(
    solution: Solution, cut_sets: CutSets, failed: Floats, sound: Floats, seed: int
) -> dict[str, Floats]:
    """Return each measure for every event. A ratio is NaN where the top event cannot happen."""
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
    alike = defaultdict(list)
    for family in cut_sets.families:
        alike[family.diagram].append(family)
    factors: dict[int, Chance] = {}
    for families in alike.values():
        unions = Unions(families[0].rows)
        for level in sorted({row[0] for row in families[0].rows[2:]}):
            union = unions.given(level)
            for family in families:
                factors[family.inputs[level]] = _chance(union, family, whole, random)
    paths = {cut_sets.top: Chance(1.0)}
    for family in reversed(cut_sets.families):
        above = paths[family.slot]
        for slot in factors.keys() & family.inputs:
            value, error = factors[slot]
            paths[slot] = Chance(above.value * value, math.hypot(above.relative_error, error))
    reached = (paths.get(event + 2, Chance(0.0)) for event in range(len(failed)))
    return [Chance(value * p, error) for (value, error), p in zip(reached, failed, strict=True)]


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
        whole[family.slot] = _chance(of_all[diagram], family, whole, random)
    return whole


def _chance(
    union: Union, family: Family, whole: dict[int, Chance], random: np.random.Generator
) -> Chance:
    values, errors = zip(*(whole.get(slot, Chance(0.0)) for slot in family.inputs), strict=True)
    value, error = union.chance(values, random)
    # A relative error in an input moves the result by no more than as much.
    return Chance(value, math.hypot(error, *errors))
