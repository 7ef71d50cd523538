"""Histories a second on one core: redalloc, RePyability, and numpy drawing the variates alone.

Also times one design inside a search, set-up included, and checks that both tools agree.
"""

import copy
import itertools
import time
from collections.abc import Callable
from typing import Any

import harness
import numpy as np
import pandas as pd
import plotly.express as px

import redalloc

SEARCH_HISTORIES = 1000
SEARCH_DESIGNS = 40


def quickest(repeats: int, *actions: Callable[[], Any]) -> list[float]:
    """Time the actions in turns, so that a slow spell of the machine falls on all of them."""
    times = np.zeros((repeats, len(actions)))
    for repeat, (place, action) in itertools.product(range(repeats), enumerate(actions)):
        start = time.perf_counter()
        action()
        times[repeat, place] = time.perf_counter() - start
    return times.min(axis=0).tolist()


def run_peer(study: dict[str, Any], histories: int) -> Any:
    """Build and run the same blocks in series in RePyability."""
    import surpyval
    from repyability import RepairableRBD

    def model(law: dict[str, Any]) -> Any:
        if law["distribution"] == "exponential":
            return surpyval.Exponential.from_params([law["rate"]])
        return surpyval.Weibull.from_params([law["scale"], law["shape"]])

    layers, units = [["start"]], {}
    for name, block in study["blocks"].items():
        ((component, count),) = block["units"].items()
        part = study["components"][component]
        unit = {"reliability": model(part["life"]), "repairability": model(part["repair"])}
        if "pm" in block:
            unit["preventive"] = {
                "interval": block["pm"]["interval"],
                "duration": unit["repairability"],
            }
        layers.append([f"{name}#{number}" for number in range(count)])
        units |= dict.fromkeys(layers[-1], unit)
    edges = [e for a, b in itertools.pairwise([*layers, ["end"]]) for e in itertools.product(a, b)]
    crews = None if study["crews"] == "unlimited" else study["crews"]
    options = {"control_variate": False, "conditional": False, "curve_points": 1}
    plant = RepairableRBD(edges, units, repair_crews=crews)
    return plant.availability(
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
    simulating, searching, floor, *theirs = quickest(settings.repeats, *actions)
    row = {
        "case": name,
        "histories a second": histories / simulating,
        "ns an event": 1e9 * simulating / settings.events,
        "times the floor": simulating / floor,
        "ms a design": 1e3 * searching / SEARCH_DESIGNS,
    }
    if peer is not None:
        availability = peer.system_uptime / (fewer * study.mission)
        row["RePyability, histories a second"] = fewer / theirs[0]
        row["simulate, times RePyability"] = histories / simulating / (fewer / theirs[0])
        row["search, times RePyability"] = theirs[1] / (searching / SEARCH_DESIGNS)
        error = ours.se * (1 + histories / fewer) ** 0.5
        row["answers apart, in errors"] = (ours.mean - availability) / error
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
