"""The fault-tree report in a real browser."""

import pytest

import redalloc
from tests.faulttree.models import event, events, gate, model, solved, tag
from tests.helpers import CASES


@pytest.fixture
def report(open_page, tmp_path):
    def report(result, **options):
        result.save(tmp_path / "out")
        return open_page((tmp_path / "out" / "report.html").read_text(encoding="utf-8"), **options)

    return report


def test_a_small_tree_is_shown_whole_with_all_its_figures(report):
    page = report(redalloc.analyze_fault_tree(CASES / "power_supply.yaml", samples=200), width=400)
    counts = [page.locator(f"#tree .{kind}").count() for kind in ("event", "or", "and", "alone")]
    assert counts == [5, 3, 1, 1]
    assert page.locator("#cut-sets tbody tr").count() == 5
    assert page.locator("#single-points").inner_text().endswith("bus")
    for section in ("importance", "uncertainty", "curve"):
        assert page.locator(f"#{section} .js-plotly-plot").count() == 1
    assert page.evaluate("document.documentElement.scrollWidth") <= 400


def test_a_large_tree_is_folded_and_unfolds(report):
    names = [f"e{i}" for i in range(200)]
    gates = [gate(f"g{i}", tag("and", *names[5 * i : 5 * i + 5])) for i in range(40)]
    top = gate("top", tag("or", *(f"g{i}" for i in range(40))))
    page = report(solved(model(top, *gates, events(names))))
    shown = page.locator("#tree .node")
    assert shown.count() == 14
    shown.nth(1).locator("rect").click()
    assert page.locator("#tree .event").count() == 5
    page.keyboard.press("Enter")
    assert page.locator("#tree .event").count() == 0
    while page.is_enabled("#unfold"):
        page.click("#unfold")
    assert shown.count() == 241
    page.click("#refold")
    assert shown.count() == 14


def test_names_stay_text(report):
    written = "&lt;/script>&lt;b>%{x}"
    name = written.replace("&lt;", "<")
    logic = tag("xor", written, tag("nand", "b", tag("not", "c")), tag("constant", value="true"))
    text = model(gate("top", logic), event(written, tag("uniform-deviate", 0, 1)), events("bc"))
    page = report(solved(text, samples=50))
    for part in ("#tree", "#cut-sets", "#drivers", "#importance .js-plotly-plot"):
        assert name in page.locator(part).text_content()


@pytest.mark.parametrize("options", [{}, {"probability_only": True}])
def test_a_tree_that_cannot_fail_still_has_a_report(report, options):
    page = report(solved(model(gate("top", tag("constant", value="false"))), **options))
    assert page.locator(".tile strong").first.inner_text() == "0"


def test_a_tree_with_repair_shows_the_simulation_and_no_label_leaves_its_box(report):
    long = "WWW-4711-Main-Export-Compressor"
    changes = {"simulation.histories": 50, f"blocks.{long}": {"units": {"cooler": 2}}}
    study = redalloc.load_study(CASES / "gas_trains.yaml", changes)
    page = report(redalloc.analyze_fault_tree(study, basis="unavailability", jobs=1))
    assert "Monte Carlo, 50 histories" in page.locator("#simulated").inner_text()
    assert page.locator("#cut-sets tbody td").first.inner_text() == "turnaround"
    assert page.locator("#frequent tbody td").first.inner_text() == "dehydration"
    page.click("#unfold")
    widest = page.evaluate(
        "Math.max(...[...document.querySelectorAll('#tree text')].map((x) => x.getBBox().width))"
    )
    assert widest <= page.locator("#tree rect").first.bounding_box()["width"]
