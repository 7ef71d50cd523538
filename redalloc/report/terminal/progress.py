"""Progress on standard error: a bar in a terminal, and a line now and then in a log."""

import contextlib
import threading
import time
from collections.abc import Iterator

import rich.progress

from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.kernel.runtime.compiling import announcing
from redalloc.report.terminal.console import stderr_console

_SECONDS_BETWEEN_LINES = 5.0
_COMPILING = "Compiling the simulator for this machine. It takes about 15 s, and happens once."
_COMPILING_EVERY_TIME = (
    "Compiling the simulator, which takes about 15 s. No folder can be written to keep it in, so "
    "every run will. Set NUMBA_CACHE_DIR to a folder that you may write, with a short path."
)


@contextlib.contextmanager
def shown_progress(stages: bool) -> Iterator[Progress]:
    """With `stages`, a log gets a line for each stage, however short."""
    console = stderr_console()
    told = threading.Event()

    def tell_of_compiling(will_be_kept: bool) -> None:
        if not told.is_set():
            told.set()
            console.print(_COMPILING if will_be_kept else _COMPILING_EVERY_TIME, soft_wrap=True)

    with announcing(tell_of_compiling):
        if not console.is_terminal:
            yield _Lines(stages)
            return
        columns = (
            rich.progress.TextColumn("{task.description}", markup=False),
            rich.progress.BarColumn(bar_width=20),
            rich.progress.MofNCompleteColumn(),
            rich.progress.TimeRemainingColumn(),
            rich.progress.TextColumn("{task.fields[remark]}", markup=False),
        )
        with rich.progress.Progress(
            *columns, console=console, transient=True, refresh_per_second=4
        ) as bar:
            yield _Bar(bar)


class _Bar(Progress):
    def __init__(self, bar: rich.progress.Progress) -> None:
        self._bar = bar
        self._task = bar.add_task("Starting", total=None, remark="")

    def begin(self, stage: str, total: int) -> None:
        self._bar.reset(self._task, description=stage, total=total, remark="")

    def advance(self, steps: int) -> None:
        self._bar.advance(self._task, steps)

    def extend(self, total: int) -> None:
        self._bar.update(self._task, total=total)

    def remark(self, text: str) -> None:
        self._bar.update(self._task, remark=text)


class _Lines(Progress):
    def __init__(self, stages: bool) -> None:
        self._console = stderr_console()
        self._stages = stages
        self._stage = ""
        self._remark = ""
        self._done = 0
        self._total = 0
        self._printed_at = time.monotonic()

    def begin(self, stage: str, total: int) -> None:
        if self._stages and total and stage != self._stage:
            self._print(f"{stage} ({total:,})")
        self._stage = stage
        self._remark = ""
        self._done = 0
        self._total = total

    def advance(self, steps: int) -> None:
        self._done += steps
        if time.monotonic() - self._printed_at > _SECONDS_BETWEEN_LINES:
            self._print(
                f"{self._stage}: {min(self._done, self._total):,} of {self._total:,}{self._remark}"
            )

    def extend(self, total: int) -> None:
        if self._stages and not self._total:
            self._print(self._stage)
        self._total = total

    def remark(self, text: str) -> None:
        self._remark = f"; {text}"

    def _print(self, line: str) -> None:
        self._console.print(line, soft_wrap=True)
        self._printed_at = time.monotonic()
