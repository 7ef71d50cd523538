"""An uncertainty run in the terminal."""

from collections.abc import Mapping
from typing import Any

from rich.console import Console

from redalloc.report.terminal.tables import text_table
from redalloc.report.uncertainty_tables import (
    driver_table,
    main_measure,
    measure_title,
    spread_table,
)


def print_uncertainty(console: Console, document: Mapping[str, Any]) -> None:
    """Print the spreads and their drivers, given the `uncertainty` part of a result document."""
    main = main_measure(document)
    if not document[main]["drivers"]:
        return
    console.print(f"\nUncertainty, over {document[main]['samples']:,} samples", style="bold")
    console.print(text_table(*spread_table(document)))
    console.print(f"\nWhat drives the spread of {measure_title(main).lower()}", style="bold")
    console.print(text_table(*driver_table(document)))
