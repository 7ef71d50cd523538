"""Result files: strict JSON, CSV that a spreadsheet cannot run, and writes that lose nothing."""

import contextlib
import csv
import errno
import hashlib
import io
import json
import math
import os
import tempfile
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from redalloc.model.errors import StudyError

# Lists the digest of every file written to a folder. It is only ever appended to, and before the
# files move into place, so it stays true after a crash and when two runs share the folder.
LEDGER = ".redalloc-files"
_DRAFT = ".redalloc-draft"
_ABANDONED_AFTER_SECONDS = 3600
# Python neither writes nor reads a whole number of over 4300 digits, such as a count of designs.
_LONGEST_PRINTABLE_BITS = 14_000
_FORMULA_STARTS = ("=", "+", "-", "@")


def json_text(document: Any) -> str:
    """Return strict JSON: infinity and NaN become null."""
    return json.dumps(_json_safe(document), allow_nan=False) + "\n"


def csv_text(header: Iterable[Any], rows: Iterable[Iterable[Any]]) -> str:
    """Return a table that starts with a byte-order mark, without which Excel garbles accents."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return "\ufeff" + text.getvalue()


def check_folder(folder: str | os.PathLike[str], names: Iterable[str]) -> None:
    """Create the folder, and raise `StudyError` unless these files can safely be written there."""
    folder = Path(folder)
    with _explaining(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(b"\n")
        foreign = [folder / name for name in names if _is_foreign(folder / name)]
    if foreign:
        cause = "redalloc did not write this file, or it was edited since, so it is not replaced."
        advice = "Move it away, or choose another folder with --out."
        raise StudyError(*(f"{path}: {cause} {advice}" for path in foreign))


def write_files(folder: str | os.PathLike[str], texts: Mapping[str, str]) -> None:
    """Write all the files or, raising `StudyError`, leave the earlier ones as they were."""
    folder = Path(folder)
    check_folder(folder, texts)
    drafts = {name: folder / f".{uuid.uuid4().hex}{_DRAFT}" for name in texts}
    with _explaining(folder):
        _remove_abandoned_drafts(folder)
        try:
            for name, text in texts.items():
                _append(drafts[name], text)
            entries = "".join(f"\n{_entry(name, draft)}" for name, draft in drafts.items())
            _append(folder / LEDGER, entries)
            for name, draft in drafts.items():
                draft.replace(folder / name)
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)


def _json_safe(value: Any) -> Any:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, int):
        return value if value.bit_length() < _LONGEST_PRINTABLE_BITS else None
    if isinstance(value, str) or value is None:
        return value
    if isinstance(value, Mapping):
        return {key: _json_safe(each) for key, each in value.items()}
    if hasattr(value, "tolist"):
        return _json_safe(value.tolist())
    return [_json_safe(each) for each in value]


def _cell(value: Any) -> Any:
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS):
        return "'" + value
    return None if isinstance(value, float) and math.isnan(value) else value


def _append(path: Path, text: str) -> None:
    with path.open("ab") as file:
        file.write(text.encode("utf-8", "backslashreplace"))
        file.flush()
        os.fsync(file.fileno())


def _entry(name: str, content: Path) -> str:
    with content.open("rb") as file:
        return f"{hashlib.file_digest(file, 'sha256').hexdigest()}  {name}"


def _is_foreign(path: Path) -> bool:
    if not os.path.lexists(path):
        return False
    ledger = path.with_name(LEDGER)
    if path.is_symlink() or not path.is_file() or not ledger.is_file():
        return True
    return _entry(path.name, path) not in ledger.read_text("utf-8", "replace").splitlines()


def _remove_abandoned_drafts(folder: Path) -> None:
    """Remove what a killed run left behind. A fresh draft may be another run's."""
    for draft in folder.glob(f".*{_DRAFT}"):
        with contextlib.suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                draft.unlink()


@contextlib.contextmanager
def _explaining(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = error.strerror or str(error)
        advice = "Choose another folder with --out."
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            cause = "the disk is full"
            advice = "Earlier results are whole. Free some space, or use --out."
        elif isinstance(error, FileExistsError | NotADirectoryError):
            cause = "a file stands where a folder is needed"
        elif error.filename2:
            advice = f"Close {error.filename2} if another program has it open."
        raise StudyError(f"{folder}: cannot write the results: {cause}. {advice}") from None
