"""What a person does on the explorer, and what they then see."""

import csv
import io
import re

import pytest

import redalloc

TABS = ("table", "parallel", "compare", "map", "search", "inputs")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def enter(page, name, value):
    page.get_by_label(name, exact=True).fill(str(value))


def pick(page, name, option):
    page.get_by_label(name, exact=True).select_option(label=option)


def unfold(page, summary):
    page.locator("summary", has_text=summary).click()


def unfold_all(page):
    page.evaluate("for (const each of document.querySelectorAll('aside details')) each.open = true")


def reset(page):
    """Lift the filters and the new prices, and go back to the table."""
    for control in ("#reset-prices", "#reset-filters", "#table-tab"):
        page.dispatch_event(control, "click")


def download(page, name):
    with page.expect_download() as waiting:
        press(page, name)
    return waiting.value.path()


def read_table(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


def downloaded_front(page):
    return read_table(download(page, "Front as CSV"))


def downloaded_designs(page):
    return read_table(download(page, "All as CSV"))


def downloaded_study(page, folder):
    path = download(page, "Download study file").rename(folder / "design.yaml")
    return redalloc.load_study(path)


def assert_same_table(shown, written):
    """Off the front, the page keeps a sampled figure only to a small share of its error."""
    assert list(shown[0]) == list(written[0])
    for ours, theirs in zip(shown, written, strict=True):
        is_rough = theirs.get("front") == "False"
        for header, text in theirs.items():
            if ours[header] != text:
                error = theirs.get(re.sub(r"(_se|_low|_high)?$", "_se", header, count=1), 0)
                step = is_rough * float(error) / 32
                assert float(ours[header]) == pytest.approx(float(text), rel=1e-14, abs=step), (
                    header
                )


def traces(page, plot="front-plot"):
    """Return what is drawn, by the name of each trace. The legend's stand-ins hold no point."""
    drawn = page.evaluate("id => JSON.parse(JSON.stringify(window[id].data))", plot)
    return {trace.get("name"): trace for trace in drawn if trace["x"] != [None]}


def plotted(page, name, plot="front-plot"):
    return traces(page, plot).get(name, {}).get("customdata", [])


def plotted_front(page):
    return {*plotted(page, "Front"), *plotted(page, "Search-stage")}


def point_at(page, design):
    """Return where in the window the main plot has drawn a design."""
    script = """id => {
        const isIt = (point) => point.__data__.data === id;
        const box = [...document.querySelectorAll("#front-plot .point")].find(isIt)
            .getBoundingClientRect();
        return [box.x + box.width / 2, box.y + box.height / 2];
    }"""
    page.locator("#front-plot").scroll_into_view_if_needed()
    return page.evaluate(script, design)


def hover(page, design):
    page.mouse.move(*point_at(page, design))
    page.wait_for_selector(f"#tooltip b:text-is('{design}')")
    return page.inner_text("#tooltip")


def click(page, design):
    hover(page, design)
    # Plotly takes any two clicks within 300 ms for a double one, however far apart they are.
    page.evaluate("document.getElementById('front-plot')._mouseDownTime = 0")
    page.mouse.down()
    page.mouse.up()
    page.wait_for_selector(f"#design h2:text-is('Design {design}')")


def select(page, design):
    """Click a design in the table's present page."""
    page.click(f"#designs td > b:text-is('{design}')")


def selected(page):
    return page.inner_text("#design h2").removeprefix("Design ")


def listed(page):
    return page.locator("#designs tbody td > b").all_inner_texts()


def bars(page, kind):
    names = page.locator(f".{kind} dt").all_inner_texts()
    texts = page.locator(f".{kind} dd + dd").all_inner_texts()
    return {name: numbers(text)[0] for name, text in zip(names, texts, strict=True)}


def numbers(text):
    return [float(each.replace(",", "")) for each in re.findall(r"\b\d[\d,]*(?:\.\d+)?", text)]


def archived(document):
    """Return a record for each design evaluated, by its id."""
    archive = document["archive"]
    return {
        name: {
            **{key: archive[key][row] for key in ("crews", "stage", "histories", "feasible")},
            **{key: each["mean"][row] for key, each in archive["measures"].items()},
            **{f"cost_{key}": each[row] for key, each in archive["measures"]["cost"].items()},
            "blocks": {
                block: each["options"][each["choice"][row]]
                for block, each in archive["blocks"].items()
            },
            "downtime": {block: each["downtime"][row] for block, each in archive["blocks"].items()},
        }
        for row, name in enumerate(archive["id"])
    }


def non_dominated(designs):
    def beats(one, other):
        pairs = [(one[key], other[key]) for key in ("cost", "unavailability")]
        return all(a <= b for a, b in pairs) and any(a < b for a, b in pairs)

    return {n for n, each in designs.items() if not any(beats(d, each) for d in designs.values())}
