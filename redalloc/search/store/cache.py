"""The evaluation cache: outcomes by key, in SQLite. docs/search.md describes the format."""

import contextlib
import itertools
import os
import secrets
import sqlite3
import struct
import time
import urllib.parse
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

import numpy as np

from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.files.file_system import cause_of, has_record_locks, try_writing
from redalloc.model.errors import StudyError
from redalloc.search.store.keys import EVALUATOR_VERSION

FORMAT = 1
T = TypeVar("T")

_APPLICATION = 0x52454441
_METHODS = ("exact", "monte-carlo", "importance")
# A checksum; then the method, the histories, the largest downtime and the lengths of three arrays.
_CHECKSUM = struct.Struct("<I")
_HEAD = struct.Struct("<IqdIII")
_SECONDS_BETWEEN_COMMITS = 0.5
_SECONDS_TO_WAIT = 120
_DAMAGE = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR")
# How SQLite reports a file system without locks: as a locked database, or a failing disk.
_LIKE_NO_LOCKS = ("SQLITE_BUSY", "SQLITE_IOERR")
_ADVICE = "Choose another file with --cache."
_SUFFIXES = (".sqlite", ".sqlite3", ".db", ".cache")


class _Damaged(Exception):
    pass


class Cache:
    """Outcomes in a file, or in memory without one. A damaged file adds to `warnings`."""

    def __init__(self, path: str | os.PathLike[str] | None) -> None:
        self.warnings: list[str] = []
        self._path = None if path is None else Path(path)
        self._pending: dict[bytes, bytes] = {}
        self._committed_at = 0.0
        self._database: sqlite3.Connection | None = None
        # Whether the file system has locks. It is only tried once SQLite gives cause for doubt.
        self._has_locks: bool | None = None
        self._guarded(lambda database: None)

    def get(self, keys: Sequence[bytes]) -> list[Outcome | None]:
        def read(database: sqlite3.Connection) -> list[Outcome | None]:
            found = {key: self._pending[key] for key in keys if key in self._pending}
            for start in range(0, len(keys), 500):
                some = keys[start : start + 500]
                marks = ",".join("?" * len(some))
                found.update(
                    database.execute(
                        f"SELECT key, outcome FROM outcomes WHERE key IN ({marks})", some
                    )
                )
            return [_decode(key, found[key]) if key in found else None for key in keys]

        return self._guarded(read)

    def put(self, key: bytes, outcome: Outcome) -> None:
        self._pending[key] = _encode(key, outcome)
        if time.monotonic() - self._committed_at > _SECONDS_BETWEEN_COMMITS:
            self.commit()

    def commit(self) -> None:
        def write(database: sqlite3.Connection) -> None:
            with database:
                database.executemany(
                    "INSERT OR IGNORE INTO outcomes VALUES (?, ?)", self._pending.items()
                )

        if self._pending:
            self._guarded(write)
            self._pending.clear()
        self._committed_at = time.monotonic()

    def close(self) -> None:
        try:
            self.commit()
        finally:
            self._disconnect()

    def _guarded(self, action: Callable[[sqlite3.Connection], T]) -> T:
        """Wait while another run holds the file, and start afresh once if it is damaged."""
        deadline = time.monotonic() + _SECONDS_TO_WAIT
        may_set_aside = self._path is not None
        while True:
            try:
                return action(self._database or self._connect())
            except (sqlite3.Error, OSError, UnicodeError, _Damaged) as error:
                name = getattr(error, "sqlite_errorname", "")
                if name.startswith(_LIKE_NO_LOCKS) and self._finds_no_locks():
                    self._disconnect()
                    continue
                if name.startswith("SQLITE_BUSY") and time.monotonic() < deadline:
                    time.sleep(0.02)
                    continue
                self._disconnect()
                if "READONLY_DBMOVED" in name and time.monotonic() < deadline:
                    continue
                damaged = name.startswith(_DAMAGE) or isinstance(error, _Damaged | UnicodeError)
                if not (damaged and may_set_aside):
                    raise self._refusal(error, name) from None
                self._set_aside(error)
                may_set_aside = False

    def _finds_no_locks(self) -> bool:
        """Try the file system's locks, the first time only, and warn if it has none."""
        if self._path is None or self._has_locks is not None:
            return False
        self._has_locks = True
        with contextlib.suppress(OSError):
            self._has_locks = has_record_locks(_unused_name(self._path))
        if not self._has_locks:
            self.warnings.append(
                f"{self._path}: this file system has no locks, so the cache is used without them. "
                "Runs at the same time must each have their own --cache."
            )
        return not self._has_locks

    def _connect(self) -> sqlite3.Connection:
        if self._path is not None:
            self._path.parent.mkdir(parents=True, exist_ok=True)
        name = ":memory:" if self._path is None else str(self._path.absolute())
        without_locks = self._has_locks is False
        if without_locks:
            name = f"file:{urllib.parse.quote(os.fsencode(name))}?nolock=1"
        # The wait is short, and repeated above, because SQLite's own cannot be interrupted.
        database = sqlite3.connect(name, timeout=0.2, check_same_thread=False, uri=without_locks)
        self._database = database
        try:
            self._prepare(database)
        except BaseException:
            self._disconnect()
            raise
        return database

    def _prepare(self, database: sqlite3.Connection) -> None:
        with database:
            database.execute("BEGIN IMMEDIATE")
            (application,) = database.execute("PRAGMA application_id").fetchone()
            (version,) = database.execute("PRAGMA user_version").fetchone()
            tables = [name for (name,) in database.execute("SELECT name FROM sqlite_master")]
            if not (application or version or tables):
                database.execute(
                    "CREATE TABLE outcomes (key BLOB PRIMARY KEY, outcome BLOB NOT NULL)"
                )
                database.execute(f"PRAGMA application_id = {_APPLICATION}")
                database.execute(f"PRAGMA user_version = {FORMAT}")
            elif application != _APPLICATION:
                raise self._not_a_cache()
            elif version > FORMAT:
                raise StudyError(
                    f"{self._path}: a cache in format {version}, from a newer redalloc; this one "
                    f"reads up to format {FORMAT}. Upgrade, or choose another file with --cache."
                )
        (verdict,) = database.execute("PRAGMA quick_check(1)").fetchone()
        if verdict != "ok":
            raise _Damaged("its pages do not fit together")
        database.execute("SELECT key, outcome FROM outcomes LIMIT 0")
        self._note_version(database)

    def _note_version(self, database: sqlite3.Connection) -> None:
        """Warn the first time that these evaluators meet a cache which others have filled."""
        with database:
            database.execute("CREATE TABLE IF NOT EXISTS evaluators (version INTEGER PRIMARY KEY)")
            is_first = database.execute(
                "INSERT OR IGNORE INTO evaluators VALUES (?)", (EVALUATOR_VERSION,)
            ).rowcount
            is_filled = database.execute("SELECT 1 FROM outcomes LIMIT 1").fetchone()
        if is_first and is_filled:
            self.warnings.append(
                f"{self._path}: the outcomes in this cache come from another version of redalloc "
                "and can no longer serve, so designs are evaluated again. They stay in the file."
            )

    def _set_aside(self, error: Exception) -> None:
        path = self._path
        assert path is not None
        names = (path.with_name(f"{path.name}.damaged-{n}") for n in itertools.count(1))
        aside = next(name for name in names if not name.exists())
        try:
            with path.open("rb") as file:
                if path.suffix.lower() not in _SUFFIXES and file.read(6) != b"SQLite":
                    raise self._not_a_cache()
            path.rename(aside)
            with contextlib.suppress(FileNotFoundError):
                Path(f"{path}-journal").rename(f"{aside}-journal")
        except FileNotFoundError:
            return
        except OSError as cause:
            raise self._refusal(cause, "") from None
        self.warnings.append(
            f"{path}: the cache is damaged ({error}). "
            f"It is set aside as {aside.name}, and a new one begun."
        )

    def _disconnect(self) -> None:
        if self._database is not None:
            self._database.close()
            self._database = None

    def _not_a_cache(self) -> StudyError:
        return StudyError(f"{self._path}: not a redalloc cache, so it is left alone. {_ADVICE}")

    def _refusal(self, error: Exception, name: str) -> StudyError:
        if self._path and name.startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY")):
            # SQLite does not say why, and the system does.
            try:
                try_writing(_unused_name(self._path))
            except OSError as reason:
                error = reason
        cause = cause_of(error) if isinstance(error, OSError) else str(error)
        if name == "SQLITE_FULL" or name.startswith("SQLITE_IOERR"):
            cause = "the disk is full" + " or failing" * (name != "SQLITE_FULL")
            cause += ". What it already holds is whole"
        return StudyError(f"{self._path}: cannot use the cache: {cause}. {_ADVICE}")


