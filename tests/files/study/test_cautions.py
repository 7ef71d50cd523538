import pytest

FREE = "components.fan.price=0 ; components.pump.price=0"
ONE_PUMP = "blocks.pumps={units: {pump: 1}, pm: {interval: 9, only_if_redundant: true}}"
WORN = "components.pump.repair_restoration=0"
HALVES = "demand=100 ; components.pump.capacity=50 ; components.fan.capacity=100"
CALENDAR = "blocks.pumps.pm={interval: 100, clock: calendar}"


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
        (f"{WORN} ; crews=1 ; blocks.pumps.pm.interval=100", "restarts the age-based PM clock"),
        ("components.fan.mttr=0", 'the repair of "fan" takes no time'),
        (f"{HALVES} ; blocks.pumps.standby={{}}", 'units of "pumps" can fall short'),
        (f"{HALVES} ; blocks.pumps={{choose: [fan, pump], count: 2, standby: {{}}}}", "fall short"),
        ("blocks.pumps={choose: [pump], count: {min: 1, max: 3}, need: 2}", "was raised"),
        ("blocks.pumps={choose: [pump], count: {min: 0, max: 3}}", "was raised"),
        (CALENDAR, "fall due for PM together"),
        (f"{CALENDAR} ; crews={{min: 1, max: 2}} ; blocks.pumps.standby={{}}", "PM together"),
        ("blocks.pumps.pm.interval=100", "fall due for PM together"),
        ("components.fan.mtbf=20.000 h", '"20.000" is read as 20'),
        ("components.fan.price=4.525", '"4.525" is read as 4.525'),
        ("simulation.histories=10.000 ; components.fan.mttr=4.5", "marks thousands"),
        ("components.fan={life: 20 years, mttr: 4}", "is read as fixed"),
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
        f"{WORN} ; crews=1 ; {CALENDAR}",
        "components.fan.mttr=0 ; components.fan.delay=1",
        "components.fan.mttr=0 ; crews=0",
        f"{HALVES} ; blocks.pumps={{units: {{pump: 3}}, standby: {{running: 2}}}}",
        f"{HALVES} ; blocks.pumps.standby={{}} ; structure={{parallel: [pumps, fans]}}",
        "blocks.pumps={choose: [pump], count: {max: 3}, need: 2}",
        f"{CALENDAR} ; blocks.pumps.pm.stagger=true",
        f"{CALENDAR} ; blocks.pumps.pm.only_if_redundant=true",
        f"{CALENDAR} ; components.pump.pm_duration=0",
        f"{CALENDAR} ; blocks.pumps.units.pump=3 ; crews=2",
        "blocks.pumps.pm.interval=100 ; blocks.pumps.standby={}",
        "components.pump.life.shape=2.500 ; blocks.fans.area=1.100",
        "components.fan.price=4.525 ; components.fan.mttr=4.5",
        "components.fan={life: {distribution: fixed, value: 20 years}, mttr: 4}",
    ],
)
def test_a_sound_study_gets_none(plant, changes):
    assert plant(*changes.split(" ; ")).warnings == ()


def test_each_warning_is_given_once_and_names_every_block(plant):
    block = "{choose: [pump], count: {min: 0, max: 3}, standby: {running: 2}, pm: {interval: 50}}"
    changes = [WORN, "demand=120", "components.pump.capacity=50", "components.pump.pm_duration=1"]
    changes += [f"blocks.pumps={block}", f"blocks.fans={block}"]
    warnings = plant(*changes).warnings
    assert len(warnings) == 4
    assert all('"pumps" and "fans"' in warning for warning in warnings)
