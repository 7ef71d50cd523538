"""`redalloc check`: say what was understood of a study."""

import contextlib
import gc
from collections.abc import Iterator

from redalloc.cli.options import Alternative, Changes, Json, StudyPath, warn


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """Spare a command that is mostly imports the collector's passes, the one at exit included."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@_without_collecting()
def check(
    study: StudyPath,
    alternative: Alternative = None,
    changes: Changes = None,
    as_json: Json = False,
) -> None:
    """Say what was understood: the catalogue's columns, the mean times and the designs."""
    from redalloc.files.results.output import json_text
    from redalloc.files.study.loading import read_study
    from redalloc.files.study.summary import check_document

    loaded, columns = read_study(study, changes or (), alternative)
    document = check_document(loaded, columns)
    if as_json:
        print(json_text(document), end="")
    else:
        from redalloc.report.terminal.check import print_check
        from redalloc.report.terminal.console import stdout_console

        counted = document.get("alternatives", {}).values() or [document]
        print_check(stdout_console(), loaded, [each["designs"] for each in counted], columns)
    warn(loaded.warnings)
