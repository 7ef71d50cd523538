"""Where a result goes when its folder already holds one that it must not replace."""

import itertools
import json
import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from redalloc.files.results.folders import explaining, may_replace, remove_files, write_files

RESULT = "result.json"
WORKBOOK = "result.xlsx"
# The names that it takes where that one is somebody else's.
_OTHER_WORKBOOKS = "result-{}.xlsx"
SEARCH = "optimize"
# The subfolder for an interrupted search. Other results take the name of their command.
PARTIAL = "partial"


class Kind(NamedTuple):
    """The command that made a result, and whether it was interrupted."""

    command: str
    partial: bool = False


class Place(NamedTuple):
    folder: Path
    # Why this is not the folder that was asked for, or None if it is.
    remark: str | None = None


def place_for(folder: str | os.PathLike[str], kind: Kind) -> Place:
    """Return the folder itself or, where that would lose a result, a subfolder of it."""
    asked = Path(folder)
    place = asked
    while _must_keep(kind_in(place), kind):
        place /= PARTIAL if kind.partial else kind.command
    if place == asked:
        return Place(place)
    if kind.partial:
        kept = f"{asked} holds a finished result, which is kept."
        return Place(place, f"{kept} The partial one goes to {place}.")
    return Place(place, f"{asked} holds a search, which is kept. This result goes to {place}.")


def save_result(
    folder: str | os.PathLike[str],
    kind: Kind,
    texts: Mapping[str, str],
    workbook: bytes | None = None,
    optional: Iterable[str] = (),
) -> Path:
    """Write a result's files, and return where.

    `optional` names the files that only some results of this kind have. A `UserWarning` tells of a
    subfolder, or of another name for the workbook.
    """
    place = place_for(folder, kind)
    remarks = [place.remark]
    files: dict[str, str | bytes] = {}
    if workbook is not None:
        name = workbook_name(place.folder)
        files[name] = workbook
        if name != WORKBOOK:
            kept = f"{place.folder / WORKBOOK} is your own, was edited or is open, so it is kept."
            remarks.append(f"{kept} This result's workbook is {name}.")
    write_files(place.folder, files | dict(texts))
    # An earlier result's files would pass for this one's.
    remove_files(place.folder, {*_workbooks_in(place.folder), *optional}.difference(files, texts))
    if kind == Kind(SEARCH) and (superseded := partial_beside(place.folder)):
        remove_files(superseded, [*texts, *_workbooks_in(superseded)])
    for remark in filter(None, remarks):
        # The warning points at whoever called the result's `save`.
        warnings.warn(remark, stacklevel=3)
    return place.folder


def workbook_name(folder: Path) -> str:
    """People work in a workbook and save it, which must neither be lost nor stop the next run."""
    names = itertools.chain([WORKBOOK], map(_OTHER_WORKBOOKS.format, itertools.count(2)))
    return next(name for name in names if may_replace(folder / name))


def _workbooks_in(folder: Path) -> set[str]:
    patterns = (WORKBOOK, _OTHER_WORKBOOKS.format("*"))
    return {path.name for pattern in patterns for path in folder.glob(pattern)}


def partial_beside(folder: Path) -> Path | None:
    """Return the subfolder of a search that was interrupted after this folder's finished."""
    beside = folder / PARTIAL
    return beside if kind_in(beside) == Kind(SEARCH, partial=True) else None


def kind_in(folder: Path) -> Kind | None:
    """Return the kind of the result in a folder, or None if there is none to be read."""
    with explaining(folder):
        if not (folder / RESULT).is_file():
            return None
        data = (folder / RESULT).read_bytes()
    try:
        document: Any = json.loads(data)
        return Kind(document["kind"], bool(document.get("partial")))
    except (ValueError, RecursionError, LookupError, TypeError):
        return None


def _must_keep(held: Kind | None, coming: Kind) -> bool:
    if held is None:
        return False
    if coming.partial:
        return not held.partial
    return held.command == SEARCH and coming.command != SEARCH
