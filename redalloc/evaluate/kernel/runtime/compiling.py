"""How the kernel is compiled."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload

from redalloc.evaluate.kernel.runtime.linking import once_for_all_constants, step_options
from redalloc.evaluate.kernel.runtime.machine_code import MachineCodeCache

F = TypeVar("F", bound=Callable[..., Any])

# Without numba's runtime there is no reference counting, which would double the cost of an event.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_SIGNATURE = "int64(uint8[::1], float64[::1], int64, int64)"
_LOCK = threading.Lock()
_compiled: dict[Callable[..., int], Callable[..., int]] = {}
_spent: list[float] = []
_listeners: list[Callable[[bool], None]] = []


def inlined(function: F) -> F:
    """Compile a step of the event loop into its callers, where constant flags fold away."""
    return _step(function, forceinline=True)


def called(function: F) -> F:
    """Compile a routine that is long or seldom used."""
    return _step(function, forceinline=False)


def extension(function: F) -> F:
    """Compile a step of the extended loop. In any other it does nothing, and returns 0."""
    step = called(function)

    def in_any_loop(sim: Any, *arguments: Any) -> Any:
        raise NotImplementedError("a step runs only in compiled code")

    def play(sim: Any, *arguments: Any) -> Any:
        return step(sim, *arguments)

    def skip(sim: Any, *arguments: Any) -> Any:
        return 0

    @overload(in_any_loop, jit_options={"forceinline": True, **step_options(), **_OPTIONS})
    def choose(sim: Any, *arguments: Any) -> Any:
        return play if sim.extended else skip

    return cast(F, in_any_loop)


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
def announcing(listener: Callable[[bool], None]) -> Iterator[None]:
    """Call `listener` before any compiling, from whichever thread does it.

    It is told whether the machine code will be kept for later runs.
    """
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


def _step(function: F, forceinline: bool) -> F:
    step = numba.njit(forceinline=forceinline, **step_options(), **_OPTIONS)(function)
    return cast(F, once_for_all_constants(step))


def _compile(entry: Callable[..., int]) -> Callable[..., int]:
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(entry)
    dispatcher._cache = MachineCodeCache(entry, _announce)
    dispatcher.compile(_SIGNATURE)
    dispatcher.disable_compile()
    return dispatcher


def _announce(will_be_kept: bool) -> None:
    for listener in _listeners:
        listener(will_be_kept)
