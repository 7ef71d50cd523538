"""The user's own word on what a table's columns are: a study's `columns`, or `--column`."""

from collections.abc import Mapping
from typing import Any

from redalloc.files.catalogue.column_units import bare_unit
from redalloc.files.catalogue.columns import Rank, squeezed
from redalloc.files.catalogue.titles import BRACKETS, readings, with_plain_brackets
from redalloc.files.catalogue.vocabulary import Term, Vocabulary
from redalloc.files.problems import Problems, advise, shown, suggest
from redalloc.files.sheets.table import column_letters
from redalloc.files.study.scalars import is_none

_UNUSED = "unused"


class ColumnMapping:
    """`example` shows how to write one entry, with `{title}` and `{key}` to fill in."""

    def __init__(
        self, written: Mapping[str, Any], vocabulary: Vocabulary, example: str, problems: Problems
    ) -> None:
        self._vocabulary = vocabulary
        self._example = example
        self._problems = problems
        # What each title was said to be. None leaves its column out.
        self._terms: dict[str, Term | None] = {}
        self._matched: set[str] = set()
        self._titles_seen: list[str] = []
        for title, key in written.items():
            if is_none(key) or squeezed(str(key)) == _UNUSED:
                self._terms[title] = None
            elif term := vocabulary.read(str(key)):
                self._terms[title] = term._replace(rank=Rank.MAPPED, needs_unit=False)
            else:
                self._refuse(title, key)

    def example(self, title: str, key: str) -> str:
        return self._example.format(title=shown(title), key=key)

    def entry(self, title: str, index: int) -> str | None:
        """Return the entry that names a column: by its title, less any unit, or as "column C"."""
        if not self._terms:
            return None
        names = [squeezed(f"column {column_letters(index)}"), squeezed(title)]
        names += [name for name, _ in readings(title)]
        entries = {squeezed(each): each for each in self._terms}
        return next((entries[name] for name in names if name and name in entries), None)

    def term(self, entry: str, title: str) -> Term | None:
        """Return what the entry says of a column. The title's unit holds if it gives none."""
        term = self._terms[entry]
        if term is None or term.unit or term.meaning.content == "text":
            return term
        units = [unit for _, unit in readings(title) if unit]
        units += [bare_unit(each) for each in BRACKETS.findall(with_plain_brackets(title))]
        if "%" in title:
            units = [unit for unit in units if "%" in unit] or ["%"]
        found = [term._replace(unit=unit) for unit in units]
        # The longest unit that fits, so that "per 1000 h" is not cut to "h".
        fitting = sorted((each for each in found if each.fits), key=lambda each: -len(each.unit))
        return next(iter(fitting or found), term)

    def note_column(self, title: str, entry: str | None) -> None:
        self._titles_seen.append(title)
        if entry is not None:
            self._matched.add(entry)

    def report_unmatched(self) -> None:
        for entry in self._terms:
            if entry not in self._matched:
                titles = list(dict.fromkeys(filter(None, self._titles_seen)))
                cause = f"no column has this title.{advise(entry, titles)}"
                self._problems.error(("columns", entry), cause)

    def _refuse(self, title: str, key: Any) -> None:
        terms = self._vocabulary.terms.values()
        keys = {term.meaning.title for term in terms if not term.meaning.uncertain_number}
        if self._vocabulary.read(title) and not suggest(str(key), keys):
            advice = f" The title comes first, as in {self.example(str(key), title)}."
        else:
            advice = suggest(str(key), keys) or ' Write a key such as "mtbf", or "unused".'
        self._problems.error(("columns", title), f"{shown(key)} is no kind of column.{advice}")
