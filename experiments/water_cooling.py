"""LabRisco's water-cooling study: all 600 designs, and generations closing on the true front."""

import tempfile
from pathlib import Path
from typing import Any

import harness
import pandas as pd
import plotly.express as px

import redalloc

DECISIONS = ["tanks", "valves", "pumps", "crews"]


def designs_of(table: pd.DataFrame) -> set[tuple[Any, ...]]:
    return set(table[DECISIONS].itertuples(index=False, name=None))


def known_front() -> set[tuple[Any, ...]]:
    known = pd.read_csv(harness.CASES / "water_cooling_small_front.csv")
    for block in DECISIONS[:3]:
        counts = [pd.Series(names.split()).value_counts(sort=False) for names in known[block]]
        known[block] = [" + ".join(f"{n} x {name}" for name, n in c.items()) for c in counts]
    return designs_of(known)


def main() -> None:
    settings = harness.settings(__file__)
    path, known = harness.CASES / f"{settings.study}.yaml", known_front()
    changes = {"simulation.histories": settings.histories}
    with tempfile.TemporaryDirectory() as folder:
        cache = Path(folder) / "cache.sqlite"
        variants = {
            "plain NSGA-II": {"search.warm_start": False},
            "redalloc": {},
            "exhaustive": {"search.algorithm": "exhaustive"},
            "redalloc, downtime at twice the price": {"costs.downtime": 200},
        }
        runs = {
            name: redalloc.optimize(redalloc.load_study(path, changes | more), cache=cache)
            for name, more in variants.items()
        }
    counts = ("evaluated", "simulated", "cache_hits", "histories", "seconds")
    saved = [
        {"run, in order, on one cache": name} | {key: getattr(run, key) for key in counts}
        for name, run in runs.items()
    ]
    harness.save(settings, "cache", pd.DataFrame(saved))
    harness.save(
        settings,
        "designs",
        runs["exhaustive"].designs[[*DECISIONS, "availability", "cost", "front"]],
        runs["exhaustive"].figure(),
    )

    steps = pd.DataFrame(
        {
            "search": name,
            "evaluated": step["evaluated"],
            "of the known front": len(known & designs_of(run.designs.loc[step["front"]])),
        }
        for name, run in list(runs.items())[:2]
        for step in run.to_dict()["generations"]
    )
    figure = px.line(steps, "evaluated", "of the known front", color="search", markers=True)
    harness.save(settings, "generations", steps, figure)

    study = redalloc.load_study(path, changes)
    found = [
        len(known & designs_of(redalloc.optimize(study, seed=seed + 1).front))
        for seed in range(settings.seeds)
    ]
    harness.save(
        settings,
        "seeds",
        pd.DataFrame({"seed": range(1, settings.seeds + 1), f"found of {len(known)}": found}),
    )


if __name__ == "__main__":
    main()
