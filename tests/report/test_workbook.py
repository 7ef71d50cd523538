"""`result.xlsx`, read back by openpyxl."""

import io
import json

import openpyxl
import pytest

import redalloc
from redalloc.report.workbook import search as search_sheets
from redalloc.report.workbook.formats import number_format
from tests.report.studies import FORMULA, MARKUP, PLANT

NAMES = (FORMULA, "011001", "<r>&</r>", "http://a.example")
STUDY = PLANT | {
    "currency": "EUR",
    "assumptions": [FORMULA],
    "components": {name: {"mtbf": "9 months", "mttr": 0.02, "price": 4e6} for name in NAMES},
    "blocks": {name: {"choose": [name], "count": {"min": 1, "max": 2}} for name in NAMES},
    "crews": 1,
    "simulation": {"histories": 30, "method": "monte-carlo"},
    "search": {"algorithm": "exhaustive"},
}
FIXED = STUDY | {"blocks": {name: name for name in NAMES}}
PARTS = {"mean": "Value", "se": "Standard error", "low": "95% low", "high": "95% high"}
TITLES = {"availability": "Availability", "outages": "Outages", "cost": "Life-cycle cost (EUR)"}


@pytest.fixture(scope="module")
def search():
    return redalloc.optimize(STUDY, jobs=1, baselines=[FIXED | {"name": MARKUP}])


def saved(result, folder):
    result.save(folder)
    return openpyxl.load_workbook(folder / "result.xlsx"), json.loads(
        (folder / "result.json").read_bytes()
    )


def rows_of(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def same(value):
    """A workbook keeps 16 digits."""
    return pytest.approx(value, rel=1e-14, abs=0)


def assert_estimate(row, estimate):
    assert {part: row[title] for part, title in PARTS.items()} == same(estimate)


def test_a_searchs_figures_are_those_of_the_json(search, tmp_path):
    book, document = saved(search, tmp_path)
    assert book.sheetnames == ["Summary", "Inputs", "Front", "Designs", "Baselines"]
    for row, entry in zip(rows_of(book["Front"]), document["front"], strict=True):
        assert (row["Design"], row["Knee"]) == (entry["id"], entry["knee"])
        assert {name: row[title] for name, title in TITLES.items()} == same(
            {name: entry[name]["mean"] for name in TITLES}
        )
        assert row["Life-cycle cost, 95% high (EUR)"] == same(entry["cost"]["high"])
    costs = [row["Life-cycle cost (EUR)"] for row in rows_of(book["Designs"])]
    assert costs == same(document["archive"]["measures"]["cost"]["mean"])
    (baseline,) = rows_of(book["Baselines"])
    assert (baseline["Name"], baseline["Outages"]) == (
        MARKUP,
        same(document["baselines"][0]["outages"]["mean"]),
    )
    knee = next(entry for entry in document["front"] if entry["knee"])
    summary = {row[0]: row[1:5] for row in book["Summary"].values}
    assert summary["Availability"] == same(tuple(knee["availability"].values()))
    assert book["Designs"].freeze_panes == "B2"


def test_a_simulations_figures_are_too_and_names_stay_text(tmp_path):
    book, document = saved(redalloc.simulate(FIXED, jobs=1), tmp_path)
    measures = {row["Measure"]: row for row in rows_of(book["Measures"])}
    for name, title in TITLES.items():
        assert_estimate(measures[title], document[name])
    shares = {row["Block"]: row["Share"] for row in rows_of(book["Downtime"])}
    assert shares == same({name: document["downtime"][name]["share"] for name in NAMES})
    curve = [row["Reliability"] for row in rows_of(book["Curve"])]
    assert curve == same([point["reliability"]["mean"] for point in document["curve"]])
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert (FORMULA, None, None, None, None) in book["Summary"].values


def test_the_tornado_has_a_sheet(tmp_path):
    book, document = saved(redalloc.simulate(FIXED, jobs=1, tornado=2), tmp_path)
    widest = document["tornado"]["bars"][0]
    rows = rows_of(book["Tornado"])
    assert [row["Factor"] for row in rows] == [0.5, 1.5] * 2
    assert (rows[1]["Subject"], rows[1]["Input"]) == (widest["subject"], widest["input"])
    assert rows[1]["Change in unavailability"] == same(
        widest["higher"]["measure"]["amount"]["mean"]
    )
    assert (tmp_path / "tornado.csv").exists()
    redalloc.simulate(FIXED, jobs=1).save(tmp_path)
    assert not (tmp_path / "tornado.csv").exists()


def test_a_comparisons_figures_are_too(tmp_path):
    study = FIXED | {"alternatives": {"one": {}, FORMULA: {"crews": 2}}}
    book, document = saved(redalloc.compare(study, jobs=1), tmp_path)
    case = document["cases"][1]
    cases = {(row["Case"], row["Measure"]): row for row in rows_of(book["Cases"])}
    differences = {row["Measure"]: row for row in rows_of(book["Differences"])}
    for name, title in TITLES.items():
        assert_estimate(cases[case["name"], title], case[name])
        row = differences[title]
        assert_estimate(row | {"Value": row["Difference"]}, case["differences"][name]["amount"])
    changed = [row["Input"] for row in rows_of(book["Inputs"]) if row["Case"] == case["name"]]
    assert changed == ["crews"]


def test_a_large_search_keeps_its_front_and_says_what_is_left_out(search, monkeypatch):
    front = list(search.front.index)
    columns = len(search.designs.columns) + 1
    monkeypatch.setattr(search_sheets, "MOST_DESIGN_CELLS", (len(front) + 1) * columns)
    book = openpyxl.load_workbook(io.BytesIO(search_sheets.search_workbook(search._document)))
    kept = [row["Design"] for row in rows_of(book["Designs"])]
    assert set(front) < set(kept)
    assert f"holds {len(front) + 1} of the 16 designs" in str(list(book["Summary"].values))


def test_an_edited_workbook_is_kept_and_stops_no_run(search, tmp_path):
    (tmp_path / "result.xlsx").write_text("mine")
    for _ in range(2):
        with pytest.warns(UserWarning, match="workbook is result-2.xlsx"):
            search.save(tmp_path)
    assert (tmp_path / "result.xlsx").read_text() == "mine"
    (tmp_path / "result.xlsx").unlink()
    search.save(tmp_path)
    assert [path.name for path in tmp_path.glob("*.xlsx")] == ["result.xlsx"]


@pytest.mark.parametrize(
    ("kind", "values", "digits"),
    [
        ("share", [0.5, 0.9999987], "0.000000%"),
        ("share", [2e-7, 1e-3], "0.00E+00"),
        ("money", [216_200_000.4], "#,##0"),
        ("number", [0.25, None, 3], "#,##0.0000"),
    ],
)
def test_a_format_shows_the_digits_that_matter(kind, values, digits):
    assert number_format(kind, values) == digits
