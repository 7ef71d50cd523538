"""`compare`: its differences against exact ones, and the cases that it refuses."""

import json

import pytest

import redalloc
from tests.helpers import agrees, run
from tests.paired_cases import MEASURES, plant, sampled_and_exact


def named(name, study, **changes):
    return study | {"name": name, **changes}


def test_exact_cases_differ_by_their_closed_forms():
    life = {"mission": 1000, "components": {"unit": {"reliability": 0.9, "price": 7}}, "crews": 0}
    one, two = (named(f"{n}", life, blocks={"main": {"units": {"unit": n}}}) for n in (1, 2))
    result = redalloc.compare(one, two)
    assert result.difference("2", "reliability").mean == pytest.approx(0.99 - 0.9)
    assert result.difference("2", "reliability").se == 0
    assert result.differences.loc[("2", "acquisition"), "share"] == 1
    assert result.cases.loc["1", "reliability"] == pytest.approx(0.9)


@pytest.mark.parametrize(
    "pair", ["a quicker repair", "few histories differ", "one long outage differs"]
)
def test_paired_intervals_hold_the_exact_difference(pair):
    runs, exact = sampled_and_exact(pair, range(25), histories=400)
    for measure in MEASURES:
        true = exact.difference("b", measure).mean
        found = [each.difference("b", measure) for each in runs]
        assert sum(each.low <= true <= each.high for each in found) >= 22, measure


@pytest.mark.parametrize(
    "pair",
    ["importance", "plain against importance", "exact against control variates", "few outages"],
)
def test_other_methods_give_the_exact_difference_within_their_error(pair):
    (found,), exact = sampled_and_exact(pair, [1])
    for measure in ("availability", *MEASURES):
        difference = found.difference("b", measure)
        assert difference.se > 0
        assert agrees(difference, exact.difference("b", measure).mean)
        figures = [found.estimate(name, measure).mean for name in found.names]
        assert difference.mean == pytest.approx(figures[1] - figures[0], abs=1e-12)


def test_pairing_sharpens_a_difference_whatever_the_workers():
    cases = named("a", plant(pumps=1)), named("b", plant(pumps=1, mttr=36))
    alone, shared = (redalloc.compare(cases, method="monte-carlo", jobs=n) for n in (1, 2))
    assert alone.to_dict()["cases"] == shared.to_dict()["cases"]
    assert alone.difference("b", "availability").se < alone.estimate("b", "availability").se / 5


def test_the_same_plant_at_another_price_differs_only_by_that():
    dearer = redalloc.load_study(named("b", plant()), {"components.pump.price": 60})
    result = redalloc.compare(named("a", plant()), dearer, method="monte-carlo", histories=50)
    assert result.difference("b", "cost") == redalloc.Estimate(20, 0, 20, 20)
    assert result.difference("b", "availability") == redalloc.Estimate(0, 0, 0, 0)
    assert 'different data for "pump"' in result.to_dict()["warnings"][0]


def test_no_outage_in_either_case_leaves_a_bound():
    cases = [named(str(n), plant(pumps=n, trips=False)) for n in (4, 5)]
    result = redalloc.compare(cases, method="monte-carlo", histories=100)
    difference = result.difference("5", "unavailability")
    assert difference.low < -0.02 < 0.02 < difference.high


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"mission": 2000}, "their figures do not compare"),
        ({"currency": "USD"}, "their costs do not compare"),
        ({"time_unit": "day"}, "Give both the same"),
        ({"crews": {"min": 1, "max": 2}}, "one design is needed"),
    ],
)
def test_cases_that_do_not_compare_are_refused(changes, cause):
    with pytest.raises(redalloc.StudyError, match=cause):
        redalloc.compare(plant() | {"currency": "EUR"}, plant() | changes)


def test_one_case_and_an_unknown_alternative_are_refused():
    with pytest.raises(redalloc.StudyError, match="a comparison needs two"):
        redalloc.compare(plant())
    study = plant() | {"alternatives": {"one": {}, "other": {"crews": 1}}}
    with pytest.raises(redalloc.StudyError, match='Did you mean "other"'):
        redalloc.compare(study, alternatives=["one", "ohter"])


def test_other_prices_get_a_warning_and_like_names_a_number():
    result = redalloc.compare(plant(), plant() | {"costs": {"downtime": 6}})
    assert result.names == ["case", "case (2)"]
    assert result.to_dict()["warnings"][0].startswith('costs.downtime is 6 in "case (2)", and 5')


def test_an_attribute_may_have_the_name_of_a_key():
    def heavy(pumps):
        changes = {"components.pump.attributes": {"name": 3, "differences": 1, "time_short": 2}}
        return redalloc.load_study(named(str(pumps), plant(pumps)), changes)

    result = redalloc.compare(heavy(1), heavy(2), named("light", plant()))
    assert [result.difference("2", name).mean for name in ("name", "time_short")] == [3, 2]
    assert result.cases.loc["2", "name (attribute)"] == 6
    assert "time_short" not in result.to_dict()["cases"][2]["differences"]


def test_the_command_orders_alternatives_and_keeps_a_search(tmp_path):
    study = plant() | {"alternatives": {"two": {}, "=three": {"blocks.pumps.units.pump": 3}}}
    (tmp_path / "plant.json").write_text(json.dumps(study))
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "result.json").write_text('{"kind": "optimize"}')
    order = ("--alternative", "=three", "--alternative", "two")
    done = run(
        "compare", "plant.json", *order, "--set", "mission=500", "--out", "out", cwd=tmp_path
    )
    assert done.returncode == 0, done.stderr
    assert '"two" against "=three"' in done.stdout
    folder = tmp_path / "out" / "compare"
    saved = json.loads((folder / "result.json").read_text())
    assert saved["mission"] == 500
    assert saved["cases"][1]["differences"]["acquisition"]["amount"]["mean"] == -50
    assert "\n'=three,exact" in (folder / "cases.csv").read_text("utf-8")
