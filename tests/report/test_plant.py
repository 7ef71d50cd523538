import pytest

import redalloc
from redalloc.model.time_units import describe_interval
from redalloc.report.simulation.page import simulation_html
from tests.made_up import STUDY, made_up_decisions  # noqa: F401


@pytest.mark.parametrize(
    ("interval", "unit", "text"),
    [
        (1.0, "year", "1 year"),
        (1 / 6, "year", "2 months"),
        (0.2, "year", "0.2 years"),
        (3 * 168 / 8760, "year", "3 weeks"),
        (730.0, "hour", "730 hours"),
        (0.12345, "day", "0.12345 days"),
    ],
)
def test_a_pm_interval_is_written_in_a_unit_that_makes_it_round(interval, unit, text):
    assert describe_interval(interval, unit) == text


def test_a_simulation_report_takes_its_words_from_the_decisions(open_page, request):
    fixed = ("blocks.pumps.count=2", "blocks.valves.count=1", "crews=2")
    document = redalloc.simulate(redalloc.load_study(STUDY, fixed), histories=20, jobs=1).to_dict()
    # The made-up decisions are always open, so no study with them can be simulated.
    request.getfixturevalue("made_up_decisions")
    document["design"]["contracts"] = {"delivery": 12}
    document["design"]["blocks"]["pumps"]["readiness"] = "cold"
    document["cost_split"]["contract"] = {"mean": 30, "se": 0, "low": 30, "high": 30}
    page = open_page(simulation_html(document))
    assert "With 2 crews, parts within 12 h." in page.inner_text("body")
    assert page.locator(".rbd-notes div").all_inner_texts() == ["1 on cold standby", "kept cold"]
