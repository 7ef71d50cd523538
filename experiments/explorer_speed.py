"""The explorer's size, and how soon it answers, on large results.

A time runs from the browser's input event to the next frame painted. Timing needs `chromium` on
PATH and Playwright; without them, only the size is measured.
"""

import importlib.util
import shutil
import statistics
import sys

import harness
import pandas as pd
import plotly.express as px

import redalloc

STOPWATCH = """() => {
    window.laps = [];
    for (const type of ["mouseup", "input"]) {
        const stop = (start) => setTimeout(() => laps.push(performance.now() - start));
        addEventListener(type, (event) => requestAnimationFrame(() => stop(event.timeStamp)), true);
    }
}"""


def lap(page, action):
    page.evaluate("laps.length = 0")
    action()
    return page.wait_for_function("laps[0]").json_value()


def click_times(page, clicks):
    """Click points spread along the front, skipping any that would not change the selection."""
    points = page.locator("#front-plot .scatterlayer .trace:nth-last-child(3) .point")
    count = points.count()
    for index in range(0, count, max(1, count // clicks)):
        box, before = points.nth(index).bounding_box(), page.inner_text("#design h2")
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        # Plotly takes two presses within 300 ms for a double click.
        page.wait_for_timeout(350)
        page.mouse.down()
        time = lap(page, page.mouse.up)
        if page.inner_text("#design h2") != before:
            yield time


def timings(path, clicks, chromium):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.goto(path.resolve().as_uri())
        opened = page.wait_for_function("document.body.dataset.ready && performance.now()")
        page.evaluate(STOPWATCH)
        clicked = list(click_times(page, clicks))
        price = page.locator("#rates input[type=range]").first
        repriced = [lap(page, lambda: price.press("ArrowRight")) for _ in range(clicks)]
        return {
            "open_ms": round(opened.json_value()),
            "click_ms": round(statistics.median(clicked)),
            "slowest_click_ms": round(max(clicked)),
            "rerank_ms": round(statistics.median(repriced)),
        }


def main():
    settings = harness.settings(__file__)
    chromium = importlib.util.find_spec("playwright") and shutil.which("chromium")
    if not chromium:
        print("No chromium or no Playwright: measuring the size alone.", file=sys.stderr)
    rows = []
    for name, case in settings.cases.items():
        study = redalloc.load_study(harness.CASES / case["study"], case["changes"])
        result = redalloc.optimize(study)
        folder = settings.out / case["study"].removesuffix(".yaml")
        result.save(folder)
        path = folder / "explorer.html"
        rows.append(
            {
                "case": name,
                "evaluated": result.to_dict()["evaluated"],
                "front": len(result.front),
                "megabytes": round(path.stat().st_size / 1e6, 1),
                **(timings(path, settings.clicks, chromium) if chromium else {}),
            }
        )
    table = pd.DataFrame(rows)
    shown = ["click_ms", "slowest_click_ms", "rerank_ms"] if chromium else ["megabytes"]
    figure = px.bar(
        table, x="case", y=shown, barmode="group", title="The explorer on large results"
    )
    harness.save(settings, "explorer_speed", table, figure)


if __name__ == "__main__":
    main()
