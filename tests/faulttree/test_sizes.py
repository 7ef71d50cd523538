"""Trees that are deep, wide or have very many cut sets, and trees past the limits."""

import math
import random

import pytest
from scipy.stats import binom

from redalloc import StudyError
from redalloc.faulttree import diagram, importance, minimal
from tests.faulttree.models import analysed, event, events, gate, model, tag


def pairs(count):
    ors = (tag("or", f"a{i}", f"b{i}") for i in range(count))
    return model(gate("top", tag("and", *ors)), *(events([f"a{i}", f"b{i}"]) for i in range(count)))


def tangle(size, extra=""):
    rng, names = random.Random(1), [f"e{i}" for i in range(size)]
    products = [tag("and", *rng.sample(names, 3)) for _ in range(3 * size)]
    return model(gate("top", tag("or", *products, *filter(None, [extra]))), events(names))


@pytest.mark.parametrize("count", [30, 200])
def test_an_and_of_ors_is_counted_without_being_listed(count):
    found = analysed(pairs(count))
    assert found["probability"] == pytest.approx(0.19**count, rel=1e-12, abs=0)
    assert found["cut_set_count"] == 2**count
    assert found["cut_sets_by_order"] == {str(count): 2**count}
    assert len({tuple(each["events"]) for each in found["cut_sets"]}) == 100
    assert found["importance"]["a0"]["fussell_vesely"] == pytest.approx(0.1 / 0.19)


def test_a_chain_of_ten_thousand_gates():
    size, expected = 10_000, 0.1
    gates = [
        gate(f"g{i}", tag("and" if i % 2 else "or", f"e{i}", f"g{i + 1}")) for i in range(size)
    ]
    chances = [0.999 if i % 2 else 0.001 for i in range(size)]
    for i in reversed(range(size)):
        expected = chances[i] * expected if i % 2 else 1 - (1 - chances[i]) * (1 - expected)
    leaves = [event(f"e{i}", p) for i, p in enumerate(chances)]
    found = analysed(model(*gates, *leaves, event(f"g{size}")), cut_sets=3)
    assert found["probability"] == pytest.approx(expected, rel=1e-9)
    assert found["cut_set_count"] == size // 2 + 1
    assert [each["events"] for each in found["cut_sets"]][:2] == [["e0"], ["e1", "e2"]]


def test_formulas_and_expressions_may_nest_deeper_than_python_does():
    formula = "<not>" * 5000 + '<event name="e"/>' + "</not>" * 5000
    expression = "<neg>" * 5000 + '<float value="0.25"/>' + "</neg>" * 5000
    assert analysed(model(gate("top", formula), event("e", expression)))["probability"] == 0.25


def test_one_module_of_thousands_of_events():
    size, p = 3000, 0.01
    neighbours = (tag("and", f"e{i}", f"e{i + 1}") for i in range(size - 1))
    text = model(gate("top", tag("or", *neighbours)), events([f"e{i}" for i in range(size)], p))
    ends_sound, ends_failed = 1.0, 0.0
    for _ in range(size):
        ends_sound, ends_failed = (ends_sound + ends_failed) * (1 - p), ends_sound * p
    found = analysed(text, importance=False)
    assert found["probability"] == pytest.approx(1 - ends_sound - ends_failed)
    assert found["cut_set_count"] == size - 1


def test_a_wide_vote():
    names = [f"e{i}" for i in range(300)]
    found = analysed(model(gate("top", tag("atleast", *names, min=40)), events(names)))
    top = binom.sf(39, 300, 0.1)
    assert found["probability"] == pytest.approx(top)
    assert found["cut_set_count"] == math.comb(300, 40)
    union = 0.1 * binom.sf(38, 299, 0.1)
    assert found["importance"]["e7"]["fussell_vesely"] == pytest.approx(union / top)


def test_a_tree_past_the_node_limit_is_refused(monkeypatch):
    monkeypatch.setattr(diagram, "MAX_NODES", 3000)
    with pytest.raises(StudyError, match=r"m\.xml: the tree is too large .* 3,000 nodes"):
        analysed(tangle(60))


def test_cut_sets_past_their_limit_leave_the_probability(monkeypatch):
    monkeypatch.setattr(minimal, "_MAX_COMPARISONS", 10)
    text = tangle(14, tag("xor", "e0", "e1"))
    with pytest.raises(StudyError, match="--probability-only"):
        analysed(text)
    assert 0.18 < analysed(text, probability_only=True)["probability"] < 0.22


def test_fussell_vesely_past_its_limit_is_left_out_with_a_warning(monkeypatch):
    whole = analysed(tangle(14))["importance"]
    monkeypatch.setattr(importance, "MAX_UNION_STEPS", 200)
    found = analysed(tangle(14))
    kept = {name for name, each in found["importance"].items() if each["fussell_vesely"]}
    assert 0 < len(kept) < 14
    assert all(found["importance"][name] == whole[name] for name in kept)
    assert f"left out for {14 - len(kept)} events" in found["warnings"][0]
