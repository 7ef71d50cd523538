"""Models as other tools write them: XFTA's dialect, beside event trees, and as logic alone."""

import csv
import math
import re
from pathlib import Path

import pytest

from redalloc import StudyError, analyze_fault_tree
from tests.faulttree.models import analysed, event, events, gate, model, parameter, single, tag
from tests.helpers import run

HERE = Path(__file__).parent
TIME = "<mission-time/>"
EITHER = gate("top", tag("or", "a", "b")) + event("a", 0.1) + event("b", 0.2)


def xfta(*definitions):
    return tag("open-psa", *definitions, pure="true")


def beside(tree, *parts):
    return tag("opsa-mef", *parts, tag("define-fault-tree", tree, name="FT"))


def basic(name):
    return tag("basic-event", name=name)


def group(kind, *members):
    factors = tag("factors", tag("factor", 0.1, level=2), tag("factor", 0.5, level=3))
    parts = tag("members", *map(basic, members)), tag("distribution", 0.1), factors
    return tag("define-CCF-group", *parts, name="pumps", model=kind)


def substitution(*names):
    hypothesis = tag("hypothesis", tag("and", *map(basic, names)))
    return tag("define-substitution", hypothesis, tag("target", tag("constant", value="false")))


def listed(found):
    return [each["events"] for each in found["cut_sets"]]


def test_a_model_for_xfta():
    found = analyze_fault_tree(HERE / "xfta.xml", mission=100)
    assert found.probability == pytest.approx(1 - 0.99 * math.exp(-0.1))
    assert found.to_dict()["warnings"] == []


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (tag("Weibull", 200.0, 2.0, TIME), 1 - math.exp(-0.25)),
        (tag("Weibull", 100.0, 2.0, 50.0, TIME), 1 - math.exp(-0.25)),
        (tag("GLM", 0.0, 0.01, 0.01, TIME), (1 - math.exp(-2)) / 2),
        (tag("exponential", tag("parameter", name="A.lambda"), TIME), 1 - math.exp(-0.1)),
        (tag("ite", "<true/>", 0.3, 0.4), 0.3),
        (tag("ite", tag("constant", value="false"), 0.3, 0.4), 0.4),
    ],
)
def test_xftas_expressions_in_a_model_with_no_containers(expression, value):
    text = xfta(
        gate("failed", basic("A.failure")),
        event("A.failure", expression),
        parameter("A.lambda", 1e-3),
    )
    found = analysed(text, mission=100.0)
    assert (found["name"], found["probability"]) == ("m", pytest.approx(value))


@pytest.mark.parametrize("true", ["<true/>", tag("bool", value="true")])
def test_xftas_constants(true):
    house = tag("define-house-event", true, name="h")
    formula = tag("or", "<false/>", tag("and", "a", "h", true))
    assert analysed(xfta(gate("top", formula), house, event("a")))["probability"] == 0.1


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (tag("Weibull", 200.0, 2.0, 50.0), "<Weibull>: expected 4 elements"),
        (tag("exponential", 0.1, '<mission-time value="5"/>'), '<mission-time>: "value" is no'),
    ],
)
def test_a_form_with_two_meanings_is_refused_as_it_was_written(expression, message):
    with pytest.raises(StudyError, match=message):
        analysed(single(expression))


def test_a_gate_beside_an_event_tree():
    found = analyze_fault_tree(HERE / "beside-event-tree.xml").to_dict()
    assert (found["probability"], found["warnings"]) == (pytest.approx(0.28), [])
    assert "event trees are not read" in found["notes"][0]


UNSUPPORTED = {
    "imply gates": gate("other", tag("imply", "a", "b")),
    "cardinality gates": gate("other", tag("cardinality", "a", "b", min=1, max=1)),
    '"MGL"': gate("other", "p") + group("MGL", "p", "q", "r"),
    "external functions": gate("other", "p") + event("p", tag("extern-function", 1.0, name="f")),
    "event trees": gate("other", "p")
    + event("p", tag("ite", tag("test-functional-event", name="f", state="lost"), 0.1, 0.2)),
    "substitutions": gate("other", tag("and", "p", "q")) + events("pq") + substitution("p", "q"),
}


