"""How the kernel is compiled, and where the machine code is kept between runs."""

import hashlib
import os
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

from redalloc.evaluate.kernel.runtime.linking import step_options

F = TypeVar("F", bound=Callable[..., Any])

# Without numba's runtime there is no reference counting, which would double the cost of an event.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_SIGNATURE = "int64(uint8[::1], float64[::1], int64, int64)"
_LOCK = threading.Lock()
_compiled: dict[Callable[..., int], Callable[..., int]] = {}
_spent: list[float] = []
_listeners: list[Callable[[], None]] = []


def inlined(function: F) -> F:
    """Compile a step of the event loop into its callers, where constant flags fold away."""
    return cast(F, numba.njit(forceinline=True, **step_options(), **_OPTIONS)(function))


def called(function: F) -> F:
    """Compile a routine that is long or seldom used."""
    return cast(F, numba.njit(forceinline=False, **step_options(), **_OPTIONS)(function))


def compiled(entry: Callable[..., int]) -> Callable[..., int]:
    """Return an entry point as machine code that releases the GIL, compiling it if need be."""
    if entry not in _compiled:
        with _LOCK:
            if entry not in _compiled:
                start = time.perf_counter()
                _compiled[entry] = _compile(entry)
                _spent.append(time.perf_counter() - start)
    return _compiled[entry]


def computing_clock() -> float:
    """Return seconds on a clock that stands still while the kernel is compiled or loaded."""
    return time.perf_counter() - sum(_spent)


@contextmanager
def announcing(listener: Callable[[], None]) -> Iterator[None]:
    """Call `listener` before any compiling, from whichever thread does it."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


def _compile(entry: Callable[..., int]) -> Callable[..., int]:
    folder = _cache_folder()
    before = numba.config.CACHE_DIR
    if folder is None or not any(folder.glob(f"*/*.{entry.__name__}-*.nbc")):
        for listener in _listeners:
            listener()
    if folder is not None:
        numba.config.CACHE_DIR = str(folder)
        try:
            return numba.njit(_SIGNATURE, nogil=True, cache=True, **_OPTIONS)(entry)
        except Exception:
            # A full disk or a damaged file must cost time, not the run. Other faults recur below.
            for index in folder.glob(f"*/*.{entry.__name__}-*.nb?"):
                index.unlink(missing_ok=True)
        finally:
            numba.config.CACHE_DIR = before
    return numba.njit(_SIGNATURE, nogil=True, **_OPTIONS)(entry)


def _cache_folder() -> Path | None:
    """Return a writable folder named after all the kernel's source.

    numba itself notices edits to the entry point's file only.
    """
    here = Path(__file__).parent.parent
    source = b"".join(path.read_bytes() for path in sorted(here.rglob("*.py")))
    name = f"kernel-{hashlib.sha256(source).hexdigest()[:16]}"
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for root in (chosen, here / "__pycache__", platformdirs.user_cache_dir("redalloc")):
        if root:
            folder = Path(root) / name
            try:
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
            except OSError:
                continue
            return folder
    return None
