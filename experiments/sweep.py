"""Vary any keys of a study over a grid, and see how the chosen design changes."""

import itertools
from typing import Any

import harness
import pandas as pd
import plotly.express as px

import redalloc


def chosen(result: redalloc.OptimizationResult, rule: Any) -> str | None:
    if rule == "knee":
        return result.knee
    ((name, value),) = rule.items()
    return result.best_within(value) if name == "budget" else result.cheapest_meeting(value, name)


def main() -> None:
    settings, rows, fronts = harness.settings(__file__), [], []
    for values in itertools.product(*settings.grid.values()):
        point = dict(zip(settings.grid, values, strict=True))
        study = redalloc.load_study(harness.ROOT / settings.study, settings.set | point)
        result = redalloc.optimize(study, cache=settings.out / "cache.sqlite")
        front, pick = result.front, chosen(result, settings.choose)
        shown = [*front.columns[: front.columns.get_loc("availability")], "availability", "cost"]
        design = front.loc[pick, shown].to_dict() if pick else {}
        rows.append(
            point | design | {"simulated": result.simulated, "from the cache": result.cache_hits}
        )
        label = ", ".join(f"{key} = {value}" for key, value in point.items())
        fronts.append(front.assign(point=label, chosen=front.index == pick))
    every = pd.concat(fronts)
    figure = px.line(every, "cost", "unavailability", color="point", log_y=True)
    picks = every[every.chosen]
    figure.add_scatter(
        x=picks.cost, y=picks.unavailability, mode="markers", name="chosen", marker_color="black"
    )
    harness.save(settings, "sweep", pd.DataFrame(rows), figure)


if __name__ == "__main__":
    main()
