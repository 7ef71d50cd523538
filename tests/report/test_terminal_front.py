import io
import json
import re

import pytest
from rich.console import Console

from redalloc import optimize
from redalloc.report.terminal.front import print_front
from tests.helpers import run
from tests.search.test_alternatives import STUDY


def printed(result, width):
    console = Console(file=io.StringIO(), width=width, markup=False, highlight=False)
    print_front(console, result.study, result.to_dict())
    return console.file.getvalue()


def flowed(text):
    return " ".join(text.split())


def fixed(count, price):
    parts = {"own": {"mtbf": 500, "mttr": 10, "price": price}}
    return {"mission": 1000, "components": parts, "blocks": {"pumps": {"units": {"own": count}}}}


def test_alternatives_and_baselines_are_told():
    baselines = [fixed(1, 200) | {"name": "Tender"}, fixed(2, 10) | {"name": "Bargain"}]
    result = optimize(STUDY, baselines=baselines, jobs=1)
    first, second, third, *_ = result.front.index
    text = flowed(printed(result, 80))
    assert re.search(rf"{second} \*? ?Ø=<b> 1 x large", text)
    assert f"has 4 (3.64%) more life-cycle cost than {first} (small)" in text
    assert f"{second} (Ø=<b>) has 50 (25%) less life-cycle cost. Changes: pumps: 1 " in text
    assert f"It beats {first}, {second} and {third} of the front." in text
    assert "No design on the front has equal or lower life-cycle cost." in text


@pytest.mark.parametrize("width", [80, 120])
def test_a_large_design_is_told_by_its_changes(width):
    block = {"choose": ["unit"], "count": {"min": 1, "max": 2}}
    study = {
        "mission": 100,
        "components": {"unit": {"mtbf": 500, "mttr": 10, "price": 1}},
        "blocks": {f"duty{n}": block | {"area": ("Intake", "Power")[n % 2]} for n in range(16)},
        "search": {"population": 5, "generations": 1, "warm_start": False},
    }
    result = optimize(study, jobs=1)
    text = printed(result, width)
    assert "changes from the row above" in text
    assert re.search(r"duty\d+: [+-]1 unit|Power: (more|fewer) units in", text)
    assert all(f"duty{n}: " in text.partition("The knee")[2] for n in range(16))
    assert all(entry["id"] in text for entry in result.to_dict()["front"])
    assert max(map(len, text.splitlines())) <= width


def test_the_commands_take_a_baseline_and_a_percentage_and_warn_of_an_undersized_design(tmp_path):
    parts = {"unit": {"mtbf": 500, "mttr": 10, "price": 1, "capacity": 1}}
    study = {"mission": 100, "demand": 2, "components": parts}
    for name, count in (("s", {"min": 1, "max": 3}), ("old", 4)):
        blocks = {"main": {"choose": ["unit"], "count": count}}
        (tmp_path / f"{name}.json").write_text(json.dumps(study | {"blocks": blocks}))
    done = run("optimize", "s.json", "--baseline", "old.json", "--jobs", 1, cwd=tmp_path)
    assert "Baseline: old" in done.stdout
    assert re.search(r"\nd\d+ \*?< +1 x unit", done.stdout)
    done = run("choose", "results/s", "--availability", "90%", cwd=tmp_path)
    assert re.match(r"warning: d\d+ cannot meet the demand", done.stderr)
    done = run("choose", "results/s", "--availability", "99.99999%", cwd=tmp_path)
    assert (done.returncode, "The nearest is d" in done.stderr) == (3, True)
