"""What a folder allows: whether it can be written and has locks, and why a write failed."""

import contextlib
import errno
import os
import sys
from pathlib import Path
from typing import BinaryIO

# Unless long paths are switched on, Windows takes no file's path of 260 characters, and no
# folder's of 248. It reports either as not found.
_TOO_LONG_FOR_WINDOWS = 248
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL)
# Windows keeps others from reading a locked byte, so it is one that no file reaches.
_LOCKED_BYTE = 2**30


class NoLocks(Exception):
    """The file system cannot lock files, as some network and cluster file systems cannot."""


def try_writing(path: Path) -> None:
    """Create a file of this unused name and remove it again, or raise `OSError`.

    `tempfile` will not do: on Windows it retries for hours in a folder that it may not write.
    """
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    try:
        os.write(descriptor, b"\n")
    finally:
        os.close(descriptor)
        path.unlink(missing_ok=True)


def try_locking(file: BinaryIO) -> bool:
    """Lock a file until it is closed or the process ends. Return False if another holds it.

    Raises `NoLocks` where there are none.
    """
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(_LOCKED_BYTE)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in _NO_LOCKS:
            raise NoLocks from None
        if isinstance(error, BlockingIOError | PermissionError):
            return False
        raise
    return True


def has_record_locks(path: Path) -> bool:
    """Try the kind of lock that SQLite takes on a file of this unused name, or raise `OSError`."""
    try:
        with path.open("xb") as file:
            if sys.platform == "win32":
                try_locking(file)
            else:
                import fcntl

                fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except NoLocks:
        return False
    except OSError as error:
        if error.errno in _NO_LOCKS and not error.filename:
            return False
        raise
    finally:
        with contextlib.suppress(OSError):
            path.unlink()
    return True


def is_disk_full(error: OSError) -> bool:
    return error.errno in (errno.ENOSPC, errno.EDQUOT)


def cause_of(error: OSError) -> str:
    """Say why a write failed, where the system's own words would mislead."""
    length = len(str(Path(error.filename).absolute())) if error.filename else 0
    if is_disk_full(error):
        return "the disk is full"
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "a file stands where a folder is needed"
    if error.errno == errno.ENAMETOOLONG:
        return f"a path of {length} characters, or a name in it, is too long"
    if isinstance(error, FileNotFoundError) and length >= _TOO_LONG_FOR_WINDOWS:
        return (
            f"a path of {length} characters is too long. Windows allows 259 for a file and 247 "
            "for a folder, unless long paths are switched on"
        )
    return error.strerror or str(error)
