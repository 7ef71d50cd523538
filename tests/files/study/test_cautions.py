import pytest

FREE = "components.fan.price=0 ; components.pump.price=0"
ONE_PUMP = "blocks.pumps={units: {pump: 1}, pm: {interval: 9, only_if_redundant: true}}"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ("time_unit=year ; components.fan.mtbf=500 h", "is longer than the mean life"),
        ("blocks.fans.pm.interval=100", "constant failure rate"),
        ("components.pump.life.shape=1 ; blocks.pumps.pm.interval=9", "constant failure rate"),
        ("components.fan.mttr=none", '"fan" is never repaired'),
        (f"{FREE} ; crews={{min: 1, max: 2}}", "no costs at all"),
        ("costs.crew=5", "one crew for each unit"),
        (ONE_PUMP, "can never happen"),
        ("blocks.pumps.pm={interval: 9, stagger: true}", "only calendar PM"),
        ("blocks.pumps.pm.interval=2000", "outlasts the mission"),
        ("components.fan.attributes.kg=1 ; limits.kg.max=5", 'not given for "pump"'),
        ("demand=5", 'no component has a "capacity"'),
        ("demand=5 ; components.fan.capacity=5 ; blocks.fans.units.pump=1", "any amount"),
        ("structure={parallel: [pumps, fans, fans]}", "listed twice"),
        ("fault_tree={top: a, gates: {a: {or: [pumps, fans]}, b: {or: [a]}}}", "left out"),
    ],
)
def test_what_is_probably_wrong_gets_one_warning(plant, changes, words):
    (warning,) = plant(*changes.split(" ; ")).warnings
    assert words in warning


@pytest.mark.parametrize(
    "changes",
    [
        "crews=1",
        "components.fan.mttr=none ; crews=0",
        "components.fan.mttr=none ; objectives=[reliability, cost]",
        "blocks.pumps={choose: [pump, fan], count: 2, pm: {interval: [none, 100]}}",
        FREE,
    ],
)
def test_a_sound_study_gets_none(plant, changes):
    assert plant(*changes.split(" ; ")).warnings == ()
