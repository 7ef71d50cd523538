"""The `redalloc` command. Each subcommand imports its heavy modules only when it runs."""

import atexit
import gc
import sys
from typing import Annotated

import typer

from redalloc.cli.check import check
from redalloc.cli.compare import compare
from redalloc.cli.edit import edit
from redalloc.cli.fault_tree import fault_tree
from redalloc.cli.import_list import import_list
from redalloc.cli.new import new, schema
from redalloc.cli.optimize import optimize
from redalloc.cli.options import CANNOT_PROCEED, INTERRUPTED, tell
from redalloc.cli.results import choose, explore, export
from redalloc.cli.simulate import simulate
from redalloc.cli.streams import unfailing_streams
from redalloc.evaluate.execution.interrupts import plain_interrupts
from redalloc.files.file_system import cause_of
from redalloc.model.errors import StudyError
from redalloc.version import __version__

_OBJECTS_BETWEEN_COLLECTIONS = 20_000

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (optimize, simulate, fault_tree, check, choose, export, explore, new, schema):
    app.command()(command)
app.command()(compare)
app.command("import")(import_list)
app.command()(edit)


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
    # A command makes many objects and few cycles, and a collection at exit is of no use.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    with unfailing_streams() as output:
        status = _run()
        sys.stdout.flush()
        if output.loss:
            tell(f"standard output: cannot write it all: {cause_of(output.loss)}.")
            status = status or CANNOT_PROCEED
    sys.exit(status)


def _run() -> int | str | None:
    """Run the command, and return its exit status."""
    try:
        with plain_interrupts():
            app(prog_name="redalloc")
    except SystemExit as end:
        return end.code
    except StudyError as error:
        tell(str(error))
        return CANNOT_PROCEED
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0
