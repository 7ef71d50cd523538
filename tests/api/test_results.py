import json
import shutil
import sqlite3
from contextlib import closing

import pandas as pd
import pytest

import redalloc
from redalloc import StudyError, load_result, load_study, optimize
from redalloc.files.study.writer import plain_document
from redalloc.model import space
from tests.helpers import ROOT, case, without_timing
from tests.made_up import Delivery

FORMAT_1 = ROOT / "tests" / "fixtures" / "format-1"


@pytest.fixture(scope="module")
def result():
    return optimize(case("water_cooling_small"), histories=30)


def test_the_library_prints_nothing_and_writes_nothing(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    found = optimize(case("water_cooling_small", "search.generations=2"), histories=10)
    redalloc.simulate(found.design(found.knee))
    assert tuple(capfd.readouterr()) == ("", "")
    assert not list(tmp_path.iterdir())


def test_the_cheapest_design_reaches_its_target_at_the_low_end(result):
    front = result.front
    middle = front.iloc[len(front) // 2]
    assert result.cheapest_meeting(middle.availability_low - 1e-12) == middle.name
    assert front.cost[result.cheapest_meeting(middle.availability)] > middle.cost
    assert result.cheapest_meeting(1) is None
    with pytest.raises(StudyError, match="share from 0 to 1"):
        result.cheapest_meeting(99.9)


def test_the_best_design_within_a_budget(result):
    front = result.front
    assert result.best_within(front.cost.iloc[3] + 1e-9) == front.index[3]
    assert result.best_within(1) is None


def test_the_steps_add_up_to_the_front(result):
    front, steps = result.front, result.steps()
    assert list(steps["to"]) == list(front.index[1:])
    assert steps.price.sum() == pytest.approx(front.cost.iloc[-1] - front.cost.iloc[0])
    saved = (front.unavailability.iloc[0] - front.unavailability.iloc[-1]) * 87_600
    assert steps.hours_saved.sum() == pytest.approx(saved)


def test_a_saved_result_loads_whole(result, tmp_path):
    result.save(tmp_path)
    loaded = load_result(tmp_path)
    assert loaded.to_dict() == result.to_dict()
    assert loaded.designs.equals(result.designs)
    assert loaded.design(result.knee) == result.design(result.knee)
    written = pd.read_csv(tmp_path / "front.csv", index_col="id")
    assert written.availability.to_dict() == pytest.approx(result.front.availability.to_dict())


def test_a_run_can_be_repeated_from_its_result(result, tmp_path):
    result.save(tmp_path)
    assert without_timing(optimize(tmp_path / "result.json").to_dict()) == without_timing(
        result.to_dict()
    )


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[:500], "not a whole result file"),
        (lambda text: "[1]", "not a result that redalloc wrote"),
        (lambda text: json.dumps(json.loads(text) | {"format": 2}), "by a newer redalloc"),
        (lambda text: json.dumps(json.loads(text) | {"archive": {}}), "the result is damaged"),
    ],
)
def test_a_spoilt_result_is_refused(tmp_path, spoil, cause):
    (tmp_path / "result.json").write_text(spoil((FORMAT_1 / "result.json").read_text()))
    with pytest.raises(StudyError, match=cause):
        load_result(tmp_path)


def cached_outcomes(path):
    with closing(sqlite3.connect(path)) as database:
        return set(database.execute("SELECT key, outcome FROM outcomes"))


def test_a_format_1_folder_and_cache_still_open(tmp_path):
    folder = shutil.copytree(FORMAT_1, tmp_path / "kept")
    kept = load_result(folder)
    assert list(kept.front.index) == list(pd.read_csv(folder / "front.csv").id)
    cache = folder / "cache.sqlite"
    stored = cached_outcomes(cache)
    first, second = (optimize(kept.study, cache=cache) for _ in range(2))
    assert ["can no longer serve" in each for each in first.to_dict()["warnings"]].count(True) == 1
    assert (second.simulated, second.to_dict()["warnings"]) == (0, list(kept.study.warnings))
    assert stored and stored < cached_outcomes(cache)
    assert list(first.designs.columns) == list(kept.designs.columns)
    before = {name: (folder / name).read_bytes() for name in ("front.csv", "designs.csv")}
    kept.save(folder)
    assert {name: (folder / name).read_bytes() for name in before} == before
    assert "</html>" in (folder / "explorer.html").read_text("utf-8")


def test_a_block_may_share_a_name_with_a_column():
    parts = {"a": {"reliability": 0.9, "price": 2, "attributes": {"cost_se": 7}}}
    study = {"mission": 1, "components": parts, "blocks": {"cost": "a", "id": "a"}, "crews": 0}
    row = optimize(study).front.iloc[0]
    assert (row["cost"], row["cost_"], row["cost_se"], row["cost_se_"]) == (4, "1 x a", 0, 14)


def test_format_1_studies_mean_what_they_meant():
    folder = FORMAT_1.with_name("format-1-studies")
    as_read = json.loads((folder / "as_read.json").read_text("utf-8"))
    assert len(as_read) == 3
    for name, document in as_read.items():
        assert plain_document(load_study(folder / name)) == document, name


def test_a_result_opens_after_a_decision_has_been_added(monkeypatch):
    monkeypatch.setattr(Delivery, "options", (48,))
    monkeypatch.setattr(space, "SHARED_DECISIONS", [*space.SHARED_DECISIONS, Delivery])
    kept = load_result(FORMAT_1)
    assert set(kept.designs.delivery) == {48}
    assert {part.delay.mean for part in kept.design(kept.knee).components.values()} == {48}
