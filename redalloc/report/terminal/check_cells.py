"""What the tables of `redalloc check` have in common."""

from collections.abc import Iterable

from rich import box
from rich.table import Table

from redalloc.model.distributions import Distribution
from redalloc.model.study import Study
from redalloc.model.time_units import describe_duration


def filled_table(columns: dict[str, list[str]], numeric: tuple[str, ...] = ()) -> Table:
    """Return a table of the columns that have anything in them."""
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for title in columns:
        table.add_column(title, justify="right" if title in numeric else "left", overflow="fold")
    for row in zip(*columns.values(), strict=True):
        table.add_row(*row)
    return table


def time_words(study: Study, time: float) -> str:
    return describe_duration(time, study.time_unit, 4)


def mean_words(study: Study, law: Distribution | None) -> str:
    return time_words(study, law.mean) if law else ""


def counted_words(pairs: Iterable[tuple[str, int]]) -> str:
    return " + ".join(f"{count} x {name}" for name, count in pairs)
