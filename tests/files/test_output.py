import csv
import errno
import json
import os

import numpy as np
import pytest

from redalloc.files.results.output import LEDGER, check_folder, csv_text, json_text, write_files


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


def test_what_a_killed_run_left_is_cleared_once_it_is_old(tmp_path):
    for name in (".old.redalloc-draft", ".new.redalloc-draft"):
        (tmp_path / name).write_text("")
    os.utime(tmp_path / ".old.redalloc-draft", (0, 0))
    write_files(tmp_path, {"a": "1"})
    assert set(contents(tmp_path)) == {"a", ".new.redalloc-draft"}


def test_an_unusable_folder_is_found_at_once(tmp_path, refusal):
    (tmp_path / "file").write_text("")
    assert "cannot write the results" in refusal(check_folder, tmp_path / "file" / "out", [])
