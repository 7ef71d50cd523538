"""Deciding what each column of a table is, and saying so."""

import dataclasses
import re
from collections.abc import Collection

from redalloc.files.catalogue.column_units import fits, is_money, same_unit
from redalloc.files.catalogue.columns import Column, ColumnReading, Meaning, Rank, squeezed
from redalloc.files.catalogue.headings import MOST_COLUMNS, Heading, read_headings
from redalloc.files.catalogue.layout import Layout, Section
from redalloc.files.catalogue.notes import Note, NoteReader, refuse_stray_units, section_notes
from redalloc.files.catalogue.numerals import is_number
from redalloc.files.catalogue.unit_columns import governed_by
from redalloc.files.catalogue.vocabulary import Term
from redalloc.files.problems import Problems, joined, listed, shown
from redalloc.files.sheets.table import column_letters, text_of
from redalloc.files.study.components import SHORTHANDS

_UNIT_ADVICE = {
    "time": 'Write one such as "(h)" or "(years)".',
    "rate": 'Write one such as "(/h)", "(per million hours)" or "(FIT)".',
    "money": "Give the amount for one unit or one job.",
}
_SHAPE = ("life", "shape")
_SCALE = ("life", "scale")
# No life is fitted with a Weibull shape this low, and no beta factor is higher.
_HIGHEST_BETA_FACTOR = 0.25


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
        self._left_out_on_request: set[int] = set()
        self._orders: dict[int, int] = {}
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

    def reread(self, column: Column, meaning: Meaning) -> None:
        """Give a column the meaning that its cells show it to have."""
        self.columns[self.columns.index(column)] = dataclasses.replace(column, meaning=meaning)

    def leave(self, column: Column, reason: str) -> None:
        self.columns.remove(column)
        self.unused[column.index] = reason

    def refuse(self, cause: str, index: int | None = None) -> None:
        self.problems.add(self.section.table.place(self.section.header, index).problem(cause))
        self.is_sound = False

    def settle(self, preferred: Collection[int], shared_notes: list[Note]) -> None:
        """Keep one column for each meaning, and give them their units.

        Among columns that are not keys, one whose index is `preferred` wins.
        """
        self._keep_the_surest(preferred)
        self._leave_incomplete()
        self._attach_unit_columns()
        self._read_notes(shared_notes)
        refuse_stray_units(self.section, self.columns, self.problems)

    def unused_titles(self) -> str:
        names = [
            f"{shown(self.title(index))} ({reason})" if reason else shown(self.title(index))
            for index, reason in sorted(self.unused.items())
            if index not in self._left_out_on_request
        ]
        return joined(names, most=40)

    def warn_of_unused(self, advice: str) -> None:
        if titles := self.unused_titles():
            self.warn(f"not used: {titles}. {advice}")

    def readings(self, time_unit: str) -> list[ColumnReading]:
        source = self.section.table.source
        found: dict[int, ColumnReading] = {}

        def add(index: int, key: str | None, unit: str = "", remark: str = "") -> None:
            title = self.title(index)
            found[index] = ColumnReading(source, column_letters(index), title, key, unit, remark)

        for index, reason in self.unused.items():
            add(index, None, remark=reason)
        bare = {"time": f"{time_unit}s", "rate": f"per {time_unit}"}
        for column in self.columns:
            key, content = column.meaning.title, column.meaning.content
            if column.unit_index is not None:
                add(column.index, key, f"from column {column_letters(column.unit_index)}")
                governed = [c.title for c in self.columns if c.unit_index == column.unit_index]
                add(column.unit_index, "unit", remark=f"of {listed(governed)}")
            elif not column.unit and content in bare:
                add(column.index, key, bare[content], "unless a cell gives its unit")
            else:
                add(column.index, key, "" if content == "text" else column.unit)
        return [found[index] for index in sorted(found)]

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
            self._left_out_on_request.add(index)
        elif title:
            self.unused[index] = ""

    def refuse_near_misses(self) -> None:
        """Call this once the columns are settled, since a title that found a use is no slip."""
        for index, reason in self.unused.items():
            title = self.title(index)
            if not reason and (meant := self.layout.vocabulary.near_miss(title)):
                cause = f'unknown column {shown(title)}. Did you mean "{meant.title}"?'
                example = self.layout.mapping.example(title, "unused")
                self.refuse(f"{cause} If it is something else, write {example}.", index)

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
            self._orders[index] = term.order

    def _has_numbers(self, index: int) -> bool:
        # A cell that cannot be read counts, so that its mistake is told.
        cells = (row.cell(index) for row in self.rows)
        return any(not isinstance(cell, str) or (cell and is_number(cell)) for cell in cells)

    def _has_maximum(self, index: int) -> bool:
        stem = squeezed(self.title(index)).removesuffix("min")
        names = (squeezed(each.title) for each in self.headings)
        return any(name in (f"{stem}max", "max") for name in names)

    def _note_untitled(self) -> None:
        filled = {index for row in self.rows for index, cell in enumerate(row.cells) if cell != ""}
        # In a text file, a cell beyond the header is a mistake of its row.
        width = len(self.headings) if self.section.table.delimiter else MOST_COLUMNS
        known = {column.index for column in self.columns} | set(self.unused)
        for index in sorted(filled - known):
            if index < width and not (index < len(self.headings) and self.headings[index].title):
                self.unused[index] = ""

    def _keep_the_surest(self, preferred: Collection[int]) -> None:
        def surety(column: Column) -> tuple[int, bool, int, int]:
            order = self._orders.get(column.index, 0) if column.meaning.content == "text" else 0
            return min(column.rank, Rank.USUAL), column.index not in preferred, column.rank, order

        kept: dict[Meaning, Column] = {}
        for column in sorted(self.columns, key=surety):
            first = kept.setdefault(column.meaning, column)
            if first is column or _may_be_compared(first, column):
                continue
            if first.rank == column.rank <= Rank.KEY:
                other = f"{shown(first.title)} in column {column_letters(first.index)}"
                cause = f"{shown(column.title)} is a duplicate of {other}. Keep only one."
                self.refuse(cause, column.index)
            self.leave(column, f"{shown(first.title)} is read instead")

    def _leave_incomplete(self) -> None:
        for column in list(self.columns):
            is_shape = column.meaning.key == _SHAPE and column.rank == Rank.VAGUE
            if is_shape and self._is_like_a_beta_factor(column):
                self.leave(column, 'it may be "life_shape" or the common-cause "beta_factor"')
        keys = {column.meaning.key for column in self.columns}
        has_weibull = {_SHAPE, _SCALE} <= keys
        is_described = any(
            column.meaning.key[0] == "life" and column.rank <= Rank.KEY for column in self.columns
        )
        for column in list(self.columns):
            number = column.meaning.uncertain_number
            is_guessed = column.meaning.key[0] == "life" and column.rank > Rank.KEY
            # Without its distribution, "price_max" is a remark and not an uncertain price.
            if number and (*number, "distribution") not in keys:
                self.leave(column, f'there is no "{"_".join(number)}_distribution"')
            elif is_guessed and not (has_weibull or is_described):
                self.leave(column, "a Weibull life needs a shape and a scale")

    def _is_like_a_beta_factor(self, column: Column) -> bool:
        if all(each.meaning.key != _SCALE for each in self.columns):
            return True
        texts = [text.replace(",", ".") for text in self.texts(column.index) if is_number(text)]
        return all(
            "%" in text or (re.fullmatch(r"0?\.\d+", text) and float(text) <= _HIGHEST_BETA_FACTOR)
            for text in texts
        )

    def _attach_unit_columns(self) -> None:
        # A column that names what it speaks of goes before a bare "Unit".
        for index in sorted(self.unused, key=lambda each: -len(self._own_title(each))):
            if index in self._left_out_on_request:
                continue
            title = self._own_title(index)
            governed = governed_by(index, title, self.columns, self.rows, self.layout.vocabulary)
            for column in governed:
                position = self.columns.index(column)
                self.columns[position] = dataclasses.replace(column, unit_index=index)
            if governed:
                del self.unused[index]
            if len(governed) > 1 and governed[0].meaning.content != "money":
                titles = listed(column.title for column in governed)
                self.warn(f"{shown(self.title(index))} is read as the unit of {titles}.")

    def _own_title(self, index: int) -> str:
        return self.headings[index].title if index < len(self.headings) else ""

    def _read_notes(self, shared_notes: list[Note]) -> None:
        reader = NoteReader(self.columns, self.layout.vocabulary, self.problems)
        own = section_notes(self.section, self.headings)
        reader.read(own)
        reader.read([note for note in shared_notes if note not in own], may_yield=True)
        self.columns = list(reader.columns.values())
        left_out = dict.fromkeys(
            part.text
            for column in self.columns
            if column.meaning.content != "text" and column.index < len(self.headings)
            for part in self.headings[column.index].left_out
            if part.text not in reader.understood
        )
        if left_out:
            advice = "`redalloc check` shows how the columns below were read."
            self.warn(f"above the columns' titles, {listed(left_out)} changed nothing. {advice}")


def _may_be_compared(first: Column, second: Column) -> bool:
    """Whether two columns give one mean in different units, which each row then checks."""
    is_mean = first.meaning.key[0] in SHORTHANDS and len(first.meaning.key) == 1
    is_other_unit = not same_unit(first.meaning.content, first.unit, second.unit)
    return is_mean and first.rank == second.rank and is_other_unit
