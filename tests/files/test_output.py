import csv
import errno
import json
import os
import subprocess
import sys

import numpy as np
import pytest

from redalloc.files.results import folders, ledger
from redalloc.files.results.folders import check_folder, write_files
from redalloc.files.results.ledger import LEDGER
from redalloc.files.results.output import csv_text, json_text

posix = pytest.mark.skipif(os.name != "posix", reason="imitates with POSIX calls")


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != LEDGER}


def test_json_is_strict():
    document = {"a": [float("inf"), np.float64("nan"), (1, True)], "b": np.arange(2), "c": 10**5000}
    assert json.loads(json_text(document)) == {"a": [None, None, [1, True]], "b": [0, 1], "c": None}


def test_names_stay_text_and_numbers_stay_numbers_in_csv():
    text = csv_text(["=a", "válvula"], [["+1", -1.5], ["\t@x", None], ["-y", np.float64(0.1)]])
    assert text.startswith("\ufeff")
    rows = list(csv.reader(text[1:].splitlines()))
    assert rows == [["'=a", "válvula"], ["'+1", "-1.5"], ["'\t@x", ""], ["'-y", "0.1"]]


def test_own_files_are_replaced_and_others_are_left(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    write_files(tmp_path, {"a.csv": "1"})
    write_files(tmp_path, {"a.csv": "2"})
    assert contents(tmp_path) == {"notes.txt": "mine", "a.csv": "2"}


@pytest.mark.parametrize("written_before", [False, True])
def test_a_foreign_or_edited_file_stops_the_whole_write(tmp_path, refusal, written_before):
    write_files(tmp_path, {"a.csv": "1"} | ({"b.csv": "1"} if written_before else {}))
    (tmp_path / "b.csv").write_text("mine")
    message = refusal(write_files, tmp_path, {"a.csv": "2", "b.csv": "2"})
    assert "b.csv: redalloc did not write" in message
    assert contents(tmp_path) == {"a.csv": "1", "b.csv": "mine"}


@pytest.mark.parametrize("writes_that_fit", [0, 1, 2])
def test_a_full_disk_leaves_earlier_results_whole(tmp_path, refusal, monkeypatch, writes_that_fit):
    write_files(tmp_path, {"a": "1", "b": "1"})
    room = iter(range(writes_that_fit))

    def fsync(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        assert "the disk is full" in refusal(write_files, tmp_path, {"a": "2", "b": "2"})
    assert contents(tmp_path) == {"a": "1", "b": "1"}
    write_files(tmp_path, {"a": "3", "b": "3"})
    assert contents(tmp_path) == {"a": "3", "b": "3"}


def deny(path):
    raise PermissionError(errno.EACCES, "Access is denied", str(path))


@pytest.mark.parametrize("held", ["a", "new", "b"])
def test_a_file_that_cannot_be_replaced_leaves_all_as_it_was(tmp_path, refusal, monkeypatch, held):
    """Imitates Windows, where `os.replace` fails on a file that Excel holds open."""
    write_files(tmp_path, {"a": "1", "b": "1"})
    replace = os.replace

    def unless_held(source, target):
        if target == tmp_path / held:
            raise PermissionError(errno.EACCES, "Access is denied", str(source), None, str(target))
        replace(source, target)

    monkeypatch.setattr(os, "replace", unless_held)
    message = refusal(write_files, tmp_path, {"a": "2", "new": "2", "b": "2"})
    assert f"Close {tmp_path / held}" in message
    assert contents(tmp_path) == {"a": "1", "b": "1"}


def test_a_file_that_excel_holds_is_found_before_the_work(tmp_path, refusal, monkeypatch):
    """Imitates Windows, where such a file cannot be opened for writing."""
    write_files(tmp_path, {"a": "1"})
    plain = os.open
    monkeypatch.setattr(folders, "_IS_WINDOWS", True)
    monkeypatch.setattr(
        os, "open", lambda path, *rest: deny(path) if path.name == "a" else plain(path, *rest)
    )
    assert "another program has it open" in refusal(check_folder, tmp_path, ["absent", "a"])


KILLED = """
import os, sys
from redalloc.files.results.folders import write_files

folder, step, calls = sys.argv[1:]
plain, left = getattr(os, step), iter(range(int(calls)))
setattr(os, step, lambda *given: os._exit(9) if next(left, None) is None else plain(*given))
write_files(folder, {"a": "2", "new": "2", "b": "2"})
"""


@pytest.mark.parametrize(
    ("step", "calls", "expected"),
    [
        ("fsync", 1, {"a": "1", "b": "1"}),
        ("replace", 0, {"a": "1", "b": "1"}),
        ("replace", 2, {"a": "1", "b": "1"}),
        ("unlink", 2, {"a": "2", "new": "2", "b": "2"}),
    ],
)
def test_the_next_run_clears_up_after_a_killed_one(tmp_path, step, calls, expected):
    write_files(tmp_path, {"a": "1", "b": "1"})
    assert (
        subprocess.run([sys.executable, "-c", KILLED, tmp_path, step, str(calls)]).returncode == 9
    )
    assert any(name.endswith("draft") for name in contents(tmp_path))
    check_folder(tmp_path, ["a", "b"])
    assert contents(tmp_path) == expected


def test_a_run_that_is_writing_is_left_alone(tmp_path, refusal, monkeypatch):
    monkeypatch.setattr(ledger, "_SECONDS_TO_WAIT", 0.1)
    with ledger.open_ledger(tmp_path):
        (tmp_path / ".live.redalloc-draft").write_text("")
        assert "another run is writing" in refusal(write_files, tmp_path, {"a": "1"})
    assert contents(tmp_path) == {".live.redalloc-draft": ""}


@posix
@pytest.mark.parametrize("number", [errno.ENOLCK, errno.ENOSYS])
def test_without_locks_only_old_drafts_are_cleared(tmp_path, monkeypatch, number):
    def no_locks(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr("fcntl.flock", no_locks)
    for name in (".old.redalloc-draft", ".new.redalloc-draft"):
        (tmp_path / name).write_text("")
    os.utime(tmp_path / ".old.redalloc-draft", (0, 0))
    write_files(tmp_path, {"a": "1"})
    assert set(contents(tmp_path)) == {"a", ".new.redalloc-draft"}


def test_a_folder_that_may_not_be_written_is_tried_once(tmp_path, refusal, monkeypatch):
    """Imitates Windows, where `tempfile` takes a denial for a name that is in use, and goes on."""
    tries = []

    def denied(path, *_):
        tries.append(path)
        if sys._getframe(1).f_globals["__name__"] == "tempfile":
            raise FileExistsError
        deny(path)

    monkeypatch.setattr(os, "open", denied)
    assert "Access is denied" in refusal(check_folder, tmp_path, ["a"])
    assert len(tries) == 1


@posix
def test_a_path_too_long_for_windows_is_called_so_before_the_work(tmp_path, refusal, monkeypatch):
    """Imitates Windows, which reports a path of 260 characters as not found."""
    plain = os.open

    def limited(path, *rest):
        if len(str(path)) >= 260:
            raise FileNotFoundError(errno.ENOENT, "No such file or directory", str(path))
        return plain(path, *rest)

    monkeypatch.setattr(os, "open", limited)
    folder = tmp_path / ("x" * (230 - len(str(tmp_path))))
    assert "characters is too long. Windows" in refusal(check_folder, folder, ["explorer.html"])


def test_an_unusable_folder_is_found_at_once(tmp_path, refusal):
    (tmp_path / "file").write_text("")
    assert "cannot write the results" in refusal(check_folder, tmp_path / "file" / "out", [])
