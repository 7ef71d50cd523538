"""Finding the tables in a sheet: each one's header, its rows, and the text around them."""

import itertools
from dataclasses import dataclass

from redalloc.files.catalogue.column_units import bare_unit, is_unit
from redalloc.files.catalogue.columns import NAME, Meaning, Rank
from redalloc.files.catalogue.mapping import ColumnMapping
from redalloc.files.catalogue.numerals import is_number
from redalloc.files.catalogue.statements import SENTENCE, statements
from redalloc.files.catalogue.vocabulary import Vocabulary
from redalloc.files.sheets.delimited import HEADER_WITHIN
from redalloc.files.sheets.table import Row, Table, text_of

# A header may have groups and units above its titles, and the same below.
_MOST_ROWS_BESIDE = 2


@dataclass
class Section:
    """One table of a sheet. Most sheets have just one."""

    table: Table
    # The row with the most known titles.
    header: Row
    # The rows that together give the titles and units, from the top. `header` is among them.
    header_rows: list[Row]
    # The text above the header, and everything below it.
    preamble: list[Row]
    body: list[Row]

    @property
    def rows(self) -> list[Row]:
        """The body, less its comments."""
        return [row for row in self.body if not is_comment(row)]


class Layout:
    def __init__(self, vocabulary: Vocabulary, mapping: ColumnMapping) -> None:
        self.vocabulary = vocabulary
        self.mapping = mapping

    def meanings(self, row: Row) -> dict[Meaning, Rank]:
        found = self.vocabulary.meanings(row)
        for index, title in row.texts().items():
            # An entry such as "column C" fits every row alike, so it tells no header.
            entry = self.mapping.entry(title, index)
            if entry and entry != self.mapping.entry("", index):
                term = self.mapping.term(entry, title)
                found |= {term.meaning: Rank.MAPPED} if term else {}
        return found

    def score(self, row: Row) -> int:
        """Return how much the row looks like a header: the number of known columns in it."""
        return len(self.meanings(row))

    def sections(self, table: Table) -> list[Section]:
        """Return the sheet's tables: none if no row has a known title."""
        best = max(table.rows[:HEADER_WITHIN], key=self._merit, default=None)
        if best is None or not self.score(best):
            return []
        sections: list[Section] = []
        # The rows since the last header, or since the top.
        passed: list[Row] = []
        position = 0
        while position < len(table.rows):
            row = table.rows[position]
            position += 1
            if sections and _repeats(row, sections[-1].header_rows):
                continue
            following = table.rows[position : position + _MOST_ROWS_BESIDE]
            if row is best or (self._starts_table(row) and not _leads_to(best, following)):
                above = self._rows_above(row, passed)
                below = self._rows_below(row, following)
                position += len(below)
                preamble = _take_text(passed) if sections else passed
                passed = []
                sections.append(Section(table, row, [*above, row, *below], preamble, passed))
            else:
                passed.append(row)
        return [each for each in sections if each.rows] or sections[:1]

    def _merit(self, row: Row) -> tuple[bool, int]:
        """A row with the key "name" and another beats any row of groups, such as "Reliability"."""
        meanings = self.meanings(row)
        keys = [meaning for meaning, rank in meanings.items() if rank <= Rank.KEY]
        return NAME in keys and len(keys) > 1, len(meanings)

    def _starts_table(self, row: Row) -> bool:
        if is_comment(row) or not is_text(row):
            return False
        meanings = self.meanings(row)
        has_lives = any(each.gives == "life" for each in meanings)
        return any(each.is_label for each in meanings) and (has_lives or len(meanings) > 2)

    def _rows_above(self, header: Row, passed: list[Row]) -> list[Row]:
        """Take from the end of `passed` the rows of groups and units that belong to the header."""
        above: list[Row] = []
        while passed and len(above) < _MOST_ROWS_BESIDE:
            next_row = above[0] if above else header
            if not self._is_above(passed[-1], header, passed[-1].number + 1 == next_row.number):
                break
            above.insert(0, passed.pop())
        return above

    def _is_above(self, row: Row, header: Row, is_adjacent: bool) -> bool:
        texts = row.texts()
        first = min(header.texts())
        others = [text for index, text in texts.items() if index > first]
        if not others or is_comment(row) or not is_text(row):
            return False
        # "All times in years" speaks for the whole table wherever it stands, and so do a label
        # and its value, as in "Time unit: years".
        sentences = [text for text in texts.values() if SENTENCE.search(text)]
        if len(texts) == 2 and first in texts:
            sentences.append(" : ".join(texts.values()))
        said = (each for text in sentences for each in statements(text, self.vocabulary))
        if any(each.subjects or each.contents for each in said):
            return False
        if any(is_unit(bare_unit(text)) for text in others):
            return True
        return is_adjacent and not texts.get(first, "").endswith(":")

    def _rows_below(self, header: Row, rows: list[Row]) -> list[Row]:
        return list(itertools.takewhile(lambda row: self._is_below(row, header), rows))

    def _is_below(self, row: Row, header: Row) -> bool:
        if is_comment(row) or not is_text(row) or row.cells == header.cells:
            return False
        terms = {index: self.vocabulary.read(title) for index, title in header.texts().items()}
        labels = [index for index, term in terms.items() if term and term.meaning.is_label]
        is_named = any(row.cell(index) not in ("", header.cell(index)) for index in labels)
        texts = {index: text for index, text in row.texts().items() if index not in labels}
        if is_named and any(map(_may_be_value, texts.values())):
            return False
        first = min(header.texts())
        if set(row.texts()) == {first} and not is_unit(bare_unit(text_of(row.cell(first)))):
            # This heads the rows below it.
            return False
        group = ""
        for index in range(len(row.cells)):
            group = text_of(header.cell(index)) or group
            if text := texts.get(index):
                if is_unit(bare_unit(text)) and (terms.get(index) or not is_named):
                    return True
                term = self.vocabulary.read(f"{group} {text}") or self.vocabulary.read(text)
                if term and (term.meaning.content != "text" or not is_named):
                    return True
        # With no name and no number, words under a column of numbers can only be its unit.
        numeric = [i for i, term in terms.items() if term and term.meaning.content != "text"]
        return bool(labels) and not is_named and any(index in texts for index in numeric)


def is_comment(row: Row) -> bool:
    """A name may start with "#", so only "# " marks a comment."""
    return text_of(row.cells[0]).startswith("# ") or row.cells[0] == "#"


def is_text(row: Row) -> bool:
    """Whether the row holds words and units, and no number."""
    return all(
        isinstance(cell, str) and (not is_number(cell) or is_unit(bare_unit(cell)))
        for cell in row.cells
        if cell != ""
    )


def _may_be_value(unit: str) -> bool:
    """Whether a unit such as "1000 h" could as well be a component's number."""
    return unit[:1].isdigit() and not unit.startswith(("1/", "10^"))


def _leads_to(header: Row, rows: list[Row]) -> bool:
    """Whether the header is among these rows, with only text before it."""
    return any(row is header for row in itertools.takewhile(is_text, rows))


def _repeats(row: Row, header_rows: list[Row]) -> bool:
    return any(row.cells == each.cells for each in header_rows)


def _take_text(rows: list[Row]) -> list[Row]:
    """Take the rows of text from the end of one table, as the title of the next."""
    taken: list[Row] = []
    while rows and len(rows[-1].texts()) == 1 and is_text(rows[-1]):
        taken.insert(0, rows.pop())
    return taken
