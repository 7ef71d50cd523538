"""The process in which a run happens: the command line itself, with its progress told as JSON.

Its one argument is an `Order`. Standard output carries the progress, and standard error what the
command has to tell. Anything on standard input stops it as Ctrl-C would, and so does its end.
"""

import _thread
import contextlib
import json
import os
import runpy
import signal
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TextIO

from redalloc.evaluate.execution.progress import Progress
from redalloc.files.problems import Problems
from redalloc.files.results.folders import write_files
from redalloc.files.study.tree import from_yaml
from redalloc.model.errors import StudyError
from redalloc.report.terminal import progress as terminal
from redalloc.workbench.folder import Folder
from redalloc.workbench.runs.orders import Order
from redalloc.workbench.study.document import Document

_SECONDS_BETWEEN_REPORTS = 0.1
_CANNOT_PROCEED = 2


class _Reporter(Progress):
    def __init__(self, channel: TextIO) -> None:
        self._channel = channel
        self._state: dict[str, Any] = {"stage": "", "done": 0, "total": 0, "remark": ""}
        self._reported_at = 0.0

    def begin(self, stage: str, total: int) -> None:
        self._report(stage=stage, done=0, total=int(total), remark="")

    def advance(self, steps: int) -> None:
        self._state["done"] += int(steps)
        if time.monotonic() - self._reported_at > _SECONDS_BETWEEN_REPORTS:
            self._report()

    def extend(self, total: int) -> None:
        self._report(total=int(total))

    def limit(self, seconds: float) -> None:
        self._report(endsBy=time.time() + seconds)

    def remark(self, text: str) -> None:
        self._report(remark=text)

    def _report(self, **changes: Any) -> None:
        self._state.update(changes)
        self._reported_at = time.monotonic()
        # The workbench may have gone, and the run is then on its way to an orderly end.
        with contextlib.suppress(OSError):
            print(json.dumps(self._state), file=self._channel, flush=True)


def main() -> None:
    order = Order(**json.loads(sys.argv[1]))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    _report_progress(_take_standard_output())
    threading.Thread(target=_await_stop, args=[_take_standard_input()], daemon=True).start()
    try:
        _prepare(order)
    except StudyError as error:
        print(error, file=sys.stderr)
        sys.exit(_CANNOT_PROCEED)
    sys.argv = ["redalloc", *order.arguments]
    runpy.run_module("redalloc", run_name="__main__")


def _prepare(order: Order) -> None:
    if order.export:
        from redalloc.api.search_result import read_result
        from redalloc.files.study.writer import study_yaml

        results, design = order.export
        study = Path(order.study)
        write_files(study.parent, {study.name: study_yaml(read_result(results).design(design))})
    # The file may have changed since the workbench checked it.
    folder = Folder(Path())
    problems = Problems(order.study)
    tree = from_yaml(Document(folder, order.study).text, problems)
    folder.check_catalogues(tree if isinstance(tree, dict) else {}, problems)


def _take_standard_output() -> TextIO:
    """Keep it for the progress. The page shows the result, so the printed tables go nowhere."""
    channel = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    return channel


def _take_standard_input() -> int:
    """On Windows, a read that waits on standard input itself holds up the loading of libraries."""
    descriptor = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return descriptor


def _report_progress(channel: TextIO) -> None:
    """Stand in for the terminal's bar, which still says when the simulator is being compiled."""
    in_terminal = terminal.shown_progress

    @contextlib.contextmanager
    def shown_progress(*arguments: Any, **options: Any) -> Iterator[Progress]:
        with in_terminal(*arguments, **options):
            yield _Reporter(channel)

    terminal.shown_progress = shown_progress


def _await_stop(descriptor: int) -> None:
    os.read(descriptor, 1)
    if sys.platform == "win32":
        _thread.interrupt_main()
    else:
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)


if __name__ == "__main__":
    main()
