"""What a person brings to a study: a dropped file, or rows pasted from a spreadsheet."""

import contextlib
import secrets
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from redalloc.files.catalogue.merging import add_catalogue
from redalloc.files.equipment_list.importing import import_study
from redalloc.files.problems import Problems
from redalloc.files.reading_limits import MAX_CATALOGUE_BYTES
from redalloc.files.text import read_bytes
from redalloc.model.errors import StudyError
from redalloc.workbench.folder import TABLE_SUFFIXES, Folder
from redalloc.workbench.study.disk import replace_file

MAX_UPLOAD_BYTES = MAX_CATALOGUE_BYTES
_READ_WITH_A_CATALOGUE = ("time_unit", "objectives", "limits", "spares", "trades")


class Pasted(NamedTuple):
    components: dict[str, Any]
    warnings: list[str]


def keep_file(folder: Folder, name: str, data: bytes, suffixes: Sequence[str]) -> str:
    """Put a dropped file in the folder, and return its name there. It replaces no other."""
    path = folder.file(name, suffixes)
    with contextlib.suppress(StudyError):
        if read_bytes(path, MAX_UPLOAD_BYTES, regular=True) == data:
            return name
    name = folder.free_name(name)
    replace_file(folder.inside(name), data)
    return name


def imported_text(
    folder: Folder, name: str, data: bytes, leave_open: bool, columns: Sequence[str]
) -> tuple[str, list[str]]:
    """Return the study that an equipment list stands for, and what to tell of it."""
    folder.file(name, TABLE_SUFFIXES)
    with _scratch_file(folder, name, data) as path:
        home = str(path).removesuffix(name)
        try:
            found = import_study(str(path), leave_open, columns)
        except StudyError as error:
            raise StudyError(*(each.replace(home, "") for each in error.problems)) from None
    notes = [*found.warnings, *(f"Assumed: {each}" for each in found.assumptions)]
    return found.text.replace(home, ""), [note.replace(home, "") for note in notes]


def read_pasted(folder: Folder, text: str, tree: dict[str, Any]) -> Pasted:
    """Read rows under their headings as a catalogue is read, with its units and number formats."""
    study = {key: tree[key] for key in _READ_WITH_A_CATALOGUE if key in tree}
    problems = Problems("")
    with _scratch_file(folder, "paste", text.encode("utf-8", "replace")) as path:
        study["catalogue"] = path.name
        try:
            add_catalogue(study, path.parent, problems)
            for problem in problems.set_aside.values():
                problems.add(problem)
            problems.raise_if_any()
        except StudyError as error:
            raise StudyError(*(x.replace(str(path), "paste") for x in error.problems)) from None
    return Pasted(study["components"], [x.replace(str(path), "paste") for x in problems.warnings])


@contextlib.contextmanager
def _scratch_file(folder: Folder, name: str, data: bytes) -> Iterator[Path]:
    """The readers of tables take a file, so this one stands in the folder while they read."""
    home = folder.inside(f".{secrets.token_hex(4)}.redalloc-draft")
    home.mkdir()
    try:
        replace_file(home / name, data)
        yield home / name
    finally:
        (home / name).unlink(missing_ok=True)
        home.rmdir()
