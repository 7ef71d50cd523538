"""Alternatives: one file that holds several studies, each a set of changes to the rest of it."""

import dataclasses
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from redalloc.files.problems import Mistake, Problems, advise, listed, shown
from redalloc.files.reading_limits import MAX_VALUES
from redalloc.files.study.changes import NAMED_SECTIONS, Change, InFile
from redalloc.files.study.scalars import is_none, read_name
from redalloc.model.errors import Key, Problem, as_problem, dotted, in_alternative
from redalloc.model.limits import MAX_ALTERNATIVES
from redalloc.model.study import Study, attribute_names

SECTION = "alternatives"
# One front needs one yardstick.
_SHARED_SECTIONS = (
    *("format", "time_unit", "objectives", "limits", "simulation", "search"),
    SECTION,
)
# And one report has one basis.
_OF_THE_REPORT = (
    *("project", "revision", "author", "currency", "assumptions", "acknowledged", "as_typed"),
)
_EXAMPLE = '"blocks.pumps.count: 3"'


def take_alternatives(tree: dict[str, Any], problems: Problems) -> dict[str, list[Change]]:
    """Remove the section from the tree, and return each alternative's changes."""
    section = tree.pop(SECTION, None)
    if _is_empty(section):
        return {}
    if not isinstance(section, dict):
        example = '"2N: {blocks.pumps.count: 4}"'
        problems.error((SECTION,), f"expected names, as in {example}; found {shown(section)}.")
        return {}
    if len(section) > MAX_ALTERNATIVES:
        cause = f"there are {len(section):,}, above the limit of {MAX_ALTERNATIVES}."
        problems.error((SECTION,), cause)
        return {}
    if len(section) * _size(tree) > MAX_VALUES:
        cause = f"written out, they would hold more than {MAX_VALUES:,} values, the limit."
        problems.error((SECTION,), cause)
        return {}
    return {name: list(_changes(name, each, problems)) for name, each in section.items()}


def check_choice(name: str, names: Sequence[str], problems: Problems) -> None:
    if not names:
        problems.error((), f'there is no alternative {shown(name)}: it has no "{SECTION}".')
    elif name not in names:
        problems.error((SECTION,), f"there is no alternative {shown(name)}.{advise(name, names)}")


def check_attribute(study: Study, problems: Problems) -> None:
    """A design's JSON holds its alternative beside its attributes."""
    if "alternative" in attribute_names(study):
        owner = next(n for n, c in study.components.items() if "alternative" in dict(c.attributes))
        cause = "results keep this name for the study's alternatives. Rename the attribute."
        problems.error(("components", owner, "attributes", "alternative"), cause)


def with_advice(
    errors: Sequence[Problem], own: Sequence[Change], tree: Mapping[str, Any]
) -> list[Problem]:
    """Explain the first mistake in each thing that a change meant to amend, but replaced."""
    advised = list(errors)
    for key, first_key in (found for change in own for found in _amended(change, tree)):
        whole = dotted(key)
        advice = (
            f" A change replaces all of {shown(whole)}. "
            f"To change only one key, write {shown(f'{whole}.{first_key}')}."
        )
        for place, error in enumerate(advised):
            if error.place.key[: len(key)] == key:
                advised[place] = Problem(error.place, error.cause + advice, error + advice)
                break
    return advised


def merged_messages(messages: Mapping[str, Sequence[str]]) -> list[Problem]:
    """Tell once what holds for every one of several alternatives. The rest name their own."""
    counts = Counter(message for each in messages.values() for message in set(each))
    merged = (
        as_problem(message)
        if counts[message] == len(messages) > 1
        else in_alternative(message, name)
        for name, each in messages.items()
        for message in each
    )
    return list(dict.fromkeys(merged))


def warn_of_overrides(
    alternatives: Mapping[str, list[Change]], changes: Sequence[Change], problems: Problems
) -> None:
    """`--set` comes last, so it can wipe out what sets an alternative apart."""
    for path, _ in changes:
        overridden = [
            name
            for name, own in alternatives.items()
            if any(f"{each.path}.".startswith(f"{path}.") for each in own)
        ]
        if overridden and len(alternatives) > 1:
            problems.note(f"--set {path}: this replaces what {listed(overridden)} says of it.")


def warn_of_comparisons(studies: Sequence[Study], problems: Problems) -> None:
    for place, study in enumerate(studies):
        key = (SECTION, str(study.alternative))
        for other in studies[:place]:
            if dataclasses.replace(study, alternative=other.alternative) == other:
                problems.warn(key, f"this is the same study as {shown(other.alternative)}.")
                break
        if study.mission != studies[0].mission:
            problems.warn(
                key,
                f"its mission differs from that of {shown(studies[0].alternative)}, so their "
                "costs, reliabilities and counts of outages cover different times.",
            )


def _changes(name: str, written: Any, problems: Problems) -> Iterator[Change]:
    key: Key = (SECTION, name)
    try:
        read_name(name)
    except Mistake as mistake:
        problems.error(key, str(mistake))
    if _is_empty(written):
        return
    if not isinstance(written, dict):
        cause = f'expected changes, such as {_EXAMPLE}, or "{{}}" for none; found {shown(written)}.'
        problems.error(key, cause)
        return
    for path, value in written.items():
        section = path.partition(".")[0]
        if not section:
            cause = f"expected a key's path, as in {_EXAMPLE}; found {shown(path)}."
            problems.error(key, cause, problems.lines.get((*key, path)))
        elif section in _SHARED_SECTIONS:
            cause = f'all alternatives share one front, and so one "{section}". Set it at the top.'
            problems.error((*key, path), cause)
        elif section in _OF_THE_REPORT:
            cause = f'all alternatives share one report, and so its "{section}". Set it at the top.'
            problems.error((*key, path), cause)
        else:
            yield Change(path, InFile(value, (*key, path)))


def _amended(change: Change, tree: Mapping[str, Any]) -> Iterator[tuple[Key, str]]:
    """Yield each entry of which a change writes only some keys, and the first of those."""
    section, _, name = change.path.partition(".")
    entries = {name: change.value.value} if name else change.value.value
    before = tree.get(section)
    if section in NAMED_SECTIONS and isinstance(entries, dict) and isinstance(before, dict):
        for name, new in entries.items():
            old = before.get(name)
            if isinstance(old, dict) and isinstance(new, dict) and new and new.keys() < old.keys():
                yield (section, name), next(iter(new))


def _is_empty(value: Any) -> bool:
    return value in ("", {}) or is_none(value)


def _size(value: Any) -> int:
    if isinstance(value, dict):
        value = list(value.values())
    return 1 + sum(map(_size, value)) if isinstance(value, list) else 1
