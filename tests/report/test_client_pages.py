"""What a client sees of a page: its head, no path, and its layout on paper."""

import re

import pytest

import redalloc
from redalloc.files.study.acknowledging import warning_codes
from redalloc.report.explorer.page import explorer_html
from redalloc.report.simulation.page import simulation_html
from tests.report.studies import EXHAUSTIVE, MARKUP, PLANT, plant_search

STUDY = f"""\
project: "{MARKUP}"
currency: EUR
assumptions: [No storms.]
mission: 4 years
catalogue: parts.csv
components:
  fan: {{mtbf: 500, mttr: 600, price: 5}}
blocks: {{fans: fan, pumps: pump}}
simulation: {{histories: 20, method: monte-carlo}}
"""
# What lies beyond the paper's edge, or is a plot that no page has room for.
MISFITS = """() => {
    const edge = document.body.getBoundingClientRect().right + 1;
    const parts = [...document.querySelectorAll("table, .rbd-node, .main-svg")];
    return parts.filter((part) => {
        const { right, height } = part.getBoundingClientRect();
        return right > edge || (part.matches(".main-svg") && height > 900);
    }).length;
}"""


@pytest.mark.parametrize(
    "job", [redalloc.simulate, redalloc.optimize, redalloc.analyze_fault_tree, redalloc.compare]
)
def test_a_page_has_the_basis_and_no_path(job, tmp_path):
    folder = tmp_path / "secret client"
    folder.mkdir()
    (folder / "parts.csv").write_text("name,mtbf,mttr,price,Colour\npump,900,8,5,red\n")
    path = folder / "plant.yaml"
    path.write_text(STUDY)
    _, code = warning_codes(redalloc.load_study(path))
    path.write_text(f"{STUDY}acknowledged: {{{code}: It goes abroad.}}")
    if job is redalloc.analyze_fault_tree:
        result = job(path)
    else:
        result = job(*[path] * (1 + (job is redalloc.compare)), jobs=1)
    (file,) = result.save(tmp_path / "out").glob("*.html")
    page = re.sub(r"<script>.*?</script>", "", file.read_text("utf-8"), count=1, flags=re.S)
    assert "secret" not in page
    assert MARKUP not in page
    head = page[page.index("<header") : page.index("</details>")]
    for text in ("Project <b>&lt;/script", "The catalogue parts.csv: not used", "No storms."):
        assert text in head
    assert re.search("Accepted warning.*Component “fan”.*It goes abroad.", head)
    assert "35,040" not in page


def test_the_explorer_is_laid_out_for_paper_and_back(open_page):
    page = open_page(explorer_html(plant_search(*EXHAUSTIVE)))
    page.locator("#rates .price input:not([type=range])").first.fill("77")
    page.keyboard.press("Enter")
    width = "document.querySelector('#front-plot .main-svg').getBoundingClientRect().width"
    before = page.evaluate(width)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.evaluate(MISFITS) == 0
    assert ": 77, not " in page.inner_text("#printed-prices")
    assert f"All {page.locator('#designs tbody tr').count()} on" in page.inner_text("#printed-rows")
    assert page.is_visible("#catalogue")
    assert page.is_visible("#map-plot .main-svg >> nth=0")
    assert page.locator(":is(select, input, [role=tab], #downloads):visible").count() == 0
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert (page.evaluate(width), page.is_visible("#catalogue")) == (before, False)


def test_a_large_report_fits_the_paper(open_page):
    blocks = {f"pumps of the {n}th cooling loop": {"units": {"small": 3}} for n in range(16)}
    study = PLANT | {"blocks": blocks, "crews": 3, "assumptions": list("abcdefgh")}
    page = open_page(simulation_html(redalloc.simulate(study, histories=5, jobs=1).to_dict()))
    page.evaluate(
        f"""addEventListener("beforeprint", () => {{
            window.seen = [({MISFITS})(), document.getElementById("assumptions").open];
        }})"""
    )
    pdf = page.pdf(prefer_css_page_size=True)
    assert page.evaluate("window.seen") == [0, True]
    # A4, in points.
    assert re.search(rb"/MediaBox \[0 0 59[45][.\d]* 84[12]", pdf)
    assert not page.evaluate("document.getElementById('assumptions').open")
