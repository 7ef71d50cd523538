"""The study's folder, outside which nothing is read or written."""

import itertools
import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from redalloc.files.problems import Problems, shown
from redalloc.files.study.tree import clean
from redalloc.model.errors import Key, StudyError

STUDY_SUFFIXES = (".yaml", ".yml", ".json")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")

_OUTSIDE = "is outside the study's folder, and the workbench reads and writes only there."
# What Windows refuses in a name, or takes for a device.
_UNFIT = re.compile(r'[<>:"/\\|?*]|^[.\s]|^(con|prn|aux|nul|com\d|lpt\d)\s*\.', re.IGNORECASE)
_LONGEST_NAME_IN_BYTES = 200


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()

    def holds(self, written: str | Path) -> bool:
        """Whether a path stays inside, both as it is written and once its links are followed."""
        path = self.path / written
        # Following a path to another machine would already be a request to it.
        if not Path(os.path.normpath(path)).is_relative_to(self.path):
            return False
        try:
            followed = path.resolve()
        except (OSError, ValueError, RuntimeError):
            return False
        return followed.is_relative_to(self.path)

    def inside(self, written: str | Path) -> Path:
        """Return the whole path, or raise `StudyError` if it leads outside."""
        if not self.holds(written):
            raise StudyError(f"{shown(self.shortened(str(written)))} {_OUTSIDE}")
        return self.path / written

    def file(self, name: str, suffixes: Collection[str]) -> Path:
        """Return the file of this name in the folder itself, or raise `StudyError`."""
        is_fit = name.isprintable() and len(name.encode()) <= _LONGEST_NAME_IN_BYTES
        if not is_fit or _UNFIT.search(name):
            raise StudyError(f"{shown(name)} will not do. Give a plain name, with no folder.")
        if not name.lower().endswith(tuple(suffixes)):
            raise StudyError(f"{shown(name)}: the name must end in one of {', '.join(suffixes)}.")
        return self.inside(name)

    def results(self, written: Path) -> Path:
        """Return a folder for results, or raise `StudyError` if it or a link in it leads out."""
        folder = self.inside(written)
        seen = set()
        for parent, folders, files in os.walk(folder, followlinks=True):
            if (followed := Path(parent).resolve()) in seen:
                folders.clear()
            seen.add(followed)
            for name in (*folders, *files):
                self.inside(Path(parent, name))
        return folder

    def studies(self) -> list[str]:
        with os.scandir(self.path) as entries:
            names = [x.name for x in entries if x.name.lower().endswith(STUDY_SUFFIXES)]
        fit = (name for name in names if not _UNFIT.search(name) and name.isprintable())
        return sorted(x for x in fit if self.holds(x) and (self.path / x).is_file())

    def free_name(self, name: str) -> str:
        """Return the name, with a number if a file has it already."""
        stem, suffix = os.path.splitext(name)  # noqa: PTH122
        numbered = (f"{stem}-{number}{suffix}" for number in itertools.count(2))
        names = itertools.chain([name], numbered)
        return next(each for each in names if not os.path.lexists(self.path / each))

    def shortened(self, text: str) -> str:
        """Return a message with its paths relative to the folder."""
        return text.replace(f"{self.path}{os.sep}", "")

    def check_catalogues(self, tree: dict[str, Any], problems: Problems) -> None:
        """Raise `StudyError` if the study, or any alternative, names a catalogue outside."""
        for key, written in _catalogues(tree):
            name = written.replace("\\", "/")
            # What follows a "#" may be a sheet's name.
            files = [name, *(name[: mark.start()] for mark in re.finditer("#", name))]
            # An alternative's value is cleaned once more on its way into the study.
            if not all(self.holds(file) and self.holds(clean(file)) for file in files):
                problems.error(key, f"{shown(written)} {_OUTSIDE} Copy it into the folder.")
        problems.raise_if_any()


def _catalogues(tree: dict[str, Any]) -> Iterator[tuple[Key, str]]:
    alternatives = tree.get("alternatives")
    homes: dict[Key, Any] = {(): tree}
    if isinstance(alternatives, dict):
        homes |= {("alternatives", name): changes for name, changes in alternatives.items()}
    for key, home in homes.items():
        if isinstance(home, dict) and isinstance(home.get("catalogue"), str):
            yield (*key, "catalogue"), home["catalogue"]
