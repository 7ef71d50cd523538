"""What an Open-PSA model means, and what is said when it is wrong."""

import re

import pytest

from redalloc import StudyError
from redalloc.files.open_psa import reader
from tests.faulttree.models import analysed, event, events, gate, model, parameter, single, tag

ABC = event("a", 0.1) + event("b", 0.2) + event("c", 0.3)
TIME = "<system-mission-time/>"


def component(name, *inside, **attributes):
    return tag("define-component", *inside, name=name, **attributes)


def group(*members, kind="beta-factor", factor=None):
    listed = tag("members", *(tag("basic-event", name=name) for name in members))
    parts = listed, tag("distribution", 0.1), factor or tag("factor", 0.2)
    return tag("define-CCF-group", *parts, name="pumps", model=kind)


def house(*value):
    return tag("define-house-event", *(tag("constant", value=each) for each in value), name="h")


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("a", 0.1),
        (tag("and", "a", "b"), 0.02),
        (tag("or", "a", "b", "a"), 0.28),
        (tag("nand", "a", "b"), 0.98),
        (tag("nor", "a", "b"), 0.72),
        (tag("not", "a"), 0.9),
        (tag("xor", "a", "b", "c"), 0.404),
        (tag("atleast", "a", "b", "c", min=2), 0.098),
        (tag("and", tag("or", "a", "b"), tag("not", tag("and", "a", "c"))), 0.25),
        (tag("and", "a", tag("constant", value="true")), 0.1),
        (tag("constant", value="false"), 0),
    ],
)
def test_each_connective(formula, value):
    assert analysed(model(gate("top", formula), ABC))["probability"] == pytest.approx(value)


@pytest.mark.parametrize(("written", "value"), [((), 0.1), (["false"], 0.1), (["true"], 1)])
def test_a_house_event_is_false_unless_it_says_otherwise(written, value):
    text = model(gate("top", tag("or", "a", "h")), house(*written), ABC)
    assert analysed(text)["probability"] == value


def test_cut_sets_drop_negated_events_and_say_so():
    found = analysed(model(gate("top", tag("and", "a", tag("not", "b"))), ABC))
    assert found["cut_sets"] == [{"events": ["a"], "probability": 0.1}]
    assert "drop the negated events" in found["notes"][0]


def test_private_names_are_found_by_scope_and_by_path():
    inner = component("B", gate("g", tag("and", "x", "y")), event("x", 0.5))
    outer = component("A", inner, event("x", 0.9), event("y", 0.2), role="private")
    text = model(gate("top", tag("and", "A.B.g", "FT.A.x", "x")), outer, event("x", 0.1))
    (only,) = analysed(text)["cut_sets"]
    assert sorted(only["events"]) == ["FT.A.B.x", "FT.A.x", "FT.A.y", "x"]
    assert only["probability"] == pytest.approx(0.5 * 0.2 * 0.9 * 0.1)


def test_a_model_may_be_in_several_files_in_any_order():
    logic, data = model(gate("top", tag("and", "a", "b"))), tag("opsa-mef", tag("model-data", ABC))
    assert analysed(data, logic)["probability"] == pytest.approx(0.02)


def test_a_beta_factor_group_splits_its_members_probability():
    found = analysed(model(gate("top", tag("and", "p", "q")), group("p", "q", "r")))
    assert found["probability"] == pytest.approx(1 - 0.98 * (1 - 0.08**2))
    assert [each["events"] for each in found["cut_sets"]] == [["pumps common cause"], ["p", "q"]]


def test_the_members_of_a_private_group_are_private():
    trains = [
        component(n, gate("g", tag("and", "p", "q")), group("p", "q"), role="private") for n in "AB"
    ]
    found = analysed(model(gate("top", tag("and", "A.g", "B.g")), *trains))
    assert found["probability"] == pytest.approx((1 - 0.98 * (1 - 0.08**2)) ** 2)


def test_top_picks_any_gate():
    text = model(gate("one", tag("or", "a", "inner")), gate("two", "c"), gate("inner", "b"), ABC)
    with pytest.raises(StudyError, match=r'"one" and "two"\. Pick one with --top'):
        analysed(text)
    with pytest.raises(StudyError, match='Did you mean "inner"'):
        analysed(text, top="iner")
    assert [analysed(text, top=name)["probability"] for name in ("two", "FT.inner")] == [0.3, 0.2]


