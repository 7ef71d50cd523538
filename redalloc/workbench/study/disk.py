"""The study's file: what it held when it was read, and replacing it whole or not at all."""

import contextlib
import hashlib
import os
import secrets
import shutil
from pathlib import Path

from redalloc.files.file_system import cause_of
from redalloc.files.reading_limits import MAX_STUDY_BYTES
from redalloc.files.text import read_bytes
from redalloc.model.errors import StudyError


class Conflict(Exception):
    """The file is not as it was read. Saving again with `digest` replaces that version."""

    def __init__(self, message: str, digest: str) -> None:
        super().__init__(message)
        self.digest = digest


def read_file(path: Path) -> bytes | None:
    """Return a study's bytes, or None if there is no such file."""
    return read_bytes(path, MAX_STUDY_BYTES, regular=True) if path.exists() else None


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def replace_file(path: Path, data: bytes) -> None:
    """Write a draft beside the file and move it into place. A link stays a link."""
    target = path.resolve()
    draft = target.with_name(f".{secrets.token_hex(4)}.redalloc-draft")
    if target.exists() and not os.access(target, os.W_OK):
        raise StudyError(f"{path.name}: the file is read-only. Save it under another name.")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise StudyError(f"{path.name}: cannot write the file: {cause_of(error)}.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
