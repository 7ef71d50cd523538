"""What the study's own reader makes of the open text: mistakes, warnings, designs and diagrams."""

import contextlib
import copy
import logging
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple, TypedDict

from redalloc.files.catalogue.merging import add_catalogue
from redalloc.files.problems import Problems, shown
from redalloc.files.study.acknowledging import warning_codes
from redalloc.files.study.reading import read_tree
from redalloc.model.errors import Key, Problem, StudyError, as_problem, dotted, located
from redalloc.model.space import count_designs
from redalloc.model.study import Study, each_alternative
from redalloc.workbench.folder import Folder
from redalloc.workbench.study.diagram import diagram_of
from redalloc.workbench.text.pieces import Parsed, parse

# A count of more digits is written as a power of ten.
_MOST_DIGITS = 15
_FAULT = "redalloc failed to check this study. The terminal that it runs in has the details."

_log = logging.getLogger(__name__)


class Finding(TypedDict):
    """A mistake or a warning."""

    isMistake: bool
    # The field that it belongs beside, and its line if it is in the study file.
    path: Key
    line: int | None
    cause: str
    text: str
    # What acknowledges it, if it is a warning that can be acknowledged.
    code: str | None


class Case(TypedDict):
    """One alternative, or the study if it has none."""

    name: str | None
    isFixed: bool
    diagram: dict[str, Any]


class Review(NamedTuple):
    # None if the text is not YAML, or not a mapping.
    tree: dict[str, Any] | None
    # The catalogue's components, before the study's changes to them.
    listed: dict[str, Any]
    findings: list[Finding]
    # These two are None while there is a mistake.
    designs: str | None = None
    cases: list[Case] | None = None


def review(text: str, name: str, folder: Folder, warnings: Iterable[str] = ()) -> Review:
    tree = None
    listed: dict[str, Any] = {}
    try:
        parsed = parse(text, name)
        tree = _study_tree(parsed, name)
        problems = Problems(name)
        problems.lines = dict(parsed.lines)
        problems.warnings += warnings
        folder.check_catalogues(tree, problems)
        listed = _listed(tree, folder)
        study = read_tree(_copied(tree), [], None, folder.path, problems).study
        counts = [count_designs(each) for each in each_alternative(study)]
        cases = list(map(_case, each_alternative(study), counts))
    except StudyError as error:
        return Review(tree, listed, [_finding(x, True, name, tree, folder) for x in located(error)])
    except Exception:
        # The text must stay open to editing, or the change that did this could not be undone.
        _log.exception("Checking the study failed.")
        return Review(tree, listed, [_finding(as_problem(_FAULT), True, name, tree, folder)])
    findings = [_finding(each, False, name, tree, folder) for each in study.cautions]
    for finding, code in zip(findings, warning_codes(study), strict=True):
        finding["code"] = code
    return Review(tree, listed, findings, _count_words(sum(counts)), cases)


def _study_tree(parsed: Parsed, name: str) -> dict[str, Any]:
    if not isinstance(parsed.tree, dict) and parsed.tree != "":
        expected = 'expected a study, with "mission", "components" and "blocks"'
        raise StudyError(f"{name}: {expected}; found {shown(parsed.tree)}.")
    return parsed.tree or {}


def _copied(tree: Any) -> Any:
    """Unlike `deepcopy`, this leaves no branch shared between two keys."""
    if isinstance(tree, dict):
        return {name: _copied(value) for name, value in tree.items()}
    return [_copied(value) for value in tree] if isinstance(tree, list) else tree


def _listed(tree: dict[str, Any], folder: Folder) -> dict[str, Any]:
    if not (isinstance(tree.get("catalogue"), str) and tree["catalogue"]):
        return {}
    alone = copy.deepcopy({**tree, "components": {}})
    # The reading of the whole study tells of any mistake.
    with contextlib.suppress(StudyError):
        add_catalogue(alone, folder.path, Problems(""))
    return alone["components"]


def _case(study: Study, designs: int) -> Case:
    return {"name": study.alternative, "isFixed": designs == 1, "diagram": diagram_of(study)}


def _count_words(count: int) -> str:
    if count < 10**_MOST_DIGITS:
        return f"{count:,}"
    return f"{Decimal(count):.1e}".replace("e+", "e")


def _finding(
    problem: Problem, is_mistake: bool, name: str, tree: dict[str, Any] | None, folder: Folder
) -> Finding:
    place = problem.place
    is_elsewhere = place.file not in (name, "")
    path = place.key or (("catalogue",) if is_elsewhere else ())
    cause = str(problem) if is_elsewhere else problem.cause
    if place.alternative and (change := _change_of(tree or {}, place.alternative, place.key)):
        path = change
        cause = f"{dotted(place.key)}: {cause}"
    elif place.alternative and not is_elsewhere:
        cause = f"in {shown(place.alternative)}: {cause}"
    return {
        "isMistake": is_mistake,
        "path": path,
        "line": None if is_elsewhere else place.line,
        "cause": folder.shortened(cause),
        "text": folder.shortened(str(problem)),
        "code": None,
    }


def _change_of(tree: dict[str, Any], alternative: str, key: Key) -> Key | None:
    """Return the key of the alternative's last change that reaches this key of the study."""
    changes = tree.get("alternatives", {}).get(alternative)
    whole = ".".join(map(str, key))
    paths = [x for x in changes or () if f"{whole}.".startswith(f"{x}.")]
    paths = paths or [x for x in changes or () if len(key) > 1 and x.startswith(f"{whole}.")]
    return ("alternatives", alternative, paths[-1]) if paths else None
