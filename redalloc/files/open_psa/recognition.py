"""Telling where an Open-PSA model is: in an XML file, or kept in an earlier `result.json`."""

import contextlib
from pathlib import Path
from typing import Any

from redalloc.files.open_psa.reader import File
from redalloc.files.reading_limits import MAX_RESULT_BYTES
from redalloc.files.results.documents import FORMAT
from redalloc.files.study.loading import as_result
from redalloc.files.text import read_bytes
from redalloc.model.errors import StudyError

_BEFORE_THE_FIRST_TAG = b"\xef\xbb\xbf\xff\xfe\0 \t\r\n"


def is_xml(path: Path) -> bool:
    if path.suffix.lower() == ".xml":
        return True
    with contextlib.suppress(OSError, ValueError):
        # A pipe can be read only once.
        if path.is_file():
            with path.open("rb") as file:
                return file.read(4096).lstrip(_BEFORE_THE_FIRST_TAG).startswith(b"<")
    return False


def saved_model(path: Path) -> dict[str, Any] | None:
    """Return the files, top gate, mission and seed of a result that was made from Open-PSA."""
    if path.suffix.lower() != ".json" or not path.is_file():
        return None
    result = as_result(read_bytes(path, MAX_RESULT_BYTES))
    if not result or result.get("format") != FORMAT or "sources" not in result:
        return None
    names = result.get("files")
    texts = result["sources"]
    top = result.get("top")
    whole = isinstance(names, list) and isinstance(texts, list) and 0 < len(names) == len(texts)
    if not whole or not all(isinstance(each, str) for each in (*result["files"], *texts, top)):
        raise StudyError(f"{path}: the model in this result is damaged. Use its XML files.")
    return result | {"files": list(map(File, result["files"], texts))}