@pytest.mark.parametrize("kind", UNSUPPORTED)
def test_what_is_unsupported_is_refused_only_for_the_gates_that_need_it(kind):
    outside = [
        tag(f"define-{each}", name="x") for each in ("rule", "consequence", "extern-library")
    ]
    text = beside(EITHER + UNSUPPORTED[kind], *outside)
    assert analysed(text, top="top")["probability"] == pytest.approx(0.28)
    with pytest.raises(StudyError, match=kind):
        analysed(text, top="other")


@pytest.mark.parametrize(
    ("instruction", "name", "warnings"),
    [("set-house-event", "h", 1), ("set-parameter", "p", 1), ("set-basic-event", "unused", 0)],
)
def test_an_event_tree_that_would_change_the_gate_gets_a_warning(instruction, name, warnings):
    tree = gate("top", tag("or", "a", "h")) + tag("define-house-event", name="h")
    tree += event("a", tag("parameter", name="p")) + parameter("p", 0.1) + event("unused")
    changes = tag("initial-state", tag(instruction, name=name) * 2)
    found = analysed(beside(tree, tag("define-event-tree", changes, name="ET")))
    assert found["probability"] == 0.1
    assert ["this change is not made" in each for each in found["warnings"]] == [True] * warnings


def test_logic_alone_gives_its_cut_sets_and_no_number(tmp_path):
    done = run("fault-tree", HERE / "logic-only.xml", "--out", tmp_path)
    assert (done.returncode, "Probability of top: unknown" in done.stdout) == (0, True)
    assert 'it has no probability, nor have "B" and "C"' in done.stderr
    rows = list(csv.reader((tmp_path / "cut_sets.csv").read_text("utf-8").splitlines()))
    assert rows[1:] == [["", "1", "A", ""], ["", "2", "B", "C"]]
    assert "Cut sets of lowest order" in (tmp_path / "report.html").read_text("utf-8")
    again = analyze_fault_tree(tmp_path / "result.json")
    assert (again.probability, listed(again.to_dict())) == (None, [["A"], ["B", "C"]])


@pytest.mark.parametrize("kind", ["basic-event", "event"])
def test_undefined_leaves_are_basic_events_and_the_smallest_cut_sets_come_first(kind):
    a, b, c, d, e, f = (tag(kind, name=name) for name in "abcdef")
    text = model(gate("top", tag("or", tag("and", a, b, c), tag("and", d, tag("or", a, e)), f)))
    found = analysed(text, cut_sets=3)
    assert found["cut_sets_by_order"] == {"1": 1, "2": 2, "3": 1}
    assert listed(found) == [["f"], ["a", "d"], ["d", "e"]]
    assert "not defined, so it is taken as a basic event" in found["warnings"][0]
    assert listed(analysed(text, max_order=1)) == [["f"]]


def test_a_misspelt_basic_event_and_an_undefined_gate_are_still_mistakes():
    with pytest.raises(StudyError, match='<gate name="g">: it is not defined'):
        analysed(model(gate("top", tag("or", "a", "b", tag("gate", name="g")))))
    with pytest.raises(StudyError, match='Did you mean "pump"'):
        analysed(model(gate("top", basic("pmup")), event("pump")))


def test_one_missing_probability_is_named_and_never_guessed():
    text = model(gate("top", tag("or", "a", "b")), event("a"), tag("define-basic-event", name="b"))
    found = analysed(text)
    assert [each["probability"] for each in (found, *found["cut_sets"])] == [None] * 3
    place = 'm.xml:4: <define-basic-event name="b">: it has no probability.'
    assert found["warnings"][0].startswith(place)
    for asked in ({"probability_only": True}, {"min_probability": 0.1}, {"times": [1]}):
        with pytest.raises(StudyError, match=re.escape(place)):
            analysed(text, **asked)
