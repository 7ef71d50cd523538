"""The mistakes and warnings of modes, trains, backups, tests, shutdowns and buffers."""

import pytest

from redalloc import load_study

MODES = "components.fan={mttr: 4, modes: {a: {mtbf: 500}, b: {mtbf: 900}}}"
TRAIN = "components.t={parts: {fan: 2}} ; blocks.fans=t"
TANK = "buffers.tank={holds: 5, refill: 10%}"
ON_PUMPS = "structure={series: [{buffer: tank, of: pumps}, fans]}"
EITHER = "structure={parallel: [pumps, fans]}"
BACKUP = "blocks.pumps.standby.backs_up=fans"
HIDDEN = "components.fan.hidden=true"
STOP = "shutdowns.stop={interval: 100, duration: 5}"
HALVES = "demand=100 ; components.pump.capacity=50 ; components.fan.capacity=100"
WORN = "components.pump.repair_restoration=0 ; crews=1"
UNCERTAIN = "{distribution: exponential, mean: {distribution: uniform, min: 1, max: 2}}"
TREE = "fault_tree={top: a, gates: {a: {buffer: tank, of: {or: [pumps, fans]}}}}"
MINOR_MAJOR = f"{STOP} ; shutdowns.major={{interval: [300, 350], duration: 20}}"


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        (f"{MODES} ; components.fan.mtbf=5", "fan.mtbf", "takes the place"),
        (f"{MODES} ; components.fan.modes.c={{mttr: 1}}", "modes.c", "life is missing"),
        (f"{MODES} ; components.fan.modes.a.failure_rate=1", "a.failure_rate", "more than once"),
        (f"{MODES} ; components.fan.modes.a.price=1", "a.price", 'under "components.NAME"'),
        (f"{MODES} ; components.fan.modes.aa.mtbf=1", "aa.mtbf", 'Did you mean "a"'),
        (f"{MODES} ; components.fan/a={{mtbf: 1}}", "modes.a", 'the component "fan/a"'),
        (f"{MODES} ; blocks.fans.pm.interval=9", "fans.pm", "several failure modes"),
        (f"{TRAIN} ; blocks.fans.pm.interval=9", "fans.pm", "several failure modes"),
        (f"{TRAIN} ; components.t.modes={{fan: {{mtbf: 1}}}}", "modes.fan", 'its part "fan"'),
        (f"{TRAIN} ; components.t.parts.fna=1", "parts.fna", 'Did you mean "fan"'),
        (f"{TRAIN} ; components.t.parts.fan=0", "components.t", "life is missing"),
        (f"{TRAIN} ; components.t.parts.t=1", "t.parts", "t -> t"),
        (f"{TRAIN} ; components.fan.parts.t=1", "fan.parts", "fan -> t -> fan"),
        (f"{TRAIN} ; components.fan.max_units=3", "fan.max_units", 'the parts of "t"'),
        (f"{TRAIN} ; components.fan.mtbf=-1 ; blocks.fans.pm.interval=9", "mtbf", "above 0"),
        (f"{TRAIN} ; {MODES} ; components.t.parts.fan=251", "t.parts", "502 failure modes"),
        (f"{TRAIN} ; components.t.parts.fan=500 ; blocks.fans.units.t=200", "blocks", "100,002"),
        ("components.fan.trade=fitters", "fan.trade", 'no trade "fitters"'),
        ("components.fan={life: 50, initial_age: 50}", "initial_age", "at most 50"),
        (
            f"{TRAIN} ; components.fan={{life: 9}} ; components.t.initial_age=10",
            "t.initial_age",
            'life of "fan"',
        ),
        ("blocks.pumps.pm={interval: 9, first: 1}", "pm.first", "clock: calendar"),
        ("blocks.pumps.standby.running=demand", "standby.running", 'no "demand"'),
        ("blocks.pumps.standby.running=all", "standby.running", 'number or "demand"'),
        ("blocks.pumps.standby.backs_up=pumps", "backs_up", "cannot back up itself"),
        ("blocks.pumps.standby.backs_up=fan", "backs_up", 'Did you mean "fans"'),
        ("blocks.pumps.standby.backs_up=[fans]", "backs_up", "expected {series"),
        (f"{BACKUP} ; blocks.fans.standby.backs_up=pumps", "backs_up", "pumps -> fans -> pumps"),
        (f"{BACKUP} ; structure=pumps", "blocks.fans", "never uses this block"),
        ("blocks.pumps.test.interval=0", "test.interval", "For no test"),
        (TANK, "buffers.tank", 'not in "structure"'),
        (f"{TANK} ; {EITHER}", "buffers.tank", 'not in "structure"'),
        (ON_PUMPS, "0.buffer", 'Define it under "buffers"'),
        (f"{TANK} ; {ON_PUMPS.replace('tank', 'tnak')}", "0.buffer", 'Did you mean "tank"'),
        (f"buffers.tank={{holds: 5}} ; {ON_PUMPS}", "buffers.tank", '"refill" is missing'),
        (f"{TANK} ; structure={{series: [pumps, tank, fans]}}", "series.1", "stands on its input"),
        (f"{TANK} ; structure={{buffer: tank, of: [pumps, fans]}}", "of", "has one input"),
        (f"{TANK} ; {ON_PUMPS} ; structure.series.1={{buffer: tank, of: fans}}", "buffer", "twice"),
        (
            f"{TANK} ; {ON_PUMPS} ; blocks.fans.standby.backs_up={{buffer: tank, of: pumps}}",
            "backs_up.buffer",
            "not called by a buffer",
        ),
        (
            f"{TANK} ; {TREE}",
            "a.buffer",
            "holds no buffer",
        ),
        (f"{STOP} ; shutdowns.stop.interval=[none, 4, 100]", "duration", "its interval, 4 h"),
        (f"{STOP} ; shutdowns.stop.duration={UNCERTAIN}", "duration.mean", "cannot be uncertain"),
        (f"{STOP} ; components.fan.attributes.shutdowns=1", "attributes.shutdowns", "Rename"),
        (f"{TANK} ; {ON_PUMPS} ; components.fan.attributes.buffers=1", "buffers", "Rename"),
        ("limits.time_short.max=5", "time_short.max", 'write "5%"'),
        ("demnad=null", "demnad", 'Did you mean "demand"'),
    ],
)
def test_a_mistake_gets_one_error_at_its_key(plant, refusal, changes, key, words):
    (error,) = refusal(plant, *changes.split(" ; ")).splitlines()
    assert f"{key}: " in error
    assert words in error


