"""What a search found: its front, the ways to choose from it, and its files."""

import copy
import dataclasses
import os
import warnings
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.design_tables import (
    TableColumn,
    as_table,
    design_columns,
    front_columns,
)
from redalloc.files.results.designs import archived_design, read_design
from redalloc.files.results.output import json_text
from redalloc.files.results.places import SEARCH, Kind, save_result
from redalloc.files.results.reading import read_search
from redalloc.files.results.search_document import SearchDocument
from redalloc.files.results.standing_tables import alternatives_table, baselines_table
from redalloc.files.results.tables import Table, table_text
from redalloc.files.study.loading import load_study
from redalloc.model.errors import StudyError
from redalloc.model.measures import SHORTFALLS, TIME_SHORT
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.search.front import choosing

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

FILES = ("front.csv", "designs.csv", "explorer.html", "result.json")
PARTIAL_WARNING = (
    "This result is partial: the search was interrupted, so much better designs may exist. "
    "Run it again to finish it."
)


class OptimizationResult:
    """Get one from `optimize` or `load_result`. A design is known by its id, such as `d17`."""

    def __init__(self, document: SearchDocument, study: Study) -> None:
        self._document = document
        self._spaces = Spaces(study)
        self.study = study
        self.knee: str | None = document["knee"]
        self.exact: bool = document["exact"]
        self.partial: bool = document["partial"]
        self.evaluated: int = document["evaluated"]
        self.simulated: int = document["simulated"]
        self.cache_hits: int = document["cache_hits"]
        self.histories: int = document["histories"]
        self.seconds: float = document["seconds"]
        self._paid = choosing.paid_measure(study.objectives)
        self._bought = choosing.bought_measure(study)

    def __repr__(self) -> str:
        size = len(self._document["front"])
        partial = "partial, " if self.partial else ""
        return f"OptimizationResult({partial}{size} on the front, {self.evaluated} evaluated)"

    @cached_property
    def front(self) -> "pd.DataFrame":
        """The front by id, cheapest first. It is empty if no design meets the limits."""
        return _frame(as_table(self._front_columns)).set_index("id")

    @cached_property
    def designs(self) -> "pd.DataFrame":
        """Every design evaluated, by id."""
        return _frame(as_table(self._design_columns)).set_index("id")

    @cached_property
    def alternatives(self) -> "pd.DataFrame":
        """Where each alternative wins, or by how much it loses, by name. Empty without any."""
        return _frame(alternatives_table(self._document)).set_index("name")

    @cached_property
    def baselines(self) -> "pd.DataFrame":
        """Each baseline's figures, and what the front saves and gains on it, by name."""
        return _frame(baselines_table(self.study, self._document)).set_index("name")

    def design(self, id: str) -> Study:
        """Return the study with its decisions fixed as in any evaluated design, for `simulate`."""
        for space, _, archive in self._spaces.split(self._document["archive"]):
            if id in archive["id"]:
                return space.fix(archived_design(space, archive, archive["id"].index(id)))
        some = ", ".join(entry["id"] for entry in self._document["front"][:5]) or "d1"
        raise StudyError(f"{self.study.source}: no design has the id {id!r}. Ids look like {some}.")

    def cheapest_meeting(self, target: float, measure: str = "availability") -> str | None:
        """Return the id of the cheapest front design whose lower confidence bound reaches `target`.

        `measure` may also be reliability or production, or `time_short`, whose upper bound must
        not pass `target`. None means that no design does.
        """
        if measure not in (*SHORTFALLS, TIME_SHORT):
            raise StudyError(
                f"measure: {measure!r} is not availability, reliability, production or time_short."
            )
        if measure == TIME_SHORT and TIME_SHORT not in self._document["archive"]["measures"]:
            cause = "an earlier version of redalloc saved it. Run the search again."
            if TIME_SHORT in self._document["archive"]["attributes"]:
                cause = "the study has an attribute of that name. Rename it, and search again."
            raise StudyError(f"{self.study.source}: the result has no measure time_short: {cause}")
        entry = choosing.cheapest_meeting(self._document["front"], self._paid, measure, target)
        return entry["id"] if entry else None

    def best_within(self, budget: float) -> str | None:
        """Return the id of the best front design whose mean cost is within `budget`, or None."""
        entry = choosing.best_within(self._document["front"], self._paid, self._bought, budget)
        return entry["id"] if entry else None

    def robustness(
        self,
        samples: int,
        *,
        target: float | None = None,
        measure: str = "availability",
        budget: float | None = None,
        histories: int | None = None,
        jobs: int | None = None,
    ) -> dict[str, Any]:
        """Say how often a choice stays the best of its neighbours as uncertain parameters vary.

        The choice is by `target` as in `cheapest_meeting`, by `budget`, or else the knee.
        """
        from redalloc.api.robustness import Question, check_question

        goal = None if target is None else (measure, target)
        return dict(check_question(self, Question(samples, goal, budget, histories, jobs)))

    def steps(self) -> "pd.DataFrame":
        """Return each step up the front: what changes, its price, and what that buys."""
        names = [
            "from",
            "to",
            "price",
            "gain",
            "gain_se",
            "hours_saved",
            "price_per_hour",
            "changes",
        ]
        steps = self._steps()
        return _frame({name: [step[name] for step in steps] for name in names})

    def figure(self, x: str | None = None, y: str | None = None) -> "go.Figure":
        """Return the front against all designs as a Plotly figure. The axes may be any measures."""
        from redalloc.report.figures import front_figure

        return front_figure(self._document, x, y)

    def hypervolume_figure(self) -> "go.Figure":
        """Return the search's progress by generation as a Plotly figure."""
        from redalloc.report.figures import hypervolume_figure

        return hypervolume_figure(self._document)

    def to_dict(self) -> dict[str, Any]:
        """Return everything but the archive, as `--json` prints it."""
        return copy.deepcopy(dict(self._summary()))

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write `front.csv`, `designs.csv`, `explorer.html`, `result.xlsx` and `result.json`.

        Return their folder: the subfolder `partial`, for a partial result beside a finished one.
        """
        from redalloc.report.workbook.search import search_workbook

        texts = (
            table_text(as_table(self._front_columns)),
            table_text(as_table(self._design_columns)),
            self._explorer(),
            json_text(self._document),
        )
        named = dict(zip(FILES, texts, strict=True))
        workbook = search_workbook(self._document)
        return save_result(folder, Kind(SEARCH, self.partial), named, workbook)

    @cached_property
    def _design_columns(self) -> list[TableColumn]:
        return design_columns(self._spaces, self._document)

    @cached_property
    def _front_columns(self) -> list[TableColumn]:
        return front_columns(self._design_columns, self._document)

    def _summary(self) -> SearchDocument:
        summary = self._document.copy()
        summary.pop("archive", None)
        return summary

    def _steps(self) -> list[dict[str, Any]]:
        return choosing.steps(self._spaces, self._document["front"], self._paid, self._bought)

    def _explorer(self) -> str:
        from redalloc.report.explorer.page import explorer_html

        return explorer_html(self._document)


def load_result(folder: str | os.PathLike[str]) -> OptimizationResult:
    """Read the folder that a search wrote, or its `result.json`, or raise `StudyError`.

    A partial result comes with a `UserWarning`.
    """
    result = read_result(folder)
    if result.partial:
        warnings.warn(f"{folder}: {PARTIAL_WARNING}", stacklevel=2)
    return result


def read_result(folder: str | os.PathLike[str]) -> OptimizationResult:
    path, document = read_search(folder)
    try:
        study = dataclasses.replace(load_study(document["study"]), source=str(path))
        result = OptimizationResult(document, study)
        table_text(as_table(result._front_columns))
        result._steps()
        alternatives_table(document)
        baselines_table(study, document)
        for baseline in document.get("baselines", ()):
            read_design(DesignSpace(load_study(baseline["study"])), baseline["design"])
    except StudyError as error:
        raise StudyError(*(f"{path}: {problem}" for problem in error.problems)) from None
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise StudyError(
            f"{path}: the result is damaged ({type(error).__name__}: {error})."
        ) from None
    return result


def _frame(table: Table) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(table)
