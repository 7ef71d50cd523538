"""The shares of the lost production that a search keeps for its front."""

import pytest

from redalloc import optimize, simulate
from tests.evaluate.test_losses import STATION

STUDY = STATION | {
    "components": {
        "inlet": STATION["components"]["inlet"] | {"price": 1},
        "train": STATION["components"]["train"] | {"price": 10},
    },
    "blocks": {"inlet": "inlet", "trains": {"choose": ["train"], "count": {"min": 2, "max": 3}}},
    "objectives": ["production", "acquisition"],
    "simulation": {"histories": 400},
}


def by_price(document):
    return sorted(document["front"], key=lambda entry: entry["acquisition"]["mean"])


@pytest.mark.parametrize("method", ["auto", "monte-carlo"])
def test_the_front_and_a_baseline_have_the_shares_of_simulate(method, tmp_path):
    settings = {"jobs": 1, "method": method, "cache": tmp_path / "kept.sqlite"}
    baseline = STATION | {"name": "as built", "objectives": STUDY["objectives"]}
    document = optimize(STUDY, baselines=[baseline], **settings).to_dict()
    two, three = (entry["loss_shares"] for entry in by_price(document))
    true = simulate(STATION, histories=4000, jobs=1).to_dict()["loss"]["blocks"]
    for found in (two, document["baselines"][0]["loss_shares"]):
        assert 0 < found["error"] < 0.02
        assert found["blocks"] == pytest.approx(true, abs=4 * found["error"])
    assert [next(iter(each["blocks"])) for each in (two, three)] == ["trains", "inlet"]

    again = optimize(STUDY, baselines=[baseline], **settings).to_dict()
    assert again["histories"] == 0
    assert again["front"] == document["front"]


def test_the_error_counts_a_long_stop_that_a_short_sample_misses():
    modes = {"trip": {"mtbf": 100, "mttr": 0.001}, "burst": {"mtbf": 1e8, "mttr": 5000}}
    components = {"train": {"modes": modes, "capacity": 50, "price": 1}}
    components["inlet"] = {"mtbf": 1000, "mttr": 0.01}
    study = STUDY | {"mission": 1000, "components": components}
    cheapest = by_price(optimize(study, jobs=1, method="exact").to_dict())[0]
    found = cheapest["loss_shares"]
    assert 0.05 < abs(found["blocks"]["trains"] - 0.595) < 2 * found["error"]


def test_without_a_demand_nothing_more_is_simulated():
    study = {key: value for key, value in STUDY.items() if key != "demand"}
    study["components"] = {"inlet": {"mtbf": 5000, "mttr": 5}, "train": {"mtbf": 900, "mttr": 9}}
    assert optimize(study, jobs=1).to_dict()["histories"] == 0
