"""A finished search outlives an interrupted rerun, other commands, and the loss of its terminal."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import redalloc
from redalloc.api.search_result import FILES, OptimizationResult
from redalloc.cli.main import main
from redalloc.search.store.archive import Archive
from tests.helpers import CASES, command

SEARCH = (
    *("optimize", CASES / "water_cooling_small.yaml", "--histories", 20),
    *("--set", "search={population: 10, generations: 3, warm_start: false}"),
)
ONE_DESIGN = CASES / "pair_and_single.yaml"

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX descriptors and signals")
full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


def status_of(*arguments):
    """Run the command in this process, which spares the start-up."""
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as end:
        patch.setattr(sys, "argv", ["redalloc", *map(str, arguments)])
        main()
    return end.value.code


def interrupted_search(folder):
    evaluate = Archive.evaluate

    def only_once(archive, *arguments):
        if len(archive):
            raise KeyboardInterrupt
        return evaluate(archive, *arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Archive, "evaluate", only_once)
        assert status_of(*SEARCH, "--out", folder) == 130


def files_in(folder):
    return {name: (folder / name).read_bytes() for name in FILES}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    assert status_of(*SEARCH, "--out", folder) == 0
    return folder


@pytest.fixture
def finished(original, tmp_path):
    return shutil.copytree(original, tmp_path / "search")


@pytest.fixture(scope="module")
def partial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("partial")
    interrupted_search(folder)
    return folder


def test_a_partial_result_goes_beside_a_finished_one_until_the_next_finishes(
    original, finished, capsys
):
    interrupted_search(finished)
    assert files_in(finished) == files_in(original)
    assert f"The partial one goes to {finished / 'partial'}" in capsys.readouterr().err
    assert json.loads((finished / "partial" / "result.json").read_text())["partial"]

    assert status_of("choose", finished, "--json") == 0
    chosen, remarks = capsys.readouterr()
    assert json.loads(chosen) in redalloc.load_result(original).to_dict()["front"]
    assert "A later one was interrupted" in remarks

    assert status_of(*SEARCH, "--out", finished) == 0
    assert not (finished / "partial").exists()


@pytest.mark.parametrize(
    ("arguments", "mark"),
    [
        (["choose"], "The knee (of a partial search)"),
        (["choose", "--json"], '"partial": true'),
        (["choose", "--steps", "--json"], '"partial": true'),
        (["export", "knee"], "# From a partial search"),
    ],
)
def test_a_choice_from_a_partial_result_says_so(partial, capsys, arguments, mark):
    name, *rest = arguments
    assert status_of(name, partial, *rest) == 0
    output, remarks = capsys.readouterr()
    assert mark in output
    assert f"warning: {partial}: This result is partial" in remarks


def test_the_api_says_that_a_result_is_partial_and_keeps_a_finished_one(
    original, finished, partial
):
    with pytest.warns(UserWarning, match="This result is partial"):
        result = redalloc.load_result(partial)
    assert "partial" in repr(result)
    assert "This result is partial" in result.to_dict()["warnings"][-1]
    with pytest.warns(UserWarning, match="holds a finished result"):
        assert result.save(finished) == finished / "partial"
    assert files_in(finished) == files_in(original)


@pytest.mark.parametrize("name", ["simulate", "fault-tree"])
def test_another_command_writes_to_a_subfolder_of_a_search(original, finished, capsys, name):
    assert status_of(name, ONE_DESIGN, "--out", finished) == 0
    assert f"This result goes to {finished / name}" in capsys.readouterr().err
    assert json.loads((finished / name / "result.json").read_text())["kind"] == name
    assert files_in(finished) == files_in(original)


@pytest.mark.parametrize(
    ("analyse", "name"),
    [(redalloc.simulate, "simulate"), (redalloc.analyze_fault_tree, "fault-tree")],
)
def test_another_result_is_saved_to_a_subfolder_of_a_search(original, finished, analyse, name):
    result = analyse(ONE_DESIGN)
    with pytest.warns(UserWarning, match="holds a search"):
        assert result.save(finished) == finished / name
    assert result.save(finished / name) == finished / name
    assert files_in(finished) == files_in(original)


@posix
def test_ctrl_c_does_not_stop_a_finished_search_from_being_saved(tmp_path, monkeypatch):
    def interrupted_page(_):
        signal.raise_signal(signal.SIGINT)
        return "page"

    monkeypatch.setattr(OptimizationResult, "_explorer", interrupted_page)
    assert status_of(*SEARCH, "--out", tmp_path) == 0
    assert not redalloc.load_result(tmp_path).partial


def redirected(redirection, *arguments, **streams):
    line = ["sh", "-c", f'exec "$@" {redirection}', "sh", *command(*arguments)]
    return subprocess.run(line, encoding="utf-8", **streams)


@posix
@pytest.mark.parametrize(
    ("redirection", "status"),
    [("", 0), (">&- 2>&-", 0), pytest.param(">/dev/full 2>/dev/full", 2, marks=full_device)],
    ids=["broken pipe", "closed", "full"],
)
def test_a_search_ends_without_its_standard_output_and_error(tmp_path, redirection, status):
    reading, writing = os.pipe()
    os.close(reading)
    done = redirected(redirection, *SEARCH, "--out", tmp_path, stdout=writing, stderr=writing)
    os.close(writing)
    assert done.returncode == status
    assert not redalloc.load_result(tmp_path).partial


@full_device
def test_output_lost_to_a_full_disk_is_an_error_in_one_line():
    done = redirected(">/dev/full", "new", stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr == "standard output: cannot write it all: the disk is full.\n"
