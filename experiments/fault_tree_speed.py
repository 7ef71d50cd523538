"""Solve the public fault trees with redalloc and with SCRAM, and check redalloc's answers.

redalloc's times are its own `seconds`, and the whole command's for the full analysis. SCRAM's are
the whole command's. It lists every cut set where redalloc counts them, and its output is dropped.
"""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time

import harness
import pandas as pd
import plotly.graph_objects as go

import redalloc

TIMES = {
    "probability_s": "redalloc: probability",
    "cut_sets_s": "redalloc: and cut sets",
    "command_s": "redalloc: whole command, with importance and report",
    "scram_probability_s": "SCRAM: probability",
    "scram_cut_sets_s": "SCRAM: and cut sets",
}


def timed(command, timeout):
    """Return a command's seconds and its output, or NaN and nothing if it fails or overruns."""
    start = time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, check=True, timeout=timeout)
    except subprocess.SubprocessError:
        return math.nan, None
    return time.perf_counter() - start, done.stdout


def ours(files, timeout):
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "redalloc", "fault-tree", *files, "--json", "--out", out]
        seconds, printed = timed(command, timeout)
    if printed is None:
        return {"probability": math.nan, "cut_sets": None}
    document = json.loads(printed)
    stages = {"probability_s": {"probability_only": True}, "cut_sets_s": {"importance": False}}
    return {
        "events": document["events"],
        "probability": document["probability"],
        "cut_sets": document["cut_set_count"],
        "estimated_fv": sum(bool(e["fussell_vesely_se"]) for e in document["importance"].values()),
        **{
            column: redalloc.analyze_fault_tree(files, **options).to_dict()["seconds"]
            for column, options in stages.items()
        },
        "command_s": seconds,
    }


def scram(files, timeout):
    if not shutil.which("scram"):
        return {}
    command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", "-o", os.devnull, *files]
    return {
        "scram_probability_s": timed([*command, "--limit-order", "1"], timeout)[0],
        "scram_cut_sets_s": timed([*command, "--limit-order", "1000"], timeout)[0],
    }


def chart(table):
    figure = go.Figure(layout={"title": "Time to solve each tree", "xaxis_type": "log"})
    table = table.sort_values("command_s")
    for column in table.columns.intersection(list(TIMES)):
        figure.add_scatter(x=table[column], y=table["model"], name=TIMES[column], mode="markers")
    return figure.update_layout(xaxis_title="Seconds", height=300 + 16 * len(table))


def main():
    settings = harness.settings(__file__)
    folder = harness.ROOT / settings.folder
    if not (folder / "expected.csv").exists():
        print(f"Skipped: the public trees are not in {folder}.")
        return
    expected = pd.read_csv(folder / "expected.csv").query("recomputed == 'yes'")
    if settings.models != "all":
        expected = expected[expected["files"].isin(settings.models)]
    rows = []
    for case in expected.itertuples():
        files = [str(folder / name) for name in case.files.split()]
        row = {"model": case.files.split()[0]} | ours(files, settings.timeout)
        close = math.isclose(row["probability"], case.probability, rel_tol=1e-5)
        row["agrees"] = close and row["cut_sets"] == case.cut_sets
        rows.append(row | scram(files, settings.scram_timeout))
        print(row["model"], "agrees" if row["agrees"] else "DISAGREES", file=sys.stderr)
    table = pd.DataFrame(rows)
    harness.save(settings, "fault_tree_speed", table, chart(table))
    if not table["agrees"].all():
        sys.exit("Some trees disagree with expected.csv, or overran.")


if __name__ == "__main__":
    main()
