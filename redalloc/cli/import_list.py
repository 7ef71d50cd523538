"""`redalloc import`: turn an equipment list into a study."""

from pathlib import Path
from typing import Annotated

import typer

from redalloc.model.errors import StudyError


def import_list(
    source: Annotated[
        Path, typer.Argument(metavar="LIST", help="An equipment list: CSV, xlsx, xls or ods.")
    ],
    leave_open: Annotated[
        bool, typer.Option("--open", help="Leave each block's count open, for `optimize`.")
    ] = False,
) -> None:
    """Print a commented study made from an equipment list."""
    raise StudyError(f"{source}: this version cannot read an equipment list.")
