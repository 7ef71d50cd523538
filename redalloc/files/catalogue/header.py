"""Finding a catalogue's header, and what each of its columns means."""

import itertools
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from redalloc.files.catalogue.columns import NAME, Meaning, known_columns, squeezed
from redalloc.files.catalogue.table import Row, Table, column_letters, text_of
from redalloc.files.catalogue.titles import is_unit, readings
from redalloc.files.problems import Problems, listed, shown
from redalloc.files.study.scalars import unit_factor
from redalloc.files.units import time_unit_name

HEADER_WITHIN = 100
_MOST_COLUMNS = 1_000
_MOST_SCORED = 100
_LONGEST = 120
# Likely titles that are one slip away from a known one, and are no slip.
_OTHER_WORDS = ("line", "lift", "height", "relay")
_NO_UNIT = ("", "-", "1", "\u2013")


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    meaning: Meaning
    unit: str


def header_score(row: Row) -> int:
    """Return how much the row looks like a header: the number of known columns in it."""
    titles = list(filter(None, map(text_of, row.cells[:_MOST_COLUMNS])))[:_MOST_SCORED]
    found = {_interpret(title, known_columns())[0] for title in titles}
    return len(found - {None})


def find_header(table: Table, fewest: int) -> Row | None:
    """Return the row with the most known columns, if it has at least `fewest`."""
    rows = table.rows[:HEADER_WITHIN]
    best = max(rows, key=header_score, default=None)
    return best if best and header_score(best) >= fewest else None


def has_names(header: Row) -> bool:
    return any(_interpret(text_of(cell), known_columns())[0] == NAME for cell in header.cells)


def holds_units(row: Row, header: Row) -> bool:
    """Whether the row gives the columns' units, as some tables do just under the header."""
    texts = [
        text_of(row.cell(index)).strip("()[]")
        for index, title in enumerate(header.cells[:_MOST_COLUMNS])
        if (meaning := _interpret(text_of(title), known_columns())[0]) and meaning != NAME
    ]
    has_number = any(text[:1].isdigit() and not text.startswith(("1/", "10^")) for text in texts)
    return not has_number and any(map(is_unit, texts))


def read_columns(
    table: Table, header: Row, units: Row | None, attributes: Collection[str], problems: Problems
) -> list[Column]:
    """Return the columns that are used, and report the others."""
    wanted = {squeezed(name): Meaning(("attributes", name), "amount") for name in attributes}
    known = wanted | known_columns()
    columns: dict[Meaning, Column] = {}
    unused = _untitled(table, header)
    for index, title in enumerate(map(text_of, header.cells[:_MOST_COLUMNS])):
        meaning, unit = _interpret(title, known)
        if meaning is None:
            meaning, unit = _as_attribute(title, wanted)
        if meaning:
            unit = unit or (text_of(units.cell(index)).strip("()[]") if units else "")
            column = Column(index, title, meaning, "" if unit in _NO_UNIT else unit)
            cause = _wrong_with(column, columns.setdefault(meaning, column))
        elif not (cause := _near_miss(title, known)) and title:
            unused.append(title)
        if cause:
            problems.add(f"{table.place(header, index)}: {cause}")
            problems.excuse(("catalogue", "columns"))
    keys = {meaning.key for meaning in columns}
    for meaning in list(columns):
        # Without its distribution, "price_max" is a remark and not an uncertain price.
        if meaning.uncertain_number and (*meaning.uncertain_number, "distribution") not in keys:
            unused.append(columns.pop(meaning).title)
    if not any(column.meaning.gives == "life" for column in columns.values()):
        _report_no_life(table, header, unused, problems)
    if unused:
        cause = "A column of your own counts only if the objectives or limits name it."
        problems.note(f"{table.place(header)}: not used: {listed(unused, most=40)}. {cause}")
    return list(columns.values())


def _report_no_life(table: Table, header: Row, unused: list[str], problems: Problems) -> None:
    if not problems.is_faulty("catalogue", "columns"):
        cause = 'no column gives the life. Add "mtbf", "failure_rate" or "life_distribution"'
        rename = f", or rename one of {listed(unused)}" if unused else ""
        problems.add(f"{table.place(header)}: {cause}{rename}.")
        problems.excuse(("catalogue", "columns"))


def _interpret(title: str, known: Mapping[str, Meaning]) -> tuple[Meaning | None, str]:
    """Return the column's meaning and its unit, preferring a reading in which the unit fits."""
    if not title or len(title) > _LONGEST:
        return None, ""
    found = [(known[name], unit) for name, unit in readings(title) if name in known]
    fitting = [reading for reading in found if _fits(*reading)]
    return next(iter(fitting or found), (None, ""))


def _as_attribute(title: str, wanted: Mapping[str, Meaning]) -> tuple[Meaning | None, str]:
    """Read `attributes_weight`, which is an attribute whether or not the study names it."""
    match = re.fullmatch(r"(?i)attributes?[\s_.:]+([^(\[]+)(?:[(\[](.*)[)\]])?", title[:_LONGEST])
    if not match:
        return None, ""
    own = Meaning(("attributes", match[1].strip()), "amount")
    return wanted.get(squeezed(match[1]), own), match[2] or ""


def _fits(meaning: Meaning, unit: str) -> bool:
    content = meaning.content
    if unit in _NO_UNIT or content == "text" or content == "amount":
        return True
    if content == "money":
        # Costs are for one unit or one job, so a cost per hour would be misread.
        return not time_unit_name(re.split(r"(?i)/|\bp(?:er|or|ro) ", unit)[-1].strip())
    return unit_factor(unit, content, "hour") is not None


def _wrong_with(column: Column, first: Column) -> str | None:
    if first is not column:
        other = f"{shown(first.title)} in column {column_letters(first.index)}"
        return f"{shown(column.title)} is a duplicate of {other}. Keep only one."
    if _fits(column.meaning, column.unit):
        return None
    examples = {"time": '"(h)" or "(years)"', "rate": '"(/h)", "(per million hours)" or "(FIT)"'}
    example = examples.get(column.meaning.content)
    advice = f"Write one such as {example}." if example else "Remove it."
    if column.meaning.content == "money":
        advice = "Give the amount for one unit or one job."
    return f"{shown(column.unit)} is not a unit for {shown(column.meaning.title)}. {advice}"


def _near_miss(title: str, known: Mapping[str, Meaning]) -> str | None:
    if len(title) > _LONGEST or any(name in _OTHER_WORDS for name, _ in readings(title)):
        return None
    usual = {name: meaning for name, meaning in known.items() if not meaning.uncertain_number}
    for edits, (name, _) in itertools.product((1, 2), readings(title)):
        for other, meaning in usual.items():
            if len(other) > (3, 7)[edits - 1] and _within(name, other, edits):
                advice = "If it is something else, give it a name that differs more."
                return f'unknown column {shown(title)}. Did you mean "{meaning.title}"? {advice}'
    return None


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


def _untitled(table: Table, header: Row) -> list[str]:
    below = (row for row in table.rows if row.number > header.number)
    filled = {index for row in below for index, cell in enumerate(row.cells) if cell != ""}
    width = len(header.cells) if table.delimiter else _MOST_COLUMNS
    untitled = [i for i in sorted(filled) if i < width and header.cell(i) == ""]
    return [f"column {column_letters(index)}" for index in untitled]
