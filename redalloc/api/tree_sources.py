"""Telling a study from Open-PSA files, and reading either with the options that apply to it."""

import dataclasses
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from redalloc.api.tree_subjects import DesignSubject, ModelSubject, Subject
from redalloc.api.tree_with_repair import RepairedSubject
from redalloc.files.open_psa.reader import read_files
from redalloc.files.open_psa.recognition import is_xml, saved_model
from redalloc.files.options import option
from redalloc.files.results.repair_tree_document import BASES, UNAVAILABILITY, UNREPAIRED
from redalloc.files.study.loading import StudySource, as_study, load_study, with_settings
from redalloc.files.study.scalars import POSITIVE_TIME, read_number, read_whole, read_word
from redalloc.files.study.writer import study_document
from redalloc.model.errors import StudyError
from redalloc.model.limits import MAX_SEED
from redalloc.model.study import Simulation, Study
from redalloc.model.time_units import HOURS

TreeSource = StudySource | Sequence[str | os.PathLike[str]]


def subject_of(
    sources: Sequence[TreeSource],
    top: str | None,
    mission: float | str | None,
    seed: int | None,
    changes: Sequence[str] = (),
    alternative: str | None = None,
    basis: str = UNREPAIRED,
) -> Subject:
    has_repair = option("basis", read_word, basis, BASES) == UNAVAILABILITY
    given = [x for each in sources for x in (each if isinstance(each, list | tuple) else [each])]
    paths = [Path(each) for each in given if isinstance(each, str | os.PathLike)]
    if not given or (len(given) > 1 and len(paths) < len(given)):
        raise StudyError("A fault tree comes from one study, or from the paths of Open-PSA files.")
    saved = saved_model(paths[0]) if len(paths) == 1 else None
    if saved or any(map(is_xml, paths)):
        if changes:
            raise StudyError(f"{paths[0]}: --set changes a study, not an Open-PSA model.")
        if alternative is not None:
            raise StudyError(f"{paths[0]}: --alternative is for a study, not an Open-PSA model.")
        if has_repair:
            raise StudyError(
                f"{paths[0]}: --basis unavailability is for a study. An Open-PSA event has only a "
                "probability, which is an unavailability already if its law is <GLM> or "
                "<periodic-test>."
            )
        return _model(paths, saved or {}, top, mission, seed)
    if len(given) > 1:
        raise StudyError(f"{paths[1]}: give one study. Only Open-PSA models come in several files.")
    study = _study(given[0], mission, changes, alternative)
    if top is not None:
        advice = "It is for Open-PSA files; a study names its own, as fault_tree.top."
        raise StudyError(f"{study.source}: --top does not apply. {advice}")
    study = with_settings(study, seed=seed)
    return RepairedSubject(study) if has_repair else DesignSubject(study)


def _study(
    source: Any, mission: float | str | None, changes: Sequence[str], alternative: str | None
) -> Study:
    if isinstance(source, Study):
        study = as_study(source, alternative)
    else:
        study = load_study(source, changes, alternative=alternative)
    if mission is None:
        return study
    # Read afresh, since a life given as a reliability depends on the mission.
    length = option("mission", read_number, mission, POSITIVE_TIME, study.time_unit)
    changed = load_study(study_document(study), {"mission": length})
    return dataclasses.replace(
        changed, source=study.source, lines=study.lines, warnings=study.warnings, basis=study.basis
    )


def _model(
    paths: list[Path],
    saved: Mapping[str, Any],
    top: str | None,
    mission: float | str | None,
    seed: int | None,
) -> ModelSubject:
    hours = saved.get("mission", HOURS["year"]) if mission is None else mission
    seed = saved.get("seed", Simulation.seed) if seed is None else seed
    files, warnings = (saved["files"], []) if saved else read_files(paths)
    subject = ModelSubject(
        files,
        saved.get("top") if top is None else top,
        option("mission", read_number, hours, POSITIVE_TIME, "hour"),
        option("seed", read_whole, seed, 0, MAX_SEED),
    )
    subject.warnings[:0] = warnings
    if mission is not None and not subject.steps:
        subject.warnings.append("The mission has no effect: no event depends on its time.")
    return subject
