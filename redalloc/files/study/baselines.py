"""Baselines: reading the fixed studies that go beside a front, and checking that they compare."""

import dataclasses
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from redalloc.files.problems import listed, shown
from redalloc.files.study.loading import StudySource, as_study, load_study
from redalloc.model.errors import Key, Problem, StudyError, located
from redalloc.model.space import only_design
from redalloc.model.study import Study, attribute_names, each_alternative, origin_of

# A `--set` of one of these changes the terms of the comparison, so it holds for baselines too.
_TERMS = ("mission", "time_unit", "demand", "age_while_down", "costs")


class NamedStudy(NamedTuple):
    """A fixed study, which has the search's objectives, limits and simulation settings."""

    name: str
    study: Study


class _Term(NamedTuple):
    """Something that a baseline should have in common with the study."""

    key: Key
    read: Callable[[Study], Any]
    # What follows if it has not.
    effect: str


_COSTS_DIFFER = "Part of any saving comes from that, and not from the design."
_SHOULD_MATCH = (
    _Term(("demand",), lambda x: x.demand, "Their production is measured against other demands."),
    _Term(("age_while_down",), lambda x: x.age_while_down, "Their units age by other rules."),
    _Term(("costs", "crew"), lambda x: x.costs.crew, _COSTS_DIFFER),
    _Term(("costs", "downtime"), lambda x: x.costs.downtime, _COSTS_DIFFER),
    _Term(("costs", "discount_rate"), lambda x: x.costs.discount_rate, _COSTS_DIFFER),
)


def read_baselines(
    sources: Iterable[StudySource] | StudySource, study: Study, changes: Sequence[str] = ()
) -> list[NamedStudy]:
    """Raise `StudyError` with the mistakes of all. Each one's warnings are its study's.

    `changes` are those that `--set` made to `study`.
    """
    if isinstance(sources, str | os.PathLike | Mapping | Study):
        sources = [sources]
    if not isinstance(sources, Iterable):
        raise StudyError(f"baselines: expected a list of studies; found {type(sources).__name__}.")
    shared = [x for x in changes if x.partition("=")[0].partition(".")[0].strip() in _TERMS]
    found: list[NamedStudy] = []
    errors: list[Problem] = []
    for source in sources:
        try:
            read = as_study(source) if isinstance(source, Study) else load_study(source, shared)
        except StudyError as error:
            errors += located(error)
            continue
        unread = read.warnings
        for each in each_alternative(read):
            errors += _mistakes(each, study)
            name = _distinct(_name(read, each, study), [other.name for other in found])
            found.append(NamedStudy(name, _on_the_terms_of(study, each, unread)))
            unread = ()
    if errors:
        raise StudyError(*dict.fromkeys(errors))
    return found


def _name(read: Study, baseline: Study, study: Study) -> str:
    """A design that was exported from the study has the study's name, which would say nothing."""
    name = baseline.name
    if name in ("", study.name):
        name = "baseline" if read.source == "study" else Path(read.source).stem
    return f"{name}: {baseline.alternative}" if read.alternatives else name


def _distinct(name: str, taken: Sequence[str]) -> str:
    numbered = (f"{name} ({number})" for number in range(2, len(taken) + 2))
    return next(each for each in (name, *numbered) if each not in taken)


def _on_the_terms_of(study: Study, baseline: Study, warnings: Sequence[str]) -> Study:
    return dataclasses.replace(
        baseline,
        objectives=study.objectives,
        limits=study.limits,
        simulation=study.simulation,
        warnings=(*warnings, *map(str, _cautions(baseline, study))),
    )


def _mistakes(baseline: Study, study: Study) -> Iterator[Problem]:
    origin = origin_of(baseline)
    try:
        only_design(baseline)
    except StudyError as error:
        for problem in located(error):
            cause = problem.cause.replace("one design is needed", "a baseline is one design")
            yield Problem(problem.place, cause)
    if baseline.time_unit != study.time_unit:
        cause = f"the baseline's is the {baseline.time_unit}, and the study's the {study.time_unit}"
        yield origin.problem(("time_unit",), f"{cause}. Give both the same.")
    elif not _is_in(baseline.mission, [each.mission for each in each_alternative(study)]):
        unit = f"{study.time_unit}s"
        cause = (
            f"the baseline's is {_written(baseline.mission)} {unit}, and the study's "
            f"{_written(study.mission)} {unit}, so their figures do not compare. "
            "Give both the same."
        )
        yield origin.problem(("mission",), cause)
    currencies = (baseline.basis.currency, study.basis.currency)
    if all(currencies) and currencies[0].casefold() != currencies[1].casefold():
        cause = "the baseline's is {}, and the study's {}".format(*map(shown, currencies))
        yield origin.problem(("currency",), f"{cause}, so their costs do not compare.")
    own = attribute_names(baseline)
    for goal in dict.fromkeys([*study.objectives, *(limit.name for limit in study.limits)]):
        if goal in attribute_names(study) and goal not in own:
            cause = f"the study judges designs by the attribute {shown(goal)}, which none here has."
            yield origin.problem(("components",), f"{cause} Give it to the baseline's components.")
        elif goal in own and goal not in attribute_names(study):
            cause = f"the attribute {shown(goal)} hides the measure that the study judges by."
            yield origin.problem(("components",), f"{cause} Rename it.")


def _cautions(baseline: Study, study: Study) -> Iterator[Problem]:
    origin = origin_of(baseline)
    studies = each_alternative(study)
    for key, read, effect in _SHOULD_MATCH:
        if not _is_in(read(baseline), [read(each) for each in studies]):
            own = _written(read(baseline))
            cause = f"the baseline has {own}, and the study {_written(read(study))}. {effect}"
            yield origin.problem(key, cause)
    for section in ("components", "spares", "trades"):
        theirs = [_data(each, section) for each in studies]
        differing = [
            name
            for name, own_data in _data(baseline, section).items()
            if (same_name := [each[name] for each in theirs if name in each])
            and own_data not in same_name
        ]
        if differing:
            cause = f"the baseline and the study have different data for {listed(differing)}."
            yield origin.problem((section,), f"{cause} {_COSTS_DIFFER}")


def _data(study: Study, section: str) -> Mapping[str, object]:
    """Return a section's records, without the decisions that they hold."""
    if section == "spares":
        return {name: dataclasses.replace(x, stock=(0, 0)) for name, x in study.spares.items()}
    if section == "trades":
        return {name: dataclasses.replace(x, crews=None) for name, x in study.trades.items()}
    return study.components


def _is_in(value: float | None, values: Sequence[float | None]) -> bool:
    if value is None:
        return None in values
    return any(each is not None and math.isclose(value, each) for each in values)


def _written(value: float | None) -> str:
    if value is None or isinstance(value, bool):
        return str(value).lower()
    return f"{value:,.10g}"
