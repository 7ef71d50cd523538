"""Progress on standard error: a bar in a terminal, and a line now and then in a log."""

import contextlib
import math
import threading
import time
from collections.abc import Iterator

import rich.progress
from rich.text import Text

from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.kernel.runtime.compiling import announcing, computing_clock
from redalloc.report.terminal.console import stderr_console

_SECONDS_BETWEEN_LINES = 5.0
_SECONDS_TO_TELL = 1.0
_MOST_SECONDS_SHOWN = 100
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
            _TimeLeftColumn(),
            rich.progress.TextColumn("{task.fields[remark]}", markup=False),
        )
        with rich.progress.Progress(
            *columns, console=console, transient=True, refresh_per_second=4
        ) as bar:
            yield _Bar(bar)


class _Countdown:
    """The time left: of the whole run if that has a limit, and otherwise of the stage."""

    def __init__(self) -> None:
        self._end: float | None = None
        self._stage_start = computing_clock()

    def limit(self, seconds: float) -> None:
        self._end = computing_clock() + seconds

    def begin(self) -> None:
        self._stage_start = computing_clock()

    def words(self, done: float, total: float | None) -> str:
        now = computing_clock()
        if self._end is not None:
            return f"at most {_duration(self._end - now)} left"
        taken = now - self._stage_start
        if not total or not done or taken < _SECONDS_TO_TELL:
            return ""
        return f"about {_duration(taken * (total - done) / done)} left in this stage"


def _duration(seconds: float) -> str:
    if seconds < _MOST_SECONDS_SHOWN:
        return f"{max(math.ceil(seconds), 1)} s"
    minutes = round(seconds / 60)
    return f"{minutes} min" if minutes < 60 else f"{minutes // 60} h {minutes % 60} min"


class _TimeLeftColumn(rich.progress.ProgressColumn):
    def render(self, task: rich.progress.Task) -> Text:
        words = task.fields["countdown"].words(task.completed, task.total)
        return Text(words, style="progress.remaining")


class _Bar(Progress):
    def __init__(self, bar: rich.progress.Progress) -> None:
        self._bar = bar
        self._countdown = _Countdown()
        self._task = bar.add_task("Starting", total=None, remark="", countdown=self._countdown)

    def limit(self, seconds: float) -> None:
        self._countdown.limit(seconds)

    def begin(self, stage: str, total: int) -> None:
        self._countdown.begin()
        self._bar.reset(
            self._task, description=stage, total=total, remark="", countdown=self._countdown
        )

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
        self._countdown = _Countdown()

    def limit(self, seconds: float) -> None:
        self._countdown.limit(seconds)

    def begin(self, stage: str, total: int) -> None:
        self._countdown.begin()
        if self._stages and total and stage != self._stage:
            self._print(f"{stage} ({total:,})")
        self._stage = stage
        self._remark = ""
        self._done = 0
        self._total = total

    def advance(self, steps: int) -> None:
        self._done += steps
        if time.monotonic() - self._printed_at > _SECONDS_BETWEEN_LINES:
            count = f"{self._stage}: {min(self._done, self._total):,} of {self._total:,}"
            left = self._countdown.words(self._done, self._total)
            self._print("; ".join(filter(None, [count, self._remark, left])))

    def extend(self, total: int) -> None:
        if self._stages and not self._total:
            self._print(self._stage)
        self._total = total

    def remark(self, text: str) -> None:
        self._remark = text

    def _print(self, line: str) -> None:
        self._console.print(line, soft_wrap=True)
        self._printed_at = time.monotonic()
