"""Pick a design from a front, given as the entries of a result document."""

import itertools
import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.design_changes import describe_changes
from redalloc.files.results.documents import estimate_in
from redalloc.files.results.search_document import FrontEntry
from redalloc.model.errors import StudyError
from redalloc.model.measures import SHORTFALLS, TIME_SHORT
from redalloc.model.relevance import measure_names
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS


def bought_measure(study: Study) -> str:
    """Return what money buys in a study: the first share among its objectives, or availability."""
    shares = {name: name for name in SHORTFALLS} | {
        short: name for name, short in SHORTFALLS.items()
    }
    if TIME_SHORT in measure_names(study):
        shares[TIME_SHORT] = TIME_SHORT
    return next((shares[name] for name in study.objectives if name in shares), "availability")


def paid_measure(objectives: Sequence[str]) -> str:
    """Return the capital cost where it alone is an objective, and otherwise the life-cycle cost."""
    return "acquisition" if "acquisition" in objectives and "cost" not in objectives else "cost"


def cheapest_meeting(
    front: Sequence[FrontEntry], paid: str, measure: str, target: float
) -> FrontEntry | None:
    """Return the cheapest design whose whole confidence interval meets `target`."""
    if not (isinstance(target, Real) and 0 <= target <= 1):
        example = 0.999 if measure in SHORTFALLS else 0.001
        raise StudyError(f"{measure}: {target!r} is not a share from 0 to 1, such as {example}.")
    most = 1 - target if measure in SHORTFALLS else target
    enough = [e for e in front if estimate_in(e, _shortfall(measure))["high"] <= most * (1 + 1e-12)]
    return min(enough, key=lambda entry: estimate_in(entry, paid)["mean"], default=None)


def best_within(
    front: Sequence[FrontEntry], paid: str, measure: str, budget: float
) -> FrontEntry | None:
    """Return the best design whose expected cost is within `budget`."""
    if not isinstance(budget, Real) or math.isnan(budget):
        raise StudyError(f"budget: {budget!r} is not a number.")
    affordable = [entry for entry in front if estimate_in(entry, paid)["mean"] <= budget]
    return min(
        affordable,
        key=lambda e: (estimate_in(e, _shortfall(measure))["mean"], estimate_in(e, paid)["mean"]),
        default=None,
    )


def steps(
    spaces: Spaces, front: Sequence[FrontEntry], paid: str, measure: str
) -> list[dict[str, Any]]:
    """Return what each step up the front costs and buys."""
    hours = spaces.study.mission * HOURS[spaces.study.time_unit]
    shortfall = _shortfall(measure)
    ladder: list[FrontEntry] = []
    for entry in sorted(
        front, key=lambda e: (estimate_in(e, paid)["mean"], estimate_in(e, shortfall)["mean"])
    ):
        if (
            not ladder
            or estimate_in(entry, shortfall)["mean"] < estimate_in(ladder[-1], shortfall)["mean"]
        ):
            ladder.append(entry)
    found = []
    for lower, upper in itertools.pairwise(ladder):
        price = estimate_in(upper, paid)["mean"] - estimate_in(lower, paid)["mean"]
        saved = (lower["unavailability"]["mean"] - upper["unavailability"]["mean"]) * hours
        found.append(
            {
                "from": lower["id"],
                "to": upper["id"],
                "price": price,
                "gain": estimate_in(lower, shortfall)["mean"]
                - estimate_in(upper, shortfall)["mean"],
                "gain_se": math.hypot(
                    estimate_in(lower, shortfall)["se"], estimate_in(upper, shortfall)["se"]
                ),
                "hours_saved": saved,
                "price_per_hour": price / saved if saved > 0 else None,
                "changes": describe_changes(spaces, lower, upper),
            }
        )
    return found


def _shortfall(measure: str) -> str:
    """Time short is a shortfall already."""
    return SHORTFALLS.get(measure, measure)
