"""Collecting all of a file's mistakes, each with its place, so that they come at once."""

import difflib
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from redalloc.files.reading_limits import MAX_PROBLEMS_SHOWN
from redalloc.model.errors import Key, Place, Problem, StudyError, as_problem, dotted

_MAX_COMPARED = 2_000
_MOST_SET_ASIDE_SHOWN = 3


class Mistake(ValueError):
    """What is wrong with a value: a cause for each key below it, or for `()`, the value itself."""

    def __init__(self, cause: str | Mapping[Key, str]) -> None:
        super().__init__(cause)
        self.causes: Mapping[Key, str] = {(): cause} if isinstance(cause, str) else cause

    def below(self, *key: str | int) -> dict[Key, str]:
        return {(*key, *rest): cause for rest, cause in self.causes.items()}


class Spot(NamedTuple):
    """Where a value came from, if not from the study file: `--set`, or a table's row or cell."""

    file: str
    line: int | None = None
    # Such as "B2".
    cell: str = ""

    def __str__(self) -> str:
        where = str(Place(self.file, self.line))
        return f"{where}: cell {self.cell}" if self.cell else where

    def problem(self, cause: str, key: Key = ()) -> Problem:
        start = f"{self}: {dotted(key)}" if key else str(self)
        return Problem(Place(self.file, self.line, key), cause, f"{start}: {cause}")


class Problems:
    """The errors and warnings of one study, and where each of its keys came from."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.lines: dict[Key, int] = {}
        # The keys that came from `--set` or from a catalogue.
        self.origins: dict[Key, Spot] = {}
        # The components that the study can do without, such as ("components", "fan"). A mistake
        # in one of them is no error: the first is kept in `set_aside`.
        self.dispensable: set[Key] = set()
        self.set_aside: dict[Key, Problem] = {}
        self.warnings: list[str] = []
        self._errors: dict[str, int] = {}
        self._faulty: set[Key] = set()

    def copy(self) -> "Problems":
        """Return one that starts from the same keys and warnings, and has no errors."""
        other = Problems(self.source)
        other.lines = self.lines.copy()
        other.origins = self.origins.copy()
        other.warnings = self.warnings.copy()
        return other

    def error(self, key: Key, cause: str, line: int | None = None) -> None:
        problem = self.located(key, cause, line)
        self.excuse(key)
        if key[:2] in self.dispensable:
            self.set_aside.setdefault(key[:2], problem)
        else:
            in_study = problem.place.file == self.source
            self.add(problem, (problem.place.line or 0) if in_study else 0)

    def excuse(self, key: Key) -> None:
        """Note that an error already accounts for this key being wrong or absent."""
        self._faulty.update(key[:length] for length in range(len(key) + 1))

    def add(self, message: str, line: int = 0) -> None:
        """Record an error that already names its place. `line` puts it in order."""
        self._errors[_printable_problem(message)] = line
        if len(self._errors) > MAX_PROBLEMS_SHOWN:
            self.raise_if_any()

    def warn(self, key: Key, cause: str) -> None:
        self.note(self.located(key, cause))

    def note(self, message: str) -> None:
        """Record a warning that already names its place."""
        self.warnings.append(_printable_problem(message))

    def warn_of_set_aside(self) -> None:
        """Warn of the catalogue's rows that are wrong, and that no block uses."""
        found = sorted(self.set_aside.values(), key=lambda each: each.place.line or 0)
        for problem in found[:_MOST_SET_ASIDE_SHOWN]:
            ending = " No block uses this row, so it is left out."
            self.note(Problem(problem.place, problem.cause + ending, problem + ending))
        if rest := found[_MOST_SET_ASIDE_SHOWN:]:
            lines = joined(str(each.place.line) for each in rest)
            cause = f"more rows that no block uses are left out for their mistakes: {lines}."
            self.note(Spot(rest[0].place.file).problem(cause))

    def forget(self, key: Key) -> Spot | None:
        """Drop the origins of a key that was replaced and of those below it, and return its own."""
        origin = self.origins.get(key)
        self.dispensable.discard(key)
        self.origins = {k: v for k, v in self.origins.items() if k[: len(key)] != key}
        return origin

    def is_faulty(self, *key: str | int) -> bool:
        """Whether the key or one below it has an error, so that a second would only echo it."""
        return key in self._faulty

    def raise_if_any(self) -> None:
        messages = sorted(self._errors, key=self._errors.__getitem__)
        if len(messages) > MAX_PROBLEMS_SHOWN:
            messages[MAX_PROBLEMS_SHOWN:] = [
                f"{self.source}: stopped after {MAX_PROBLEMS_SHOWN} mistakes."
            ]
        if messages:
            raise StudyError(*messages)

    def located(self, key: Key, cause: str, line: int | None = None) -> Problem:
        for length in range(len(key), -1, -1):
            if line is None and key[:length] in self.origins:
                return self.origins[key[:length]].problem(cause, key)
            line = line or self.lines.get(key[:length])
        return Problem(Place(self.source, line or None, key), cause)


def _printable_problem(message: str) -> Problem:
    problem = as_problem(message)
    return Problem(problem.place, printable(problem.cause), printable(problem))


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def shown(value: Any) -> str:
    """Describe a value that was found, briefly."""
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a mapping"
    if value is None or value == "":
        return "nothing"
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return printable(f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."')


def listed(words: Iterable[str], last: str = "and", most: int = 12) -> str:
    """Return `"a", "b" and "c"`."""
    return joined(map(shown, words), last, most)


def joined(words: Iterable[str], last: str = "and", most: int = 12) -> str:
    """Return `a, b and c`."""
    named = list(words)
    if len(named) > most:
        named[most - 1 :] = [f"{len(named) - most + 1} more"]
    return f" {last} ".join(filter(None, [", ".join(named[:-1]), *named[-1:]]))


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    folded = {each.casefold(): each for each in known}
    word = word.casefold()[:100]
    if len(folded) > _MAX_COMPARED:
        alike = [each for each in folded if each[:2] == word[:2] or each[-2:] == word[-2:]]
        folded = {each: folded[each] for each in alike[:_MAX_COMPARED]}
    # Swapped letters are the commonest slip, and one that difflib rates poorly.
    swapped = [each for each in folded if len(each) == len(word) and sorted(each) == sorted(word)]
    matches = difflib.get_close_matches(word, swapped, 1, cutoff)
    matches = matches or difflib.get_close_matches(word, folded, 1, cutoff)
    return folded[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str]) -> str:
    match = nearest(word, known)
    return f' Did you mean "{match}"?' if match else ""


def advise(word: str, known: Collection[str]) -> str:
    """Suggest the nearest of the known words, or else list them."""
    return suggest(word, known) or (f" Use {listed(known, 'or', 24)}." if known else "")
