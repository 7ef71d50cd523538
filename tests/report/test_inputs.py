"""A page shows every key of the schema, and so does the workbook."""

import re

import pytest

from redalloc import load_study
from redalloc.files.study.descriptions import DESCRIPTIONS
from redalloc.files.study.writer import study_document
from redalloc.report.basis import head_of
from redalloc.report.plant import inputs_section
from redalloc.report.workbook.inputs import inputs_sheet

STUDY = {
    "mission": 1000,
    "demand": 5,
    "components": {
        "pump": {"mttr": 2, "beta_factor": 0.1, "trade": "fitters", "mtbf": 90, "pm_duration": 1},
        "fan": {"modes": {"belt": {"mttr": 2, "beta_factor": 0.1, "mtbf": 90}}, "pm_duration": 1},
        "motor": {"mtbf": 70},
    },
    "blocks": {
        "a": {
            "choose": ["pump", "fan"],
            "count": {"min": 2, "max": 4},
            "standby": {"running": 2, "dormancy": 0.2},
            "pm": {"interval": 50, "clock": "calendar"},
            "test": {"interval": 20},
        },
        "b": {"units": {"pump": 1}},
    },
    "structure": {"parallel": ["a", {"buffer": "tank", "of": "b"}]},
    "buffers": {"tank": {"holds": 1, "refill": 1}},
    "shutdowns": {"stop": {"interval": 400, "duration": 5}},
    "spares": {"seal": {"lead_time": 5, "stock": {"min": 0, "max": 2}}},
    "trades": {"fitters": {"hours": {"days": 5, "from": 8, "to": 16}}},
    "limits": {"cost": {"min": 1, "max": 9}},
    "acknowledged": {"catalogue-1": {"reason": "r", "warning": "w"}},
}
TREE = {
    "structure": None,
    "buffers": None,
    "fault_tree": {"top": "t", "gates": {"t": {"or": ["a", "b"]}}},
}
MODE = {
    **{"life": 77, "mtbf": 77, "mttf": 77, "failure_rate": 0.7, "reliability": 0.7},
    **{"failure_probability": 0.7, "repair": 7, "mttr": 7, "delay": "12 months"},
    **{"repair_cost": 7, "repair_restoration": 0.7, "beta_factor": 0.7, "beta_scope": "system"},
    **{"hidden": True, "trade": "none", "spare": "seal", "source": "x", "note": "x"},
}
LIVES = ("life", "mttf", "failure_rate", "reliability", "failure_probability")
# For each model: where the study has one, and another value for each of its keys.
OTHER_VALUES = {
    "StudySpec": (
        "",
        {"time_unit": "day", "mission": 7, "age_while_down": False, "demand": 7, "crews": 7}
        | {"structure": {"series": ["a", {"buffer": "tank", "of": "b"}]}, "objectives": "cost"}
        | dict.fromkeys(("project", "revision", "author", "currency", "assumptions"), "x"),
    ),
    "ModeSpec": ("components.fan.modes.belt.", MODE),
    "ComponentSpec": (
        "components.pump.",
        MODE
        | dict.fromkeys(("price", "capacity", "pm_duration", "pm_cost", "initial_age"), 7)
        | {"max_units": 7, "pm_restoration": 0.7, "attributes": {"kg": 7}, "parts": {"motor": 2}},
    ),
    "BlockSpec": (
        "blocks.a.",
        {"choose": ["fan"], "mix": False, "need": 2, "area": "x", "description": "x"},
    ),
    "SpanSpec": ("blocks.a.count.", {"min": 3, "max": 7}),
    "StandbySpec": (
        "blocks.a.standby.",
        {"running": 3, "dormancy": 0.7, "start_failure": 0.7, "start_time": 7, "backs_up": "b"},
    ),
    "MaintenanceSpec": (
        "blocks.a.pm.",
        {"interval": 7, "clock": "age", "first": 7}
        | dict.fromkeys(("stagger", "only_if_redundant", "reset_by_repair"), True),
    ),
    "ProofTestSpec": (
        "blocks.a.test.",
        {"interval": 7, "cost": 7, "stagger": True, "coverage": 0.7},
    ),
    "ShutdownSpec": (
        "shutdowns.stop.",
        {"interval": 70, "duration": 7, "first": 7, "cost": 7, "restoration": 0.7},
    ),
    "SpareSpec": ("spares.seal.", {"lead_time": 7, "price": 7, "holding_cost": 7}),
    "StockSpec": ("spares.seal.stock.", {"min": 1, "max": 7}),
    "TradeSpec": ("trades.fitters.", {"crews": 7, "cost": 7, "call_out": 7}),
    "HoursSpec": ("trades.fitters.hours.", {"days": 6, "from": 7, "to": 17}),
    "BufferSpec": ("buffers.tank.", {"holds": 7, "refill": 0.7, "price": 7}),
    "CostsSpec": ("costs.", {"crew": 7, "downtime": 7, "discount_rate": 0.7}),
    "LimitSpec": ("limits.cost.", {"min": 2, "max": 7}),
    "SimulationSpec": ("simulation.", {"histories": 7, "seed": 7, "method": "exact"}),
    "SearchSpec": (
        "search.",
        {"algorithm": "exhaustive", "warm_start": False, "spacing": 0.7, "rel_error": 0.7}
        | dict.fromkeys(("population", "generations", "patience", "time_limit"), 7),
    ),
    "AcknowledgedSpec": ("acknowledged.catalogue-1.", {"reason": "x", "warning": "x"}),
}
# These hold other keys, say how to read the rest, or have tests of their own.
NO_VALUE_OF_THEIR_OWN = {
    "StudySpec": {
        *("components", "blocks", "buffers", "shutdowns", "spares", "trades", "costs", "limits"),
        *("simulation", "search", "acknowledged", "fault_tree", "alternatives"),
        *("format", "catalogue", "columns", "as_typed", "name"),
    },
    "ComponentSpec": {"modes"},
    "BlockSpec": {"count", "standby", "pm", "test", "units"},
    "SpareSpec": {"stock"},
    "TradeSpec": {"hours"},
    "FaultTreeSpec": {"top", "gates"},
}


