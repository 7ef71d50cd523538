"""Alternatives in `check`, in the inputs of a page, and in the reports on one design."""

import html
import io
import re

import pytest
from rich.console import Console

import redalloc
from redalloc.files.study.summary import check_document
from redalloc.report.alternative_changes import change_lines
from redalloc.report.plant import inputs_section
from redalloc.report.terminal.check import print_check
from redalloc.report.terminal.fault_tree import print_fault_tree
from redalloc.report.terminal.simulation import print_simulation
from tests.report.studies import MARKUP

SITE = {
    "mission": 100,
    "components": {"pump": {"mtbf": 50, "mttr": 2, "price": 90}, "fan": {"mtbf": 70, "mttr": 1}},
    "blocks": {"pumps": {"choose": ["pump"], "count": {"min": 1, "max": 3}}, "fans": "fan"},
    "alternatives": {"plain": {}, MARKUP: {"blocks.pumps": "pump", "components.pump.price": 95}},
    "simulation": {"histories": 2, "method": "monte-carlo"},
}


def printed(show, *arguments):
    console = Console(file=io.StringIO(), width=200, markup=False)
    show(console, *arguments)
    return [" ".join(line.split()) for line in console.file.getvalue().splitlines()]


@pytest.mark.parametrize(
    ("changes", "lines"),
    [
        ({"components.pump.mtbf": 60}, ["sets components.pump.life.mean: 60 (was 50)"]),
        ({"blocks.fans": None}, ["removes blocks.fans"]),
        ({"blocks.more": "fan"}, ["adds blocks.more: {units: {fan: 1}, need: 1}"]),
        ({"crews": {"max": 2}}, ["sets crews: {min: 1, max: 2} (was unlimited)"]),
        ({"blocks": dict(reversed(SITE["blocks"].items()))}, ["reorders blocks"]),
        ({}, []),
    ],
)
def test_each_kind_of_change_has_its_line(changes, lines):
    study = redalloc.load_study(SITE | {"alternatives": {"a": {}, "b": changes}})
    assert change_lines(*study.alternatives) == lines


def test_another_unit_for_the_same_time_is_no_change():
    first, same, longer = (
        redalloc.load_study(SITE | {"mission": x}) for x in ("1 year", "12 months", "2 years")
    )
    assert change_lines(first, same) == []
    assert change_lines(first, longer) == ["sets mission: 2 years (was 1 year)"]


def test_check_counts_the_designs_of_each():
    study = redalloc.load_study(SITE)
    document = check_document(study)
    assert document["designs"] == 4
    assert document["alternatives"]["plain"] == {"designs": 3, "changes": {}}
    lines = printed(print_check, study, [3, 1])
    assert lines[0] == 'study, alternative "plain"'
    assert f"{MARKUP} 1 sets components.pump.price: 95 (was 90)" in lines
    assert lines[-1].startswith("Designs in all: 4.")


def test_the_inputs_show_only_the_rows_that_an_alternative_changes():
    run = {"kind": "optimize", "seed": 1, "version": "1", "seconds": 1}
    markup = str(inputs_section(redalloc.load_study(SITE), run))
    other = markup[markup.index("other-alternative") : markup.index("<details")]
    assert MARKUP not in markup
    assert MARKUP in html.unescape(other)
    cells = re.findall(r"<td[^>]*>(.*?)</td>", other)
    assert ("pump" in cells, "95" in cells, "fan" in cells) == (True, True, False)


def test_the_reports_name_the_alternative_that_was_run(tmp_path):
    study = redalloc.load_study(SITE, alternative=MARKUP)
    simulated = redalloc.simulate(study, jobs=1)
    analysed = redalloc.analyze_fault_tree(study)
    title = f'study, alternative "{MARKUP}"'
    assert printed(print_simulation, study, simulated.to_dict(), False)[0] == title
    assert printed(print_fault_tree, analysed.to_dict(), False)[0] == title
    for result in (simulated, analysed):
        page = (result.save(tmp_path) / "report.html").read_text(encoding="utf-8")
        summary = re.search(r'<p class="summary">\s*alternative <b>(.*?)</b>', page)
        assert html.unescape(summary[1]) == MARKUP
