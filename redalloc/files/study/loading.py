"""Reading a study from a file, a result or Python data."""

import dataclasses
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from redalloc.files import reading_limits as limits
from redalloc.files.problems import Mistake, Problems, shown
from redalloc.files.study.alternatives import check_choice
from redalloc.files.study.changes import Changes, split_changes
from redalloc.files.study.reading import Reading, read_tree, refuse_newer
from redalloc.files.study.scalars import read_whole, read_word
from redalloc.files.study.tree import from_python, from_yaml
from redalloc.files.text import check_size, decode, read_bytes
from redalloc.model.errors import StudyError
from redalloc.model.limits import MAX_HISTORIES, MAX_SEED
from redalloc.model.measures import METHODS
from redalloc.model.study import Study, each_alternative

StudySource = Study | str | os.PathLike[str] | Mapping[str, Any]


def load_study(
    source: str | os.PathLike[str] | Mapping[str, Any],
    changes: Changes = (),
    *,
    alternative: str | None = None,
) -> Study:
    """Read and check a study. Raise `StudyError` with all of its mistakes at once.

    `source` is a YAML or JSON file, a `result.json`, or a dict laid out like the file. `changes`
    replace values first: texts such as `"crews=2"`, or a dict such as `{"costs.crew": 40}`.
    `alternative` keeps only the one of that name.
    """
    return read_study(source, changes, alternative).study


def read_study(
    source: str | os.PathLike[str] | Mapping[str, Any],
    changes: Changes,
    alternative: str | None = None,
) -> Reading:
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
    return read_tree(tree, split_changes(changes), alternative, folder, problems)


def as_study(source: StudySource, alternative: str | None = None) -> Study:
    if not isinstance(source, Study):
        return load_study(source, alternative=alternative)
    if alternative is None:
        return source
    named = {each.alternative: each for each in each_alternative(source) if each.alternative}
    problems = Problems(source.source)
    check_choice(alternative, list(named), problems)
    problems.raise_if_any()
    return named[alternative]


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
    simulation = dataclasses.replace(study.simulation, **settings)
    alternatives = (dataclasses.replace(each, simulation=simulation) for each in study.alternatives)
    return dataclasses.replace(study, simulation=simulation, alternatives=tuple(alternatives))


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
    refuse_newer(document, problems)
    if not document.get("study"):
        raise StudyError(f"{problems.source}: this result was not made from a study file.")
    return document["study"]
