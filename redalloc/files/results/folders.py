"""Writing to a folder of results, so that nothing in it is lost or left half new."""

import contextlib
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from redalloc.files.file_system import cause_of, is_disk_full, try_writing
from redalloc.files.results.drafts import Drafts, clear_abandoned_drafts
from redalloc.files.results.ledger import LEDGER, Ledger, open_ledger
from redalloc.model.errors import StudyError

# There, a file cannot be replaced while Excel or another program has it open.
_IS_WINDOWS = sys.platform == "win32"


def check_folder(folder: str | os.PathLike[str], names: Iterable[str]) -> None:
    """Create the folder, and raise `StudyError` unless these files can safely be written there."""
    folder = Path(folder)
    names = list(names)
    with explaining(folder):
        folder.mkdir(parents=True, exist_ok=True)
        # The longest of all the paths that writing will need.
        try_writing(Drafts(folder, names).new(max([LEDGER, *names], key=len)))
        if not (folder / LEDGER).exists():
            _refuse_foreign(folder, names, ledger=None)
            return
        with open_ledger(folder) as ledger:
            clear_abandoned_drafts(folder, ledger)
            _refuse_foreign(folder, names, ledger)
        if _IS_WINDOWS:
            _refuse_open(folder, names)


def write_files(folder: str | os.PathLike[str], texts: Mapping[str, str | bytes]) -> None:
    """Write all the files or, raising `StudyError`, leave the earlier ones as they were."""
    folder = Path(folder)
    check_folder(folder, texts)
    drafts = Drafts(folder, list(texts))
    with explaining(folder), open_ledger(folder) as ledger:
        clear_abandoned_drafts(folder, ledger)
        try:
            drafts.write(texts)
            ledger.record({name: drafts.new(name) for name in texts})
            drafts.move_into_place()
        finally:
            # What cannot be settled now, the next run settles.
            with contextlib.suppress(OSError):
                drafts.settle(ledger)


def may_replace(path: Path) -> bool:
    """Whether a file is absent, or is redalloc's own and can be replaced now."""
    if not os.path.lexists(path):
        return True
    with contextlib.suppress(OSError, StudyError):
        if (path.parent / LEDGER).exists():
            if _IS_WINDOWS:
                _refuse_open(path.parent, [path.name])
            with open_ledger(path.parent) as ledger:
                return ledger.owns(path)
    return False


def remove_files(folder: Path, names: Iterable[str]) -> None:
    """Remove those of these files that are redalloc's own, and the folder if that empties it."""
    with contextlib.suppress(OSError):
        with open_ledger(folder) as ledger:
            for name in names:
                if ledger.owns(folder / name):
                    (folder / name).unlink()
        if [path.name for path in folder.iterdir()] == [LEDGER]:
            (folder / LEDGER).unlink()
            folder.rmdir()


@contextlib.contextmanager
def explaining(folder: Path) -> Iterator[None]:
    """Turn a failure to write in the folder into a `StudyError`."""
    try:
        yield
    except OSError as error:
        advice = "Choose another folder with --out."
        if is_disk_full(error):
            advice = "Earlier results are whole. Free some space, or use --out."
        elif error.filename2:
            advice = (
                f"Earlier results are whole. Close {error.filename2} if another program has it "
                "open."
            )
        raise StudyError(
            f"{folder}: cannot write the results: {cause_of(error)}. {advice}"
        ) from None


def _refuse_foreign(folder: Path, names: list[str], ledger: Ledger | None) -> None:
    present = [folder / name for name in names if os.path.lexists(folder / name)]
    if foreign := [path for path in present if not (ledger and ledger.owns(path))]:
        cause = "redalloc did not write this file, or it was edited since, so it is not replaced."
        advice = "Move it away, or choose another folder with --out."
        raise StudyError(*(f"{path}: {cause} {advice}" for path in foreign))


def _refuse_open(folder: Path, names: list[str]) -> None:
    for path in (folder / name for name in names):
        try:
            os.close(os.open(path, os.O_RDWR))
        except FileNotFoundError:
            continue
        except PermissionError:
            cause = "it cannot be replaced, since another program has it open or it is read-only."
            advice = "Close it, or choose another folder with --out."
            raise StudyError(f"{path}: {cause} {advice}") from None
