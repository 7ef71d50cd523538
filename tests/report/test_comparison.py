"""The report on a comparison in a real browser, and how differences are written."""

import pytest

import redalloc
from redalloc.report.differences import format_difference
from tests.paired_cases import plant


@pytest.mark.parametrize(
    ("amount", "text"),
    [
        ((1234.5, 40, 1156, 1313), "+1,230 ± 80"),
        ((-0.4, 0.2, -1.0, -0.2), "-0.4 (-1.0 to -0.2)"),
        ((0.0, 0.1, -0.2, 0.2), "0 ± 0.2"),
        ((-2_512_345.0, 0.0, -2_512_345.0, -2_512_345.0), "-2,512,345"),
    ],
)
def test_a_difference_has_its_sign_and_its_error(amount, text):
    assert format_difference(redalloc.Estimate(*amount).to_dict()) == text


def test_the_page_shows_every_case_and_names_stay_text(open_page, tmp_path):
    name = "</script><b>%{x}"
    changes = {f"{n} pumps": {"blocks.pumps.units.pump": n} for n in (2, 3, 4, 5)}
    study = plant(pumps=1) | {"alternatives": {"one": {}, name: {"crews": 1}, **changes}}
    redalloc.compare(study, method="monte-carlo", histories=200, jobs=1).save(tmp_path / "out")
    page = open_page((tmp_path / "out" / "report.html").read_text("utf-8"), width=700)
    assert page.locator("#cases table").count() == 2
    capital = page.locator("#cases tr", has_text="Capital cost").first.inner_text()
    assert "the same" in capital and "+50" in capital and "worse (+100.0%)" in capital
    for part in ("#cases", "#differences .js-plotly-plot", "#costs"):
        assert name in page.locator(part).first.text_content()
    assert page.locator(".case [id^=diagram-] > *").count() >= 6
    assert page.evaluate("document.documentElement.scrollWidth") <= 700
