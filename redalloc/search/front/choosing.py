"""Pick a design from a front, given as the entries of a result document."""

import itertools
import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

from redalloc.model.errors import StudyError
from redalloc.model.measures import SHORTFALLS
from redalloc.model.time_units import describe_interval

Entry = Mapping[str, Any]


def bought_measure(objectives: Sequence[str]) -> str:
    """Return what money buys in a study: the first share among its objectives, or availability."""
    shares = {name: name for name in SHORTFALLS} | {
        short: name for name, short in SHORTFALLS.items()
    }
    return next((shares[name] for name in objectives if name in shares), "availability")


def paid_measure(objectives: Sequence[str]) -> str:
    """Return the capital cost where it alone is an objective, and otherwise the life-cycle cost."""
    return "acquisition" if "acquisition" in objectives and "cost" not in objectives else "cost"


def cheapest_meeting(
    front: Sequence[Entry], paid: str, measure: str, target: float
) -> Entry | None:
    """Return the cheapest design whose lower confidence bound reaches `target`."""
    if not (isinstance(target, Real) and 0 <= target <= 1):
        raise StudyError(f"{measure}: {target!r} is not a share from 0 to 1, such as 0.999.")
    enough = [e for e in front if e[SHORTFALLS[measure]]["high"] <= (1 - target) * (1 + 1e-12)]
    return min(enough, key=lambda entry: entry[paid]["mean"], default=None)


def best_within(front: Sequence[Entry], paid: str, measure: str, budget: float) -> Entry | None:
    """Return the best design whose expected cost is within `budget`."""
    if not isinstance(budget, Real) or math.isnan(budget):
        raise StudyError(f"budget: {budget!r} is not a number.")
    affordable = [entry for entry in front if entry[paid]["mean"] <= budget]
    return min(
        affordable, key=lambda e: (e[SHORTFALLS[measure]]["mean"], e[paid]["mean"]), default=None
    )


def steps(
    front: Sequence[Entry], paid: str, measure: str, hours: float, time_unit: str
) -> list[dict[str, Any]]:
    """Return what each step up the front costs and buys. `hours` is the length of the mission."""
    shortfall = SHORTFALLS[measure]
    ladder: list[Entry] = []
    for entry in sorted(front, key=lambda e: (e[paid]["mean"], e[shortfall]["mean"])):
        if not ladder or entry[shortfall]["mean"] < ladder[-1][shortfall]["mean"]:
            ladder.append(entry)
    found = []
    for lower, upper in itertools.pairwise(ladder):
        price = upper[paid]["mean"] - lower[paid]["mean"]
        saved = (lower["unavailability"]["mean"] - upper["unavailability"]["mean"]) * hours
        found.append(
            {
                "from": lower["id"],
                "to": upper["id"],
                "price": price,
                "gain": lower[shortfall]["mean"] - upper[shortfall]["mean"],
                "gain_se": math.hypot(lower[shortfall]["se"], upper[shortfall]["se"]),
                "hours_saved": saved,
                "price_per_hour": price / saved if saved > 0 else None,
                "changes": _changes(lower, upper, time_unit),
            }
        )
    return found


def _changes(lower: Entry, upper: Entry, time_unit: str) -> str:
    changes = []
    for name, after in upper["blocks"].items():
        before = lower["blocks"][name]
        counts = {
            c: after["units"].get(c, 0) - before["units"].get(c, 0)
            for c in before["units"] | after["units"]
        }
        words = [f"{count:+d} {component}" for component, count in counts.items() if count]
        if (interval := after["pm_interval"]) != before["pm_interval"]:
            words.append(
                f"PM every {describe_interval(interval, time_unit)}" if interval else "no PM"
            )
        if words:
            changes.append(f"{name}: {', '.join(words)}")
    if upper["crews"] != lower["crews"]:
        changes.append(f"crews: {upper['crews'] - lower['crews']:+d}")
    return "; ".join(changes)
