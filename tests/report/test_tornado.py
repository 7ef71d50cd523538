"""The tornado of the simulation report, in a real browser."""

import redalloc
from tests.helpers import one_block


def test_the_report_draws_both_sides_and_names_stay_text(open_page, tmp_path):
    name = "<b>%{x}"
    unit = {"modes": {name: {"mtbf": 500, "mttr": 8}, "slow": {"mtbf": 9000, "mttr": 20}}}
    study = one_block(unit, costs={"downtime": 5})
    result = redalloc.simulate(study, method="monte-carlo", histories=200, tornado=3, jobs=1)
    page = open_page((result.save(tmp_path / "out") / "report.html").read_text("utf-8"))
    assert page.locator("#tornado .bars .point").count() == 6
    assert page.locator("#tornado .errorbar").count() == 6
    assert f"unit/{name}" in page.locator("#tornado .ytick").first.text_content()
    assert page.locator("#effects tbody tr").first.locator("td").count() == 5
    assert "the 3 of the plant's 4 inputs" in page.locator("#tornado .hint").inner_text()
