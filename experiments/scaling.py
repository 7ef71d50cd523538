"""How time and memory grow with workers, units, histories, the mission and a search's length."""

import logging
import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import harness
import numpy as np
import pandas as pd
import plotly.express as px

import redalloc

SYSTEM1, PLANT = harness.CASES / "system1.yaml", harness.CASES / "process_plant.yaml"
Rows = Iterator[tuple[str, float]]


def workers(settings: Any) -> Rows:
    def seconds(jobs: int) -> float:
        return redalloc.simulate(SYSTEM1, histories=settings.histories, jobs=jobs).seconds

    one, two = np.min([[seconds(1), seconds(2)] for _ in range(settings.repeats)], axis=0)
    yield "simulate: two workers, times one", one / two
    plant = redalloc.load_study(PLANT, settings.plant)
    with tempfile.TemporaryDirectory() as folder:
        one, two, cached = (
            redalloc.optimize(plant, jobs=jobs, cache=Path(folder) / name).seconds
            for jobs, name in ((1, "first"), (2, "second"), (1, "first"))
        )
    yield "process plant: seconds on two workers", two
    yield "process plant: two workers, times one", one / two
    yield "process plant: share of time that a full cache saves", 1 - cached / one


def units(settings: Any) -> Rows:
    def event_time(count: int) -> float:
        unit = {"life": {"distribution": "weibull", "shape": 2, "scale": 1}, "mttr": 0.01}
        blocks = {f"pair-{number}": {"units": {"unit": 2}} for number in range(count // 2)}
        study = {
            "mission": 20,
            "components": {"unit": unit},
            "blocks": blocks,
            "crews": 1 + count // 20,
        }
        histories = settings.events // (45 * count)
        runs = [
            redalloc.simulate(study, histories=histories, jobs=1) for _ in range(settings.repeats)
        ]
        failures = runs[0].to_dict()["components"]["unit"]["failures"]["mean"]
        return min(run.seconds for run in runs) / (2 * failures * histories)

    least, *others = map(event_time, settings.units)
    for count, each in zip(settings.units[1:], others, strict=True):
        yield f"time an event at {count} units, times that at {settings.units[0]}", each / least


def lengths(settings: Any) -> Rows:
    base = apart(simulation, settings.histories, 10)
    for name, more in (
        ("histories", (10 * settings.histories, 10)),
        ("mission", (settings.histories, 100)),
    ):
        seconds, memory = np.divide(apart(simulation, *more), base)
        yield f"ten times the {name}: time", seconds
        yield f"ten times the {name}: memory", memory
    slowing, megabytes, designs = apart(long_search, settings.long_search)
    yield f"search of {designs} designs: peak MB", megabytes
    yield f"search of {designs} designs: last ten generations' time over that of 6 to 15", slowing


def start_up(settings: Any) -> Rows:
    def seconds(*arguments: Any, **environment: str) -> float:
        start = time.perf_counter()
        command = [sys.executable, "-m", "redalloc", *map(str, arguments)]
        subprocess.run(command, check=True, capture_output=True, env=os.environ | environment)
        return time.perf_counter() - start

    yield "--help: seconds", min(seconds("--help") for _ in range(3 * settings.repeats))
    yield "check: seconds", min(seconds("check", SYSTEM1) for _ in range(3 * settings.repeats))
    if settings.compile:
        with tempfile.TemporaryDirectory() as folder:
            arguments = ("optimize", harness.ROOT / "configs" / "water_cooling.yaml", "--out")
            cold, warm = (
                seconds(*arguments, f"{folder}/{n}", NUMBA_CACHE_DIR=folder) for n in "ab"
            )
        yield "water_cooling.yaml: seconds of the very first run", cold
        yield "water_cooling.yaml: seconds of that spent compiling", cold - warm


def simulation(histories: int, mission: float) -> tuple[float, float]:
    study = redalloc.load_study(SYSTEM1, {"mission": mission})
    return redalloc.simulate(study, histories=histories).seconds, peak_megabytes()


def long_search(changes: list[str]) -> tuple[float, float, int]:
    moments: list[float] = []
    logger = logging.getLogger("redalloc")
    logger.setLevel(logging.DEBUG)
    logger.addFilter(lambda record: bool(moments.append(record.created)))
    with tempfile.TemporaryDirectory() as folder:
        result = redalloc.optimize(
            redalloc.load_study(PLANT, changes), cache=f"{folder}/cache.sqlite"
        )
        result.save(folder)
    steps = np.diff(moments)
    return (
        float(np.median(steps[-10:]) / np.median(steps[4:14])),
        peak_megabytes(),
        result.evaluated,
    )


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def apart(function: Callable[..., Any], *arguments: Any) -> Any:
    """Run in a process of its own, so that its peak memory is its own."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def main() -> None:
    settings = harness.settings(__file__)
    # A child's peak memory starts at its parent's, so those go first.
    rows = [row for part in (lengths, start_up, workers, units) for row in part(settings)]
    table = pd.DataFrame(rows, columns=["figure", "value"])
    harness.save(
        settings, "scaling", table, px.bar(table, "value", "figure", log_x=True, text_auto=".3g")
    )


if __name__ == "__main__":
    main()
