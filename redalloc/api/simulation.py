"""`simulate`: evaluate one design."""

import copy
import dataclasses
import math
import os
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from redalloc.api.tornado import TornadoSize, read_size, tornado_of
from redalloc.evaluate.analysis import analyse
from redalloc.evaluate.evaluator import STATES_IN_SEARCH, STATES_IN_SIMULATE, Evaluator
from redalloc.evaluate.execution.completing import completed
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel.runtime.compiling import computing_clock
from redalloc.evaluate.plant.dates import curve_times
from redalloc.evaluate.plant.resolving import Bill, Resolver, only_plant
from redalloc.evaluate.precision import run_to_precision
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.spread import uncertainty_remarks
from redalloc.evaluate.time_to_failure import mean_time_to_failure
from redalloc.files.options import read_times
from redalloc.files.results.designs import design_json
from redalloc.files.results.documents import estimate_in, free_key, heading
from redalloc.files.results.output import json_text
from redalloc.files.results.places import Kind, save_result
from redalloc.files.results.simulation_document import SimulationDocument
from redalloc.files.results.tables import (
    curve_table,
    loss_table,
    simulation_tables,
    spares_table,
    table_text,
    trades_table,
    years_table,
)
from redalloc.files.study.loading import StudySource, as_study, with_settings
from redalloc.files.study.writer import study_document
from redalloc.model import rules
from redalloc.model.design import Design
from redalloc.model.errors import StudyError
from redalloc.model.limits import MAX_HISTORIES
from redalloc.model.measures import Estimate
from redalloc.model.space import DesignSpace, only_design
from redalloc.model.study import Costs, Study

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

KIND = Kind("simulate")
FILES = (
    "result.json",
    "report.html",
    "measures.csv",
    "curve.csv",
    "downtime.csv",
    "components.csv",
    "loss.csv",
    "loss_ranking.csv",
    "years.csv",
)
_OPTIONAL_FILES = ("production.csv", "spares.csv", "trades.csv", "tornado.csv", "uncertainty.csv")
_STUDIES_AT_ONCE = 64
_NO_TIME_TO_FAILURE = (
    "The system has no mean time to failure here: it may never fail, or lasts too long to follow."
)


