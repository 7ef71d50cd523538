"""Drawing the uncertain numbers of modes and of a train's parts."""

import pytest

from redalloc import load_study
from redalloc.evaluate.uncertainty import draw_parameters, drawn_components
from redalloc.model.trains import unit_modes, unit_price

DOUBT = {"distribution": "uniform", "min": 10, "max": 30}


def study(**components):
    return load_study({"mission": 100, "components": components, "blocks": {"b": "train"}})


def test_a_default_is_drawn_once_for_all_modes_and_copies():
    modes = {"a": {"mtbf": DOUBT}, "b": {"mtbf": 500}, "c": {"mtbf": 500, "mttr": 1}}
    pump = {"mttr": DOUBT, "price": DOUBT, "modes": modes}
    plant = study(pump=pump, train={"parts": {"pump": 2}})
    parameters, draws = draw_parameters(plant, 4)
    assert draws.names == ["pump.mttr", "pump.price", "pump.modes.a.mtbf"]
    for sample in range(4):
        repair, price, life = (each.values[sample] for each in parameters)
        components = drawn_components(plant, parameters, sample)
        drawn = unit_modes(components, "train")
        assert [mode.keys.repair.mean for mode in drawn] == [repair, repair, 1] * 2
        assert [mode.life.mean for mode in drawn] == [life, 500, 500] * 2
        assert unit_price(components, "train") == 2 * price


def test_a_number_that_cannot_act_is_not_drawn():
    pump = {"mttr": DOUBT, "pm_cost": DOUBT, "modes": {"a": {"mtbf": 500, "mttr": 1}}}
    train = {"parts": {"pump": 1}, "repair_cost": DOUBT, "pm_cost": DOUBT}
    _, draws = draw_parameters(study(pump=pump, train=train, unused={"mtbf": DOUBT}), 4)
    assert draws.names == ["train.pm_cost"]


def test_a_bounded_life_is_drawn_beyond_the_initial_age():
    seal = {"life": {"distribution": "fixed", "value": DOUBT}}
    plant = study(seal=seal, train={"parts": {"seal": 1}, "initial_age": 15})
    (life,), _ = draw_parameters(plant, 200)
    assert life.values.min() > 15
    assert life.values.mean() == pytest.approx(22.5, rel=1e-2)
