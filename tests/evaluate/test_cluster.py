"""A real scheduler and worker processes, on loopback."""

import os
import socket
import threading

import pytest

from redalloc import StudyError, optimize, simulate
from redalloc.api.optimization import run_search
from redalloc.evaluate.execution import workers as execution
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.workers import Workers
from tests.helpers import case

distributed = pytest.importorskip("distributed", reason="needs the extra `dask`")
from redalloc.evaluate.execution import cluster  # noqa: E402

STUDY = case(
    "water_cooling_small", "search={population: 10, generations: 3}", "simulation.histories=200"
)


@pytest.fixture(scope="module")
def local():
    """Run here first, which also compiles the kernel for the workers."""
    return optimize(STUDY)


@pytest.fixture
def client(local):
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 100}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as workers:
        workers.scheduler.allowed_failures = 1
        with distributed.Client(workers, set_as_default=False) as connection:
            yield connection


class AtTheSearch(Progress):
    def __init__(self, action):
        self.action, self.done = action, False

    def begin(self, stage, total):
        if stage == "Searching":
            self.action()
            self.done = True


def test_the_front_is_that_of_a_local_run_even_if_a_worker_is_killed(client, local):
    address = client.scheduler.address

    def die_soon():
        threading.Timer(0.05, os._exit, [1]).start()

    victim = next(iter(client.nthreads()))
    progress = AtTheSearch(lambda: client.run(die_soon, workers=[victim]))
    assert run_search(STUDY, Workers(scheduler=address), None, progress).designs.equals(
        local.designs
    )
    assert victim not in client.nthreads()
    there, here = (
        simulate(case("system1"), histories=5000, scheduler=each) for each in (address, None)
    )
    assert there.availability == here.availability


def test_a_task_that_keeps_killing_workers_is_an_error_and_finished_work_is_kept(client, tmp_path):
    class Deadly(distributed.WorkerPlugin):
        def setup(self, worker):
            from redalloc.evaluate.execution import workers

            workers.run_request = lambda request: os._exit(1)

    cache, progress = (
        tmp_path / "cache.sqlite",
        AtTheSearch(lambda: client.register_plugin(Deadly())),
    )
    with pytest.raises(StudyError, match="has killed several workers"):
        run_search(STUDY, Workers(scheduler=client.scheduler.address), cache, progress)
    assert optimize(STUDY, cache=cache).histories < optimize(STUDY).histories


def test_another_version_and_silent_workers_are_errors(client, monkeypatch):
    def pretend(version):
        import redalloc

        redalloc.__version__ = version

    address = client.scheduler.address
    monkeypatch.setattr(cluster, "SECONDS_FOR_A_TASK", 2)
    progress = AtTheSearch(
        lambda: client.cluster.scale(0) or client.retire_workers(list(client.nthreads()))
    )
    client.run(pretend, "0.0.1")
    with pytest.raises(StudyError, match=r"has redalloc 0\.0\.1, and this is"):
        optimize(STUDY, scheduler=address)
    client.run(pretend, cluster.__version__)
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 1)
    plain = case("water_cooling_small", "search.warm_start=false")
    with pytest.raises(StudyError, match="no worker answers"):
        run_search(plain, Workers(scheduler=address), None, progress)


def test_a_cluster_of_one_thread_does_the_work_and_is_sent_no_bytecode(local, monkeypatch):
    """Imitates a worker on another minor version of Python, which cannot run our bytecode."""
    tasks = []
    run_request = execution.run_request

    def noting_the_worker(request):
        # This raises anywhere but in a Dask task.
        tasks.append(distributed.get_worker().address)
        return run_request(request)

    def no_bytecode(*_):
        raise AssertionError("a function was pickled as bytecode")

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, processes=False, **settings
    ) as workers:
        monkeypatch.setattr(execution, "run_request", noting_the_worker)
        monkeypatch.setattr("cloudpickle.cloudpickle.Pickler._dynamic_function_reduce", no_bytecode)
        assert optimize(STUDY, scheduler=workers.scheduler_address).designs.equals(local.designs)
    assert tasks


def test_an_unreachable_scheduler_is_an_error(monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 1)
    # The port is ours while it is bound, and nothing listens on it.
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(StudyError, match="cannot connect"):
            optimize(STUDY, scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}")
