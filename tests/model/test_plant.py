"""The cache key and the rules of a plant follow from its fields, so that none can be forgotten."""

import dataclasses
import pickle

import pytest

from redalloc import StudyError, analyze_fault_tree, load_study, simulate
from redalloc.evaluate import methods
from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.exact.renewal import plants as renewal_plants
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.model import blocks, rules
from redalloc.model import plant as physics
from redalloc.model.components import Component
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Place, located
from redalloc.model.records import Record, switches_on
from redalloc.model.resources import Spare, Trade
from redalloc.model.study import Buffer, Shutdown, Study
from redalloc.search.store.keys import cache_key
from tests.helpers import case, one_block

EVERY_RULE = {
    "mission": 1000,
    "demand": 10,
    "age_while_down": False,
    "costs": {"discount_rate": 0.05},
    "components": {
        "pump": {
            "mtbf": 100,
            "mttr": 5,
            "delay": 2,
            "capacity": 5,
            "repair_restoration": 0.5,
            "pm_restoration": 0.5,
            "beta_factor": 0.1,
            "beta_scope": "system",
            "spare": "seal",
            "trade": "fitters",
        },
        "valve": {"modes": {"stuck": {"mtbf": 200, "mttr": 2, "hidden": True}}},
        "skid": {"parts": {"valve": 2}},
        "train": {
            "parts": {"skid": 1},
            "initial_age": 10,
            "pm_duration": 3,
            "capacity": 4,
            "trade": "none",
        },
    },
    "blocks": {
        "a": {
            "units": {"pump": 3},
            "standby": {"running": 2, "dormancy": 0.5, "start_failure": 0.1},
            "pm": {"interval": 50, "clock": "calendar", "stagger": True, "only_if_redundant": True},
        },
        "b": {"units": {"pump": 1}, "pm": {"interval": 50, "clock": "calendar", "first": 5}},
        "c": {
            "units": {"train": 1, "pump": 2},
            "standby": {"running": "demand", "start_time": 1, "backs_up": "a"},
            "pm": {"interval": 70},
            "test": {"interval": 20, "coverage": 0.9},
        },
    },
    "spares": {"seal": {"stock": 2, "lead_time": 30}},
    "trades": {"fitters": {"crews": 2, "call_out": 1, "hours": {"days": 5, "from": 8, "to": 16}}},
    "shutdowns": {"turnaround": {"interval": 300, "duration": 10}},
    "buffers": {"tank": {"holds": 2, "refill": 0.5}},
    "structure": {"buffer": "tank", "of": {"parallel": ["a", "b", "c"]}},
}
RARE = one_block({"mtbf": 1e6, "mttr": 5}, 2)


def request(plant, method="monte-carlo"):
    return Request(Evaluator(), plant, method, 1, 0, 10)


def changes(value, path=()):
    """Yield (path, a copy with one leaf changed) for each leaf, found from the fields alone."""
    if isinstance(value, Record):
        for field in dataclasses.fields(value):
            if field.name != "origin":
                below = (*path, (type(value), field.name))
                for found, other in changes(getattr(value, field.name), below):
                    yield found, dataclasses.replace(value, **{field.name: other})
    elif isinstance(value, tuple):
        if not value:
            yield path, ("x",)
        for place, item in enumerate(value):
            for found, other in changes(item, path):
                yield found, (*value[:place], other, *value[place + 1 :])
    elif isinstance(value, Distribution):
        name, number = value.parameters[0]
        yield path, value.replace(**{name: number * (1 + 1e-12)})
    elif isinstance(value, bool):
        yield path, not value
    elif isinstance(value, str):
        yield path, value + "x"
    else:
        yield path, 1 if value is None else value + 1


def record_types():
    kinds = [each for each in vars(physics).values() if isinstance(each, type)]
    return [each for each in kinds if issubclass(each, Record) and each is not Record]


def test_changing_any_field_of_the_plant_changes_the_cache_key():
    plant = only_plant(load_study(EVERY_RULE))
    keys, reached = {cache_key(request(plant))}, set()
    for path, changed in changes(plant):
        key = cache_key(request(changed))
        assert key not in keys, path
        keys.add(key)
        reached.update(path)
    every = {(kind, field.name) for kind in record_types() for field in dataclasses.fields(kind)}
    assert every - reached == {(physics.Plant, "origin")}


def test_every_field_of_a_study_reaches_the_plant_or_is_known_not_to_be_physics():
    elsewhere = {
        Study: "name components logic costs objectives limits simulation search source lines "
        "cautions warnings spares trades alternative alternatives basis",
        Component: "name price repair_cost pm_cost max_units attributes uncertain "
        "modes parts trade",
        blocks.Block: "components units min_count max_count mix area description",
        blocks.Standby: "",
        blocks.Maintenance: "intervals reset_by_repair",
        blocks.ProofTest: "intervals cost",
        Shutdown: "intervals cost",
        Buffer: "price",
        Spare: "price holding_cost",
        Trade: "cost",
    }
    in_plant = {field.name for kind in record_types() for field in dataclasses.fields(kind)}
    for kind, names in elsewhere.items():
        fields = {field.name for field in dataclasses.fields(kind) if field.compare}
        assert fields - in_plant - set(names.split()) == set(), kind


