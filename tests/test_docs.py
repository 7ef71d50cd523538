"""The manual's examples run, and its links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from ruamel.yaml import YAML

import redalloc
from tests.helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.M | re.S)


@pytest.mark.skipif(os.name != "posix", reason="the commands are written for a POSIX shell")
@pytest.mark.parametrize(
    "page", ["README.md", "docs/tutorial.md", "docs/search.md", "docs/rare-events.md"]
)
def test_every_example_runs(page, tmp_path):
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    shutil.copytree(ROOT / "tests" / "cases", tmp_path / "tests" / "cases")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    ran = 0
    for language, title, text in FENCE.findall((ROOT / page).read_text("utf-8")):
        if title:
            (tmp_path / title).write_text(text, "utf-8")
        # The two commands that install the project are run by .ci/run.
        elif not text.startswith("python3 -m venv"):
            runner = {"sh": ["sh", "-ec"], "python": [sys.executable, "-c"]}[language]
            environment = os.environ | {"PATH": path, "BROWSER": "true"}
            done = subprocess.run(
                [*runner, text],
                cwd=tmp_path,
                env=environment,
                capture_output=True,
                encoding="utf-8",
            )
            assert done.returncode == 0, f"{text}\n{done.stderr}"
            ran += 1
    assert ran


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
            ]


def test_every_how_to_runs_without_a_warning():
    blocks = FENCE.findall((ROOT / "docs" / "how-to.md").read_text("utf-8"))
    assert blocks
    for (_, title, study), (_, _, command) in zip(blocks[::2], blocks[1::2], strict=True):
        _, job, file = command.split()
        assert file == title
        found = getattr(redalloc, job)(YAML(typ="safe").load(study), jobs=1).to_dict()
        assert found["warnings"] == [], title
        assert job == "simulate" or len(found["front"]) > 1, title


def test_everything_public_is_documented():
    manual = "".join(
        (ROOT / "docs" / name).read_text("utf-8")
        for name in ("commands.md", "fault-trees.md", "compare.md")
    )
    results = (
        redalloc.SimulationResult,
        redalloc.OptimizationResult,
        redalloc.FaultTreeResult,
        redalloc.ComparisonResult,
    )
    names = [
        *redalloc.__all__,
        *(name for kind in results for name in vars(kind) if not name.startswith("_")),
    ]
    assert [name for name in names if not re.search(rf"[`.]{name}\b", manual)] == []
