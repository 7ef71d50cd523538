"""The time to an unavailability with a standard error of 0.1%, on one core, against RePyability.

RePyability runs warm, with its control variate or its exact route, whichever applies. Its time is
that of one run with just the histories that a trial shows it to need, and it is also tried without
the control variate, in case that is quicker. redalloc's is that of a whole `simulate`.
"""

import math
from typing import Any

import harness
import pandas as pd
import plotly.express as px
from peer import build

import redalloc


def peer_sampling(study: dict[str, Any], histories: int, controlled: bool) -> Any:
    options = {"engine": "numba", "seed": 1, "curve_points": 1, "control_variate": controlled}
    found = build(study).availability(study["mission"], mc_samples=histories, **options)
    return found.mean_availability_interval()


def peer_histories(study: dict[str, Any], controlled: bool, settings: Any) -> int:
    trial = peer_sampling(study, settings.trial, controlled)
    error = trial.standard_error / (1 - trial.estimate)
    return math.ceil(settings.trial * (error / settings.target) ** 2)


def measure(name: str, case: dict[str, Any], settings: Any) -> dict[str, Any]:
    study = redalloc.load_study(harness.CASES / f"{case['study']}.yaml", case["set"])

    def ours() -> redalloc.SimulationResult:
        return redalloc.simulate(study, rel_error=settings.target, jobs=1)

    result = ours()
    plain = result.to_dict()["study"]
    theirs = []
    if settings.peer and result.method == "exact":
        theirs.append(lambda: build(plain).mission_unavailability(study.mission))
    elif settings.peer:
        for controlled in (True, False):
            needed = peer_histories(plain, controlled, settings)
            theirs.append(lambda n=needed, c=controlled: 1 - peer_sampling(plain, n, c).estimate)
    answers = [float(action()) for action in theirs]
    seconds, *peer_seconds = harness.quickest(settings.repeats, ours, *theirs)
    row = {
        "case": name,
        "method": result.method,
        "unavailability": result.unavailability.mean,
        "redalloc, seconds": seconds,
    }
    if theirs:
        row["RePyability's answer"] = answers[peer_seconds.index(min(peer_seconds))]
        row["RePyability, seconds"] = min(peer_seconds)
        row["times quicker"] = min(peer_seconds) / seconds
    return row


def main() -> None:
    settings = harness.settings(__file__)
    table = pd.DataFrame([measure(name, case, settings) for name, case in settings.cases.items()])
    times = [column for column in table if column.endswith("seconds")]
    figure = px.bar(table, "case", times, barmode="group", log_y=True, labels={"value": "seconds"})
    harness.save(settings, "precision", table, figure)


if __name__ == "__main__":
    main()
