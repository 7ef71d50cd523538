"""The study's file: what a save changes in it, and what it never replaces."""

import os
import shutil
import signal
import subprocess
from urllib.parse import parse_qs, urlsplit

import pytest

from redalloc.model.errors import StudyError
from redalloc.workbench.session import Session
from redalloc.workbench.study.disk import Conflict
from tests.helpers import ROOT, command
from tests.workbench.driving import PUMPS, Client

LONGER = [{"action": "set", "path": ["mission"], "value": "12 years"}]


def opened(folder):
    (folder / "study.yaml").write_text(PUMPS, "utf-8")
    return Session(folder / "study.yaml").document


@pytest.mark.parametrize("example", sorted((ROOT / "configs").glob("*.yaml")), ids=lambda x: x.stem)
def test_every_example_takes_one_edit_in_one_line(example, tmp_path):
    path = shutil.copytree(example.parent, tmp_path / "configs") / example.name
    original = path.read_bytes()
    session = Session(path)
    study = session.state()["study"]
    assert study["designs"]
    session.document.save()
    assert path.read_bytes() == original
    block = dict(study["tree"]["pairs"])["blocks"]["pairs"][-1][0]
    for edit in (["mission"], ["blocks", block, "description"]):
        before = path.read_bytes().splitlines(keepends=True)
        session.document.edit([{"action": "set", "path": edit, "value": "13 years"}])
        session.document.save()
        after = path.read_bytes().splitlines(keepends=True)
        (line,) = [row for row in after if row not in before]
        assert b"13 years" in line
        assert sum(row not in after for row in before) == 1 + len(before) - len(after)
    assert session.state()["study"]["designs"] == study["designs"]
    session.document.undo()
    session.document.undo()
    session.document.save()
    assert path.read_bytes() == original


def test_an_edit_that_an_alias_carries_further_says_so(folder):
    document = opened(folder)
    document.write("components:\n  a: &a {mtbf: 5, price: 1}\n  b: {<<: *a, price: 2}\n")
    edit = {"action": "set", "value": "7"}
    assert document.edit([edit | {"path": ["components", "a", "price"]}]) == []
    (warning,) = document.edit([edit | {"path": ["components", "a", "mtbf"]}])
    assert warning.endswith("also changed components.b.mtbf.")


def test_a_file_that_changed_is_replaced_only_in_the_version_that_was_seen(folder):
    document = opened(folder)
    document.edit(LONGER)
    document.path.write_text("mission: 1\n")
    with pytest.raises(Conflict, match="changed on disk") as first:
        document.save()
    document.path.write_text("mission: 2\n")
    with pytest.raises(Conflict) as second:
        document.save(replacing=first.value.digest)
    assert document.path.read_text() == "mission: 2\n"
    document.save(replacing=second.value.digest)
    assert "12 years" in document.path.read_text()
    (folder / "other.yaml").write_text("kept")
    with pytest.raises(Conflict, match="exists already"):
        document.save("other.yaml")


def test_a_saved_study_follows_its_file_and_an_unsaved_one_does_not(folder):
    document = opened(folder)
    document.path.write_text("mission: 1\n")
    document.follow_disk()
    assert (document.text, document.is_saved) == ("mission: 1\n", True)
    document.edit(LONGER)
    document.path.write_text("mission: 2\n")
    document.follow_disk()
    assert (document.text, document.has_changed_on_disk()) == ("mission: 12 years\n", True)


def test_a_failed_save_leaves_the_file_whole(folder, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    document = opened(folder)
    document.edit(LONGER)
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(StudyError, match="the disk is full"):
        document.save()
    assert [path.read_text("utf-8") for path in folder.iterdir()] == [PUMPS]
    assert not document.is_saved


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_the_command_prints_its_address_and_keeps_unsaved_work_as_it_ends(folder):
    path = opened(folder).path
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command("edit", path, "--no-browser"), text=True, **pipes) as process:
        try:
            address = urlsplit(process.stdout.readline().strip())
            Client(address.port, parse_qs(address.query)["token"][0]).ask("edit", edits=LONGER)
        finally:
            process.send_signal(signal.SIGINT)
        told = process.stderr.read()
    assert (address.hostname, process.returncode) == ("127.0.0.1", 0)
    assert told.endswith("study-unsaved.yaml.\n")
    assert path.read_text() == PUMPS
    assert (folder / "study-unsaved.yaml").read_text() == PUMPS.replace("10 years", "12 years")
