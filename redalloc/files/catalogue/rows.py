"""Turning a table's rows into components, laid out as a study file would give them."""

import re
from collections.abc import Collection, Iterator
from typing import Any

from redalloc.files.catalogue.cells import CellReader, is_blank
from redalloc.files.catalogue.columns import NAME, squeezed
from redalloc.files.catalogue.header import Column
from redalloc.files.catalogue.table import Row, Table, text_of
from redalloc.files.problems import Mistake, Problems, shown
from redalloc.files.study.components import DURATIONS, SHORTHANDS
from redalloc.files.study.scalars import read_name

_TOTALS = ("total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "soma", "average")


def read_components(
    table: Table,
    rows: list[Row],
    columns: list[Column],
    used: Collection[str],
    components: dict[str, Any],
    problems: Problems,
) -> None:
    """Add each row to `components`. `used` holds the names that the study's blocks ask for."""
    names = next(column for column in columns if column.meaning == NAME)
    columns = [column for column in columns if column is not names]
    reader = CellReader(table, rows, columns, problems)
    is_priced = any(column.meaning.gives == "price" for column in columns)
    remarks = []
    for row in rows:
        filled = [column for column in columns if not is_blank(row.cell(column.index))]
        if _is_remark(_spelling(row, names), filled, used):
            remarks.append(row)
        elif name := _new_name(table, row, names, problems):
            problems.origins["components", name] = table.place(row)
            components[name] = _component(table, row, name, filled, reader, problems)
            if name in used and is_priced and "price" not in components[name]:
                cause = 'the price is empty, so it is free. Write "0" if that is meant.'
                problems.warn(("components", name), cause)
    if remarks:
        more = f", like {len(remarks) - 1} more," if remarks[1:] else ""
        cause = f"this row{more} is left out, as a total or a remark with no life."
        problems.note(f"{table.place(remarks[0])}: {cause}")


def _is_remark(name: str, filled: list[Column], used: Collection[str]) -> bool:
    has_times = any(column.meaning.gives in DURATIONS for column in filled)
    return name not in used and (not has_times or squeezed(name) in _TOTALS)


def _spelling(row: Row, names: Column) -> str:
    """Return the name without what keeps a spreadsheet from taking it for a number or a formula."""
    text = text_of(row.cell(names.index))
    guarded = re.fullmatch(r'="(.*)"|\'([-=+@0-9][^\']*)', text)
    return guarded[1] or guarded[2] or "" if guarded else text


def _new_name(table: Table, row: Row, names: Column, problems: Problems) -> str | None:
    cell = row.cell(names.index)
    try:
        if isinstance(cell, Mistake):
            raise cell
        name = read_name(re.sub(r"\s*\n\s*", " ", _spelling(row, names)))
        if first := problems.origins.get(("components", name)):
            sheets = "" if table.delimiter else ', or name one sheet, as in "parts.xlsx#Pumps"'
            raise Mistake(f"duplicate name: {shown(name)} is also at {first}. Rename one{sheets}.")
    except Mistake as mistake:
        problems.add(f"{table.place(row, names.index)}: {mistake}")
        problems.excuse(("catalogue",))
        return None
    return name


def _component(
    table: Table, row: Row, name: str, filled: list[Column], reader: CellReader, problems: Problems
) -> dict[str, Any]:
    component: dict[str, Any] = {}
    for column in sorted(filled, key=lambda each: len(each.meaning.key)):
        key = column.meaning.key
        problems.origins["components", name, *key] = table.place(row, column.index)
        node = component
        for step in key[:-1]:
            node = node.setdefault(step, {}) if isinstance(node, dict) else node
        if isinstance(node, dict):
            node[key[-1]] = reader.read(row, column)
        else:
            cause = f"this row gives both a number and a distribution for {shown(key[-2])}."
            problems.error(("components", name, *key), f"{cause} Empty one of them.")
    for field in list(_implied(component)):
        del component[field]
    return component


def _implied(component: dict[str, Any]) -> Iterator[str]:
    """Yield the durations that only say "exponential", beside an `mtbf` or the like."""
    for field in {SHORTHANDS[key][0] for key in component if key in SHORTHANDS}:
        law = component.get(field)
        is_bare = isinstance(law, dict) and len(law) == 1
        if is_bare and str(component[field].get("distribution")).lower() == "exponential":
            yield field
