"""From what the page asks for to a command line. Every path is relative to the study's folder."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from redalloc.files.problems import shown
from redalloc.model.errors import StudyError

# The options that the page may give to each command. None of them names a file or a machine.
OPTIONS = {
    "optimize": ("jobs",),
    "simulate": ("alternative", "rel-error", "samples", "jobs"),
    "fault-tree": ("alternative", "basis", "mission", "samples", "jobs"),
}
_DESIGN = re.compile(r"d\d{1,9}")


class Order(NamedTuple):
    command: str
    study: str
    out: str
    options: list[str]
    # A search's folder and one of its designs, which is first written out as `study`.
    export: tuple[str, str] | None = None

    @property
    def arguments(self) -> list[str]:
        return [self.command, f"--out={self.out}", *self.options, "--", self.study]

    @property
    def title(self) -> str:
        return f"{self.command} {self.export[1]}" if self.export else self.command

    @property
    def page(self) -> str:
        return "explorer.html" if self.command == "optimize" else "report.html"


def study_order(command: str, study: str, options: Mapping[str, str]) -> Order:
    """A search goes where the command line puts it, so that the two share their cache."""
    if command not in OPTIONS:
        raise StudyError(f"There is no command {shown(command)}.")
    out = Path("results", Path(study).stem, "" if command == "optimize" else command)
    return Order(command, study, str(out), _flags(command, options))


def design_order(search: Path, design: str, options: Mapping[str, str]) -> Order:
    if not _DESIGN.fullmatch(design):
        raise StudyError(f"There is no design {shown(design)}.")
    out = search / design
    study = out / f"{design}.yaml"
    flags = _flags("simulate", options)
    return Order("simulate", str(study), str(out), flags, (str(search), design))


def _flags(command: str, options: Mapping[str, str]) -> list[str]:
    for name in options:
        if name not in OPTIONS[command]:
            raise StudyError(f"The workbench gives {command} no option {shown(name)}.")
    return [f"--{name}={value}" for name, value in options.items() if value]
