"""The part that all result documents share, and reading a saved search back."""

import json
import os
from pathlib import Path
from typing import Any

from redalloc.files import reading_limits
from redalloc.files.study.writer import study_document
from redalloc.files.text import read_bytes
from redalloc.model.design import Choice, Design
from redalloc.model.errors import StudyError
from redalloc.model.study import Study
from redalloc.version import __version__

FORMAT = 1
Document = dict[str, Any]


def heading(kind: str, study: Study) -> Document:
    return {"format": FORMAT, "kind": kind, "version": __version__, "seed": study.simulation.seed}


def ending(study: Study) -> Document:
    return {"study": study_document(study)}


def choice_document(study: Study, index: int, choice: Choice) -> Document:
    names = study.blocks[index].components
    units = {name: count for name, count in zip(names, choice.units, strict=True) if count}
    return {"units": units, "pm_interval": choice.interval}


def design_document(study: Study, design: Design) -> Document:
    blocks = {
        block.name: choice_document(study, index, design.blocks[index])
        for index, block in enumerate(study.blocks)
    }
    return {"crews": design.crews, "blocks": blocks}


def design_from(study: Study, document: Document) -> Design:
    choices = [
        Choice(
            tuple(written["units"].get(name, 0) for name in block.components),
            written["pm_interval"],
        )
        for block in study.blocks
        for written in [document["blocks"][block.name]]
    ]
    return Design(tuple(choices), document["crews"])


def read_search(source: str | os.PathLike[str]) -> tuple[Path, Document]:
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
