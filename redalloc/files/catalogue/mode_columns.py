"""The columns of a table of failure modes: `mode`, `hidden`, `trade` and `initial_age`.

Other tables have columns of these names that mean something else. So their titles take no part in
finding a header, and count only in a catalogue that is known to list failure modes.
"""

from collections.abc import Iterator
from functools import cache

from redalloc.files.catalogue import usual_titles
from redalloc.files.catalogue.cells import is_blank
from redalloc.files.catalogue.columns import HIDDEN, INITIAL_AGE, MODE, TRADE, Rank, squeezed
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.vocabulary import Term, Vocabulary, terms_of
from redalloc.files.problems import Mistake, listed, shown
from redalloc.files.sheets.table import Cell, text_of
from redalloc.model.components import OTHERS

_HIDDEN = (
    *("yes", "y", "true", "1", "x", "hidden", "h", "dormant", "unrevealed", "undetected"),
    *("sim", "s", "verdadeiro", "oculta", "oculto", "ja", "j", "wahr", "verdeckt"),
)
_EVIDENT = (
    *("no", "n", "false", "0", "evident", "e", "revealed", "detected"),
    *("nao", "falso", "evidente", "nein", "falsch", "offensichtlich"),
)


@cache
def mode_terms() -> dict[str, Term]:
    meanings = {meaning.title: meaning for meaning in (MODE, HIDDEN, TRADE, INITIAL_AGE)}
    terms: dict[str, Term] = {}
    for key, titles in usual_titles.OF_MODES.items():
        terms |= terms_of(titles, meanings[key], Rank.USUAL)
    return terms | {"initialage": Term(INITIAL_AGE, Rank.KEY)}


def titled_for_modes(header: Header) -> Iterator[tuple[int, Term]]:
    """Yield each column that has no use so far, and the title of one of these."""
    vocabulary = Vocabulary(mode_terms())
    for index, reason in list(header.unused.items()):
        if not reason and (term := vocabulary.read(header.title(index))):
            yield index, term


def use_mode_columns(header: Header, names: int | None) -> None:
    """Call this before the columns are settled. `names` is the column of the components' names."""
    for index, term in titled_for_modes(header):
        if index != names:
            header.adopt(index, term)


def offer_mode_columns(header: Header) -> None:
    """Say how to have each of them read, in a catalogue that is not known to list modes."""
    for index, term in titled_for_modes(header):
        texts = header.texts(index)
        if any(map(says_none, texts)) if term.meaning == TRADE else texts:
            example = header.layout.mapping.example(header.title(index), term.meaning.title)
            header.unused[index] = f"to read it, write {example}"


def warn_of_other_trades(header: Header) -> None:
    column = header.find(TRADE)
    texts = header.texts(column.index) if column else []
    trades = [text for text in dict.fromkeys(texts) if not is_blank(text)]
    if column and trades and TRADE not in header.known_names:
        cause = f'under {shown(column.title)}, only "none" is read, for work that others do.'
        advice = 'To give them crews of their own, add "trades".'
        header.warn(f"{cause} The work of {listed(trades)} goes to the study's crews. {advice}")


def says_none(cell: Cell) -> bool:
    return text_of(cell).lower() == OTHERS


def read_hidden(cell: Cell) -> bool:
    if isinstance(cell, Mistake):
        raise cell
    text = text_of(cell)
    # In "-1" and "0.1" the marks count.
    word = squeezed(text) if text.isalpha() else text
    if word not in (*_HIDDEN, *_EVIDENT):
        raise Mistake(f'expected "yes" or "no"; found {shown(text)}.')
    return word in _HIDDEN
