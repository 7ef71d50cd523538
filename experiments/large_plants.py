"""Whole runs of `redalloc optimize` on large plants and on the examples: time, memory and front.

Each is a process of its own with an empty cache, after the first compile. A front is held against
a known one, or against another case's, by the cheapest design that reaches each unavailability.
"""

import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import harness
import numpy as np
import pandas as pd
import plotly.express as px
from ruamel.yaml import YAML

import redalloc
from redalloc.evaluate.exact.renewal import collocation
from redalloc.evaluate.kernel import entries
from redalloc.evaluate.kernel.runtime.compiling import compiled

_LEVELS = 40


def grown(study: dict[str, Any], blocks: int) -> dict[str, Any]:
    """Repeat a plant's duties, with other lives and prices each time, until it has so many."""
    random = np.random.default_rng(1)
    duties = list(study["blocks"].values())
    larger = study | {"components": {}, "blocks": {}}
    for number in range(blocks):
        duty = duties[number % len(duties)]
        life, price = np.exp(random.normal(0, 0.25, 2)).tolist()
        names = {name: f"{name}-{number}" for name in duty["choose"]}
        for name, copy in names.items():
            part = study["components"][name]
            scaled = part["life"] | {"scale": life * part["life"]["scale"]}
            larger["components"][copy] = part | {"life": scaled, "price": price * part["price"]}
        larger["blocks"][f"duty{number}"] = duty | {"choose": list(names.values())}
    return larger


def written(case: dict[str, Any], folder: Path) -> Path:
    study = YAML(typ="safe").load(harness.ROOT / case["study"])
    if "blocks" in case:
        study = grown(study, case["blocks"])
    path = folder / "study.json"
    path.write_text(json.dumps(study))
    return path


def run(case: dict[str, Any], more: dict[str, Any], folder: Path) -> dict[str, Any]:
    command = [sys.executable, "-m", "redalloc", "optimize", str(written(case, folder))]
    for key, value in (case.get("set", {}) | more).items():
        command += ["--set", f"{key}={json.dumps(value)}"]
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen([*command, "--out", str(folder)], stdout=quiet, stderr=quiet)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if process.returncode:
        raise SystemExit(f"this failed: {' '.join(command)}")
    result = redalloc.load_result(folder)
    return {
        "seconds": seconds,
        "CPU seconds": usage.ru_utime + usage.ru_stime,
        "MB": usage.ru_maxrss / 1024,
        "evaluated": result.evaluated,
        "on the front": len(result.front),
        "front": result.front[["unavailability", "cost"]],
    }


def times_the_cost(front: pd.DataFrame, known: pd.DataFrame, levels: Any) -> dict[str, float]:
    def cheapest(rows: pd.DataFrame) -> Any:
        return np.array([rows.cost[rows.unavailability <= level].min() for level in levels])

    ratios = cheapest(front) / cheapest(known)
    return {"times the cost": np.nanmean(ratios), "reached": np.isfinite(ratios).mean()}


def compile_all() -> None:
    for entry in ("basic", "full", "extended", "importance", "extended_importance"):
        compiled(getattr(entries, f"run_{entry}"))
    for entry in (collocation.solve_panel, collocation.read_curves):
        compiled(entry)


def main() -> None:
    settings = harness.settings(__file__)
    if not settings.quick:
        # In a process of its own, since a child's peak memory starts at its parent's.
        compiling = multiprocessing.Process(target=compile_all)
        compiling.start()
        compiling.join()
    rows = {}
    for name in settings.run or settings.cases:
        with tempfile.TemporaryDirectory() as folder:
            rows[name] = run(settings.cases[name], settings.set, Path(folder))
        print(f"{name}: {rows[name]['seconds']:.0f} s", flush=True)
    fronts = {name: row.pop("front") for name, row in rows.items()}
    for name, row in rows.items():
        against = settings.cases[name].get("against", "")
        if against in fronts:
            shares = fronts[against].unavailability
            levels = np.geomspace(shares.min(), shares.max(), _LEVELS)
            row |= times_the_cost(fronts[name], fronts[against], levels)
        elif against.endswith(".csv"):
            known = pd.read_csv(harness.CASES / against)
            row |= times_the_cost(fronts[name], known, known.unavailability)
    points = pd.concat(fronts, names=["case"]).reset_index()
    figure = px.line(points, "cost", "unavailability", color="case", log_x=True, log_y=True)
    table = pd.DataFrame([{"case": name, **row} for name, row in rows.items()])
    harness.save(settings, "large_plants", table, figure)


if __name__ == "__main__":
    main()
