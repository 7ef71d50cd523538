"""The basis of a study: who it is for and what it rests on. None of it changes a figure."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Acknowledgement:
    """A warning that the study's author has read and accepts."""

    # What `redalloc check` calls that warning.
    code: str
    reason: str = ""
    # The warning in a reader's words. Empty if the study gives none with this code.
    warning: str = ""


@dataclass(frozen=True)
class Basis:
    project: str = ""
    revision: str = ""
    author: str = ""
    # A label for every amount of money. Nothing is converted.
    currency: str = ""
    assumptions: tuple[str, ...] = ()
    acknowledged: tuple[Acknowledgement, ...] = ()
