"""The cases of a comparison: reading the fixed studies, and checking that they compare."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from redalloc.files.problems import advise, listed, shown
from redalloc.files.study.baselines import NamedStudy
from redalloc.files.study.changes import Changes
from redalloc.files.study.loading import StudySource, load_study, with_settings
from redalloc.model.errors import Problem, StudyError, located
from redalloc.model.space import only_design
from redalloc.model.study import Study, each_alternative, origin_of
from redalloc.model.time_units import HOURS


class Cases(NamedTuple):
    """All have one seed and one number of histories. The first is the reference."""

    title: str
    cases: list[NamedStudy]
    warnings: list[str]


class _Term(NamedTuple):
    """Something that all cases should have in common."""

    key: str
    read: Callable[[Study], Any]
    # What follows if they have not.
    effect: str


class _Found(NamedTuple):
    # Which of the sources it comes from.
    source: int
    study: Study


_NOT_THE_DESIGN = "Part of the difference comes from that, and not from the design."
_SHOULD_MATCH = (
    _Term("demand", lambda x: x.demand, "Their production is measured against other demands."),
    _Term("age_while_down", lambda x: x.age_while_down, "Their units age by other rules."),
    _Term("costs.crew", lambda x: x.costs.crew, _NOT_THE_DESIGN),
    _Term("costs.downtime", lambda x: x.costs.downtime, _NOT_THE_DESIGN),
    _Term("costs.discount_rate", lambda x: x.costs.discount_rate, _NOT_THE_DESIGN),
)


def read_cases(
    sources: Sequence[StudySource],
    changes: Changes = (),
    alternatives: Sequence[str] = (),
    *,
    histories: int | None = None,
    seed: int | None = None,
    method: str | None = None,
) -> Cases:
    """Raise `StudyError` with the mistakes of all. `changes` are made to every source.

    `alternatives` keeps those of these names, in this order, of each study that has any.
    """
    studies = _read_all(sources, changes)
    found = [
        _Found(place, each)
        for place, study in enumerate(studies)
        for each in _chosen(study, alternatives)
    ]
    _check_names(alternatives, studies)
    if len(found) < 2:
        start = f"{studies[0].source}: this is one case, and a" if studies else "A"
        raise StudyError(
            f"{start} comparison needs two. Name several studies, or one with alternatives."
        )
    first = found[0].study
    if errors := [problem for each in found for problem in _mistakes(each.study, first)]:
        raise StudyError(*dict.fromkeys(errors))
    if histories is None:
        histories = max(each.study.simulation.histories for each in found)
    if seed is None:
        seed = first.simulation.seed
    cases = [
        NamedStudy(name, with_settings(each.study, histories=histories, seed=seed, method=method))
        for name, each in zip(_names(found, studies), found, strict=True)
    ]
    warnings = [warning for study in studies for warning in study.warnings]
    for each, case in zip(found[1:], cases[1:], strict=True):
        warnings += _other_terms(case, cases[0])
        # A study's alternatives change its data on purpose.
        if each.source != found[0].source:
            warnings += _other_data(case, cases[0])
    return Cases(first.name or "Comparison", cases, list(dict.fromkeys(warnings)))


def _read_all(sources: Sequence[StudySource], changes: Changes) -> list[Study]:
    studies = []
    errors: list[Problem] = []
    for source in sources:
        try:
            studies.append(source if isinstance(source, Study) else load_study(source, changes))
        except StudyError as error:
            errors += located(error)
    if errors:
        raise StudyError(*dict.fromkeys(errors))
    return studies


def _chosen(study: Study, alternatives: Sequence[str]) -> Sequence[Study]:
    if not (alternatives and study.alternatives):
        return each_alternative(study)
    named = {each.alternative: each for each in study.alternatives}
    return [named[name] for name in dict.fromkeys(alternatives) if name in named]


def _check_names(alternatives: Sequence[str], studies: Sequence[Study]) -> None:
    known = [x.alternative for study in studies for x in each_alternative(study) if x.alternative]
    for name in alternatives:
        if name not in known:
            advice = advise(str(name), known) if known else " No study here has alternatives."
            raise StudyError(f"alternative: there is none called {shown(name)}.{advice}")


def _names(found: Sequence[_Found], studies: Sequence[Study]) -> list[str]:
    """Call each case by its alternative, by its study's name or by its file's, whichever tell."""
    titles = [study.name for study in studies]
    if not all(titles) or len(set(titles)) < len(titles):
        titles = [_file_name(study, studies) for study in studies]
    names = []
    for source, study in found:
        name = titles[source]
        if studies[source].alternatives:
            name = f"{name}: {study.alternative}" if len(studies) > 1 else str(study.alternative)
        numbered = (f"{name} ({number})" for number in range(2, len(found) + 2))
        names.append(next(each for each in (name, *numbered) if each not in names))
    return names


def _file_name(study: Study, studies: Sequence[Study]) -> str:
    if study.source == Study.source:
        return study.name or "case"
    path = Path(study.source)
    namesakes = {each.source for each in studies if Path(each.source).stem == path.stem}
    return f"{path.parent.name}/{path.stem}".lstrip("/") if len(namesakes) > 1 else path.stem


def _mistakes(study: Study, first: Study) -> Iterator[Problem]:
    try:
        only_design(study)
    except StudyError as error:
        yield from located(error)
    origin = origin_of(study)
    own = study.basis.currency
    theirs = first.basis.currency
    if own and theirs and own.casefold() != theirs.casefold():
        cause = f"this case's is {shown(own)}, and the first's {shown(theirs)}"
        yield origin.problem(("currency",), f"{cause}, so their costs do not compare.")
    if study.time_unit != first.time_unit:
        cause = f"this case's is the {study.time_unit}, and the first's the {first.time_unit}."
        yield origin.problem(("time_unit",), f"{cause} Give both the same.")
    elif not math.isclose(study.mission, first.mission):
        cause = (
            f"this case's is {_length(study)}, and the first's {_length(first)}, so their figures "
            "do not compare. Give both the same."
        )
        yield origin.problem(("mission",), cause)


def _length(study: Study) -> str:
    years = study.mission * HOURS[study.time_unit] / HOURS["year"]
    if years > 1 and years.is_integer():
        return f"{years:,g} years"
    return f"{_written(study.mission)} {study.time_unit}s"


def _other_terms(case: NamedStudy, first: NamedStudy) -> Iterator[str]:
    for key, read, effect in _SHOULD_MATCH:
        own = _written(read(case.study))
        theirs = _written(read(first.study))
        if own != theirs:
            yield (
                f"{key} is {own} in {shown(case.name)}, and {theirs} in "
                f"{shown(first.name)}. {effect}"
            )


def _other_data(case: NamedStudy, first: NamedStudy) -> Iterator[str]:
    for own, theirs in zip(_data(case.study), _data(first.study), strict=True):
        if differing := [name for name in own if name in theirs and own[name] != theirs[name]]:
            yield (
                f"{shown(case.name)} and {shown(first.name)} have different data for "
                f"{listed(differing)}. {_NOT_THE_DESIGN}"
            )


def _data(study: Study) -> list[Mapping[str, object]]:
    """Return the components, spares and trades, without the decisions that they hold."""
    return [
        study.components,
        {name: dataclasses.replace(x, stock=(0, 0)) for name, x in study.spares.items()},
        {name: dataclasses.replace(x, crews=None) for name, x in study.trades.items()},
    ]


def _written(value: float | None) -> str:
    if value is None or isinstance(value, bool):
        return str(value).lower()
    return f"{value:,.10g}"
