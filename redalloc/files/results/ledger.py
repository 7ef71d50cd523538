"""The record of which files in a folder are redalloc's own, and so may be replaced."""

import contextlib
import errno
import hashlib
import os
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import BinaryIO

from redalloc.files.file_system import NoLocks, try_locking

LEDGER = ".redalloc-files"

_SECONDS_TO_WAIT = 60
_SECONDS_BETWEEN_TRIES = 0.05


class Ledger:
    """The digest of every file that was written to a folder.

    It is only ever appended to, and before the files move into place, so it stays true after a
    crash. Its lock makes two runs write one after the other.
    """

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        # False on a file system without locks, where another run may be writing too.
        self.is_locked = _wait_for_lock(file)
        file.seek(0)
        self._entries = set(file.read().decode("utf-8", "replace").splitlines())

    def owns(self, path: Path) -> bool:
        """Whether this is a file that redalloc wrote, and that nobody has edited since."""
        is_plain = path.is_file() and not path.is_symlink()
        return is_plain and _entry(path.name, path) in self._entries

    def record(self, contents: Mapping[str, Path]) -> None:
        """Note the content that each named file is about to get."""
        entries = [_entry(name, content) for name, content in contents.items()]
        self._file.write("".join(f"\n{entry}" for entry in entries).encode())
        self._file.flush()
        os.fsync(self._file.fileno())
        self._entries.update(entries)


@contextlib.contextmanager
def open_ledger(folder: Path) -> Iterator[Ledger]:
    with (folder / LEDGER).open("a+b") as file:
        yield Ledger(file)


def _wait_for_lock(file: BinaryIO) -> bool:
    deadline = time.monotonic() + _SECONDS_TO_WAIT
    try:
        while not try_locking(file):
            if time.monotonic() > deadline:
                raise OSError(errno.EBUSY, "another run is writing there, and does not finish")
            time.sleep(_SECONDS_BETWEEN_TRIES)
    except NoLocks:
        return False
    return True


def _entry(name: str, content: Path) -> str:
    with content.open("rb") as file:
        return f"{hashlib.file_digest(file, 'sha256').hexdigest()}  {name}"
