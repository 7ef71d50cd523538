"""The `redalloc` command. Each subcommand imports its heavy modules only when it runs."""

import sys
from typing import Annotated

import typer

from redalloc.cli.check import check
from redalloc.cli.fault_tree import fault_tree
from redalloc.cli.import_list import import_list
from redalloc.cli.new import new, schema
from redalloc.cli.optimize import optimize
from redalloc.cli.results import choose, explore, export
from redalloc.cli.simulate import simulate
from redalloc.model.errors import StudyError
from redalloc.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (optimize, simulate, fault_tree, check, choose, export, explore, new, schema):
    app.command()(command)
app.command("import")(import_list)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"redalloc {__version__}")
        raise typer.Exit


@app.callback()
def _describe(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Choose redundancy, repair crews and preventive maintenance by availability and cost."""


def main() -> None:
    # A name that the terminal's encoding lacks must not end a finished run with a traceback.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="redalloc")
    except StudyError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
