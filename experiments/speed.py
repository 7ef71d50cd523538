"""Histories a second on one core: redalloc, RePyability, and numpy drawing the variates alone.

Also times one design inside a search, set-up included, and checks that both tools agree.
"""

import copy
from typing import Any

import harness
import numpy as np
import pandas as pd
import plotly.express as px
from peer import build

import redalloc

SEARCH_HISTORIES = 1000
SEARCH_DESIGNS = 40


def run_peer(study: dict[str, Any], histories: int) -> Any:
    options = {"control_variate": False, "conditional": False, "curve_points": 1}
    return build(study).availability(
        study["mission"], mc_samples=histories, engine="numba", seed=1, **options
    )


def with_twins(study: dict[str, Any]) -> redalloc.Study:
    """Offer one block many components that differ only in name: one design for each."""
    study = copy.deepcopy(study)
    block = next(iter(study["blocks"].values()))
    ((component, count),) = block.pop("units").items()
    names = [f"{component}-{number}" for number in range(SEARCH_DESIGNS)]
    study["components"] |= dict.fromkeys(names, study["components"][component])
    block |= {"choose": names, "count": count, "mix": False}
    study["simulation"] = {"histories": SEARCH_HISTORIES, "method": "monte-carlo"}
    return redalloc.load_study(study)


def evaluate_in_search(study: redalloc.Study) -> None:
    problem = redalloc.AllocationProblem(study, jobs=1)
    crews = np.full(SEARCH_DESIGNS, problem.xu[-1])
    problem.evaluate(np.column_stack([np.diag(problem.xu[:-1]), crews]))


def measure(name: str, case: dict[str, Any], settings: Any) -> dict[str, Any]:
    study = redalloc.load_study(harness.CASES / f"{case['study']}.yaml", case["set"])
    first = redalloc.simulate(study, method="monte-carlo", jobs=1).to_dict()
    parts = first["components"].values()
    variates = sum(p["units"] + 2 * (p["failures"]["mean"] + p["pms"]["mean"]) for p in parts)
    histories, random = int(settings.events / variates), np.random.default_rng(1)
    ours = redalloc.simulate(study, method="monte-carlo", histories=histories).availability
    twins = with_twins(first["study"])
    actions = [
        lambda: redalloc.simulate(study, method="monte-carlo", histories=histories, jobs=1),
        lambda: evaluate_in_search(twins),
        lambda: [random.standard_exponential(10_000) for _ in range(settings.events // 10_000)],
    ]
    fewer, peer = histories // 8, None
    if settings.peer:
        peer = run_peer(first["study"], fewer)
        actions.append(lambda: run_peer(first["study"], fewer))
        actions.append(lambda: run_peer(first["study"], SEARCH_HISTORIES))
    simulating, searching, floor, *theirs = harness.quickest(settings.repeats, *actions)
    row = {
        "case": name,
        "histories a second": histories / simulating,
        "ns an event": 1e9 * simulating / settings.events,
        "times the floor": simulating / floor,
        "ms a design": 1e3 * searching / SEARCH_DESIGNS,
    }
    if peer is not None:
        answer = peer.mean_availability_interval()
        row["RePyability, histories a second"] = fewer / theirs[0]
        row["simulate, times RePyability"] = histories / simulating / (fewer / theirs[0])
        row["search, times RePyability"] = theirs[1] / (searching / SEARCH_DESIGNS)
        error = np.hypot(ours.se, answer.standard_error)
        row["answers apart, in errors"] = (ours.mean - answer.estimate) / error
    return row


def main() -> None:
    settings = harness.settings(__file__)
    table = pd.DataFrame([measure(name, case, settings) for name, case in settings.cases.items()])
    speeds = [column for column in table if "histories a second" in column]
    figure = px.bar(
        table, "case", speeds, barmode="group", log_y=True, labels={"value": "histories a second"}
    )
    harness.save(settings, "speed", table, figure)


if __name__ == "__main__":
    main()
