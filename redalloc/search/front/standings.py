"""Where an alternative or a baseline stands against the front.

Designs are the entries of a result document, and each measure here is better when smaller.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from redalloc.files.results.documents import estimate_in
from redalloc.files.results.search_document import Advantage, FrontEntry, Loss, Stretch
from redalloc.model.measures import SHORTFALLS, EstimateJson
from redalloc.model.study import Study, attribute_names
from redalloc.search.front.choosing import paid_measure

Figures = Mapping[str, Any]

_MONEY = ("cost", "acquisition")
# Figures that differ by less than this share are equal: sums in another order do that.
_ROUNDING = 1e-12


class Yardstick(NamedTuple):
    """The measures by which a study's designs are compared."""

    objectives: tuple[str, ...]
    # Money or, where that is no objective, an attribute that is.
    spent: str
    # What that buys.
    bought: str

    def besides(self, measure: str) -> list[str]:
        """Return what must be no worse, for an advantage in `measure` to count."""
        names = dict.fromkeys((self.spent, self.bought, *self.objectives))
        return [name for name in names if name != measure]


def yardstick(study: Study) -> Yardstick:
    objectives = tuple(dict.fromkeys(SHORTFALLS.get(name, name) for name in study.objectives))
    limited = (SHORTFALLS.get(limit.name, limit.name) for limit in study.limits)
    attributes = attribute_names(study)
    spent = paid_measure(objectives)
    if spent not in objectives:
        spent = next((name for name in objectives if name in attributes), spent)
    bought = (name for name in (*objectives, *limited) if name not in (*_MONEY, *attributes))
    return Yardstick(objectives, spent, next(bought, "unavailability"))


def stretches(front: Sequence[FrontEntry], alternative: str) -> list[Stretch]:
    """Return the runs of neighbours on the front that are all of this alternative."""
    runs = itertools.groupby(front, key=lambda entry: entry["alternative"])
    held = (list(run) for name, run in runs if name == alternative)
    return [{"from": run[0]["id"], "to": run[-1]["id"], "designs": len(run)} for run in held]


def loss(study: Study, own: Sequence[FrontEntry], front: Sequence[FrontEntry]) -> Loss | None:
    """Return the least by which a design of `own`, none of which is on the front, trails it."""
    objectives, spent, _ = yardstick(study)
    measure = spent if spent in objectives else objectives[0]
    held = [name for name in objectives if name != measure]
    losses: list[Loss] = []
    for entry in own:
        if winner := _best(front, entry, measure, held):
            losses.append({"nearest": entry["id"], **_over(winner, entry, measure, held, winner)})
    return min(losses, key=_size, default=None)


def advantage(
    front: Sequence[FrontEntry], baseline: Figures, measure: str, held: Sequence[str]
) -> Advantage | None:
    """Return what the front's best in `measure` has over a baseline, if no worse in `held`."""
    winner = _best(front, baseline, measure, held)
    return _over(winner, baseline, measure, held, baseline) if winner else None


def dominates(one: Figures, other: Figures, objectives: Sequence[str]) -> bool:
    return _is_no_worse(one, other, objectives) and not _is_no_worse(other, one, objectives)


def difference(first: EstimateJson, second: EstimateJson) -> EstimateJson:
    """Subtract `second`, keeping the lean of each interval.

    The two are taken as independent. Where they share random numbers, the error is mostly less.
    """
    mean = first["mean"] - second["mean"]
    if abs(mean) <= _ROUNDING * abs(first["mean"]):
        mean = 0.0
    below = math.hypot(first["mean"] - first["low"], second["high"] - second["mean"])
    above = math.hypot(first["high"] - first["mean"], second["mean"] - second["low"])
    se = math.hypot(first["se"], second["se"])
    return {"mean": mean, "se": se, "low": mean - below, "high": mean + above}


def _best(
    front: Sequence[FrontEntry], other: Figures, measure: str, held: Sequence[str]
) -> FrontEntry | None:
    matching = (entry for entry in front if _is_no_worse(entry, other, held))
    return min(matching, key=lambda x: [_mean(x, name) for name in (measure, *held)], default=None)


def _over(
    winner: FrontEntry, other: Figures, measure: str, held: Sequence[str], whole: Figures
) -> Advantage:
    """The share is of the figure of `whole`."""
    gaps = {name: difference(other[name], estimate_in(winner, name)) for name in (measure, *held)}
    size = _mean(whole, measure)
    return {
        "design": winner["id"],
        "measure": measure,
        "amount": gaps[measure],
        "share": gaps[measure]["mean"] / size if size else None,
        "within_error": _is_unsure(gaps[measure]),
        "marginal": [name for name in held if _is_unsure(gaps[name])],
        "bounds": [name for name in gaps if _is_bound(winner, name) or _is_bound(other, name)],
    }


def _size(found: Loss) -> tuple[float, float]:
    amount = found["amount"]["mean"]
    if found["share"] is None:
        return (math.inf if amount else 0.0), amount
    return found["share"], amount


def _is_no_worse(one: Figures, other: Figures, names: Sequence[str]) -> bool:
    return all(
        _mean(one, name) - _mean(other, name) <= _ROUNDING * abs(_mean(other, name))
        for name in names
    )


def _is_unsure(gap: EstimateJson) -> bool:
    return gap["low"] < gap["high"] and gap["low"] <= 0 <= gap["high"]


def _is_bound(figures: Figures, name: str) -> bool:
    estimate = estimate_in(figures, name)
    return estimate["mean"] == 0 < estimate["high"]


def _mean(figures: Figures, name: str) -> float:
    return estimate_in(figures, name)["mean"]
