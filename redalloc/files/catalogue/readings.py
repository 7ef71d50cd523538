"""How each column of a table was read, for `redalloc check`."""

from redalloc.files.catalogue.columns import ColumnReading
from redalloc.files.catalogue.header import Header
from redalloc.files.problems import listed
from redalloc.files.sheets.table import column_letters


def column_readings(header: Header, time_unit: str) -> list[ColumnReading]:
    source = header.section.table.source
    found: dict[int, ColumnReading] = {}

    def add(index: int, key: str | None, unit: str = "", remark: str = "") -> None:
        title = header.title(index)
        found[index] = ColumnReading(source, column_letters(index), title, key, unit, remark)

    for index, reason in header.unused.items():
        add(index, None, remark=reason)
    bare = {"time": f"{time_unit}s", "rate": f"per {time_unit}"}
    for column in header.columns:
        key, content = column.meaning.title, column.meaning.content
        if column.unit_index is not None:
            add(column.index, key, f"from column {column_letters(column.unit_index)}")
            governed = [c.title for c in header.columns if c.unit_index == column.unit_index]
            add(column.unit_index, "unit", remark=f"of {listed(governed)}")
        elif not column.unit and content in bare:
            add(column.index, key, bare[content], "unless a cell gives its unit")
        else:
            add(column.index, key, "" if content == "text" else column.unit)
    return [found[index] for index in sorted(found)]
