"""The main plot, the selected design and the downloads."""

import pytest

import redalloc
from redalloc.report.numbers import format_measure
from tests.helpers import agrees
from tests.report.explorer import driving as ui


def test_the_plot_shows_the_front_among_all_designs_on_each_scale(page, document):
    front = document["front"]
    drawn = ui.traces(page)
    assert drawn["Front"]["customdata"] == [entry["id"] for entry in front]
    assert drawn["Front"]["x"] == [entry["cost"]["mean"] for entry in front]
    assert drawn["Knee"]["customdata"] == [document["knee"]] == [ui.selected(page)]
    everything = drawn["Front"]["customdata"] + drawn["Evaluated"]["customdata"]
    assert sorted(everything) == sorted(document["archive"]["id"])

    for scale, title, shown in [
        ("Percent", "Availability", lambda share: 100 * (1 - share)),
        ("Downtime a year", "Downtime a year", lambda share: 8760 * share),
        ("Log scale", "Unavailability", lambda share: share),
    ]:
        ui.press(page, scale)
        trace = ui.traces(page)["Front"]
        assert page.text_content("#front-plot .ytitle") == title
        for index, entry in enumerate(front):
            low, mean, high = sorted(
                shown(entry["unavailability"][key]) for key in ("low", "mean", "high")
            )
            bar = [trace["error_y"][key][index] for key in ("arrayminus", "array")]
            assert [trace["y"][index], *bar] == pytest.approx([mean, mean - low, high - mean])
    assert page.evaluate("window['front-plot'].layout.yaxis.type") == "log"

    ui.pick(page, "Across", "Capital cost")
    ui.pick(page, "Colour", "Crews")
    trace = ui.traces(page)["Front"]
    assert trace["x"] == [entry["acquisition"]["mean"] for entry in front]
    assert trace["marker"]["color"] == [entry["crews"] for entry in front]


def test_hover_and_click_explain_a_design(page, document):
    entry = next(e for e in reversed(document["front"]) if e["blocks"]["pumps"]["pm_interval"])
    words = ui.hover(page, entry["id"])
    ui.click(page, entry["id"])
    panel = page.inner_text("#design")
    for text in (words, panel):
        assert format_measure("availability", entry) in text
        assert format_measure("cost", entry) in text
        assert "PM every 3 months" in text
    units = [pair for block in entry["blocks"].values() for pair in block["units"].items()]
    assert all(f"{count} \N{MULTIPLICATION SIGN} {name}" in words for name, count in units)
    boxes = page.locator("#design .rbd-unit").all_inner_texts()
    assert boxes == [name for name, count in units for _ in range(count)]
    assert f"{entry['crews']} crew" in panel

    split = [part["mean"] for part in entry["cost_split"].values() if part["mean"]]
    shown = list(ui.bars(page, "cost-split").values())
    assert shown == pytest.approx(split, abs=entry["cost"]["se"])
    shares = ui.archived(document)[entry["id"]]["downtime"]
    percents = {block: round(100 * share) for block, share in shares.items() if share > 0.005}
    assert ui.bars(page, "culprits") == percents

    ring = page.locator(".ring.selected").bounding_box()
    centre = [ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2]
    assert centre == pytest.approx(ui.point_at(page, entry["id"]), abs=1.5)
    ui.press(page, "Cheaper design")
    assert ui.selected(page) == document["front"][document["front"].index(entry) - 1]["id"]


def test_downloads_hold_what_the_page_shows(page, document, tmp_path):
    searched = redalloc.OptimizationResult(document, redalloc.load_study(document["study"]))
    searched.save(tmp_path)
    ui.assert_same_table(ui.downloaded_front(page), ui.read_table(tmp_path / "front.csv"))
    ui.assert_same_table(ui.downloaded_designs(page), ui.read_table(tmp_path / "designs.csv"))
    assert ui.download(page, "PNG").read_bytes().startswith(b"\x89PNG")
    assert "Pump house" in ui.download(page, "SVG").read_text(encoding="utf-8")

    study = ui.downloaded_study(page, tmp_path)
    assert study == searched.design(document["knee"])
    knee = next(entry for entry in document["front"] if entry["knee"])
    result = redalloc.simulate(study, histories=2000, jobs=1)
    assert result.to_dict()["design"] == {key: knee[key] for key in ("crews", "blocks")}
    assert agrees(result.cost, knee["cost"]["mean"], knee["cost"]["se"])
