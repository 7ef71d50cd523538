"""The runs of one workbench, of which one goes on at a time."""

from collections.abc import Mapping
from typing import Any

from redalloc.files.reading_limits import MAX_RESULT_BYTES
from redalloc.files.text import read_bytes
from redalloc.model.errors import StudyError
from redalloc.workbench.folder import Folder
from redalloc.workbench.runs.orders import Order, design_order
from redalloc.workbench.runs.run import Run


class Runner:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._runs: list[Run] = []
        self._count = 0

    def start(self, order: Order, text: str) -> None:
        self.check_idle()
        self._count += 1
        run = Run(self._count, order, self._folder, text)
        # A run takes the place of any whose files it replaces, and of their designs.
        kept = [each for each in self._runs if each.page and not _replaces(order, each.order)]
        self._runs = [*kept, run]

    def simulate_design(self, number: int, design: str, options: Mapping[str, str]) -> None:
        search = self._with_page(number)
        assert search.page is not None
        self._folder.results(search.page.parent)
        self.start(design_order(search.page.parent, design, options), search.text)

    def check_idle(self) -> None:
        if any(run.is_running for run in self._runs):
            raise StudyError("A run is still going on. Wait for it, or stop it.")

    def stop(self) -> None:
        for run in self._runs[-1:]:
            run.stop()

    def close(self) -> None:
        self.stop()
        for run in self._runs:
            run.wait()

    def clear(self) -> None:
        self.check_idle()
        self._runs = []

    def describe(self, text: str) -> list[dict[str, Any]]:
        """`text` is the study as it now is."""
        return [run.describe() | {"isOutdated": run.text != text} for run in self._runs]

    def page(self, number: int) -> bytes:
        page = self._with_page(number).page
        assert page is not None
        return read_bytes(self._folder.inside(page), MAX_RESULT_BYTES, regular=True)

    def _with_page(self, number: int) -> Run:
        for run in self._runs:
            if run.number == number and run.page:
                return run
        raise StudyError("That result has been replaced by a later one.")


def _replaces(order: Order, earlier: Order) -> bool:
    return order.out == earlier.out or (order.command == "optimize" and bool(earlier.export))
