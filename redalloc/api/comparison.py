"""`compare`: fixed designs side by side, on common random numbers."""

import copy
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from redalloc.evaluate.comparing.differences import differences
from redalloc.evaluate.comparing.runs import Run, case_of, run_together
from redalloc.evaluate.evaluator import STATES_IN_SIMULATE, Evaluator
from redalloc.evaluate.exact.renewal.solver import TOLERANCE
from redalloc.evaluate.exact.solver import is_extrapolated
from redalloc.evaluate.execution.completing import sampled_json
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.kernel.runtime.compiling import computing_clock
from redalloc.evaluate.precision import effective_size
from redalloc.evaluate.statistics.doubts import front_warnings
from redalloc.files.problems import listed, shown
from redalloc.files.results.comparison_document import CaseJson, ComparisonDocument, case_figures
from redalloc.files.results.comparison_tables import cases_table, differences_table
from redalloc.files.results.designs import design_json
from redalloc.files.results.documents import heading
from redalloc.files.results.output import json_text
from redalloc.files.results.places import Kind, save_result
from redalloc.files.results.tables import table_text
from redalloc.files.study.baselines import NamedStudy
from redalloc.files.study.cases import Cases, read_cases
from redalloc.files.study.loading import StudySource
from redalloc.files.study.writer import study_document
from redalloc.model.measures import TIME_SHORT, Estimate
from redalloc.model.space import DesignSpace

if TYPE_CHECKING:
    import pandas as pd

KIND = Kind("compare")
FILES = ("result.json", "report.html", "cases.csv", "differences.csv")
_FEW_OUTAGES = 10


