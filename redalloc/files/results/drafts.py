"""Replacing several files as one: all of them become new, or all stay as they were.

Each new text is written to a hidden draft, and each old file is copied to another. Only then do
the new drafts take the files' names. While a new draft is left, the write is unfinished and can be
undone from the copies: by this run if a step fails, or by the next if this one is killed.
"""

import contextlib
import os
import re
import secrets
import shutil
import time
from collections.abc import Mapping
from pathlib import Path

from redalloc.files.results.ledger import Ledger

_SUFFIX = ".redalloc-draft"
_DRAFT_NAME = re.compile(rf"\.(?P<name>.+)\.(?P<token>[0-9a-f]{{6}})\.(old|new){_SUFFIX}")
_ABANDONED_AFTER_SECONDS = 3600
# On Windows, a virus scanner or an indexer holds a fresh file open for a moment.
_PAUSES_IN_SECONDS = (0.02, 0.1, 0.4)


class Drafts:
    """The drafts of one write, which share a `token`."""

    def __init__(self, folder: Path, names: list[str], token: str | None = None) -> None:
        self._folder = folder
        self._names = names
        self._token = token or secrets.token_hex(3)

    def new(self, name: str) -> Path:
        return self._folder / f".{name}.{self._token}.new{_SUFFIX}"

    def old(self, name: str) -> Path:
        return self._folder / f".{name}.{self._token}.old{_SUFFIX}"

    def write(self, texts: Mapping[str, str | bytes]) -> None:
        for name in self._names:
            text = texts[name]
            with self.new(name).open("xb") as file:
                file.write(
                    text.encode("utf-8", "backslashreplace") if isinstance(text, str) else text
                )
                file.flush()
                os.fsync(file.fileno())
        for name in self._names:
            # An empty copy stands for a file that was not there.
            self.old(name).touch()
            if (self._folder / name).exists():
                shutil.copyfile(self._folder / name, self.old(name))

    def move_into_place(self) -> None:
        for name in self._names:
            _replace(self.new(name), self._folder / name)

    def settle(self, ledger: Ledger) -> None:
        """Undo the write if it is unfinished, and remove its drafts."""
        if any(self.new(name).exists() for name in self._names):
            for name in self._names:
                if self.old(name).exists() and not self.new(name).exists():
                    self._restore(name, ledger)
        # The copies go first, since a copy without its new draft means a file that was replaced.
        for draft in [*map(self.old, self._names), *map(self.new, self._names)]:
            with contextlib.suppress(FileNotFoundError, PermissionError):
                draft.unlink()

    def _restore(self, name: str, ledger: Ledger) -> None:
        path = self._folder / name
        if not ledger.owns(path):
            return
        if self.old(name).stat().st_size:
            _replace(self.old(name), path)
        else:
            path.unlink()


def clear_abandoned_drafts(folder: Path, ledger: Ledger) -> None:
    """Undo and remove what killed runs left.

    Without a lock, a fresh draft may be a live run's, and an old one's files may have been written
    again since. So old drafts are then removed, and nothing is undone.
    """
    drafts = list(folder.glob(f".*{_SUFFIX}"))
    names_by_token: dict[str, set[str]] = {}
    for draft in drafts:
        if ledger.is_locked and (match := _DRAFT_NAME.fullmatch(draft.name)):
            names_by_token.setdefault(match["token"], set()).add(match["name"])
    for token, names in names_by_token.items():
        Drafts(folder, sorted(names), token).settle(ledger)
    for draft in drafts:
        with contextlib.suppress(OSError):
            if ledger.is_locked or time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                draft.unlink()


def _replace(source: Path, target: Path) -> None:
    for pause in _PAUSES_IN_SECONDS:
        with contextlib.suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)
