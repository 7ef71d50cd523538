"""The one error that bad input raises, and the place of each mistake."""

from collections.abc import Mapping
from typing import Any, NamedTuple

# The path to a value in a study file, such as ("blocks", "pumps", "need").
Key = tuple[str | int, ...]

_LONGEST_NAME_SHOWN = 80


class Place(NamedTuple):
    """Where a mistake is. A part that is not known is empty."""

    file: str = ""
    line: int | None = None
    key: Key = ()
    # With one, `key` is in the study as that alternative's changes leave it.
    alternative: str = ""

    def __str__(self) -> str:
        where = f"{self.file}:{self.line}" if self.line else self.file
        if self.alternative:
            where += f": {_named(self.alternative)}"
        return f"{where}: {dotted(self.key)}" if self.key else where


class Problem(str):
    """A message that keeps its place and its cause as data, to be shown beside a field."""

    place: Place
    cause: str

    def __new__(cls, place: Place, cause: str, text: str | None = None) -> "Problem":
        """`text` is the whole message, where that is not simply the place and then the cause."""
        problem = super().__new__(cls, f"{place}: {cause}" if text is None else text)
        problem.place = place
        problem.cause = cause
        return problem

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem, (self.place, self.cause, str(self))


class Origin(NamedTuple):
    """The file that a study came from, for the mistakes that are found after reading it."""

    file: str
    # The line of each dotted key.
    lines: Mapping[str, int]
    alternative: str = ""

    def problem(self, key: Key, cause: str) -> Problem:
        return Problem(Place(self.file, self.lines.get(dotted(key)), key, self.alternative), cause)


class StudyError(ValueError):
    """Bad input. `problems` holds one message for each mistake; `str()` gives one a line."""

    def __init__(self, *problems: str) -> None:
        self.problems = tuple(map(str, problems))
        self._located = tuple(map(as_problem, problems))
        super().__init__(*self.problems)

    def __reduce__(self) -> tuple[Any, ...]:
        return StudyError, self._located

    def __str__(self) -> str:
        return "\n".join(self.problems)


def located(error: StudyError) -> tuple[Problem, ...]:
    """Return an error's mistakes, each with its place."""
    return error._located


def as_problem(message: str) -> Problem:
    """Return a message as a `Problem`. A plain text has no known place."""
    return message if isinstance(message, Problem) else Problem(Place(), message, message)


def in_alternative(message: str, name: str) -> Problem:
    """Return a message that names its alternative, after its file and line if it has them."""
    problem = as_problem(message)
    place = problem.place
    where = f"{Place(place.file, place.line)}: "
    where = where if problem.startswith(where) else ""
    text = f"{where}{_named(name)}: {problem.removeprefix(where)}"
    return Problem(place._replace(alternative=name), problem.cause, text)


def _named(alternative: str) -> str:
    return f'alternative "{alternative[:_LONGEST_NAME_SHOWN]}"'


def dotted(key: Key) -> str:
    return ".".join(str(part)[:_LONGEST_NAME_SHOWN] for part in key)
