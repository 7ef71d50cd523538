"""Run requests on this machine's cores or on a cluster. The outcomes never depend on which."""

import contextlib
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from types import TracebackType
from typing import Any

import joblib

from redalloc.evaluate.execution.request import Request, run_request
from redalloc.evaluate.sampling import CHUNK_EVENTS
from redalloc.evaluate.statistics.outcome import Outcome, merge
from redalloc.model.errors import StudyError
from redalloc.version import __version__

# Each task is this many times smaller than a worker's share, so that workers end together.
_TASKS_PER_WORKER = 16
_LEAST_TASK_EVENTS = 50_000
_MAX_WORKERS = 1024
_SECONDS_WITH_THE_GIL = 2e-4
# A cluster's tasks are longer, since each costs some milliseconds to hand out.
_CLUSTER_TASK_EVENTS = 2_000_000

Piece = tuple[int, Request]


class Workers:
    """A context manager. `on_histories` hears of each chunk as it is done."""

    def __init__(self, workers: int | None = None, scheduler: str | None = None) -> None:
        if workers is not None and not (
            isinstance(workers, int) and (workers == -1 or 1 <= workers <= _MAX_WORKERS)
        ):
            raise StudyError(
                f"jobs: {workers!r} is not a number of workers from 1 to {_MAX_WORKERS}."
            )
        self.workers = joblib.cpu_count() if workers in (None, -1) else workers
        self.on_histories: Callable[[int], None] = lambda count: None
        self._scheduler = scheduler
        self._stack = contextlib.ExitStack()
        self._run: Callable[[Iterable[Any]], Iterable[Any]] | None = None

    def __enter__(self) -> "Workers":
        if self._scheduler is not None:
            from redalloc.evaluate.execution.cluster import Cluster

            cluster = self._stack.enter_context(Cluster(self._scheduler))
            self.workers = cluster.workers
            self._run = cluster.run
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        self._run = None
        self._stack.__exit__(kind, error, trace)

    def evaluate(self, requests: Sequence[Request]) -> Iterator[tuple[int, Outcome]]:
        """Yield each request's place and outcome as it is done. Chunks are merged in order."""
        waiting: list[Piece] = []
        for index, request in enumerate(requests):
            if exact := request.solved():
                yield index, exact
            else:
                waiting.append((index, request))
        while waiting:
            piloted: list[Piece] = []
            so_far = None
            for index, result in self._sample(waiting):
                if isinstance(result, str):
                    piloted.append((index, requests[index]._replace(method=result)))
                    continue
                self.on_histories(result.histories)
                so_far = merge(so_far, result) if so_far else result
                if so_far.histories == requests[index].histories:
                    yield index, so_far
                    so_far = None
            waiting = piloted

    def outcomes(self, requests: Sequence[Request]) -> list[Outcome]:
        found = dict(self.evaluate(requests))
        return [found[index] for index in range(len(requests))]

    def _sample(self, requests: list[Piece]) -> Iterator[tuple[int, Outcome | str]]:
        effort = sum(request.effort() for _, request in requests)
        share = effort / (self.workers * _TASKS_PER_WORKER)
        size = min(max(share, _LEAST_TASK_EVENTS), CHUNK_EVENTS)
        if self._scheduler:
            size = min(max(4 * share, CHUNK_EVENTS), _CLUSTER_TASK_EVENTS)
        tasks = _bundled(_chunks(requests), size)
        alone = self.workers == 1 or (
            len(requests) == 1 and (requests[0][1].method == "auto" or effort <= CHUNK_EVENTS)
        )
        if alone and self._scheduler is None:
            results: Iterable[Any] = (run_task(__version__, task) for task in tasks)
        else:
            results = self._parallel()(joblib.delayed(run_task)(__version__, t) for t in tasks)
        for result in results:
            yield from result

    def _parallel(self) -> Callable[[Iterable[Any]], Iterable[Any]]:
        if self._run is None:
            # Threads, since the kernel releases the GIL and they start at once.
            parallel = joblib.Parallel(
                self.workers, "threading", return_as="generator", pre_dispatch="8*n_jobs"
            )
            self._run = self._stack.enter_context(parallel)
            # A worker that leaves the kernel must not wait 5 ms for the GIL.
            self._stack.callback(sys.setswitchinterval, sys.getswitchinterval())
            sys.setswitchinterval(_SECONDS_WITH_THE_GIL)
        return self._run


def run_task(version: str, pieces: list[Piece]) -> list[tuple[int, Outcome | str]]:
    if version != __version__:
        raise StudyError(f"a worker runs redalloc {__version__}, but this run needs {version}.")
    return [(index, run_request(request)) for index, request in pieces]


def _chunks(requests: list[Piece]) -> Iterator[Piece]:
    for index, request in requests:
        if request.method == "auto":
            yield index, request
        else:
            starts = request.chunks()
            yield from ((index, request.chunk(start, starts.step)) for start in starts)


def _bundled(pieces: Iterator[Piece], size: float) -> Iterator[list[Piece]]:
    task: list[Piece] = []
    effort = 0.0
    for piece in pieces:
        task.append(piece)
        effort += piece[1].effort()
        if effort >= 0.7 * size:
            yield task
            task = []
            effort = 0.0
    if task:
        yield task
