"""The arguments and options that several commands share."""

import contextlib
import sys
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from redalloc.files.results.places import Kind

# Exit statuses: for bad input or nowhere to write, for limits that no design meets, and for Ctrl-C.
CANNOT_PROCEED = 2
NO_DESIGN = 3
INTERRUPTED = 130

StudyPath = Annotated[Path, typer.Argument(metavar="STUDY", help="A study file, YAML or JSON.")]
ResultsPath = Annotated[
    Path, typer.Argument(metavar="RESULTS", help="The folder that `optimize` wrote.")
]
Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Where to write the results. Default: results/<file's stem>."),
]
Histories = Annotated[int | None, typer.Option(metavar="N", help="Missions to simulate.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Seed of the random numbers.")]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Workers. Default: all cores.")]
Method = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="auto, monte-carlo, importance or exact. Default: the study's."
    ),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]
Samples = Annotated[
    int | None, typer.Option(metavar="N", help="Draw the uncertain parameters this many times.")
]
Alternative = Annotated[
    str | None, typer.Option(metavar="NAME", help="Take this one of the study's alternatives.")
]
Changes = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY.PATH=VALUE", help="Replace a value of the study. Repeatable."
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]


def output_folder(out: Path | None, source: Path) -> Path:
    return out or Path("results") / source.stem


def usable_folder(asked: Path, kind: "Kind", names: Iterable[str]) -> Path:
    """Return where a result's files can go, and say so if that is a subfolder."""
    from redalloc.files.results.folders import check_folder
    from redalloc.files.results.places import place_for

    place = place_for(asked, kind)
    check_folder(place.folder, names)
    if place.remark:
        tell(place.remark)
    return place.folder


@contextlib.contextmanager
def telling_warnings() -> Iterator[None]:
    """Print what a result's `save` warns of as any other warning, and not as Python would."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield
    warn(str(each.message) for each in caught if each.category is UserWarning)


def warn(texts: Iterable[str]) -> None:
    for warning in texts:
        tell(f"warning: {warning}")


def tell(text: str) -> None:
    sys.stdout.flush()
    print(text, file=sys.stderr)


def print_file(text: str) -> None:
    """Print in UTF-8 whatever the terminal's encoding, since the text is meant for a file."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode("utf-8"))


def quoted(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
