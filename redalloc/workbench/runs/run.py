"""One run, as the workbench sees it from outside its process."""

import contextlib
import json
import os
import subprocess
import sys
import threading
import time
from collections import deque
from pathlib import Path
from typing import Any

from redalloc.files.results.places import PARTIAL
from redalloc.workbench.folder import Folder
from redalloc.workbench.runs.orders import Order

_CHILD = "redalloc.workbench.runs.child"
_MOST_LINES = 200
# A search that is stopped has this long to write the front so far.
_SECONDS_TO_STOP = 20
# The command's exit statuses: it finished, or it finished and no design meets the limits.
_FINISHED = (0, 3)
_REFUSED = 2


class Run:
    def __init__(self, number: int, order: Order, folder: Folder, text: str) -> None:
        """`text` is the study that the result will be of."""
        self.number = number
        self.order = order
        self.text = text
        self.status = "running"
        # The result's page, relative to the study's folder, once there is one.
        self.page: Path | None = None
        self._folder = folder
        self._progress: dict[str, Any] = {}
        self._log: deque[str] = deque(maxlen=_MOST_LINES)
        self._is_stopped = False
        folder.results(Path(order.out))
        self._earlier_pages = self._pages()
        self._started_at = time.monotonic()
        self._ended_at: float | None = None
        self._process = _start(order, folder.path)
        self._follower = threading.Thread(target=self._follow, daemon=True)
        self._follower.start()

    @property
    def is_running(self) -> bool:
        return self._ended_at is None

    def stop(self) -> None:
        """Interrupt the run. A second call, or too long a wait, ends its process."""
        if self._is_stopped:
            self._process.kill()
        elif self.is_running:
            self._is_stopped = True
            assert self._process.stdin is not None
            with contextlib.suppress(OSError):
                self._process.stdin.close()
            timer = threading.Timer(_SECONDS_TO_STOP, self._process.kill)
            timer.daemon = True
            timer.start()

    def wait(self) -> None:
        self._follower.join()

    def describe(self) -> dict[str, Any]:
        progress = dict(self._progress)
        if ends_by := progress.pop("endsBy", None):
            progress["secondsLeft"] = max(0, ends_by - time.time())
        return {
            "number": self.number,
            "title": self.order.title,
            "status": "stopping" if self.is_running and self._is_stopped else self.status,
            "seconds": (self._ended_at or time.monotonic()) - self._started_at,
            "progress": progress,
            "log": list(self._log),
            "folder": self.page.parent.as_posix() if self.page else None,
        }

    def _follow(self) -> None:
        process = self._process
        assert process.stdout is not None
        listener = threading.Thread(target=self._listen, daemon=True)
        listener.start()
        with process:
            for line in process.stdout:
                with contextlib.suppress(ValueError):
                    self._progress = json.loads(line)
            listener.join()
            # Leaving the block closes the child's input, which would stop one that is still ending.
            process.wait()
        written = [page for page, x in self._pages().items() if x != self._earlier_pages.get(page)]
        self.page = written[0] if written else None
        if process.returncode in _FINISHED:
            status = "finished"
        else:
            status = "stopped" if self._is_stopped else "failed"
        if status == "failed" and process.returncode != _REFUSED:
            self._log.append(f"The run ended unexpectedly, with status {process.returncode}.")
        self._ended_at = time.monotonic()
        self.status = status

    def _listen(self) -> None:
        assert self._process.stderr is not None
        for line in self._process.stderr:
            if line.strip():
                self._log.append(self._folder.shortened(line.rstrip()))

    def _pages(self) -> dict[Path, tuple[int, int]]:
        """Return what tells each of the pages that the run may write from an earlier one."""
        out = Path(self.order.out)
        found = {}
        for page in (out / self.order.page, out / PARTIAL / self.order.page):
            with contextlib.suppress(OSError):
                status = (self._folder.path / page).lstat()
                found[page] = (status.st_ino, status.st_mtime_ns)
        return found


def _start(order: Order, folder: Path) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONIOENCODING": "utf-8", "NO_COLOR": "1"}
    home = Path(__file__).parents[3]
    if (home / "pyproject.toml").exists():
        # A checkout may be run from its own folder without being installed.
        paths = [str(home), os.environ.get("PYTHONPATH")]
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    return subprocess.Popen(
        # With -P, no file in the study's folder can stand in for a module.
        [sys.executable, "-P", "-m", _CHILD, json.dumps(order._asdict())],
        cwd=folder,
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        # Ctrl-C in the terminal reaches the workbench alone, which then stops the run once.
        start_new_session=True,
    )
