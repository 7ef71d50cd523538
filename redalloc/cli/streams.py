"""Standard output and error that cannot fail, so that losing one never ends a run."""

import contextlib
import errno
import io
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TextIO

# The reader has gone, as after `| head`, or there never was one. Windows says EINVAL for the first.
_UNWANTED = (errno.EPIPE, errno.EBADF, errno.EINVAL)
_SECONDS_FOR_A_SLOW_READER = 0.01


class Outlet(io.RawIOBase):
    """Passes bytes on until that fails, and drops them from then on."""

    def __init__(self, target: Any) -> None:
        self._target = target
        self._failure: OSError | None = None

    @property
    def loss(self) -> OSError | None:
        """The failure, if it lost output that somebody wanted."""
        failure = self._failure
        return failure if failure and failure.errno not in _UNWANTED else None

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._target.isatty()

    def fileno(self) -> int:
        return self._target.fileno()

    def write(self, data: Any) -> int:
        while self._failure is None:
            try:
                written = self._target.write(data)
            except OSError as error:
                self._failure = error
            else:
                # None means a pipe that does not block, and is full for now.
                if written is not None:
                    return written
                time.sleep(_SECONDS_FOR_A_SLOW_READER)
        return len(data)


@contextlib.contextmanager
def unfailing_streams() -> Iterator[Outlet]:
    """Stand in for both streams, and yield the outlet of standard output."""
    with contextlib.ExitStack() as stack:
        output, outlet = _stand_in(sys.stdout, stack)
        errors, _ = _stand_in(sys.stderr, stack)
        stack.enter_context(contextlib.redirect_stdout(output))
        stack.enter_context(contextlib.redirect_stderr(errors))
        yield outlet


def _stand_in(stream: TextIO | None, stack: contextlib.ExitStack) -> tuple[TextIO, Outlet]:
    if stream is None:
        # It was closed from the start. This also takes its descriptor, before a result file can.
        stream = stack.enter_context(Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    if not hasattr(stream, "buffer"):
        # A program that calls `main` has put a stream of its own there, such as a `StringIO`.
        return stream, Outlet(io.BytesIO())
    outlet = Outlet(getattr(stream.buffer, "raw", stream.buffer))
    text = io.TextIOWrapper(
        io.BufferedWriter(outlet),
        encoding=stream.encoding,
        # A name that the terminal's encoding lacks must not end a finished run with a traceback.
        errors="backslashreplace",
        line_buffering=True,
    )
    stack.callback(text.flush)
    return text, outlet
