"""The columns of one table, as their titles give them."""

import dataclasses

from redalloc.files.catalogue.column_units import fits, is_money, same_unit
from redalloc.files.catalogue.columns import Column, Meaning, Rank, squeezed
from redalloc.files.catalogue.headings import MOST_COLUMNS, Heading, read_headings
from redalloc.files.catalogue.layout import Layout, Section
from redalloc.files.catalogue.numerals import is_number
from redalloc.files.catalogue.vocabulary import Term
from redalloc.files.problems import Problems, joined, listed, shown
from redalloc.files.sheets.table import column_letters, text_of

_UNIT_ADVICE = {
    "time": 'Write one such as "(h)" or "(years)".',
    "rate": 'Write one such as "(/h)", "(per million hours)" or "(FIT)".',
    "money": "Give the amount for one unit or one job.",
}


class Header:
    """The columns of one table. `is_sound` is false once a mistake in them is recorded."""

    def __init__(self, section: Section, layout: Layout, problems: Problems) -> None:
        self.section = section
        self.layout = layout
        self.problems = problems
        self.rows = section.rows
        self.headings = read_headings(section, layout.vocabulary)
        self.is_sound = True
        self.columns: list[Column] = []
        # Why each column is not used, by its index. Most have no more reason than their title.
        self.unused: dict[int, str] = {}
        self.left_out_on_request: set[int] = set()
        # Which of two columns with usual titles for one thing is preferred: the lowest.
        self.orders: dict[int, int] = {}
        # The study's spares and trades, under the meaning of the column that may name them.
        self.known_names: dict[Meaning, list[str]] = {}
        # The unit of its money, once a title or a cell has given one.
        self.money_unit = ""
        for heading in self.headings:
            self._read(heading)
        self._note_untitled()

    def title(self, index: int) -> str:
        title = self.headings[index].title if index < len(self.headings) else ""
        return " ".join(title.split()) or f"column {column_letters(index)}"

    def texts(self, index: int) -> list[str]:
        """Return the column's cells that are not empty."""
        return [text for row in self.rows if (text := text_of(row.cell(index)))]

    def find(self, meaning: Meaning) -> Column | None:
        return next((column for column in self.columns if column.meaning == meaning), None)

    def take(self, index: int, meaning: Meaning) -> None:
        """Use a column whose title did not tell what it is."""
        del self.unused[index]
        self.columns.append(Column(index, self.title(index), meaning, "", Rank.VAGUE))

    def adopt(self, index: int, term: Term) -> None:
        """Use a column whose title is known, though not to the layout's vocabulary."""
        del self.unused[index]
        self._use(index, self._with_units(term, self.headings[index]))

    def reread(self, column: Column, meaning: Meaning) -> None:
        """Give a column the meaning that its cells show it to have."""
        self.columns[self.columns.index(column)] = dataclasses.replace(column, meaning=meaning)

    def leave(self, column: Column, reason: str) -> None:
        self.columns.remove(column)
        self.unused[column.index] = reason

    def refuse(self, cause: str, index: int | None = None) -> None:
        self.problems.add(self.section.table.place(self.section.header, index).problem(cause))
        self.is_sound = False

    def unused_titles(self) -> str:
        names = [
            f"{shown(self.title(index))} ({reason})" if reason else shown(self.title(index))
            for index, reason in sorted(self.unused.items())
            if index not in self.left_out_on_request
        ]
        return joined(names, most=40)

    def warn_of_unused(self, advice: str) -> None:
        if titles := self.unused_titles():
            self.warn(f"not used: {titles}. {advice}")

    def warn(self, cause: str) -> None:
        self.problems.note(self.section.table.place(self.section.header).problem(cause))

    def _read(self, heading: Heading) -> None:
        index, title = heading.column, heading.title
        mapping = self.layout.mapping
        entry = mapping.entry(title, index)
        mapping.note_column(title, entry)
        term = mapping.term(entry, title) if entry else self.layout.vocabulary.read(title)
        if term and entry and mapping.term(entry, "") == term and term.unit:
            # The user's own unit replaces whatever the header says.
            self._use(index, term)
        elif term:
            self._use(index, self._with_units(term, heading))
        elif entry:
            self.unused[index] = "on request"
            self.left_out_on_request.add(index)
        elif title:
            self.unused[index] = ""

    def _with_units(self, term: Term, heading: Heading) -> Term:
        """Add the units that stand in cells of their own to the one in the title."""
        content = term.meaning.content
        unit = term.unit
        for other in filter(None, heading.units) if content != "text" else ():
            if not unit or same_unit(content, unit, other):
                unit = unit or other
                continue
            # One cell may hold "x 10^-6" and the other "per hour".
            whole = [each for each in (f"{unit} {other}", f"{other} {unit}") if fits(content, each)]
            if whole and not (is_money(unit) and is_money(other)):
                unit = whole[0]
            else:
                cause = f"{shown(heading.title)} is said to be in both {listed([unit, other])}."
                self.refuse(f"{cause} Keep only one.", heading.column)
        return term._replace(unit=unit)

    def _use(self, index: int, term: Term) -> None:
        content = term.meaning.content
        wrong_unit = f"{shown(term.unit)} is not a unit for {shown(term.meaning.title)}"
        if term.rank <= Rank.KEY and not term.fits:
            self.refuse(f"{wrong_unit}. {_UNIT_ADVICE.get(content, 'Remove it.')}", index)
        elif not term.fits:
            self.unused[index] = wrong_unit if term.unit else "it has no unit"
        elif term.rank > Rank.KEY and content != "text" and not self._has_numbers(index):
            self.unused[index] = "it holds no number"
        elif term.unit.lower() == "min" and self._has_maximum(index) and term.rank > Rank.MAPPED:
            self.unused[index] = '"min" may be minutes or a minimum'
        else:
            self.columns.append(
                Column(index, self.title(index), term.meaning, term.unit, term.rank)
            )
            self.orders[index] = term.order

    def _has_numbers(self, index: int) -> bool:
        # A cell that cannot be read counts, so that its mistake is told.
        cells = (row.cell(index) for row in self.rows)
        return any(not isinstance(cell, str) or (cell and is_number(cell)) for cell in cells)

    def _has_maximum(self, index: int) -> bool:
        stem = squeezed(self.title(index)).removesuffix("min")
        return any(squeezed(each.title) == f"{stem}max" for each in self.headings)

    def _note_untitled(self) -> None:
        filled = {index for row in self.rows for index, cell in enumerate(row.cells) if cell != ""}
        # In a text file, a cell beyond the header is a mistake of its row.
        width = len(self.headings) if self.section.table.delimiter else MOST_COLUMNS
        known = {column.index for column in self.columns} | set(self.unused)
        for index in sorted(filled - known):
            if index < width and not (index < len(self.headings) and self.headings[index].title):
                self.unused[index] = ""
