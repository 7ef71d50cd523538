"""How often 95% intervals hold the exact value, on the designs that are hardest to sample."""

import sys
from typing import Any

import harness
import numpy as np
import pandas as pd
import plotly.express as px

import redalloc
from redalloc.evaluate.exact.renewal.outcomes import TOLERANCE

sys.path.insert(0, str(harness.ROOT))
from tests.rich_designs import rich_design


def measure(name: str, study: redalloc.Study, figure: str, method: str, seeds: int) -> dict:
    end = [study.mission]
    true = redalloc.simulate(study, method="exact", times=end)[figure].mean
    runs = [redalloc.simulate(study, method=method, seed=seed, times=end) for seed in range(seeds)]
    found = [run[figure] for run in runs]
    # An exact answer has no interval, and the value that it is held against has a tolerance.
    held = [x.low * (1 - TOLERANCE) <= true <= x.high * (1 + TOLERANCE) for x in found]
    return {
        "case": name,
        "figure": figure,
        "asked for": method,
        "method": runs[0].method,
        "exact": true,
        "held, in 100": 100 * np.mean(held),
        "median over exact": np.median([each.mean for each in found]) / true,
        "relative error": np.median([each.se for each in found]) / true,
        "runs with a warning": sum(run.to_dict()["warnings"] != [*study.warnings] for run in runs),
        "seconds": np.median([run.seconds for run in runs]),
    }


def named(settings: Any) -> pd.DataFrame:
    rows = []
    for name, figure in settings.cases:
        study = redalloc.load_study(harness.CASES / f"{name}.yaml")
        rows += [measure(name, study, figure, each, settings.seeds) for each in settings.methods]
    return pd.DataFrame(rows)


def random_designs(settings: Any) -> pd.DataFrame:
    return pd.DataFrame(
        measure(f"design {number}", study, "unavailability", "importance", settings.seeds)
        for number in range(settings.first_design, settings.first_design + settings.designs)
        for study in [redalloc.load_study(rich_design(number))]
    )


def main() -> None:
    settings = harness.settings(__file__)
    harness.save(settings, "named", named(settings))
    table = random_designs(settings)
    figure = px.scatter(table, "exact", "held, in 100", hover_name="case", log_x=True)
    harness.save(settings, "random_designs", table, figure.add_hline(95))


if __name__ == "__main__":
    main()
