"""What every experiment shares: its settings, and where its table and figure go."""

import argparse
import itertools
import time
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from ruamel.yaml import YAML

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"


def settings(script: str) -> SimpleNamespace:
    """Read the script's YAML config, with its `full` or `quick` section laid over the rest."""
    path = Path(script)
    parser = argparse.ArgumentParser(prog=f"python experiments/{path.name}")
    parser.add_argument("--quick", action="store_true", help="run a small version, in seconds")
    parser.add_argument("--config", type=Path, default=path.with_suffix(".yaml"))
    parser.add_argument("--out", type=Path, default=Path("results") / "experiments" / path.stem)
    arguments = parser.parse_args()
    config = YAML(typ="safe").load(arguments.config)
    sections = {name: config.pop(name, None) or {} for name in ("full", "quick")}
    config.update(sections["quick" if arguments.quick else "full"])
    return SimpleNamespace(**config, quick=arguments.quick, out=arguments.out)


def save(
    settings: SimpleNamespace, name: str, table: pd.DataFrame, figure: go.Figure | None = None
) -> None:
    """Print the table, and write it as NAME.csv beside the figure as NAME.html."""
    settings.out.mkdir(parents=True, exist_ok=True)
    table.to_csv(settings.out / f"{name}.csv", index=False)
    if figure is not None:
        figure.update_layout(template="plotly_white")
        config = {"showSendToCloud": False, "displaylogo": False}
        figure.write_html(settings.out / f"{name}.html", config=config)
    shown = table.to_string(index=False, max_rows=80, float_format="{:.6g}".format, na_rep="")
    print(f"\n{name} ({settings.out})\n{shown}", flush=True)


def quickest(repeats: int, *actions: Callable[[], Any]) -> list[float]:
    """Time the actions in turns, so that a slow spell of the machine falls on all of them."""
    times = np.zeros((repeats, len(actions)))
    for repeat, (place, action) in itertools.product(range(repeats), enumerate(actions)):
        start = time.perf_counter()
        action()
        times[repeat, place] = time.perf_counter() - start
    return times.min(axis=0).tolist()
