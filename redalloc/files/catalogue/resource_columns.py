"""The columns `spare` and `trade`, whose cells name one of the study's spares or trades.

Other tables have columns of these names that mean something else. So each is read only if the
study has that section, and some cell names one of its entries.
"""

from collections.abc import Collection
from functools import cache
from typing import Any

from redalloc.files.catalogue import usual_titles
from redalloc.files.catalogue.cells import spelling
from redalloc.files.catalogue.columns import SPARE, TRADE, Meaning, Rank
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.mode_columns import says_none
from redalloc.files.catalogue.vocabulary import Term, Vocabulary, terms_of
from redalloc.files.problems import Mistake, shown, suggest
from redalloc.files.sheets.table import Cell
from redalloc.model.components import OTHERS

_SECTIONS = {SPARE: "spares", TRADE: "trades"}


@cache
def resource_terms() -> dict[str, Term]:
    spares = terms_of(usual_titles.OF_SPARES, SPARE, Rank.USUAL)
    return spares | terms_of(usual_titles.OF_MODES["trade"], TRADE, Rank.USUAL)


def resource_names(tree: dict[str, Any]) -> dict[Meaning, list[str]]:
    """Return the names that each column may hold, for the sections that the study has."""
    sections = {meaning: tree.get(section) for meaning, section in _SECTIONS.items()}
    return {
        meaning: [str(name) for name in section]
        for meaning, section in sections.items()
        if section and isinstance(section, dict)
    }


def use_resource_columns(header: Header, known: dict[Meaning, list[str]]) -> None:
    """Call this before the columns are settled."""
    header.known_names = known
    vocabulary = Vocabulary(resource_terms())
    for index, reason in list(header.unused.items()):
        term = None if reason else vocabulary.read(header.title(index))
        if term is None or term.meaning not in known:
            continue
        cells = {spelling(row.cell(index)) for row in header.rows}
        is_by_others = term.meaning == TRADE and any(map(says_none, cells))
        if is_by_others or any(_matching(cell, known[term.meaning]) for cell in cells):
            header.adopt(index, term)
        elif any(cells):
            header.unused[index] = f"it names none of the study's {_SECTIONS[term.meaning]}"


def read_resource(cell: Cell, meaning: Meaning, known: Collection[str]) -> str | Mistake:
    """Return the name as the study spells it, or the mistake to report under its key."""
    if isinstance(cell, Mistake):
        return cell
    if says_none(cell):
        return OTHERS
    text = spelling(cell)
    if name := _matching(text, known):
        return name
    advice = suggest(text, known) or f' Define it under "{_SECTIONS[meaning]}", or empty the cell.'
    return Mistake(f"there is no {meaning.title} {shown(text)}.{advice}")


def _matching(text: str, known: Collection[str]) -> str | None:
    """Letter case counts only where it tells two names apart."""
    if text in known:
        return text
    alike = [name for name in known if name.casefold() == text.casefold()]
    return alike[0] if len(alike) == 1 else None
