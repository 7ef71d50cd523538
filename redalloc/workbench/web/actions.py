"""What the page may ask of its session. Each takes the request's JSON, and returns the answer's."""

from collections.abc import Callable
from typing import Any

from redalloc.files.catalogue.columns import LIFE_KEYS
from redalloc.files.study.schema import study_schema
from redalloc.files.study.validation import time_unit_of
from redalloc.model.errors import StudyError
from redalloc.model.measures import MEASURES
from redalloc.version import __version__
from redalloc.workbench.session import Session
from redalloc.workbench.study.plots import plot_of
from redalloc.workbench.study.sources import MAX_UPLOAD_BYTES
from redalloc.workbench.study.trees import unpacked

Json = dict[str, Any]
Action = Callable[[Session, Json], Json]


class Outdated(Exception):
    """The page asked for a change to a study that has changed since it last saw it."""


def _facts(session: Session, _: Json) -> Json:
    return {
        "version": __version__,
        "schema": study_schema(),
        "measures": MEASURES,
        "lifeKeys": LIFE_KEYS,
        "mostUploaded": MAX_UPLOAD_BYTES,
    }


def _state(session: Session, _: Json) -> Json:
    notes: list[str] = []
    try:
        if session.document:
            session.document.follow_disk()
    except StudyError as error:
        notes += error.problems
    return session.state() | {"notes": notes}


def _plot(_: Session, asked: Json) -> Json:
    unit = time_unit_of({"time_unit": asked["timeUnit"]})
    return {"plot": plot_of(asked["key"], unpacked(asked["value"]), asked.get("family"), unit)}


def _simulate_design(session: Session, asked: Json) -> Json:
    session.runner.simulate_design(asked["run"], asked["design"], asked.get("options", {}))
    return {"runs": session.runs()}


def _stop(session: Session, _: Json) -> Json:
    session.runner.stop()
    return {"runs": session.runs()}


def _upload(session: Session, asked: Json) -> list[str] | None:
    name = asked["name"]
    data = asked["data"]
    if asked["kind"] == "list":
        columns = [line for line in asked.get("columns", "").splitlines() if line.strip()]
        return session.take_list(name, data, asked.get("open") == "true", columns)
    take = {"study": session.take_study, "catalogue": session.take_catalogue}[asked["kind"]]
    take(name, data)
    return None


def _changing(change: Callable[[Session, Json], list[str] | None]) -> Action:
    """A change is answered with the new state, and with any notes that it returns."""

    def action(session: Session, asked: Json) -> Json:
        if int(asked["revision"]) != session.revision:
            raise Outdated
        notes = change(session, asked)
        return session.state() | {"notes": notes or []}

    return action


# These do not wait for a change that is under way.
QUESTIONS: dict[str, Action] = {
    "facts": _facts,
    "choices": lambda session, _: session.choices(),
    "plot": _plot,
    "runs": lambda session, _: {"runs": session.runs()},
    "stop": _stop,
}
CHANGES: dict[str, Action] = {
    "state": _state,
    "open": _changing(lambda session, asked: session.open_file(asked["name"])),
    "new": _changing(lambda session, asked: session.open_example(asked.get("example"))),
    "upload": _changing(_upload),
    "edit": _changing(lambda session, asked: session.opened.edit(asked["edits"])),
    "paste": _changing(lambda session, asked: session.paste(asked["text"])),
    "write": _changing(lambda session, asked: session.opened.write(asked["text"])),
    "undo": _changing(lambda session, _: session.opened.undo()),
    "redo": _changing(lambda session, _: session.opened.redo()),
    "reload": _changing(lambda session, _: session.opened.reload()),
    "save": _changing(lambda session, x: session.opened.save(x.get("name"), x.get("replacing"))),
    "run": _changing(lambda session, asked: session.run(asked["command"], asked["options"])),
    "simulate-design": _simulate_design,
}
