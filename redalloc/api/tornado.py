"""The tornado of a simulation: how much is asked for, and what to say when there is none."""

from typing import Literal, NamedTuple

from redalloc.evaluate.comparing.inputs import losses_in
from redalloc.evaluate.comparing.tornado import tornado
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.files.options import option
from redalloc.files.results.sensitivity_documents import TornadoJson
from redalloc.files.results.simulation_document import LossJson
from redalloc.files.study.scalars import read_whole
from redalloc.model.errors import StudyError, located
from redalloc.model.study import Study

# A number of inputs, or as many as a few seconds allow.
TornadoSize = int | Literal["auto"]

_MOST_INPUTS = 1000


class Tornado(NamedTuple):
    figures: TornadoJson | None
    # Why there is none, though one was wanted.
    notes: tuple[str, ...] = ()


def read_size(asked: object) -> TornadoSize:
    return "auto" if asked == "auto" else int(option("tornado", read_whole, asked, 0, _MOST_INPUTS))


def tornado_of(
    workers: Workers,
    study: Study,
    request: Request,
    outcome: Outcome,
    loss: LossJson,
    size: TornadoSize,
    progress: Progress,
) -> Tornado:
    """`study` is fixed, and `outcome` and `loss` are those of its `request`."""
    if not size:
        return Tornado(None)
    if not outcome.mean[layout.LOST]:
        # Only one who asked needs to be told.
        return Tornado(None, ("There is no tornado, since nothing was lost.",) * (size != "auto"))
    asked = None if size == "auto" else size
    try:
        found = tornado(workers, study, request, outcome, losses_in(loss), asked, progress)
    except StudyError as error:
        cause = located(error)[0].cause
        return Tornado(None, (f"There is no tornado, since with one input changed, {cause}",))
    if found is None:
        return Tornado(
            None, ("A tornado would take long for this plant. --tornado 10 asks for one.",)
        )
    return Tornado(found)
