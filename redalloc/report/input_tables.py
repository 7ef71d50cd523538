"""A study's equipment and rules as tables. What a study does not use gets no column or table."""

from collections.abc import Sequence

from redalloc.model.study import Study
from redalloc.report.inputs.blocks import block_tables
from redalloc.report.inputs.equipment import equipment_tables
from redalloc.report.inputs.shared import shared_tables
from redalloc.report.inputs.table import InputTable


def input_tables(study: Study) -> list[InputTable]:
    tables = [*equipment_tables(study), *block_tables(study), *shared_tables(study)]
    return [table for table in tables if table.rows]


def differing_rows(study: Study, shown: Sequence[InputTable]) -> list[InputTable]:
    """Return a study's tables with only the rows that are not among those already shown."""

    def facts(table: InputTable, row: list[str]) -> tuple[str | tuple[str, str], ...]:
        return table.id, *(pair for pair in zip(table.header, row, strict=True) if pair[1])

    known = {facts(table, row) for table in shown for row in table.rows}
    tables = (
        table._replace(rows=[row for row in table.rows if facts(table, row) not in known])
        for table in input_tables(study)
    )
    return [table for table in tables if table.rows]
