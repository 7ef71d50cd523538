"""Every experiment runs in its quick mode, and writes a table and a figure."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.helpers import ROOT

SCRIPTS = sorted(path.with_suffix(".py") for path in (ROOT / "experiments").glob("*.yaml"))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_quick_mode(script, tmp_path):
    if (
        script.stem == "explorer_speed"
        and not shutil.which("chromium")
        and not os.environ.get("REDALLOC_REQUIRE_BROWSER")
    ):
        pytest.skip("needs chromium on PATH")
    if script.stem in ("scaling", "large_plants") and os.name != "posix":
        pytest.skip("measures memory through POSIX calls")
    if script.stem == "cluster":
        pytest.importorskip("distributed", reason="needs the extra `dask`")
    done = subprocess.run(
        [sys.executable, script, "--quick", "--out", tmp_path],
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    if done.stdout.startswith("Skipped: "):
        pytest.skip(done.stdout.removeprefix("Skipped: ").strip())
    assert all(len(path.read_text("utf-8").splitlines()) > 1 for path in tmp_path.glob("*.csv"))
    assert {".csv", ".html"} <= {path.suffix for path in tmp_path.iterdir()}