def _unused_name(path: Path) -> Path:
    """Return a path beside the cache that is as long as its journal's."""
    return path.with_name(f".{path.name}-{secrets.token_hex(3)}")


def _encode(key: bytes, outcome: Outcome) -> bytes:
    arrays = (
        outcome.mean.astype("<f8"),
        outcome.spread.astype("<f8"),
        outcome.correlation.astype("<f4"),
    )
    head = _HEAD.pack(
        _METHODS.index(outcome.method), outcome.histories, outcome.largest, *map(len, arrays)
    )
    body = b"".join([head, *(array.tobytes() for array in arrays)])
    return _CHECKSUM.pack(zlib.crc32(body, zlib.crc32(key))) + body


def _decode(key: bytes, stored: object) -> Outcome:
    body = stored[_CHECKSUM.size :] if isinstance(stored, bytes) else b""
    if not body or stored != _CHECKSUM.pack(zlib.crc32(body, zlib.crc32(key))) + body:
        raise _Damaged("an entry fails its checksum")
    method, histories, largest, means, spreads, pairs = _HEAD.unpack_from(body)
    doubles = np.frombuffer(body, "<f8", means + spreads, _HEAD.size).astype(float)
    correlation = np.frombuffer(body, "<f4", pairs, _HEAD.size + doubles.nbytes).astype(np.float32)
    return Outcome(
        _METHODS[method], histories, doubles[:means], doubles[means:], correlation, largest
    )
