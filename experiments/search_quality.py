"""Random search, plain NSGA-II and redalloc at equal budget, on Fyffe and the process plant."""

import time
from collections.abc import Callable

import harness
import numpy as np
import pandas as pd
import plotly.express as px

import redalloc

# Rows of (shortfall, price): unreliability and weight for Fyffe, unavailability and cost otherwise.
Points = np.ndarray


def fyffe_score(points: Points) -> dict[str, float]:
    optima = pd.read_csv(harness.CASES / "fyffe_optima.csv")
    best = np.array(
        [points[points[:, 1] <= most, 0].min(initial=1) for most in optima.weight_limit]
    )
    least = 1 - optima.reliability
    return {
        "times the best": float(np.mean(best / least)),
        "reached": np.mean(abs(best - least) < 1e-9),
    }


def plant_score(points: Points) -> dict[str, float]:
    known = pd.read_csv(harness.CASES / "process_plant_front.csv").to_numpy()

    def cheapest(rows: Points) -> Points:
        return np.array(
            [rows[rows[:, 0] <= u, 1].min(initial=np.inf) for u in np.geomspace(2e-4, 0.1, 30)]
        )

    ratios = cheapest(points) / cheapest(known)
    reached = np.isfinite(ratios)
    return {
        "times the best": ratios[reached].mean() if reached.any() else np.nan,
        "reached": reached.mean(),
    }


def random_search(study: redalloc.Study, budget: int, seed: int) -> Points:
    """Its figures are those that it chose by, which flatters it a little."""
    problem = redalloc.AllocationProblem(study)
    drawn = problem.operators()["sampling"].do(
        problem, budget, random_state=np.random.default_rng(seed)
    )
    found = problem.evaluate(drawn.get("X"), return_as_dictionary=True)
    points = found["F"][(found["G"] <= 0).all(axis=1)] if problem.n_ieq_constr else found["F"]
    return np.column_stack([10 ** points[:, 0], points[:, 1]])


def main() -> None:
    settings, rows = harness.settings(__file__), []
    cases: dict[str, tuple[list[str], Callable[[Points], dict[str, float]]]] = {
        "fyffe": (["unreliability", "weight"], fyffe_score),
        "process_plant": (["unavailability", "cost"], plant_score),
    }
    for case, (columns, score) in cases.items():
        path = harness.CASES / f"{case}.yaml"
        for seed in range(1, settings.seeds + 1):
            changes = {**settings.set, "simulation.seed": seed}
            budget = {"population": settings.population, "generations": settings.generations}
            for search in ("random", "plain NSGA-II", "redalloc"):
                warm = {"search": budget | {"warm_start": search == "redalloc"}}
                study = redalloc.load_study(path, changes | warm)
                start = time.perf_counter()
                if search == "random":
                    points = random_search(study, settings.population * settings.generations, seed)
                else:
                    points = redalloc.optimize(study).front[columns].to_numpy(float)
                seconds = time.perf_counter() - start
                rows.append(
                    {
                        "case": case,
                        "search": search,
                        "seed": seed,
                        **score(points),
                        "seconds": seconds,
                    }
                )
    table = pd.DataFrame(rows)
    figure = px.strip(table, "search", "times the best", facet_col="case").update_yaxes(
        matches=None, showticklabels=True
    )
    harness.save(settings, "search_quality", table, figure)


if __name__ == "__main__":
    main()