class SimulationResult:
    """What `simulate` found. Each measure is an `Estimate`; `result[name]` gives attributes."""

    availability: Estimate
    unavailability: Estimate
    reliability: Estimate
    unreliability: Estimate
    production: Estimate
    lost_production: Estimate
    outages: Estimate
    failures: Estimate
    acquisition: Estimate
    cost: Estimate
    time_short: Estimate

    def __init__(self, document: SimulationDocument) -> None:
        self._document = document
        self.method: str = document["method"]
        self.histories: int = document["histories"]
        self.seconds: float = document["seconds"]
        for name in SimulationResult.__annotations__:
            setattr(self, name, self[name])

    def __getitem__(self, name: str) -> Estimate:
        value = estimate_in(self._document, name)
        if not (isinstance(value, dict) and isinstance(value.get("se"), float)):
            raise KeyError(f"{name!r} is not a measure or an attribute of this result")
        return Estimate(**value)

    def __repr__(self) -> str:
        return f"SimulationResult(method={self.method!r}, availability={self.availability})"

    @property
    def curve(self) -> "pd.DataFrame":
        """Availability, mean availability and reliability by time, with their intervals."""
        import pandas as pd

        return pd.DataFrame(curve_table(self._document)).set_index("time")

    @property
    def loss(self) -> "pd.DataFrame":
        """The share of the lost production of each block, mode and cause, largest first."""
        import pandas as pd

        return pd.DataFrame(loss_table(as_study(self._document["study"]), self._document))

    @property
    def years(self) -> "pd.DataFrame":
        """Availability and production in each year, with their intervals."""
        import pandas as pd

        table = years_table(as_study(self._document["study"]), self._document)
        return pd.DataFrame(table).set_index("year")

    @property
    def spares(self) -> "pd.DataFrame":
        """Each spare's stock, use, fill rate and mean wait, with their intervals."""
        import pandas as pd

        return pd.DataFrame(spares_table(self._document)).set_index("spare")

    @property
    def trades(self) -> "pd.DataFrame":
        """Each trade's crews, utilisation and mean wait, with their intervals."""
        import pandas as pd

        return pd.DataFrame(trades_table(self._document)).set_index("trade")

    def figure(self) -> "go.Figure":
        """Return the curves over time as a Plotly figure."""
        from redalloc.report.figures import curve_figure

        return curve_figure(self._document)

    def to_dict(self) -> dict[str, Any]:
        """Return everything, as `--json` prints it."""
        return copy.deepcopy(dict(self._document))

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write `result.json`, `result.xlsx`, the CSV tables and `report.html`, and return where.

        That is the subfolder `simulate` if `folder` holds a search.
        """
        from redalloc.report.simulation.page import simulation_html
        from redalloc.report.workbook.simulation import simulation_workbook

        document = self._document
        tables = simulation_tables(as_study(document["study"]), document)
        texts = {
            **{f"{name}.csv": table_text(table) for name, table in tables.items()},
            "report.html": simulation_html(document),
            "result.json": json_text(document),
        }
        return save_result(folder, KIND, texts, simulation_workbook(document), _OPTIONAL_FILES)


def simulate(
    study: StudySource,
    *,
    histories: int | None = None,
    seed: int | None = None,
    method: str | None = None,
    times: Iterable[float | str] | None = None,
    rel_error: float | None = None,
    max_histories: int | None = None,
    samples: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    alternative: str | None = None,
    tornado: TornadoSize = 0,
) -> SimulationResult:
    """Evaluate a study whose decisions are all fixed. Raise `StudyError` for bad input.

    `histories`, `seed` and `method` replace the study's own. `times` are those of the curve. With
    `rel_error`, histories are added until the standard error of unavailability is that share of
    it, up to `max_histories`. `samples` draws the uncertain parameters so many times. `jobs` is
    the number of workers, all cores by default, and `scheduler` the address of a Dask cluster.
    `alternative` names one of the study's. `tornado` is how many inputs to vary, or "auto" for as
    many as a few seconds allow.
    """
    study = as_study(study, alternative)
    study = with_settings(study, histories=histories, seed=seed, method=method)
    with Workers(jobs, scheduler) as workers:
        return run_simulation(
            study, workers, times, rel_error, max_histories, samples, Progress(), tornado
        )


def run_simulation(
    study: Study,
    workers: Workers,
    times: Iterable[float | str] | None,
    rel_error: float | None,
    max_histories: int | None,
    samples: int | None,
    progress: Progress,
    tornado: TornadoSize = 0,
) -> SimulationResult:
    tornado = read_size(tornado)
    _check_precision(rel_error, max_histories)
    start = computing_clock()
    space = DesignSpace(study)
    design = space.only_design()
    request, bill = _request(study, design, STATES_IN_SIMULATE)
    if times is None:
        marks = curve_times(request.plant)
    else:
        marks = read_times(times, study.mission, study.time_unit)
    request = request._replace(times=marks, renewal="checked")
    extras: dict[str, Any] = {}
    if samples is not None:
        extras["uncertainty"] = _uncertainty(space.fix(design), samples, workers, progress)
    progress.begin("Simulating histories", request.histories)
    workers.on_histories = progress.advance
    if rel_error is None:
        (outcome,) = workers.outcomes([request])
    else:
        outcome, extras["precision"] = run_to_precision(
            workers, request, bill, rel_error, max_histories, progress.extend
        )
    (outcome,) = completed(workers, [request], [outcome])
    areas = {block.name: block.area for block in study.blocks}
    analysis = analyse(workers, request, bill, outcome, areas)
    lasts = _time_to_failure(space.fix(design), workers, request)
    analysis[free_key("mean_time_to_failure", bill.attributes)] = lasts and lasts.to_dict()
    if lasts is None and rules.REPAIR not in request.plant.rules:
        analysis["notes"].append(_NO_TIME_TO_FAILURE)
    loss = analysis[free_key("loss", bill.attributes)]
    varied = tornado_of(workers, space.fix(design), request, outcome, loss, tornado, progress)
    analysis["notes"] += varied.notes
    if varied.figures:
        extras[free_key("tornado", bill.attributes)] = varied.figures
    analysis["warnings"][:0] = study.warnings
    if samples is not None:
        warnings, notes = uncertainty_remarks(extras["uncertainty"])
        analysis["warnings"] += warnings
        analysis["notes"] += notes
    if extras.get("precision", {}).get("stopped_by") == "cap":
        analysis["warnings"].append(
            f"The run stopped at its cap of {outcome.histories:,} histories, before the relative "
            f"error fell to {rel_error:g}. Raise the cap with --max-histories."
        )
    document = {
        **heading("simulate", study.simulation.seed),
        "method": outcome.method,
        "histories": outcome.histories,
        "seconds": computing_clock() - start,
        "design": design_json(space, design),
        **analysis,
        **extras,
        "study": study_document(study),
    }
    return SimulationResult(cast(SimulationDocument, document))


def _request(study: Study, design: Design, most_states: int) -> tuple[Request, Bill]:
    resolver = Resolver(DesignSpace(study))
    settings = study.simulation
    request = Request(
        evaluator=Evaluator(most_states),
        plant=resolver.plant(design),
        method=settings.method,
        seed=settings.seed,
        first=0,
        histories=settings.histories,
    )
    return request, resolver.bill(design)


def _uncertainty(
    study: Study, samples: int, workers: Workers, progress: Progress
) -> Mapping[str, Any]:
    from redalloc.evaluate.uncertainty import propagate

    design = only_design(study)

    def evaluate_many(studies: list[Study]) -> list[dict[str, Estimate]]:
        found = []
        for start in range(0, len(studies), _STUDIES_AT_ONCE):
            batch = studies[start : start + _STUDIES_AT_ONCE]
            asked = [_request(each, design, STATES_IN_SEARCH) for each in batch]
            requests = [request for request, _ in asked]
            outcomes = completed(workers, requests, workers.outcomes(requests))
            for (request, bill), outcome in zip(asked, outcomes, strict=True):
                found.append(Figures(request.plant, bill, outcome).measures())
            progress.advance(len(batch))
        return found

    progress.begin("Sampling parameters", samples)
    return propagate(study, samples, evaluate_many)


def _time_to_failure(study: Study, workers: Workers, request: Request) -> Estimate | None:
    """Prices have no bearing on it. Nor have tests, unless what they find moves PM."""
    blocks = study.blocks
    if not any(any(block.pm.intervals) for block in blocks):
        blocks = tuple(dataclasses.replace(block, test=None) for block in blocks)
    bare = dataclasses.replace(study, blocks=blocks, costs=Costs())
    return mean_time_to_failure(
        workers, request, lambda time: only_plant(dataclasses.replace(bare, mission=time))
    )


def _check_precision(rel_error: Any, max_histories: Any) -> None:
    if rel_error is not None and not (
        isinstance(rel_error, Real) and 0 < float(rel_error) < math.inf
    ):
        raise StudyError(f"rel-error: {rel_error!r} is not a share above 0, such as 0.01.")
    if max_histories is None:
        return
    if not (isinstance(max_histories, Integral) and 1 <= int(max_histories) <= MAX_HISTORIES):
        raise StudyError(f"max-histories: {max_histories!r} is not from 1 to {MAX_HISTORIES:,}.")
    if rel_error is None:
        raise StudyError("max-histories: it caps a run to a relative error, so give rel-error too.")
