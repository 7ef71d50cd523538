"""`redalloc check`: say what was understood of a study."""

import contextlib
import gc
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING

from redalloc.cli.options import Alternative, Changes, Json, StudyPath, tell, warn

if TYPE_CHECKING:
    from redalloc.model.study import Study

_LONGEST_GIST = 94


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
    if not as_json:
        _tell_how_to_acknowledge(loaded)


def _tell_how_to_acknowledge(study: "Study") -> None:
    from redalloc.files.study.acknowledging import SECTION, warning_codes
    from redalloc.files.warning_words import for_a_reader

    for each in study.basis.acknowledged:
        if each.warning:
            tell(f"acknowledged: {each.warning}")
    coded = dict(zip(warning_codes(study), study.warnings, strict=True))
    coded.pop(None, None)
    if coded:
        tell("\nTo accept a warning, which moves it to the reports' assumptions, add to the study:")
        tell(f"{SECTION}:")
    for code, text in coded.items():
        gist = textwrap.shorten(for_a_reader(text), _LONGEST_GIST, placeholder=" ...")
        tell(f"  # {gist}\n  {code}: your reason")
