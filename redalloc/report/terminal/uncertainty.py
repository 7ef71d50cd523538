"""An uncertainty run in the terminal."""

from rich.console import Console

from redalloc.files.results.documents import Spread
from redalloc.report.terminal.tables import text_table
from redalloc.report.uncertainty_tables import (
    driver_table,
    main_measure,
    measure_title,
    spread_table,
)


def print_uncertainty(console: Console, spreads: dict[str, Spread]) -> None:
    """Print the spreads and their drivers, given the `uncertainty` part of a result document."""
    main = main_measure(spreads)
    if not spreads[main]["drivers"]:
        return
    console.print(f"\nUncertainty, over {spreads[main]['samples']:,} samples", style="bold")
    console.print(text_table(*spread_table(spreads)))
    console.print(f"\nWhat drives the spread of {measure_title(main).lower()}", style="bold")
    console.print(text_table(*driver_table(spreads)))
