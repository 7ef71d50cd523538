"""From a study's tree to the checked study: changes, the catalogue, mistakes and warnings."""

import copy
import dataclasses
import functools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from redalloc.files.catalogue.columns import ColumnReading
from redalloc.files.problems import Mistake, Problems
from redalloc.files.study import alternatives
from redalloc.files.study.acknowledging import OF_A_CATALOGUE, warn_of_unmatched, with_warnings
from redalloc.files.study.acknowledging import SECTION as ACKNOWLEDGED
from redalloc.files.study.assembly import build_study
from redalloc.files.study.cautions import cautions, raised_counts
from redalloc.files.study.changes import Change, InFile, apply_change
from redalloc.files.study.scalars import read_whole
from redalloc.files.study.slips import slips
from redalloc.files.study.spec import FORMAT
from redalloc.files.study.typed import typed_texts
from redalloc.files.study.validation import validate
from redalloc.model.errors import StudyError, as_problem, in_alternative, located
from redalloc.model.study import Study
from redalloc.model.typed import TypedTexts
from redalloc.model.unit_counts import first_assignment


class Reading(NamedTuple):
    """A study, and how each column of its catalogue was read."""

    study: Study
    columns: list[ColumnReading]


class _Draft(NamedTuple):
    """A tree with its changes made and its catalogue added."""

    tree: dict[str, Any]
    problems: Problems
    columns: list[ColumnReading]
    # The error of each `--set` that found no place, by its path.
    missed: dict[str, str]


def read_tree(
    tree: dict[str, Any],
    changes: list[Change],
    chosen: str | None,
    folder: Path,
    problems: Problems,
) -> Reading:
    """`chosen` names the one alternative to read."""
    if changes:
        _forget_saved_warnings(tree)
    of_alternatives = [x for x in changes if x.path.partition(".")[0] == alternatives.SECTION]
    others = [x for x in changes if x.path.partition(".")[0] != alternatives.SECTION]
    for missed in _apply(tree, of_alternatives, problems).values():
        problems.add(missed)
    found = alternatives.take_alternatives(tree, problems)
    if chosen is not None and not problems.is_faulty(alternatives.SECTION):
        alternatives.check_choice(chosen, list(found), problems)
        found = {name: each for name, each in found.items() if name == chosen}
    if found or chosen is not None:
        refuse_newer(tree, problems)
        problems.raise_if_any()
        study, columns = _read_alternatives(tree, found, others, folder, problems)
        return Reading(warn_of_unmatched(study, problems) if chosen is None else study, columns)
    draft = _drafted(tree, others, folder, problems)
    for missed in draft.missed.values():
        problems.add(missed)
    study = _checked(draft)
    return Reading(warn_of_unmatched(with_warnings(study, study.cautions), problems), draft.columns)


def refuse_newer(document: Mapping[str, Any], problems: Problems) -> None:
    """Stop here, since the other complaints about a newer file would only mislead."""
    try:
        version = read_whole(document.get("format"), 1, 10**9)
    except Mistake:
        return
    if version > FORMAT:
        cause = f"format {version} is newer than this redalloc, which reads format {FORMAT}."
        problems.error(("format",), f"{cause} Upgrade redalloc.")
        problems.raise_if_any()


def _forget_saved_warnings(tree: dict[str, Any]) -> None:
    """A change to a result's study may end what it was warned of, but for its catalogue."""
    saved = tree.get(ACKNOWLEDGED)
    for code, entry in saved.items() if isinstance(saved, dict) else ():
        if isinstance(entry, dict) and not code.startswith(OF_A_CATALOGUE):
            entry.pop("warning", None)


def _read_alternatives(
    tree: dict[str, Any],
    found: Mapping[str, list[Change]],
    changes: list[Change],
    folder: Path,
    problems: Problems,
) -> Reading:
    """`changes` follow each alternative's own, and need find their place in only one."""
    drafts: dict[str, _Draft] = {}
    studies = []
    errors: dict[str, Sequence[str]] = dict.fromkeys(found, ())
    for name, own in found.items():
        try:
            drafts[name] = _drafted(copy.deepcopy(tree), own + changes, folder, problems.copy())
            studies.append(_checked(drafts[name], name))
        except StudyError as error:
            errors[name] = alternatives.with_advice(located(error), own, tree)
    missed = [
        message
        for draft in list(drafts.values())[:1]
        for path, message in draft.missed.items()
        if len(drafts) == len(found) and all(path in each.missed for each in drafts.values())
    ]
    for message in (*missed, *alternatives.merged_messages(errors)):
        problems.add(message, as_problem(message).place.line or 0)
    problems.raise_if_any()
    warnings = {name: study.cautions for name, study in zip(found, studies, strict=True)}
    problems.warnings = list(alternatives.merged_messages(warnings))
    alternatives.warn_of_overrides(found, changes, problems)
    alternatives.warn_of_comparisons(studies, problems)
    # One time then has one name across the front.
    typed = functools.reduce(TypedTexts.joined, (each.typed for each in studies))
    studies = [dataclasses.replace(each, typed=typed) for each in studies]
    study = studies[0]
    if len(studies) > 1:
        named = tuple(
            with_warnings(each, [in_alternative(x, name) for x in each.cautions])
            for name, each in zip(found, studies, strict=True)
        )
        study = dataclasses.replace(study, alternative=None, alternatives=named)
    return Reading(with_warnings(study, problems.warnings), drafts[next(iter(found))].columns)


def _drafted(
    tree: dict[str, Any], changes: list[Change], folder: Path, problems: Problems
) -> _Draft:
    """Changes may name the catalogue, or alter its components."""
    has_catalogue = "catalogue" in (*tree, *(change.path for change in changes))
    early: list[Change] = []
    late: list[Change] = []
    for change in changes:
        # With no catalogue to wait for, an alternative's changes keep their order.
        may_wait = has_catalogue or not isinstance(change.value, InFile)
        (late if may_wait and change.path.startswith("components.") else early).append(change)
    missed = _apply(tree, early, problems)
    refuse_newer(tree, problems)
    columns = []
    if isinstance(tree.get("catalogue"), str) and tree["catalogue"]:
        from redalloc.files.catalogue.merging import add_catalogue

        columns = add_catalogue(tree, folder, problems, changes)
    missed |= _apply(tree, late, problems)
    return _Draft(tree, problems, columns, missed)


def _apply(tree: dict[str, Any], changes: list[Change], problems: Problems) -> dict[str, str]:
    """Return the error of each `--set` that found no place."""
    missed = {path: apply_change(tree, path, value, problems) for path, value in changes}
    return {path: error for path, error in missed.items() if error}


def _checked(draft: _Draft, alternative: str | None = None) -> Study:
    """Return the study with all its `cautions`, acknowledged or not, and no `warnings` yet."""
    tree = draft.tree
    problems = draft.problems
    spec = validate(tree, problems)
    study = build_study(spec, tree, problems)
    if alternative:
        alternatives.check_attribute(study, problems)
    problems.raise_if_any()
    first_assignment(study)
    study = dataclasses.replace(study, typed=typed_texts(tree, spec.as_typed, study))
    problems.warn_of_set_aside()
    for key, cause in (*slips(tree, study, problems), *raised_counts(spec), *cautions(study)):
        problems.warn(key, cause)
    found = tuple(map(as_problem, dict.fromkeys(problems.warnings)))
    return dataclasses.replace(study, alternative=alternative, cautions=found)
