"""What trains, backups, tests, shutdowns and buffers cost: for an event, and to compile.

Also times the rarest row of the safety loop's table to a relative error, on one core.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from typing import Any

import harness
import pandas as pd
import plotly.express as px

import redalloc
from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.evaluate.sampling import play

ENTRIES = ["run_basic", "run_full", "run_extended", "run_importance", "run_extended_importance"]
COMPILE = """
import sys, time
from redalloc.evaluate.kernel import entries
from redalloc.evaluate.kernel.runtime.compiling import compiled
start = time.perf_counter()
compiled(getattr(entries, sys.argv[1]))
print(time.perf_counter() - start)
"""
_PILOT = 20


def histories_of(case: dict[str, Any], events: int) -> Callable[[], int]:
    """Return an action that plays about so many events, and says how many."""
    study = redalloc.load_study(harness.CASES / f"{case['study']}.yaml", case["set"])
    assembly = Evaluator().assembly(only_plant(study))

    def run(histories: int) -> int:
        return play(assembly, "monte-carlo", assembly.lay_out(seed=1), 0, histories)

    # Beginning a history draws a life for each mode, which is as much work as an event.
    begun = len(assembly.sources)
    histories = int(events / (run(_PILOT) / _PILOT + begun)) + 1
    return lambda: run(histories) + histories * begun


def event_costs(settings: Any) -> pd.DataFrame:
    actions = [histories_of(case, settings.events) for case in settings.cases.values()]
    events = [action() for action in actions]
    table = pd.DataFrame({"case": list(settings.cases)})
    table["ns an event"] = 1e9 * pd.Series(harness.quickest(settings.repeats, *actions)) / events
    table["times the basic one"] = table["ns an event"] / table["ns an event"][0]
    return table


def rare_row(settings: Any) -> pd.DataFrame:
    rows = pd.read_csv(harness.CASES / "safety_loop_tables.csv")
    changes = rows[rows["table"] == settings.rare_row]["set"].item().split(" ; ")
    study = redalloc.load_study(harness.CASES / "safety_loop.yaml", changes)
    found = []
    for method in ("auto", "importance"):
        result = redalloc.simulate(study, method=method, rel_error=settings.target, jobs=1)
        mean, se = result.unavailability.mean, result.unavailability.se
        found.append([method, result.method, mean, se / mean, result.seconds])
    return pd.DataFrame(found, columns=["asked", "method", "PFDavg", "relative error", "seconds"])


def compile_times() -> pd.DataFrame:
    times = []
    for entry in ENTRIES:
        with tempfile.TemporaryDirectory() as empty:
            environment = os.environ | {"NUMBA_CACHE_DIR": empty}
            command = [sys.executable, "-c", COMPILE, entry]
            times.append(float(subprocess.check_output(command, env=environment)))
    return pd.DataFrame({"entry point": ENTRIES, "seconds": times})


def main() -> None:
    settings = harness.settings(__file__)
    costs = event_costs(settings)
    harness.save(settings, "events", costs, px.bar(costs, "case", "times the basic one"))
    harness.save(settings, "safety_loop", rare_row(settings))
    if settings.compile:
        harness.save(settings, "compiling", compile_times())


if __name__ == "__main__":
    main()
