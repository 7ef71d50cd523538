"""Reading a saved search back."""

import json
import os
from pathlib import Path

from redalloc.files import reading_limits
from redalloc.files.results.documents import FORMAT
from redalloc.files.results.search_document import SearchDocument
from redalloc.files.text import read_bytes
from redalloc.model.errors import StudyError
from redalloc.version import __version__


def read_search(source: str | os.PathLike[str]) -> tuple[Path, SearchDocument]:
    """Return the path and the content of a search's `result.json`, given it or its folder."""
    path = Path(source) / "result.json" if Path(source).is_dir() else Path(source)
    if not path.exists():
        raise StudyError(f"{path}: not found. Give the folder that `redalloc optimize` wrote.")
    try:
        document = json.loads(read_bytes(path, reading_limits.MAX_RESULT_BYTES))
    except StudyError:
        raise
    except (ValueError, RecursionError) as error:
        raise StudyError(f"{path}: not a whole result file: {error}.") from None
    version = document.get("format") if isinstance(document, dict) else None
    if not isinstance(version, int) or "kind" not in document:
        raise StudyError(f"{path}: not a result that redalloc wrote.")
    if version > FORMAT:
        raise StudyError(
            f"{path}: written in format {version} by a newer redalloc; this one ({__version__}) "
            f"reads up to format {FORMAT}. Upgrade redalloc."
        )
    if document["kind"] != "optimize":
        raise StudyError(f"{path}: this is a result of `{document['kind']}`, not of `optimize`.")
    return path, document
