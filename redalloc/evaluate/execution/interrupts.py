"""Ctrl-C, whatever a library makes of it."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from types import FrameType


@contextlib.contextmanager
def plain_interrupts() -> Iterator[None]:
    """Raise `KeyboardInterrupt` in place of any error that follows Ctrl-C.

    Compiled code that calls back into Python may replace the interrupt with an error of its own.
    numpy does so while it compares record types, and so do some modules while they are imported.
    """
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    interrupted = False

    def note(number: int, frame: FrameType | None) -> None:
        nonlocal interrupted
        try:
            handler(number, frame)
        except KeyboardInterrupt:
            interrupted = True
            raise

    signal.signal(signal.SIGINT, note)
    try:
        yield
    except Exception as error:
        if interrupted:
            raise KeyboardInterrupt from error
        raise
    finally:
        signal.signal(signal.SIGINT, handler)