def test_an_input_that_counts_twice_gets_a_warning():
    found = analysed(model(gate("top", tag("atleast", "a", "a", "b", min=2)), ABC))
    assert found["probability"] == pytest.approx(0.1)
    assert "listed more than once" in found["warnings"][0]


FIT = parameter("r", 100, unit="fit")
WRONG = [
    (tag("opsa-mef", tag("define-event-tree", name="t")), "does not read event trees"),
    (tag("opsa-mef", tag("define-substitution")), "<define-substitution>: redalloc does not read"),
    (model(gate("top", tag("imply", "a", "b")), ABC), "m.xml:2: <imply>: redalloc does not read"),
    (single(tag("extern-function", name="f")), "does not read external functions"),
    (model(gate("top", "p"), group("p", "q", kind="MGL")), '"beta-factor" groups; found "MGL"'),
    (model(gate("top", "p"), group("p", "q"), event("p")), "m.xml:4 defines it too"),
    (model(gate("top", "p"), group("p", "q", factor=tag("factor", 0.1, level=3))), "members, 2"),
    (model(gate("top", "p"), group("p", "q", factor=tag("factor", 2))), "from 0 to 1; found 2"),
    (model(gate("top", "pmup"), event("pump")), 'it is not defined. Did you mean "pump"?'),
    (model(gate("top", "a"), component("C", ABC, role="private")), 'Did you mean "FT.C.a"?'),
    (model(gate("top", tag("gate", name="a")), ABC), "as a basic-event, not a gate"),
    (model(gate("top", "a"), ABC, gate("a", "b")), "already defined, at m.xml:3"),
    (model(gate("top", "g"), gate("g", tag("or", "h")), gate("h", "g")), "cycle g -> h -> g"),
    (single(0.1, parameter("p", tag("neg", tag("parameter", name="p")))), "cycle p -> p"),
    (model(gate("top", tag("atleast", "a", "b", min=3)), ABC), "its 2 inputs; found 3"),
    (model(gate("top", tag("not", "a", "b")), ABC), "expected 1 element inside it; found 2"),
    (model(gate("top", tag("OR", "a", "b")), ABC), 'Did you mean "or"?'),
    (model(gate("top", "a", rol="private"), ABC), 'Did you mean "role"?'),
    (single(tag("float", value="1,5e-3")), "Write a decimal point"),
    (single(tag("float", value="1_0")), "expected a finite number"),
    (single(0.1, '<define-house-event name="h">true</define-house-event>'), 'stray text "true"'),
    (single(tag("exponential", tag("parameter", name="r"), TIME), FIT), "converts no unit"),
    (single(tag("parameter", name="r", unit="hours-1"), FIT), 'it is defined in "fit"'),
    (model(ABC), "the model has no gate"),
    ("<html/>", "not an Open-PSA model"),
    ("<xfta><load/></xfta>", "a script for XFTA"),
    ("<opsa-mef>\n<model-data>\n</opsa-mef>", "inside the <model-data> of line 2"),
    ("", "m.xml:1: this is not well-formed XML"),
    ('<!DOCTYPE opsa-mef [<!ENTITY a "b">]><opsa-mef/>', "entities are not read"),
    (model('<define-component name="c">' * 200 + "</define-component>" * 200), "nest 100 deep"),
]


@pytest.mark.parametrize(("text", "message"), WRONG, ids=[message for _, message in WRONG])
def test_a_mistake_is_named(text, message):
    with pytest.raises(StudyError, match=re.escape(message)):
        analysed(text)


def test_mistakes_come_together_in_the_order_of_their_lines():
    with pytest.raises(StudyError) as caught:
        analysed(model(gate("top", tag("or", "x", "g")), gate("g", "y"), events("aa")))
    assert [problem.split(":")[1] for problem in caught.value.problems] == ["2", "3", "4"]


def test_the_limits_hold_for_all_files_together(monkeypatch, tmp_path):
    monkeypatch.setattr(reader, "MAX_ELEMENTS", 10)
    with pytest.raises(StudyError, match=r"m1\.xml:.*passes the limit"):
        analysed(single(0.1), model(ABC))
    monkeypatch.setattr(reader, "MAX_MODEL_BYTES", 100)
    paths = [tmp_path / "a.xml", tmp_path / "b.xml"]
    for path in paths:
        path.write_text(" " * 60)
    with pytest.raises(StudyError, match="together, the files are larger"):
        reader.read_files(paths)
