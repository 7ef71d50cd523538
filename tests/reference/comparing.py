"""Holding `simulate` to the plain simulator."""

import math
from collections import defaultdict
from typing import Any, NamedTuple

from redalloc import load_study, simulate
from redalloc.evaluate.statistics.intervals import part_of
from redalloc.model.measures import Estimate, complement, exact, scaled
from tests.reference.chance import all_fixed
from tests.reference.simulator import Sample, simulate_plainly

MEASURES = (
    "unavailability",
    "lost_production",
    "time_short",
    "outages",
    "failures",
    "unreliability",
    "cost",
)
# The kernel keeps time in whole ticks.
ROUNDING = 1e-7
# A test compares some thousand figures, many of them skewed.
STANDARD_ERRORS = 5
# A figure that so few of the plain histories add to has no standard error worth the name.
FEWEST_HISTORIES = 25


class Difference(NamedTuple):
    figure: str
    simulated: float
    plain: float


def figures_of(document: dict[str, Any]) -> dict[str, Estimate]:
    """Return what `simulate` found, under the plain simulator's names."""
    found = {name: Estimate(**document[name]) for name in MEASURES}
    for term, cost in document["cost_split"].items():
        found[f"cost_split/{term}"] = Estimate(**cost)
    for name, component in document["components"].items():
        for count in ("failures", "pms"):
            found[f"components/{name}/{count}"] = Estimate(**component[count])
    for name, block in document["downtime"].items():
        found[f"downtime/{name}"] = Estimate(**block["unavailability"])
        for cause, share in block["causes"].items():
            found[f"downtime/{name}/{cause}"] = scaled(found["unavailability"], share)
    for split in ("blocks", "modes", "causes"):
        for name, share in document["loss"]["estimates"][split].items():
            found[f"loss/{split}/{name}"] = part_of(found["lost_production"], Estimate(**share))
    if document["crew_utilisation"]:
        found["crew_utilisation"] = Estimate(**document["crew_utilisation"])
    for section in ("spares", "trades"):
        for name, use in document.get(section, {}).items():
            found |= {f"{section}/{name}/{key}": Estimate(**use[key]) for key in use if use[key]}
            if use.get("fill_rate"):
                # It is the stock-outs that may be rare.
                filled = found.pop(f"{section}/{name}/fill_rate")
                found[f"{section}/{name}/stock_outs"] = complement(filled)
    return defaultdict(lambda: exact(0), found)


def differences(source: Any, plain: Sample | None = None, **settings: Any) -> list[Difference]:
    """Return the figures on which `simulate`, with these settings, differs by more than chance."""
    study = load_study(source)
    plain = plain or simulate_plainly(study, histories=400)
    fixed = all_fixed(study)
    settings = {"method": "monte-carlo", "histories": 2 if fixed else 4000, "jobs": 1} | settings
    found = figures_of(simulate(study, **settings).to_dict())
    count = len(plain.histories)
    result = []
    for figure in sorted({*found, *plain.figures}):
        mean = plain.mean(figure)
        allowed = ROUNDING * max(1, mean)
        if not fixed:
            # The plain histories may have missed what is rare, or lacks a spread of its own.
            values = [history[figure] for history in plain.histories]
            usual = max(set(values), key=values.count)
            if count - values.count(usual) < FEWEST_HISTORIES:
                largest = max(*values, found[figure].mean, 1)
                allowed += largest * FEWEST_HISTORIES / sum(plain.weights(figure)) / 2
            allowed += STANDARD_ERRORS * math.hypot(plain.se(figure), found[figure].se)
        if not abs(found[figure].mean - mean) <= allowed:
            result.append(Difference(figure, found[figure].mean, mean))
    return result
