import json

import pandas as pd
import pytest

from tests.helpers import CASES, run


def test_json_tables_and_report(tmp_path):
    study = CASES / "pair_and_single.yaml"
    done = run(
        "simulate", study, "--json", "--times", "20,1 day,100", "--set", "mission=100", cwd=tmp_path
    )
    document, folder = json.loads(done.stdout), tmp_path / "results" / "pair_and_single"
    assert document == json.loads((folder / "result.json").read_text())
    assert document["method"] == "exact"
    assert [point["time"] for point in document["curve"]] == [20, 24, 100]
    assert document["curve"][0]["mean_availability"]["mean"] == pytest.approx(0.9935626)
    measures = pd.read_csv(folder / "measures.csv", index_col="measure")
    assert measures.loc["availability", "mean"] == pytest.approx(0.9704077)
    assert "97.04" in (folder / "report.html").read_text("utf-8")


def test_the_terminal_names_the_method_and_the_uncertainty(tmp_path):
    done = run(
        "simulate",
        CASES / "power_supply.yaml",
        "--samples",
        32,
        "--rel-error",
        0.05,
        "--out",
        tmp_path,
    )
    for words in ("Monte Carlo", "reached its target", "Uncertainty, over 32 samples", "truncat"):
        assert words in done.stdout
    assert (tmp_path / "uncertainty.csv").exists()


def test_an_open_study_is_refused_before_anything_is_written(tmp_path):
    done = run("simulate", CASES / "water_cooling_small.yaml", cwd=tmp_path)
    assert done.returncode == 2
    assert "blocks.pumps: one design is needed" in done.stderr
    assert not list(tmp_path.iterdir())
