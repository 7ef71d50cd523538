"""Acknowledged warnings, which leave the warnings and join the study's assumptions.

A warning's code is a digest of its key and its words. So it outlives edits elsewhere in the file,
and a warning that comes to say anything else has another.
"""

import dataclasses
import hashlib
import re
from collections.abc import Sequence

from redalloc.files.problems import Problems
from redalloc.files.units import fold
from redalloc.files.warning_words import file_name, for_a_reader, without_folders
from redalloc.model.basis import Acknowledgement
from redalloc.model.errors import Problem, as_problem
from redalloc.model.study import Study

SECTION = "acknowledged"
# How the codes of the warnings about a catalogue's rows and columns start.
OF_A_CATALOGUE = "catalogue"

_DIGEST_BYTES = 4
_LONGEST_LABEL = 24


def warning_code(warning: Problem, source: str) -> str:
    """Return a code such as `rotor-lead-time-3fa9c1d2`. `source` is the study's own file."""
    place = warning.place
    steps = [step for step in place.key if isinstance(step, str)]
    label = "-".join(steps[1:][-2:] or steps)
    facts = [*steps, without_folders(warning.cause, place.file)]
    if not steps and place.file not in ("", source):
        # Only its row tells one "this row is left out" from another.
        label = OF_A_CATALOGUE
        facts += [file_name(place.file), str(place.line)]
    elif not place.file:
        facts = [for_a_reader(warning)]
    digest = hashlib.blake2b(repr(facts).encode(), digest_size=_DIGEST_BYTES).hexdigest()
    words = re.sub(r"[^a-z0-9]+", "-", fold(label))[:_LONGEST_LABEL].strip("-")
    return f"{words or 'study'}-{digest}"


def with_warnings(study: Study, warnings: Sequence[str]) -> Study:
    """Return the study with these warnings, but for those that it acknowledges."""
    matched: dict[str, list[Problem]] = {each.code: [] for each in study.basis.acknowledged}
    left: list[Problem] = []
    for warning in map(as_problem, dict.fromkeys(warnings)):
        code = warning_code(warning, study.source) if matched else ""
        matched.get(code, left).append(warning)
    acknowledged = tuple(_with_text(each, matched[each.code]) for each in study.basis.acknowledged)
    return dataclasses.replace(
        study,
        basis=dataclasses.replace(study.basis, acknowledged=acknowledged),
        cautions=tuple(left),
        warnings=tuple(map(str, left)),
    )


def warn_of_unmatched(study: Study, problems: Problems) -> Study:
    """Call this for a whole study, since one alternative lacks the warnings of the others."""
    cause = (
        "this acknowledges no warning: the warning is gone, or it now says something else. "
        "Remove it, or take the new code from `redalloc check`."
    )
    unmatched = [each.code for each in study.basis.acknowledged if not each.warning]
    added = [problems.located((SECTION, code), cause) for code in unmatched]
    return dataclasses.replace(
        study, cautions=(*study.cautions, *added), warnings=(*study.warnings, *map(str, added))
    )


def warning_codes(study: Study) -> list[str | None]:
    """Return the code of each of the study's warnings, or None if it cannot be acknowledged."""
    return [
        None if each.place.key[:1] == (SECTION,) else warning_code(each, study.source)
        for each in study.cautions
    ]


def _with_text(entry: Acknowledgement, warnings: Sequence[Problem]) -> Acknowledgement:
    """A result's study has the text already, and lacks the catalogue that it may be about."""
    if entry.warning or not warnings:
        return entry
    return dataclasses.replace(entry, warning=" ".join(dict.fromkeys(map(for_a_reader, warnings))))