@pytest.mark.parametrize(
    ("change", "is_physics"),
    [
        ("spares.seal.stock=3", True),
        ("spares.seal.lead_time=31", True),
        ("trades.fitters.crews=1", True),
        ("trades.fitters.crews=unlimited", True),
        ("trades.fitters.call_out=2", True),
        ("trades.fitters.hours.days=6", True),
        ("trades.fitters.hours.from=7", True),
        ("trades.fitters.hours.to=17", True),
        ("spares.seal.price=9", False),
        ("spares.seal.holding_cost=9", False),
        ("trades.fitters.cost=9", False),
    ],
)
def test_of_spares_and_trades_all_but_the_prices_changes_the_digest(change, is_physics):
    before = only_plant(load_study(EVERY_RULE))
    after = only_plant(load_study(EVERY_RULE, [change]))
    assert (after.digest != before.digest) == is_physics


def test_the_example_uses_every_rule_and_monte_carlo_takes_them_all():
    every = {each for each in vars(rules).values() if isinstance(each, rules.Rule)}
    assert only_plant(load_study(EVERY_RULE)).rules == every
    assert methods.METHODS["monte-carlo"].rules == every


@dataclasses.dataclass(frozen=True, eq=False)
class WithNewFields(physics.Plant):
    stock: int = switches_on(rules.Rule("spare parts", ("spares",)), 0)
    undeclared: float = 0.0


def extended(**new):
    plant = only_plant(load_study(RARE))
    return plant, WithNewFields(
        **{f.name: getattr(plant, f.name) for f in dataclasses.fields(plant)}, **new
    )


def test_a_new_field_at_its_default_changes_no_key():
    plant, with_new_fields = extended()
    assert cache_key(request(with_new_fields)) == cache_key(request(plant))
    assert cache_key(request(extended(stock=5)[1])) != cache_key(request(plant))


@pytest.mark.parametrize("method", ["exact", "importance", "monte-carlo", "auto"])
@pytest.mark.parametrize(
    ("new", "words"),
    [({"stock": 5}, "spares: .* take spare parts"), ({"undeclared": 1.0}, "take undeclared")],
)
def test_a_rule_that_no_method_has_declared_is_refused_by_name(method, new, words):
    with pytest.raises(StudyError, match=words), Workers(1) as workers:
        workers.outcomes([request(extended(**new)[1], method)])


def test_auto_takes_a_method_that_has_declared_the_rule(monkeypatch):
    for name in ("exact", "importance"):
        method = methods.METHODS[name]
        monkeypatch.setitem(
            methods.METHODS, name, method._replace(rules=method.rules - {rules.REPAIR})
        )
    monkeypatch.setattr(renewal_plants, "_RULES", renewal_plants._RULES - {rules.REPAIR})
    assert simulate(RARE).method == "monte-carlo"
    refusal = "importance sampling cannot take corrective maintenance. Use the method auto or monte"
    with pytest.raises(StudyError, match=f"components.unit.repair: {refusal}"):
        simulate(RARE, method="importance")


def test_a_fault_tree_refuses_a_rule_that_it_has_not_declared(monkeypatch):
    assert analyze_fault_tree(EVERY_RULE).probability > 0
    tree = methods.METHODS["fault-tree"]
    without = tree._replace(rules=tree.rules - {rules.STANDBY})
    monkeypatch.setitem(methods.METHODS, "fault-tree", without)
    with pytest.raises(StudyError, match=r"blocks\.a\.standby: a fault tree cannot hold standby"):
        analyze_fault_tree(EVERY_RULE)


def test_prices_and_what_cannot_act_leave_the_plant_as_it_is():
    plain = only_plant(load_study(RARE))
    part = {"mtbf": 1e6, "mttr": 5, "price": 9, "capacity": 3, "pm_restoration": 0.5}
    idle = {"pm": {"interval": 5000}, "standby": {"running": 2}}
    assert only_plant(load_study(one_block(part, 2, block=idle, crews=7))) == plain
    assert pickle.loads(pickle.dumps(plain)) == plain


def test_a_mistake_keeps_its_file_line_and_key(tmp_path):
    path = tmp_path / "plant.yaml"
    path.write_text(
        "mission: 10\ncomponents:\n  pump:\n    mtbf: -1\nblocks: {a: {units: {pump: 1}}}"
    )
    with pytest.raises(StudyError) as caught:
        load_study(path)
    (problem,) = located(pickle.loads(pickle.dumps(caught.value)))
    assert problem.place == Place(str(path), 4, ("components", "pump", "mtbf"))
    assert caught.value.problems == (f"{path}:4: components.pump.mtbf: {problem.cause}",)
    with pytest.raises(StudyError) as caught:
        simulate(case("water_cooling_small"))
    (problem,) = located(caught.value)
    assert problem.place.key == ("blocks", "pumps") and problem.place.line