class ComparisonResult:
    """What `compare` found. `names` are the cases', and the first is the reference."""

    def __init__(self, document: ComparisonDocument) -> None:
        self._document = document
        self._cases = {case["name"]: case for case in document["cases"]}
        self.names: list[str] = list(self._cases)
        self.seconds: float = document["seconds"]

    def __repr__(self) -> str:
        return f"ComparisonResult({self.names!r})"

    @property
    def cases(self) -> "pd.DataFrame":
        """Each case's measures with their intervals, by name."""
        import pandas as pd

        return pd.DataFrame(cases_table(self._document)).set_index("name")

    @property
    def differences(self) -> "pd.DataFrame":
        """Each case less the first, with intervals, by name and measure."""
        import pandas as pd

        return pd.DataFrame(differences_table(self._document)).set_index(["name", "measure"])

    def estimate(self, case: str, measure: str) -> Estimate:
        """Return a measure or an attribute of the case of this name."""
        return Estimate(**case_figures(self._cases[case])[measure])

    def difference(self, case: str, measure: str) -> Estimate:
        """Return that figure less the first case's."""
        return Estimate(**self._cases[case]["differences"][measure]["amount"])

    def to_dict(self) -> dict[str, Any]:
        """Return everything, as `--json` prints it."""
        return copy.deepcopy(dict(self._document))

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write `result.json`, `result.xlsx`, the CSV tables and `report.html`, and return where.

        That is the subfolder `compare` if `folder` holds a search.
        """
        from redalloc.report.comparison.page import comparison_html
        from redalloc.report.workbook.comparison import comparison_workbook

        document = self._document
        texts = {
            "cases.csv": table_text(cases_table(document)),
            "differences.csv": table_text(differences_table(document)),
            "report.html": comparison_html(document),
            "result.json": json_text(document),
        }
        return save_result(folder, KIND, texts, comparison_workbook(document))


def compare(
    *studies: StudySource | Sequence[StudySource],
    histories: int | None = None,
    seed: int | None = None,
    method: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    alternatives: Iterable[str] | str = (),
) -> ComparisonResult:
    """Set fixed studies, or a study's alternatives, side by side, each against the first.

    `alternatives` keeps only those of these names, in this order. The other arguments are as for
    `simulate`. Raises `StudyError` for bad input, and for cases that do not compare.
    """
    sources: list[Any] = []
    for each in studies:
        sources += each if isinstance(each, list | tuple) else [each]
    names = [alternatives] if isinstance(alternatives, str) else list(alternatives)
    cases = read_cases(sources, (), names, histories=histories, seed=seed, method=method)
    with Workers(jobs, scheduler) as workers:
        return run_comparison(cases, workers, Progress())


def run_comparison(asked: Cases, workers: Workers, progress: Progress) -> ComparisonResult:
    start = computing_clock()
    first = asked.cases[0].study
    evaluator = Evaluator(STATES_IN_SIMULATE)
    progress.begin("Simulating histories", len(asked.cases) * first.simulation.histories)
    workers.on_histories = progress.advance
    runs = run_together(workers, [case_of(study, evaluator) for _, study in asked.cases])
    named = {name: run for (name, _), run in zip(asked.cases, runs, strict=True)}
    cases = [_case_json(case, run, runs[0]) for case, run in zip(asked.cases, runs, strict=True)]
    doubts = {shown(name): run.figures.doubts() for name, run in named.items()}
    document: ComparisonDocument = {
        **heading(KIND.command, first.simulation.seed),
        "name": asked.title,
        "mission": first.mission,
        "time_unit": first.time_unit,
        "measures": _telling_measures(asked.cases, cases),
        "cases": cases,
        "warnings": [*asked.warnings, *_rough_cases(named), *front_warnings(doubts)],
        "notes": list(_notes(named)),
        "seconds": computing_clock() - start,
    }
    return ComparisonResult(document)


def _case_json(case: NamedStudy, run: Run, reference: Run) -> CaseJson:
    figures = run.figures
    outcome = figures.outcome
    space = DesignSpace(case.study)
    gaps = {} if run is reference else differences(run, reference)
    written: dict[str, Any] = {
        "name": case.name,
        "design": design_json(space, space.only_design()),
        "attributes": dict(figures.bill.attributes),
        "method": outcome.method,
        "histories": outcome.histories,
        "cost_split": {term: each.to_dict() for term, each in figures.cost_split().items()},
        "differences": {name: each.to_json() for name, each in gaps.items()},
        "study": study_document(case.study),
    }
    if outcome.sample:
        written["sampled"] = sampled_json(outcome.sample.method, outcome.sample.histories)
    measures = {name: each.to_dict() for name, each in figures.measures().items()}
    return cast(CaseJson, {"name": case.name} | measures | written)


def _telling_measures(studies: Sequence[NamedStudy], cases: Sequence[CaseJson]) -> list[str]:
    attributes = dict.fromkeys(name for case in cases for name in case["attributes"])
    names = ["availability", "unavailability"]
    if any(study.demand is not None for _, study in studies):
        names += ["production", "lost_production", TIME_SHORT]
    names += ["outages", "failures", "reliability"]
    if any(case["acquisition"]["mean"] for case in cases):
        names.append("acquisition")
    if any(case["cost"]["high"] for case in cases):
        names.append("cost")
    shared = [name for name in attributes if all(name in case["attributes"] for case in cases)]
    return [name for name in names if name not in attributes] + shared


def _rough_cases(runs: dict[str, Run]) -> Iterator[str]:
    rough = [
        name
        for name, run in runs.items()
        if run.figures.is_random and 0 < effective_size(run.figures.outcome) < _FEW_OUTAGES
    ]
    if rough:
        yield (
            f"Few histories had an outage in {listed(rough)}, so the intervals are rough. "
            "Run more histories."
        )


def _notes(runs: dict[str, Run]) -> Iterator[str]:
    figures = {name: run.figures for name, run in runs.items()}
    quiet = [
        name
        for name, each in figures.items()
        if each.is_random and not each.outcome.mean[layout.DOWNTIME]
    ]
    if quiet:
        yield f"No outage was seen in {listed(quiet)}, so the unavailability has only a bound."
    approximated = [
        name
        for name, each in figures.items()
        if each.outcome.method == "exact" and (each.outcome.sample or is_extrapolated(each.plant))
    ]
    if approximated:
        yield (
            f"The exact figures of {listed(approximated)} are solved to within {TOLERANCE:.2%} of "
            "their size, so a smaller difference may not be real."
        )
