"""`redalloc new` and `redalloc schema`: files to start from."""

import json
from typing import Annotated

import typer

from redalloc.cli.options import print_file
from redalloc.files.study.examples import (
    DEFAULT_EXAMPLE,
    example_names,
    example_text,
    template_text,
)


def new(
    example: Annotated[
        str, typer.Argument(metavar="[EXAMPLE]", help="Which example. --list names them.")
    ] = DEFAULT_EXAMPLE,
    list_names: Annotated[bool, typer.Option("--list", help="Name the examples.")] = False,
    catalogue: Annotated[
        bool, typer.Option("--catalogue", help="Print a CSV catalogue to fill in instead.")
    ] = False,
) -> None:
    """Print a commented study file to start from."""
    if list_names:
        print(*example_names(), sep="\n")
    else:
        print_file(template_text() if catalogue else example_text(example))


def schema() -> None:
    """Print the JSON Schema of the study file, for editors."""
    from redalloc.files.study.schema import study_schema

    print_file(json.dumps(study_schema(), indent=2) + "\n")
