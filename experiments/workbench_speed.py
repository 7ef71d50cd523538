"""How soon an edit in the workbench shows in the diagram of a large plant.

A time runs from the key that commits the edit to the first frame painted after the diagram has
changed. It needs `chromium` on PATH and Playwright.
"""

import contextlib
import importlib.util
import shutil
import statistics
import subprocess
import sys

import harness
import pandas as pd
import plotly.express as px

STOPWATCH = """() => {
    window.laps = [];
    let start;
    addEventListener("keydown", (event) => { start = event.timeStamp; }, true);
    const stop = () => setTimeout(() => laps.push(performance.now() - start));
    const changes = { childList: true, characterData: true, subtree: true };
    new MutationObserver(() => requestAnimationFrame(stop))
        .observe(document.getElementById("drawing"), changes);
}"""


def plant_text(blocks, logic):
    lines = ["name: A large plant", "mission: 20 years", "components:"]
    for number in range(blocks):
        for make, scale in (("a", 4), ("b", 9)):
            life = f"{{distribution: weibull, shape: 2.2, scale: {scale + number % 7} years}}"
            lines += [
                f"  item-{number}{make}:",
                f"    life: {life}",
                f"    mttr: {8 + number % 40} h",
                f"    price: {scale * (10_000 + 250 * number)}",
            ]
    lines.append("blocks:")
    for number in range(blocks):
        choice = f"choose: [item-{number}a, item-{number}b], count: {{min: 1, max: 3}}"
        lines.append(f"  duty-{number}: {{{choice}, area: Area {number // 20 + 1}}}")
    pairs = [f"[duty-{number}, duty-{number + 1}]" for number in range(0, blocks, 2)]
    if logic == "structure":
        lines += ["structure:", "  series:", *(f"    - parallel: {pair}" for pair in pairs)]
    if logic == "fault_tree":
        gates = {f"pair-{number}": f"{{and: {pair}}}" for number, pair in enumerate(pairs)}
        gates["down"] = f"{{or: [{', '.join(gates)}]}}"
        lines += ["fault_tree:", "  top: down", "  gates:"]
        lines += [f"    {name}: {gate}" for name, gate in gates.items()]
    return "\n".join([*lines, "crews: {min: 1, max: 4}", "costs: {crew: 90000 /year}", ""])


@contextlib.contextmanager
def workbench(study):
    command = [sys.executable, "-m", "redalloc", "edit", "--no-browser", study]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, **pipes) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.kill()


def lap(page, label, text):
    box = page.locator(f'.detail [aria-label="{label}"]')
    box.fill(text)
    return pressed(page, box)


def pressed(page, control):
    page.wait_for_selector("body[aria-busy=false]")
    page.evaluate("laps.length = 0")
    control.press("Enter")
    return page.wait_for_function("() => laps[0]", polling=200).json_value()


def timings(browser, study, edits):
    with workbench(study) as address:
        page = browser.new_page(viewport={"width": 1366, "height": 800})
        page.goto(address)
        opened = page.wait_for_function("() => document.body.dataset.ready && performance.now()")
        page.evaluate(STOPWATCH)
        counts = [lap(page, "Count Max", str(4 + edit % 2)) for edit in range(edits)]
        names = [lap(page, "Name of the block", f"renamed-{edit}") for edit in range(edits)]
        movers = [page.locator(f'[aria-label="Move {way}"]') for way in ("down", "up")]
        moves = [pressed(page, movers[edit % 2]) for edit in range(edits)]
        row = {
            "open_ms": round(opened.json_value()),
            "count_ms": round(statistics.median(counts)),
            "rename_ms": round(statistics.median(names)),
            "move_ms": round(statistics.median(moves)),
            "slowest_ms": round(max(counts + names + moves)),
        }
        page.close()
        return row


def main():
    settings = harness.settings(__file__)
    chromium = importlib.util.find_spec("playwright") and shutil.which("chromium")
    if not chromium:
        print("Skipped: needs chromium on PATH and Playwright")
        return
    from playwright.sync_api import sync_playwright

    settings.out.mkdir(parents=True, exist_ok=True)
    rows = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        for name, case in settings.cases.items():
            study = settings.out / f"{case['logic']}.yaml"
            text = plant_text(**case)
            study.write_text(text, encoding="utf-8")
            times = timings(browser, study, settings.edits)
            rows.append({"case": name, "lines": text.count("\n"), **times})
    table = pd.DataFrame(rows)
    shown = ["count_ms", "rename_ms", "move_ms", "slowest_ms"]
    figure = px.bar(table, x="case", y=shown, barmode="group", title="From an edit to the diagram")
    figure.add_hline(settings.target_ms, line_dash="dash", annotation_text="target")
    harness.save(settings, "workbench_speed", table, figure)


if __name__ == "__main__":
    main()
