"""Plain tables for the terminal."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.table import Table


def text_table(header: Sequence[str], rows: Iterable[Sequence[str]], words: int = 1) -> Table:
    """Return a table whose first `words` columns are set to the left, and the rest to the right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, name in enumerate(header):
        table.add_column(name, justify="left" if index < words else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table
