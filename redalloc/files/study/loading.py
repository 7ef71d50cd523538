"""Reading a study from a file, a result or Python data."""

import dataclasses
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from redalloc.files import reading_limits as limits
from redalloc.files.catalogue.columns import ColumnReading
from redalloc.files.problems import Mistake, Problems, shown
from redalloc.files.study.assembly import build_study
from redalloc.files.study.cautions import cautions, raised_counts
from redalloc.files.study.changes import Changes, apply_change, split_changes
from redalloc.files.study.scalars import read_whole, read_word
from redalloc.files.study.slips import slips
from redalloc.files.study.spec import FORMAT
from redalloc.files.study.tree import from_python, from_yaml
from redalloc.files.study.validation import validate
from redalloc.files.text import check_size, decode, read_bytes
from redalloc.model.errors import StudyError, as_problem
from redalloc.model.limits import MAX_HISTORIES, MAX_SEED
from redalloc.model.measures import METHODS
from redalloc.model.study import Study
from redalloc.model.unit_counts import first_assignment

StudySource = Study | str | os.PathLike[str] | Mapping[str, Any]


class Reading(NamedTuple):
    """A study, and how each column of its catalogue was read."""

    study: Study
    columns: list[ColumnReading]


def load_study(source: str | os.PathLike[str] | Mapping[str, Any], changes: Changes = ()) -> Study:
    """Read and check a study. Raise `StudyError` with all of its mistakes at once.

    `source` is a YAML or JSON file, a `result.json`, or a dict laid out like the file. `changes`
    replace values first: texts such as `"crews=2"`, or a dict such as `{"costs.crew": 40}`.
    """
    return read_study(source, changes).study


def read_study(source: str | os.PathLike[str] | Mapping[str, Any], changes: Changes) -> Reading:
    if isinstance(source, Mapping):
        problems, folder = Problems("study"), Path()
        tree = from_python(_study_in(source, problems), problems)
    elif isinstance(source, str | os.PathLike):
        problems, folder = Problems(str(source)), Path(source).parent
        tree = _read_file(Path(source), problems)
    else:
        raise StudyError(f"A study is a path or a dict; found {type(source).__name__}.")
    if not isinstance(tree, dict):
        raise StudyError(
            f'{problems.source}: expected a study, with "mission", "components" and "blocks"; '
            f"found {shown(tree)}. `redalloc new` prints one to start from."
        )
    columns = _complete(tree, changes, folder, problems)
    spec = validate(tree, problems)
    study = build_study(spec, tree, problems)
    problems.raise_if_any()
    first_assignment(study)
    problems.warn_of_set_aside()
    for key, cause in (*slips(tree, study, problems), *raised_counts(spec), *cautions(study)):
        problems.warn(key, cause)
    found = tuple(map(as_problem, dict.fromkeys(problems.warnings)))
    study = dataclasses.replace(study, cautions=found, warnings=tuple(map(str, found)))
    return Reading(study, columns)


def as_study(source: StudySource) -> Study:
    return source if isinstance(source, Study) else load_study(source)


def with_settings(
    study: Study,
    *,
    histories: int | None = None,
    seed: int | None = None,
    method: str | None = None,
) -> Study:
    """Return the study with these simulation settings, or raise `StudyError` for a bad one."""
    readers = {
        "histories": (histories, lambda value: read_whole(value, 1, MAX_HISTORIES)),
        "seed": (seed, lambda value: read_whole(value, 0, MAX_SEED)),
        "method": (method, lambda value: read_word(value, METHODS)),
    }
    settings: dict[str, Any] = {}
    problems = Problems("settings")
    for name, (value, read) in readers.items():
        try:
            if value is not None:
                settings[name] = read(from_python(value, problems))
        except Mistake as mistake:
            problems.add(f"{name}: {mistake}")
    problems.raise_if_any()
    return dataclasses.replace(study, simulation=dataclasses.replace(study.simulation, **settings))


def _read_file(path: Path, problems: Problems) -> Any:
    is_json = path.suffix.lower() == ".json"
    data = read_bytes(path, limits.MAX_RESULT_BYTES if is_json else limits.MAX_STUDY_BYTES)
    if (result := as_result(data)) is not None:
        return from_python(_study_in(result, problems), problems)
    check_size(path, data, limits.MAX_STUDY_BYTES)
    text, warning = decode(path, data)
    problems.warnings += filter(None, [warning])
    return from_yaml(text, problems)


def as_result(data: bytes) -> dict[str, Any] | None:
    """Parse a `result.json`, which is too large for the YAML reader and needs no line numbers."""
    # A list or a mapping takes several times the memory of a number.
    values = data.count(b",") + 4 * (data.count(b"[") + data.count(b"{"))
    if b'"kind"' not in data or values > limits.MAX_RESULT_VALUES:
        return None
    try:
        document = json.loads(data)
    except (ValueError, RecursionError):
        return None
    return document if isinstance(document, dict) and _is_result(document) else None


def _is_result(document: Mapping[str, Any]) -> bool:
    return "kind" in document and "version" in document


def _study_in(document: Mapping[str, Any], problems: Problems) -> Any:
    if not _is_result(document):
        return document
    _refuse_newer(document, problems)
    if not document.get("study"):
        raise StudyError(f"{problems.source}: this result was not made from a study file.")
    return document["study"]


def _refuse_newer(document: Mapping[str, Any], problems: Problems) -> None:
    """Stop here, since the other complaints about a newer file would only mislead."""
    try:
        version = read_whole(document.get("format"), 1, 10**9)
    except Mistake:
        return
    if version > FORMAT:
        cause = f"format {version} is newer than this redalloc, which reads format {FORMAT}."
        problems.error(("format",), f"{cause} Upgrade redalloc.")
        problems.raise_if_any()


def _complete(
    tree: dict[str, Any], changes: Changes, folder: Path, problems: Problems
) -> list[ColumnReading]:
    """Apply the changes and add the catalogue: changes may name it, or alter its components."""
    pairs = split_changes(changes)
    for path, value in pairs:
        if not path.startswith("components."):
            apply_change(tree, path, value, problems)
    _refuse_newer(tree, problems)
    columns = []
    if isinstance(tree.get("catalogue"), str) and tree["catalogue"]:
        from redalloc.files.catalogue.merging import add_catalogue

        columns = add_catalogue(tree, folder, problems, pairs)
    for path, value in pairs:
        if path.startswith("components."):
            apply_change(tree, path, value, problems)
    return columns
