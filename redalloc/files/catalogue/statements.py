"""Finding what a title or a note says about units, as in "all times in years"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from redalloc.files.catalogue.column_units import is_multiple, is_unit
from redalloc.files.catalogue.columns import Content, Meaning, squeezed
from redalloc.files.catalogue.titles import with_plain_brackets
from redalloc.files.catalogue.vocabulary import Vocabulary
from redalloc.files.units import fold

# What tells "All times in years" from the name of a group of columns.
SENTENCE = re.compile(r"(?i)\w (in|em) \w")

_LONGEST_TEXT = 1_000
_MOST_WORDS = 5
_WORD = re.compile(r"(?:[^\s()\[\]:=;,.|]|(?<=\d)[.,](?=\d)|\.(?=[^\s)\]]))+|\S")
_LEADS = ("in", "em", "(", "[", ":", "=")
_SENTENCE_ENDS = (";", ".", "|")
_CLAUSE_ENDS = ("(", ")", "[", "]", ":", "=", "-", "\u2013", "\u2014")
_VERBS = ("is", "are", "given", "sao", "estao", "sind")
_ALL = ("all", "todos", "todas", "alle")
_TIMES: tuple[Content, ...] = ("time", "rate")
_GENERAL_WORDS: dict[str, tuple[Content, ...]] = {
    **dict.fromkeys(("time", "duration", "tempo", "duracoes", "zeit", "zeiten"), _TIMES),
    **dict.fromkeys(("zeitangaben", "zeiteinheit", "dauern", "timeunit"), _TIMES),
    **dict.fromkeys(("rate", "taxa", "raten", "ausfallraten"), ("rate",)),
    **dict.fromkeys(("price", "cost", "amount", "currency", "preco", "custo"), ("money",)),
    **dict.fromkeys(("moeda", "preise", "kosten", "wahrung", "betrage"), ("money",)),
}
# These speak of whatever the unit fits.
_ANYTHING = (
    *("value", "figure", "number", "data", "unit"),
    *("valores", "dados", "unidade", "werte", "angaben", "daten", "einheit", "einheiten"),
)
_NO_NUMBER = ("a", "an", "the", "this", "each", "use", "service", "operation", "column", "bold")


class Statement(NamedTuple):
    """A unit, and what it was said of: certain columns, or kinds of content, or nothing."""

    unit: str
    subjects: tuple[Meaning, ...] = ()
    contents: tuple[Content, ...] = ()
    # Whether it stands in brackets, or after "in".
    is_plain: bool = False


def statements(text: str, vocabulary: Vocabulary) -> Iterator[Statement]:
    words = _WORD.findall(fold(with_plain_brackets(text[:_LONGEST_TEXT])))
    start = position = 0
    while position < len(words):
        if words[position] in _SENTENCE_ENDS:
            start = position + 1
        before = words[start:position]
        length = _unit_length(words[position : position + _MOST_WORDS])
        statement = None
        if length:
            unit = " ".join(words[position : position + length])
            if not _is_quantity(before, words[position + length :]):
                statement = _known_unit(unit, before, vocabulary)
        elif before[-1:] in (["in"], ["em"]):
            statement = _unknown_unit(words[position], before[:-1], vocabulary)
        position += length or 1
        if statement:
            start = position
            yield statement


def _unit_length(words: list[str]) -> int:
    """Return how many of the first words make a unit or a multiple."""
    for length in range(len(words), 0, -1):
        phrase = " ".join(words[:length])
        if words[length - 1] in (*_CLAUSE_ENDS, *_SENTENCE_ENDS, ","):
            continue
        # "Failures per year" holds its subject too, so only "per year" is taken.
        if words[0].isalpha() and words[1:2] in (["per"], ["por"], ["pro"]):
            return 0
        if is_unit(phrase) and re.search(r"\w|[%$€£¥]", words[0] + phrase[1:2]):
            return length
        if is_multiple(phrase) and not re.fullmatch(r"[\d,.]+|k", phrase):
            return length
    return 0


def _is_quantity(before: list[str], after: list[str]) -> bool:
    """Whether the unit has a number of its own: "20 years", or "life in years: 20"."""
    following = next((word for word in after if word not in _CLAUSE_ENDS), "")
    return "".join(before[-1:])[-1:].isdigit() or following[:1].isdigit()


def _known_unit(unit: str, before: list[str], vocabulary: Vocabulary) -> Statement | None:
    lead = "".join(before[-1:])
    statement = _about(unit, before, vocabulary)._replace(is_plain=lead in ("in", "em", "(", "["))
    has_subject = bool(statement.subjects or statement.contents)
    if len(unit) == 1 and unit.isalpha() and unit != "h":
        # "Rev: A" and "in a plant" name no unit.
        is_meant = has_subject and lead in _LEADS and (lead, unit) not in (("in", "a"), ("em", "a"))
        return statement if is_meant else None
    # Neither do "Day tank" and "second edition".
    is_plural = len(unit) > 3 and unit[-1] in "sne"
    is_sure = is_plural or not unit.isalpha() or lead in _LEADS
    return statement if is_sure or (has_subject and unit in ("h", "hr", "hrs", "fit")) else None


def _unknown_unit(word: str, before: list[str], vocabulary: Vocabulary) -> Statement | None:
    """Find "MTBF in cycles", where the subject comes just before the "in"."""
    subject = [each for each in before if each not in _VERBS][-1:]
    statement = _about(word, subject, vocabulary)
    is_timed = statement.contents == _TIMES or statement.subjects
    return statement if is_timed and word.isalpha() and word not in _NO_NUMBER else None


def _about(unit: str, before: list[str], vocabulary: Vocabulary) -> Statement:
    """Return the statement, with the subject of the nearest clause that has one."""
    clauses: list[list[str]] = [[]]
    for word in before:
        if word in _CLAUSE_ENDS or word in _ALL:
            clauses.append([])
        else:
            clauses[-1] += word.split("/")
    for clause in reversed(clauses):
        if subjects := tuple(_subjects(clause, vocabulary)):
            return Statement(unit, subjects)
        singular = [word for each in clause for word in (each, each.removesuffix("s"))]
        if contents := [c for word in singular for c in _GENERAL_WORDS.get(word, ())]:
            return Statement(unit, (), tuple(dict.fromkeys(contents)))
        if any(word in _ANYTHING for word in singular):
            return Statement(unit, (), ("time", "rate", "money"))
    return Statement(unit)


def _subjects(words: list[str], vocabulary: Vocabulary) -> Iterator[Meaning]:
    """Yield the times and rates that the words name, the longest phrase first."""
    position = 0
    while position < len(words):
        for length in range(min(_MOST_WORDS, len(words) - position), 0, -1):
            name = squeezed("".join(words[position : position + length]))
            name = "life" if name == "lives" else name
            if term := vocabulary.terms.get(name) or vocabulary.terms.get(name.removesuffix("s")):
                if term.meaning.content in _TIMES:
                    yield term.meaning
                position += length - 1
                break
        position += 1
