"""This checkout's speed against an earlier commit's, side by side on one core.

Each has a process of its own, and they run each task in turns, warm. Only the public API is used.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import harness
import pandas as pd
import plotly.express as px

# Reads a task a line, and answers with its time and a digest of its figures.
SERVER = """
import hashlib, json, sys, time
import redalloc
for line in sys.stdin:
    task = json.loads(line)
    study = redalloc.load_study(task["study"], task["set"])
    start = time.process_time()
    found = getattr(redalloc, task["run"])(study, jobs=1).to_dict()
    seconds = time.process_time() - start
    figures = json.dumps(found.get("front") or found["unavailability"]).encode()
    print(json.dumps([seconds, hashlib.sha256(figures).hexdigest()]), flush=True)
"""


def unpack(commit: str, folder: Path) -> bool:
    done = subprocess.run(["git", "archive", commit], cwd=harness.ROOT, capture_output=True)
    if done.returncode == 0:
        with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
            archive.extractall(folder, filter="data")
    return done.returncode == 0


def serve(root: Path) -> subprocess.Popen:
    environment = os.environ | {"PYTHONPATH": str(root), "OPENBLAS_NUM_THREADS": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", SERVER], cwd=root, env=environment, **pipes)


def ask(server: subprocess.Popen, task: dict[str, Any]) -> tuple[float, str]:
    print(json.dumps(task), file=server.stdin, flush=True)
    seconds, digest = json.loads(server.stdout.readline())
    return seconds, digest


def measure(name: str, task: dict[str, Any], servers: list, repeats: int) -> dict[str, Any]:
    task = task | {"study": str(harness.ROOT / task["study"])}
    # The first turn compiles, and is never the quickest.
    turns = [[ask(server, task) for server in servers] for _ in range(repeats + 1)]
    (earlier, old_figures), (now, new_figures) = map(min, zip(*turns, strict=True))
    return {
        "task": name,
        "earlier, seconds": earlier,
        "now, seconds": now,
        "now over earlier": now / earlier,
        "same digits": old_figures == new_figures,
    }


def main() -> None:
    settings = harness.settings(__file__)
    with tempfile.TemporaryDirectory() as folder:
        # Without a commit, the checkout runs against itself, which shows the noise.
        earlier = Path(folder) if settings.commit else harness.ROOT
        if settings.commit and not unpack(settings.commit, earlier):
            print(f"Skipped: this clone does not have the commit {settings.commit}.")
            return
        with serve(earlier) as old, serve(harness.ROOT) as new:
            rows = [
                measure(name, task, [old, new], settings.repeats)
                for name, task in settings.tasks.items()
            ]
    table = pd.DataFrame(rows)
    harness.save(settings, "against_release", table, px.bar(table, "task", "now over earlier"))


if __name__ == "__main__":
    main()
