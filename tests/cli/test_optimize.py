import json

import pandas as pd
import pytest

from tests.helpers import CASES, run

STUDY = CASES / "water_cooling_small.yaml"
QUICK = ("--histories", 20, "--set", "search.generations=3")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    return folder / "results" / STUDY.stem, run("optimize", STUDY, *QUICK, cwd=folder)


def test_the_front_is_printed_with_its_knee_and_the_files_are_written(finished):
    folder, done = finished
    names = {path.name for path in folder.iterdir() if not path.name.startswith(".")}
    assert names == {
        *("front.csv", "designs.csv", "result.xlsx", "result.json"),
        *("explorer.html", "cache.sqlite"),
    }
    knee = json.loads((folder / "result.json").read_text())["knee"]
    assert f"\n{knee} *" in done.stdout
    assert "Searching" in done.stderr


def test_an_exported_design_simulates(finished, tmp_path):
    folder, _ = finished
    chosen = json.loads(run("choose", folder, "--availability", 0.95, "--json").stdout)
    (tmp_path / "one.yaml").write_text(run("export", folder, chosen["id"]).stdout)
    again = json.loads(run("simulate", "one.yaml", "--json", cwd=tmp_path).stdout)
    assert again["design"] == {"crews": chosen["crews"], "blocks": chosen["blocks"]}
    assert chosen["availability"]["low"] >= 0.95


def test_a_choice_that_cannot_be_met_and_an_unknown_id(finished):
    folder, _ = finished
    assert run("choose", folder, "--budget", 5).returncode == 3
    done = run("export", folder, "d9999")
    assert (done.returncode, "no design has the id 'd9999'" in done.stderr) == (2, True)


def test_explore_rebuilds_a_missing_page(finished):
    folder, _ = finished
    page = (folder / "explorer.html").read_text("utf-8")
    (folder / "explorer.html").unlink()
    assert run("explore", folder, "--no-browser").stdout.strip() == str(folder / "explorer.html")
    assert len((folder / "explorer.html").read_text("utf-8")) == pytest.approx(len(page), abs=200)


def test_unmet_limits_name_the_limit_and_the_nearest_design(tmp_path):
    done = run(
        "optimize",
        STUDY,
        *QUICK,
        "--set",
        "limits={acquisition: {max: 100}}",
        "--json",
        "--out",
        tmp_path,
    )
    document = json.loads(done.stdout)
    assert (done.returncode, document["front"]) == (3, [])
    assert f"The nearest is {document['nearest']['id']}" in done.stderr
    assert "limits.acquisition asks for at most 100, and it has 265" in done.stderr


def test_names_stay_text(tmp_path):
    parts = {
        "=SUM(A1)": {"mtbf": 9, "mttr": 1, "price": 1},
        "[red]válvula": {"mtbf": 90, "mttr": 1, "price": 3},
    }
    study = {"mission": 100, "components": parts, "blocks": {"@b": {"choose": list(parts)}}}
    (tmp_path / "s.json").write_text(json.dumps(study))
    done = run("optimize", "s.json", "--out", "out", cwd=tmp_path)
    assert "1 x [red]válvula" in done.stdout
    assert (tmp_path / "out" / "front.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert list(pd.read_csv(tmp_path / "out" / "front.csv")["'@b"]) == [
        "1 x =SUM(A1)",
        "1 x [red]válvula",
    ]


@pytest.mark.parametrize("obstacle", ["out", "out/front.csv"])
def test_an_obstacle_in_the_output_is_found_before_the_search(tmp_path, obstacle):
    (tmp_path / obstacle).parent.mkdir(exist_ok=True)
    (tmp_path / obstacle).write_text("mine")
    done = run("optimize", STUDY, "--out", "out", cwd=tmp_path)
    assert (done.returncode, "Searching" in done.stderr, "Traceback" in done.stderr) == (
        2,
        False,
        False,
    )
    assert (tmp_path / obstacle).read_text() == "mine"
