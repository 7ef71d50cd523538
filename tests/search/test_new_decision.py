"""A decision that is added to the list alone is searched, tabled and exported."""

import csv

import pytest
from typer.testing import CliRunner

from redalloc import load_result, load_study, optimize
from redalloc.cli.main import app
from redalloc.evaluate.plant.resolving import Resolver
from redalloc.model.space import DesignSpace, count_designs
from tests.made_up import CONTRACTS, STUDY, made_up_decisions  # noqa: F401

pytestmark = pytest.mark.usefixtures("made_up_decisions")


@pytest.fixture(scope="module")
def folder(made_up_decisions, tmp_path_factory):  # noqa: F811
    folder = tmp_path_factory.mktemp("made-up")
    optimize(STUDY, jobs=1, method="exact").save(folder)
    return folder


def test_it_is_counted_and_gives_each_design_a_plant_of_its_own():
    space = DesignSpace(load_study(STUDY))
    plants = set(map(Resolver(space).plant, space.every_design()))
    assert count_designs(space.study) == len(plants) == (3 * 2) * 3 * 2 * 3


def test_it_is_searched(folder):
    found = load_result(folder)
    true = optimize(load_study(STUDY, ["search.algorithm=exhaustive"]), jobs=1, method="exact")
    assert found.evaluated < true.evaluated
    assert found.front.cost.tolist() == true.front.cost.tolist()
    assert set(found.front.delivery) == set(CONTRACTS)
    assert set(found.front["pumps.readiness"]) == {"cold"}
    assert set(found.designs["pumps.readiness"]) == {"hot", "cold"}


def test_an_exact_front_is_not_claimed_over_an_open_shared_decision():
    few = ["crews=unlimited", "search={population: 4, generations: 2}"]
    assert not optimize(load_study(STUDY, few), jobs=1).exact


def test_it_is_tabled_with_its_cost(folder):
    with (folder / "designs.csv").open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            assert float(row["cost_contract"]) == CONTRACTS[int(row["delivery"])]
            parts = (float(row[name]) for name in ("acquisition", "cost_crews", "cost_contract"))
            assert float(row["cost"]) == pytest.approx(sum(parts))
    assert "parts within 2 h" in " ".join(load_result(folder).steps().changes)
    printed = CliRunner().invoke(app, ["choose", str(folder), "--budget", "1e9"]).output
    assert "kept cold" in printed and "parts within 2 h" in printed


def test_it_is_exported(folder, tmp_path):
    for id, row in load_result(folder).designs.iloc[::9].iterrows():
        path = tmp_path / f"{id}.yaml"
        path.write_text(CliRunner().invoke(app, ["export", str(folder), id]).output)
        exported = load_study(path)
        assert exported.components["valve"].delay.mean == row.delivery
        assert exported.blocks[0].standby.dormancy == (row["pumps.readiness"] == "hot")
