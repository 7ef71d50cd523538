import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import redalloc
from redalloc import StudyError, load_study
from redalloc.files.study.writer import study_document, study_yaml
from redalloc.model.space import count_designs

HEAD = """\
mission: 1000
components:
  pump: {mtbf: 500, mttr: 10, price: 100}
  valve: {mtbf: 5000, mttr: 5, price: 10}
blocks:
  pumps: {choose: [pump], count: {min: 1, max: 2}}
  inlet: valve
alternatives:
  a: {}
"""


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Read a study whose line 10 is a second alternative."""
    monkeypatch.chdir(tmp_path)

    def reading(second, *changes, head=HEAD, **options):
        (tmp_path / "s.yaml").write_text(f"{head}  {second}\n", "utf-8")
        return load_study("s.yaml", changes, **options)

    return reading


def test_each_alternative_is_the_study_with_only_its_own_changes(read):
    study = read("b: {blocks.inlet: null, blocks.pumps.count.max: 4, components.pump.price: 7}")
    a, b = study.alternatives
    assert [[block.name for block in each.blocks] for each in (a, b)] == [
        ["pumps", "inlet"],
        ["pumps"],
    ]
    assert [each.components["pump"].price for each in (a, b)] == [100, 7]
    assert (count_designs(study), study.warnings) == (2 + 4, ())


def test_set_follows_each_alternative_and_need_fit_only_one(read):
    study = read("b: {blocks.outlet: valve, crews: 1}", "blocks.outlet.units.valve=2", "crews=2")
    assert study.alternatives[1].blocks[-1].units == (2,)
    assert [each.crews for each in study.alternatives] == [(2, 2), (2, 2)]
    assert study.warnings == ('--set crews: this replaces what "b" says of it.',)
    with pytest.raises(StudyError, match='blocks has no "outlt"'):
        read("b: {blocks.outlet: valve}", "blocks.outlt.need=1")


def test_set_reaches_into_an_alternative_whose_name_has_a_dot(read):
    study = read("v1.0: {crews: 1}", "alternatives.v1.0.blocks.pumps.count=3")
    assert [each.blocks[0].max_count for each in study.alternatives] == [2, 3]


def test_a_new_name_may_have_dots(read):
    study = read("b: {components.V-1.2: {mtbf: 9, mttr: 1}, blocks.P-101.A: V-1.2}")
    block = study.alternatives[1].blocks[-1]
    assert (block.name, block.components) == ("P-101.A", ("V-1.2",))


def test_a_change_reaches_a_component_of_the_catalogue(read, tmp_path):
    (tmp_path / "parts.csv").write_text("name,mtbf (h),mttr (h),price\nbig.pump,900,10,170\n")
    second = "b: {components.big.pump.price: 1}"
    study = read(second, "blocks.inlet=big.pump", head=f"catalogue: parts.csv\n{HEAD}")
    assert [each.components["big.pump"].price for each in study.alternatives] == [170, 1]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("b: {blocks.pump.count: 3}", 'blocks has no "pump". Did you mean "pumps"?'),
        ("b: {blocks.pump.cuont: 3}", 'blocks has no "pump". Did you mean "pumps"?'),
        ("b: {blocks.pumps.cuont: 3}", 'blocks.pumps.cuont: unknown key. Did you mean "count"?'),
        ("b: {components.pump.price: -5}", "components.pump.price: must be at least 0"),
        ("b: {blocks.outlet: null}", 'blocks has no "outlet".'),
        ("b: {blocks.pumps: {count: 3}}", 'To change only one key, write "blocks.pumps.count".'),
        ("b: {blocks: {pumps: {count: 3}}}", 'To change only one key, write "blocks.pumps.count".'),
    ],
)
def test_a_mistake_names_its_alternative_and_its_line(read, second, message):
    with pytest.raises(StudyError) as caught:
        read(second)
    (problem,) = caught.value.problems
    assert problem.startswith('s.yaml:10: alternative "b": ')
    assert message in problem


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("b: 3", "s.yaml:10: alternatives.b: expected changes"),
        ("b: {'': 3}", "s.yaml:10: alternatives.b: expected a key's path"),
        ("b: {limits.cost.max: 3}", 'share one front, and so one "limits"'),
        ("b: {components.pump.attributes.alternative: 1}", "Rename the attribute"),
    ],
)
def test_what_is_no_change_is_refused(read, second, message):
    with pytest.raises(StudyError, match=message):
        read(second)


def test_a_mistake_that_all_share_is_told_once(read):
    with pytest.raises(StudyError) as caught:
        read("b: {crews: 1}", head=HEAD.replace("mttr: 5,", "mttr: x,"))
    (problem,) = caught.value.problems
    assert problem.startswith("s.yaml:4: components.valve.mttr: expected a time")


@pytest.mark.parametrize(
    ("second", "warning"),
    [
        ("b: {}", 'this is the same study as "a"'),
        ("b: {mission: 50}", 'its mission differs from that of "a"'),
        ("b: {components.pump: {mtbf: 9, mttr: 1}}", 'all of "pump", and so drops "price"'),
        ("b: {blocks: {inlet: valve}}", 'the whole section, and so drops "pumps"'),
    ],
)
def test_a_likely_slip_is_warned_of(read, second, warning):
    assert any(warning in each for each in read(second).warnings)


def test_one_alternative_is_taken_by_name(read):
    second = "two: {blocks.pumps.count: 2, blocks.inlet: null}"
    study = read(second, "components.pump.mttr=null")
    with pytest.raises(StudyError, match="Name one with --alternative"):
        redalloc.analyze_fault_tree(study)
    with pytest.raises(StudyError, match=r'no alternative "tow"\. Did you mean "two"'):
        read(second, alternative="tow")
    one_fails = 1 - math.exp(-1000 / 500)
    for source, mission in ((study, None), (study_document(study), 1000)):
        found = redalloc.analyze_fault_tree(source, alternative="two", mission=mission)
        assert found.probability == pytest.approx(one_fails**2)


NAMES = st.sampled_from(["a", "b", "a.b", "a.price", "Ø=<b>", "1.0"])
PARTS = st.fixed_dictionaries(
    {"mtbf": st.sampled_from([5, 9]), "mttr": st.just(1)}, optional={"price": st.just(3)}
)


@st.composite
def plants(draw):
    """Return the sections in which alternatives may differ."""
    components = draw(st.dictionaries(NAMES, PARTS, min_size=1, max_size=3))
    parts = st.sampled_from(list(components))
    blocks = draw(st.dictionaries(NAMES, parts, min_size=1, max_size=3))
    stocked = draw(st.booleans())
    if stocked:
        next(iter(components.values()))["spare"] = "s"
    return {
        "components": components,
        "blocks": blocks,
        "structure": draw(st.sampled_from([None, {"parallel": list(blocks)}])),
        "spares": {"s": {"stock": 1, "lead_time": 2}} if stocked else None,
        "costs": {"downtime": draw(st.sampled_from([0, 4]))},
    }


@settings(max_examples=20)
@given(st.dictionaries(NAMES, plants(), min_size=2, max_size=3))
def test_any_alternatives_read_back_as_themselves(tmp_path_factory, alternatives):
    study = load_study({"mission": 10, "alternatives": alternatives})
    again = load_study(json.loads(json.dumps(study_document(study))))
    assert again == study
    assert not [warning for warning in again.warnings if "drops" in warning]
    path = tmp_path_factory.getbasetemp() / "alternatives.yaml"
    path.write_text(study_yaml(study), "utf-8")
    assert load_study(path) == study
