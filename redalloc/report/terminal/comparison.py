"""A comparison in the terminal."""

from rich.console import Console

from redalloc.files.results.comparison_document import ComparisonDocument
from redalloc.report.comparison import tables
from redalloc.report.terminal.tables import text_table


def print_comparison(console: Console, document: ComparisonDocument) -> None:
    """Print a table for each case against the first, so that any number of them fit."""
    first, *others = document["cases"]
    rows = tables.rows(document)
    console.print(document["name"], style="bold")
    for case in document["cases"]:
        console.print(f"  {case['name']}: {tables.method_words(case)}")
    for place, case in enumerate(others):
        console.print(f'\n"{case["name"]}" against "{first["name"]}"', style="bold")
        header = ["Measure", first["name"], case["name"], "Difference", "It is"]
        cells = [
            [row.title, row.figures[0], row.figures[place + 1], gap.amount, _standing(gap)]
            for row in rows
            for gap in [row.gaps[place]]
        ]
        console.print(text_table(header, cells))
    console.print("\n" + "\n".join([tables.error_words(document), *document["notes"]]))


def _standing(gap: tables.Gap) -> str:
    return f"{gap.verdict} ({gap.change})" if gap.change else gap.verdict
