"""What a column's title means."""

import itertools
import re
from collections.abc import Collection, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from redalloc.files.catalogue import usual_titles
from redalloc.files.catalogue.column_units import bare_unit, fits, is_money, is_unit, split_multiple
from redalloc.files.catalogue.columns import Meaning, Rank, key_columns, squeezed
from redalloc.files.catalogue.titles import BRACKETS, readings, with_plain_brackets
from redalloc.files.sheets.table import Row

_LONGEST_TITLE = 120
_MOST_SCORED = 200
# Likely titles that are one slip away from a key, and are no slip.
_OTHER_WORDS = ("line", "lift", "height", "relay")
_FOOTNOTE = re.compile(r"(?i)\[\d\]|\((?:note )?\d\)|(?<=[a-z)\]]{3})[\u00b9\u00b2\u00b3]$")
_ATTRIBUTE = re.compile(r"(?i)attributes?[\s_.:]+([^(\[]+)(?:[(\[](.*)[)\]])?")


class Term(NamedTuple):
    """What a title says: the column's meaning, how surely, and its unit."""

    meaning: Meaning
    rank: Rank
    unit: str = ""
    needs_unit: bool = False
    # Among titles of one rank for the same thing, the lowest is preferred.
    order: int = 0

    @property
    def fits(self) -> bool:
        if self.needs_unit and not self.unit:
            return False
        # "Cost (repair)" is no price.
        if self.meaning.content == "money" and self.rank > Rank.KEY and self.unit:
            is_year = bool(re.fullmatch(r"(19|20)\d\d", self.unit))
            has_money = any(map(is_money, (self.unit, *re.split(r"[\s,]+", self.unit))))
            if not (is_year or has_money or split_multiple(self.unit).power):
                return False
        return fits(self.meaning.content, self.unit)


def terms_of(titles: str, meaning: Meaning, rank: Rank) -> dict[str, Term]:
    """Return the term of each title in a list with commas."""
    return {
        squeezed(title): Term(meaning, rank, order=order)
        for order, title in enumerate(titles.split(","))
    }


@cache
def component_terms() -> dict[str, Term]:
    keys = key_columns()
    terms: dict[str, Term] = {}
    for rank, titles in ((Rank.VAGUE, usual_titles.VAGUE), (Rank.USUAL, usual_titles.USUAL)):
        for key, text in titles.items():
            terms |= terms_of(text, keys[squeezed(key)], rank)
    for key, text in usual_titles.WITH_A_UNIT.items():
        for name, term in terms_of(text, keys[squeezed(key)], Rank.VAGUE).items():
            terms[name] = term._replace(needs_unit=True)
    for unit in usual_titles.RATE_UNITS:
        terms[squeezed(unit)] = Term(keys["failurerate"], Rank.USUAL, unit)
    return terms | {name: Term(meaning, Rank.KEY) for name, meaning in keys.items()}


def catalogue_terms(attributes: Collection[str]) -> dict[str, Term]:
    """An attribute that the study names takes the place of a usual title, and never of a key."""
    wanted = {
        squeezed(name): Term(Meaning(("attributes", name), "amount"), Rank.KEY)
        for name in attributes
        if squeezed(name) not in key_columns()
    }
    return component_terms() | wanted


class Vocabulary:
    """The titles that one kind of table may have, by their squeezed spelling."""

    def __init__(self, terms: Mapping[str, Term]) -> None:
        self.terms = terms
        self._read: dict[str, Term | None] = {}

    def read(self, title: str) -> Term | None:
        """Return what the title means, preferring a reading in which its unit fits."""
        if not title or len(title) > _LONGEST_TITLE:
            return None
        if title not in self._read:
            found = [*self._readings(title), *self._readings(self._without_glosses(title))]
            found.sort(key=lambda term: (not term.fits, term.rank))
            self._read[title] = found[0] if found else self._as_attribute(title)
        return self._read[title]

    def meanings(self, row: Row) -> dict[Meaning, Rank]:
        """Return what the row's cells would mean as a header."""
        titles = itertools.islice(row.texts().values(), _MOST_SCORED)
        terms = sorted(filter(None, map(self.read, titles)), key=lambda term: -term.rank)
        return {term.meaning: term.rank for term in terms}

    def near_miss(self, title: str) -> Meaning | None:
        """Return the key that the title misspells, if it does."""
        names = [name for name, _ in readings(title[:_LONGEST_TITLE])]
        if len(title) > _LONGEST_TITLE or any(name in _OTHER_WORDS for name in names):
            return None
        keys = {
            name: term.meaning
            for name, term in self.terms.items()
            if term.rank == Rank.KEY and not term.meaning.uncertain_number
        }
        # A short key is too easily one slip from another word.
        for edits, shortest in ((1, 4), (2, 8)):
            for name, key in itertools.product(names, keys):
                if len(key) >= shortest and _within(name, key, edits):
                    return keys[key]
        return None

    def _readings(self, title: str) -> Iterator[Term]:
        for name, unit in readings(title):
            if term := self._term(name):
                yield term._replace(unit=unit or term.unit)

    def _term(self, name: str) -> Term | None:
        """A title may say one thing twice, as "Failure rate λ" does."""
        if name in self.terms:
            return self.terms[name]
        for cut in range(1, len(name)):
            first, second = self.terms.get(name[:cut]), self.terms.get(name[cut:])
            if first and second and first.meaning == second.meaning and not second.unit:
                return first._replace(rank=max(Rank.USUAL, min(first.rank, second.rank)))
        return None

    def _without_glosses(self, title: str) -> str:
        """Turn "Shape (β) [1]" into "Shape β", which `_term` then reads."""

        def opened(brackets: re.Match[str]) -> str:
            is_gloss = squeezed(brackets[1]) in self.terms and not is_unit(brackets[1])
            return f" {brackets[1]} " if is_gloss else brackets[0]

        return BRACKETS.sub(opened, _FOOTNOTE.sub("", with_plain_brackets(title))).strip()

    def _as_attribute(self, title: str) -> Term | None:
        """Read `attributes_weight`, which is an attribute whether or not the study names it."""
        match = _ATTRIBUTE.fullmatch(title)
        if not match:
            return None
        term = self.terms.get(squeezed(match[1]))
        if term is None or term.meaning.key[0] != "attributes":
            term = Term(Meaning(("attributes", match[1].strip()), "amount"), Rank.KEY)
        return term._replace(unit=bare_unit(match[2] or ""))


def _within(a: str, b: str, edits: int) -> bool:
    """Whether so many slips (a letter added, lost, wrong or swapped) can turn `a` into `b`."""
    if a == b or not edits or abs(len(a) - len(b)) > edits:
        return a == b
    while a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    rests = [(a[1:], b), (a, b[1:]), (a[1:], b[1:])]
    if a[:2] == b[:2][::-1]:
        rests.append((a[2:], b[2:]))
    return any(_within(*rest, edits - 1) for rest in rests)