def shown(changes):
    """Return the page's tables, less the study's text, and the sheet, each with the basis."""
    study = load_study(STUDY, changes)
    run = {"kind": "optimize", "seed": study.simulation.seed, "version": "1", "seconds": 1}
    head = head_of(run | {"study": study_document(study)})
    page = re.sub(r"<pre.*</pre>", "", inputs_section(study, run), flags=re.S)
    return (head, page), (head, inputs_sheet([("", study)]))


def assert_shown(before, changes):
    assert [old != new for old, new in zip(before, shown(changes), strict=True)] == [True, True], (
        changes
    )


@pytest.mark.parametrize("model", DESCRIPTIONS)
def test_another_value_of_any_key_shows(model):
    parent, values = OTHER_VALUES.get(model, ("", {}))
    keys = [key for key in DESCRIPTIONS[model] if key not in NO_VALUE_OF_THEIR_OWN.get(model, ())]
    before = shown({})
    for key in keys:
        assert key in values, f"Show {key} in report/inputs, and give it a value here."
        replaced = "mtbf" if key in LIVES else "mttr" if key == "repair" else None
        changes = {parent + replaced: None} if replaced else {}
        assert_shown(before, changes | {parent + key: values[key]})


def test_so_do_units_gates_and_uncertain_numbers():
    assert_shown(shown({}), {"blocks.b.units.pump": 2})
    assert_shown(shown(TREE), TREE | {"fault_tree.gates.t": {"and": ["a", "b"]}})
    assert_shown(
        shown({}), {"components.pump.mtbf": {"distribution": "uniform", "min": 80, "max": 100}}
    )


def test_values_keep_their_units():
    belt = "components.fan.modes.belt."
    (_, page), (_, sheet) = shown(
        {
            "mission": "4 years",
            "components.fan.delay": "12 months",
            f"{belt}mtbf": {"distribution": "lognormal", "median": "3 years", "error_factor": 2},
            "trades.fitters.cost": "9e4 /year",
            "currency": "EUR",
        }
    )
    for text in (">4 years<", ">12 months<", "median 3 years", ">90,000 /year<", "crew (EUR)<"):
        assert text in page
    rows = {
        row[:3]: row[3:] for row in zip(*(column.cells for column in sheet.columns), strict=True)
    }
    typed, unit, resolved, own_unit = rows["Components", "fan", "delay value"]
    assert (typed.value, unit, resolved.value, own_unit) == (12, "months", 8760, "hours")
    assert rows["Trades", "fitters", "cost"][1::2] == ("EUR /year", "EUR /hour")
