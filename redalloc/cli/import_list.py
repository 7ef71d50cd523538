"""`redalloc import`: turn an equipment list into a study."""

from typing import Annotated

import typer

from redalloc.cli.options import print_file, tell, warn


def import_list(
    source: Annotated[
        str, typer.Argument(metavar="LIST", help="An equipment list: CSV, xlsx, xls or ods.")
    ],
    leave_open: Annotated[
        bool, typer.Option("--open", help="Leave each block's count open, for `optimize`.")
    ] = False,
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="TITLE=KEY", help="Say what a column is. Repeatable."),
    ] = None,
) -> None:
    """Print a commented study made from an equipment list."""
    from redalloc.files.equipment_list.importing import import_study

    imported = import_study(source, leave_open, columns or ())
    print_file(imported.text)
    for assumption in imported.assumptions:
        tell(f"assumed: {assumption}")
    warn(imported.warnings)
