"""Send tasks to an existing Dask cluster through joblib, and fail clearly in bounded time."""

import logging
import pkgutil
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any

import joblib

from redalloc.model.errors import StudyError
from redalloc.version import __version__

try:
    import distributed
    from joblib._dask import DaskDistributedBackend
except ImportError:
    raise StudyError(
        'scheduler: a cluster needs Dask. In redalloc\'s folder, run: pip install ".[dask]"'
    ) from None

SECONDS_TO_CONNECT = 10
# A worker's first task compiles the kernel. Any later one takes a fraction of a second.
SECONDS_FOR_A_TASK = 90

_KEPT = "Finished work is kept."


class _Backend(DaskDistributedBackend):
    def effective_n_jobs(self, n_jobs: int) -> int:
        """With one job, joblib would run the tasks here and leave the cluster idle."""
        return max(super().effective_n_jobs(n_jobs), 2)

    def submit(self, func: Any, callback: Any = None) -> Any:
        """joblib never hears of a task that Dask has given up on. This tells it."""
        future = super().submit(func, callback)
        future.add_done_callback(lambda done: done.exception() and callback(done.exception()))
        return future

    def retrieve_result_callback(self, out: Any) -> Any:
        if isinstance(out, BaseException):
            raise out
        return super().retrieve_result_callback(out)


class Cluster:
    """A context manager that holds the connection. `workers` counts the cluster's threads."""

    def __init__(self, address: str) -> None:
        self._name = f"scheduler {address}"
        try:
            self._client = distributed.Client(
                address, timeout=SECONDS_TO_CONNECT, set_as_default=False
            )
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise StudyError(
                f"{self._name}: cannot connect: {error}. "
                "Check the address, and that `dask scheduler` runs there."
            ) from None
        try:
            self.workers = self._check_workers()
        except BaseException:
            self._close()
            raise

    def __enter__(self) -> "Cluster":
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def run(self, calls: Iterable[Any]) -> Iterator[Any]:
        try:
            backend = _Backend(client=self._client, wait_for_workers_timeout=SECONDS_TO_CONNECT)
            settings = {"batch_size": 1, "pre_dispatch": "8*n_jobs", "timeout": SECONDS_FOR_A_TASK}
            yield from joblib.Parallel(-1, backend, return_as="generator", **settings)(calls)
        except StudyError as error:
            raise StudyError(f"{self._name}: {error}") from None
        except distributed.KilledWorker:
            raise StudyError(
                f"{self._name}: one task has killed several workers, so the run stops. "
                f"See their logs and memory. {_KEPT}"
            ) from None
        except (TimeoutError, joblib.parallel.TimeoutError):
            raise StudyError(f"{self._name}: no worker answers in time. {_KEPT}") from None
        except (Exception, CancelledError) as error:
            raise StudyError(
                f"{self._name}: the cluster failed: {type(error).__name__}: {error}. {_KEPT}"
            ) from None

    def _check_workers(self) -> int:
        try:
            self._client.wait_for_workers(1, timeout=SECONDS_TO_CONNECT)
            # A function of the standard library travels by name. One of ours would need redalloc
            # there, or travel as bytecode, which crashes another minor version of Python.
            versions = self._client.run(
                pkgutil.resolve_name,
                "redalloc:__version__",
                on_error="return",
                callback_timeout=SECONDS_FOR_A_TASK,
            )
        except OSError:
            raise StudyError(
                f"{self._name}: no worker answers. Start some with `dask worker`."
            ) from None
        for worker, version in versions.items():
            if isinstance(version, OSError):
                raise StudyError(f"{self._name}: the worker {worker} does not answer: {version}.")
            if version != __version__:
                found = f"redalloc {version}" if isinstance(version, str) else "no redalloc"
                raise StudyError(
                    f"{self._name}: the worker {worker} has {found}, and this is "
                    f"redalloc {__version__}. Install the same version everywhere."
                )
        return max(sum(self._client.nthreads().values()), 1)

    def _close(self) -> None:
        # Closing a broken connection logs tracebacks that add nothing to the error already raised.
        logger = logging.getLogger("distributed")
        level = logger.level
        logger.setLevel(logging.CRITICAL + 1)
        try:
            self._client.close(timeout=2)
        except OSError:
            pass
        finally:
            logger.setLevel(level)
