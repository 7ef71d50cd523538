"""What a task costs on a Dask cluster, here of two worker processes on this machine."""

import tempfile

import distributed
import harness
import pandas as pd
import plotly.express as px

import redalloc


def main() -> None:
    settings = harness.settings(__file__)
    study = redalloc.load_study(harness.CASES / f"{settings.study}.yaml", settings.set)
    with tempfile.TemporaryDirectory() as folder:
        local, driver = (redalloc.optimize(study, jobs=2, cache=f"{folder}/c.sqlite") for _ in "ab")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster,
        distributed.Client(cluster) as client,
        distributed.get_task_stream(client) as stream,
    ):
        remote = redalloc.optimize(study, scheduler=cluster.scheduler_address)
    spans = [s for task in stream.data for s in task["startstops"] if s["action"] == "compute"]
    tasks = pd.Series([span["stop"] - span["start"] for span in spans], name="seconds")
    figures = {
        "the same front": float(remote.front.equals(local.front)),
        "seconds on two threads": local.seconds,
        "seconds on two Dask workers": remote.seconds,
        "seconds of the driver alone": driver.seconds,
        "tasks": len(tasks),
        "median ms a task": 1e3 * tasks.median(),
        "cores that the driver can keep busy": tasks.sum() / driver.seconds,
    }
    table = pd.DataFrame(figures.items(), columns=["figure", "value"])
    harness.save(settings, "cluster", table, px.histogram(tasks, x="seconds"))


if __name__ == "__main__":
    main()