def test_mistakes_come_together_with_their_lines(load_text, refusal):
    text = """\
mission: 100
components:
  a: {parts: {b: 1}}
  b: {parts: {a: 1, c: 1}}
blocks:
  one: {units: {a: 1}, pm: {interval: 5}, standby: {running: demand}}
buffers:
  tank: {holds: 1, refill: 1}
shutdowns:
  stop: {interval: 4, duration: 21 days}
"""
    lines = [error.split(":")[1] for error in refusal(load_text, text).splitlines()]
    assert lines == ["3", "4", "6", "8", "10"]


def nested(levels, copies):
    components = {f"c{n}": {"parts": {f"c{n + 1}": copies}} for n in range(levels)}
    components[f"c{levels}"] = {"mtbf": 1}
    return {"mission": 1, "components": components, "blocks": {"b": "c0"}}


def test_nesting_is_refused_before_it_is_expanded(refusal):
    assert load_study(nested(8, 2)).components["c0"].parts == (("c1", 2),)
    assert "nested 9 deep, above the limit of 8" in refusal(load_study, nested(1500, 1))
    assert "250,000 failure modes" in refusal(load_study, nested(8, 500))


def test_trains_that_no_block_uses_have_a_limit_too(refusal):
    study = nested(1, 500)
    study["components"] |= {f"t{n}": {"parts": {"c0": 1}} for n in range(200)}
    assert "the trains have 100,500 failure modes" in refusal(load_study, study)


