"""What one search saves over choosing the redundancy first, and the spares and crews afterwards.

The first step takes spares to be at hand and crews to be plenty. For a target, it picks the
cheapest equipment that then reaches it. Where the second step falls short, the next is taken.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import harness
import numpy as np
import pandas as pd
import plotly.express as px

import redalloc

_PLENTY = 50


def with_stock_by_fill_rate(result: Any, designs: pd.DataFrame, fill_rate: float) -> pd.DataFrame:
    """Keep one set of equipment's designs that have the least stocks with this fill rate."""
    for column in designs.columns[designs.columns.str.startswith("stock.")]:
        for _, alike in designs.groupby(column):
            use = redalloc.simulate(result.design(alike.index[0])).to_dict()["spares"]
            filled = use[column.removeprefix("stock.")]["fill_rate"]
            if filled is None or filled["mean"] >= fill_rate:
                break
        designs = alike
    return designs


def cheapest(designs: pd.DataFrame, target: float) -> float:
    return float(designs.cost[designs.production >= target].min())


def in_two_steps(ideal: pd.DataFrame, second: dict[Any, pd.DataFrame], target: float) -> float:
    enough = ideal[ideal.production >= target].sort_values("cost")
    costs = (cheapest(second[equipment], target) for equipment in enough.index)
    return next((cost for cost in costs if not np.isnan(cost)), np.nan)


def savings(case: dict[str, Any], settings: Any, cache: Path) -> Iterator[dict[str, Any]]:
    path = harness.CASES / f"{case['study']}.yaml"
    changes = {**case["set"], **settings.set, "search.algorithm": "exhaustive"}
    joint = redalloc.optimize(redalloc.load_study(path, changes), cache=cache)
    written = joint.to_dict()["study"]
    free = {"stock": _PLENTY, "price": 0, "holding_cost": 0}
    plenty = {f"spares.{name}.{key}": free[key] for name in written["spares"] for key in free}
    plenty |= {f"trades.{name}.crews": _PLENTY for name in written["trades"]}
    plenty |= {f"trades.{name}.cost": 0 for name in written["trades"]}
    ideal = redalloc.optimize(redalloc.load_study(written, plenty), cache=cache).designs
    equipment = case["equipment"]
    sized = joint.designs[joint.designs.meets_demand]
    searched = dict(list(sized.groupby(equipment)))
    by_rule = {
        key: with_stock_by_fill_rate(joint, designs, settings.fill_rate)
        for key, designs in searched.items()
    }
    ideal = ideal[ideal.meets_demand].set_index(equipment)
    lost = 1 - joint.front.production[joint.front.meets_demand]
    targets = 1 - np.geomspace(lost.max(), lost.min() * settings.margin, settings.targets)
    for way, second in (("by fill rate", by_rule), ("by a second search", searched)):
        for target in targets:
            cost = in_two_steps(ideal, second, target)
            yield {"stock": way, "target": target, "saved": 1 - cheapest(sized, target) / cost}


def main() -> None:
    settings = harness.settings(__file__)
    with tempfile.TemporaryDirectory() as folder:
        rows = [
            {"case": name, **row}
            for name in settings.run
            for row in savings(settings.cases[name], settings, Path(folder) / "cache.sqlite")
        ]
    table = pd.DataFrame(rows)
    summary = table.groupby(["case", "stock"], sort=False).saved.agg(
        mean="mean", most="max", missed=lambda saved: saved.isna().mean()
    )
    figure = px.line(table, "target", "saved", color="stock", facet_col="case")
    harness.save(settings, "joint_search", summary.reset_index(), figure.update_xaxes(matches=None))


if __name__ == "__main__":
    main()
