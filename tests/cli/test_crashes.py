"""A search that is stopped, however rudely, resumes and ends where an unbroken one does."""

import json
import os
import signal
import subprocess

import pytest

from redalloc import optimize
from tests.helpers import CASES, case, command, run, without_timing

ARGUMENTS = ("optimize", CASES / "water_cooling_small.yaml", "--histories", 500, "--json")

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@pytest.fixture(scope="module")
def unbroken():
    return without_timing(optimize(case("water_cooling_small"), histories=500).to_dict())


def start(folder, *more):
    return subprocess.Popen(
        command(*ARGUMENTS, "--out", folder, *more),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        # A test run in the background would hand down an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def stop_at(folder, stage, how):
    with start(folder) as process:
        assert any(line.startswith(stage) for line in process.stderr)
        process.send_signal(how)
        output, errors = process.communicate()
    assert "Traceback" not in errors
    return process.returncode, output


def test_ctrl_c_saves_a_partial_front_and_the_same_command_resumes(tmp_path, unbroken):
    status, output = stop_at(tmp_path, "Searching", signal.SIGINT)
    saved = json.loads((tmp_path / "result.json").read_text())
    assert (status, saved["partial"], json.loads(output)["partial"]) == (130, True, True)
    assert 0 < len(saved["front"]) <= saved["evaluated"] < 200
    assert without_timing(json.loads(run(*ARGUMENTS, "--out", tmp_path).stdout)) == unbroken


def test_kill_9_loses_nothing_that_matters(tmp_path, unbroken):
    for stage in ("Searching", "Racing"):
        assert stop_at(tmp_path, stage, signal.SIGKILL)[0] == -signal.SIGKILL
    resumed = json.loads(run(*ARGUMENTS, "--out", tmp_path).stdout)
    assert resumed["cache_hits"] > 0
    assert without_timing(resumed) == unbroken


def test_two_runs_share_a_cache(tmp_path, unbroken):
    runs = [start(tmp_path / name, "--cache", tmp_path / "shared.sqlite") for name in "ab"]
    for process in runs:
        assert without_timing(json.loads(process.communicate()[0])) == unbroken