def test_there_is_a_limit_on_shutdowns(refusal):
    shutdowns = {f"s{n}": {"interval": 9, "duration": 1} for n in range(51)}
    assert "limit of 50" in refusal(load_study, nested(1, 1) | {"shutdowns": shutdowns})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (f"{HIDDEN} ; blocks.more=fan", 'hidden failure of "fan" in "fans" and "more"'),
        (f"{HIDDEN} ; {TRAIN}", 'nothing will find a hidden failure of "fan"'),
        (f"{HIDDEN} ; blocks.fans.test={{interval: 9, coverage: 0}}", "nothing will find"),
        (f"{HIDDEN} ; blocks.fans.pm.interval=9 ; crews=0", "nothing will find"),
        (f"{HIDDEN} ; blocks.fans.standby={{}}", "ever waits"),
        (f"{HIDDEN} ; {STOP} ; blocks.fans.test.interval=1000", "no test falls due"),
        ("blocks.fans.test.interval=9 ; blocks.pumps.test.interval=9", 'in "pumps" and "fans"'),
        (f"{TRAIN} ; components.t.mttr=5", '"repair" cannot act on "t"'),
        (f"{TRAIN} ; components.t.trade=none", '"trade" cannot act on "t"'),
        (f"{TRAIN} ; components.fan.initial_age=5", '"initial_age" of "fan" cannot act'),
        (f"{TRAIN} ; components.fan.pm_cost=5", '"pm_cost" of "fan" cannot act'),
        ("components.fan.initial_age=5", "makes no difference"),
        ("components.pump.initial_age=600", 'twice the mean life of "pump"'),
        (BACKUP, '"pumps" in series with what it backs up'),
        (
            f"{BACKUP} ; blocks.c=fan ; structure={{parallel: [c, {{series: [pumps, fans]}}]}}",
            "series",
        ),
        (f"{HALVES} ; {EITHER} ; {BACKUP}", '"pumps" can fall short'),
        (f"{STOP} ; shutdowns.stop.first=1000", "the mission ends before"),
        (MINOR_MAJOR, "never happens"),
        (f"{TANK} ; {ON_PUMPS} ; buffers.tank.refill=10", '"10%"'),
        ("blocks.pumps.pm={interval: 9, clock: calendar, first: 1000}", "first is after"),
        (
            "crews=1 ; blocks.pumps.pm={interval: 9, clock: calendar, reset_by_repair: on}",
            "never moves",
        ),
        (f"{WORN} ; blocks.pumps.pm.interval=100", '"reset_by_repair: false"'),
        (f"{MODES} ; {TRAIN} ; components.fan.modes.b.repair=none", '"fan/b" is never repaired'),
        (f"{MODES} ; components.fan.modes.b.mttr=901", "modes.b: the mean repair"),
        (f"{MODES} ; components.fan.modes.b.mttr=0", 'repair of "fan/b" takes no time'),
        (f"{MODES} ; components.fan.modes.b={{life: 2000}}", '"fan/b" is read as fixed'),
        (f"{MODES} ; components.fan.modes.rate={{mtbf: 20.000}}", "is read as 20"),
        (f"{TRAIN} ; components.t.pm_duration=1 ; blocks.fans.pm.interval=9", "constant failure"),
        (f"{TRAIN} ; components.pump.attributes.kg=1 ; limits.kg.max=5", 'not given for "fan"'),
        (
            f"{TRAIN} ; components.t.modes.start={{failure_rate: 0}} ; "
            "blocks.fans.standby.start_failure=1%",
            '"t/start" is never repaired',
        ),
    ],
)
def test_what_is_probably_wrong_gets_one_warning(plant, changes, words):
    (warning,) = plant(*changes.split(" ; ")).warnings
    assert words in warning


@pytest.mark.parametrize(
    "changes",
    [
        f"{HIDDEN} ; blocks.fans.test.interval=[none, 9]",
        f"{HIDDEN} ; blocks.fans.pm.interval=9",
        f"{HIDDEN} ; {STOP}",
        f"{HIDDEN} ; {STOP} ; components.fan.mttr=0",
        f"{HIDDEN} ; blocks.fans={{units: {{fan: 2}}, standby: {{}}}}",
        f"{HIDDEN} ; blocks.fans={{units: {{fan: 2}}, test: {{interval: 1000, stagger: true}}}}",
        f"{HALVES} ; blocks.pumps.standby.running=demand",
        f"{HALVES} ; {EITHER} ; {BACKUP} ; blocks.pumps.standby.running=demand",
        f"{HALVES} ; {TRAIN}",
        f"{BACKUP} ; blocks.c=fan ; structure={{parallel: [fans, {{series: [pumps, c]}}]}}",
        f"{WORN} ; blocks.pumps.pm={{interval: 100, reset_by_repair: false}}",
        f"{WORN} ; components.t={{parts: {{pump: 2}}, pm_duration: 1}} ; blocks.pumps=t ; "
        "blocks.pumps.pm.interval=100",
        f"{TRAIN} ; components.fan.pm_cost=5 ; blocks.more=fan",
        f"{TRAIN} ; components.t.attributes.kg=1 ; blocks.pumps=t ; limits.kg.max=5",
        f"{MINOR_MAJOR} ; shutdowns.major.first=50",
        f"{TANK} ; {ON_PUMPS} ; buffers.tank.refill=1000%",
        "crews=1 ; blocks.pumps.pm={interval: 2000, clock: calendar, first: 500}",
    ],
)
def test_what_is_sound_gets_no_warning(plant, changes):
    assert plant(*changes.split(" ; ")).warnings == ()
