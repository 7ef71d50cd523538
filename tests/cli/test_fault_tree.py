import json
import subprocess
import sys

import pytest

from tests.faulttree.models import event, gate, model, tag
from tests.helpers import CASES

POWER = CASES / "power_supply.yaml"


@pytest.fixture
def run(tmp_path):
    def run(*arguments):
        command = [sys.executable, "-m", "redalloc", "fault-tree", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=False, cwd=tmp_path)

    return run


def test_json_stands_alone_and_the_files_are_written(run, tmp_path):
    done = run(POWER, "--json", "--list", 2, "--open-psa", "--set", "components.bus={mtbf: 1e30}")
    document, folder = json.loads(done.stdout), tmp_path / "results" / "power_supply"
    assert document["probability"] == pytest.approx((1 - 2.718281828 ** (-4e-5 * 8760)) ** 2)
    assert (len(document["cut_sets"]), done.stderr) == (2, "")
    assert json.loads((folder / "result.json").read_text()) == document
    written = {path.name for path in folder.glob("[a-z]*")}
    tables = {"cut_sets.csv", "importance.csv", "curve.csv"}
    assert written == {"result.json", "report.html", "open-psa.xml", *tables}


def test_names_stay_text_in_the_terminal_and_in_the_tables(run, tmp_path):
    law = tag("uniform-deviate", 0.1, 0.3)
    text = model(gate("top", tag("or", "[red]x", "=1+1")), event("[red]x", law), event("=1+1"))
    (tmp_path / "m.xml").write_text(text)
    done = run("m.xml", "--samples", 100, "--mission", "1 year", "--times", "0,1 day", "--out", "o")
    assert "Probability of top at 8,760 hours: 0.28\n" in done.stdout
    assert "Single points of failure: [red]x, =1+1\n" in done.stdout
    assert "Uncertainty, over 100 samples" in done.stdout
    assert done.stderr.startswith("warning: The mission has no effect")
    assert ",'=1+1\n" in (tmp_path / "o" / "cut_sets.csv").read_text(encoding="utf-8")


def test_bad_input_exits_with_2_and_writes_nothing(run, tmp_path):
    (tmp_path / "m.xml").write_text(model(gate("top", "absent")))
    done = run("m.xml", "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith('m.xml:2: <event name="absent">: it is not defined.')
    assert not (tmp_path / "results").exists()
