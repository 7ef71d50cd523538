"""The columns `source` and `note`, whose cells are words for people to read.

They are taken only from the columns that have found no other use, and nothing in them is ever a
mistake. So they cannot change how the rest of a table is read.
"""

import re
from collections.abc import Iterable
from functools import cache

from redalloc.files.catalogue.cells import is_blank
from redalloc.files.catalogue.columns import NOTE, SOURCE, Column, Rank, squeezed
from redalloc.files.catalogue.header import Header
from redalloc.files.catalogue.vocabulary import Term, terms_of
from redalloc.files.problems import Mistake
from redalloc.files.sheets.table import Row, text_of

_SOURCES = "source, sources, data source, source of data, fonte, quelle, datenquelle"
_NOTES = "note, notes, nota, notas, notiz, anmerkung, anmerkungen"
_SPACE = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


@cache
def label_terms() -> dict[str, Term]:
    return terms_of(_SOURCES, SOURCE, Rank.USUAL) | terms_of(_NOTES, NOTE, Rank.USUAL)


def use_label_columns(header: Header) -> None:
    """Call this once the other columns are settled."""
    for index, reason in list(header.unused.items()):
        if not reason and (term := label_terms().get(squeezed(header.title(index)))):
            header.take(index, term.meaning)


def read_labels(columns: Iterable[Column], rows: Iterable[Row]) -> dict[str, str]:
    """Return the `source` and the `note` that these rows give between them."""
    labels = [column for column in columns if column.meaning in (SOURCE, NOTE)]
    found: dict[str, dict[str, None]] = {}
    for row in rows:
        for column in labels:
            cell = row.cell(column.index)
            if not (isinstance(cell, Mistake) or is_blank(cell)):
                text = _SPACE.sub(" ", text_of(cell)).strip()
                found.setdefault(column.meaning.title, {})[text] = None
    return {key: "; ".join(texts) for key, texts in found.items()}
