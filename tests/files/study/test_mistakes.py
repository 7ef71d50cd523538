import pytest

from redalloc import load_study

MANY = """\
mission: 0
components:
  pump:
    life: {distribution: weibull, beta: 2, scale: 3}
    prise: 90
    mttr: -4
  fan: {mtbf: .nan, price: }
  fan: {mtbf: 1}
blocks:
  a: pmup
  b: {units: {fan: 2}, need: 3, pm: {interval: 0}}
  c: fan
fault_tree:
  top: t
  gates:
    t: {or: [a, u]}
    u: {and: [b, t]}
"""


def test_all_mistakes_come_at_once_in_order_and_none_echoes(load_text, refusal):
    expected = [
        "1: mission: must be above 0",
        '4: components.pump.life: a Weibull needs "shape" and "scale"; found "beta". Did you mean "shape"?',  # noqa: E501
        '5: components.pump.prise: unknown key. Did you mean "price"?',
        "6: components.pump.mttr: must be at least 0",
        "7: components.fan.mtbf: expected a time",
        "7: components.fan.price: the value is missing",
        "8: components.fan: duplicate key: it is also on line 7",
        '10: blocks.a: there is no component "pmup". Did you mean "pump"?',
        "11: blocks.b.pm.interval: must be above 0",
        '11: blocks.b.need: "need" is 3, but the block has 2 units',
        '12: blocks.c: "fault_tree" never uses this block',
        "17: fault_tree.gates.u.and.1: the gates form a cycle: t -> u -> t",
    ]
    for line, start in zip(refusal(load_text, MANY).splitlines(), expected, strict=True):
        assert line.startswith(f"plant.yaml:{start}")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ("format=2 ; novelty=1", "Upgrade redalloc"),
        ("mission=null", "missing"),
        ("mission=true", "expected a time"),
        ("mission=1e999", "outside the sizes"),
        ("mission=1,5", "decimal point"),
        ("mission=5 /h", "expected a time"),
        ("time_unit=yeer", 'Did you mean "year"'),
        ("components.fan={mtfb: 3}", 'Did you mean "mtbf"'),
        ("components.fan={mttr: 3}", "the life is missing"),
        ("components.fan={mtbf: 1,5}", "decimals with a point"),
        ("components.fan={mtbf:15}", "space after"),
        ("components.fan.failure_rate=1", "more than once"),
        ("components.fan={life: 0}", "above 0"),
        ("components.fan={life: {distribution: uniform, min: 0, max: 0}}", "a life of 0"),
        ("components.fan={reliability: 99}", '"99%"'),
        ("components.fan.beta_factor=1", "below 1"),
        ("components.fan.need=1", 'belongs under "blocks.NAME"'),
        ("components.fan.attributes={cost: 1}", "name of a measure"),
        ("components.fan.price={distribution: normal, mean: -1, sd: 1}", "with the mean -1"),
        ("components.fan.delay={distribution: uniform, min: 2 d, max: 9 h}", '"min" is above'),
        ("components.fan.delay={distribution: lognormal, mu: 1, sigma: 1}", '"log_mean"'),
        ("components.pump.life={distribution: weibull, alpha: 2, beta: 3}", "check your source"),
        ("components.pump.life.shape=1e-4", "too large"),
        ("components.pump.max_units=1", "no design can be built"),
        ("components.pmup.price=1", 'Did you mean "pump"'),
        ("components.pump.mttr=none ; blocks.pumps.pm.interval=5", "PM needs a duration"),
        ("blocks.pumps.count=2", "Keep only one"),
        ("blocks.pumps={choose: [pump, pump]}", "listed twice"),
        ("blocks.pumps={choose: [pump], count: {min: 3, max: 2}}", "Swap them"),
        ("blocks.pumps={choose: [pump], count: {min: 3}}", '"max" is missing'),
        ("blocks.pumps.units.pump=0", "no units"),
        ("blocks.pumps.units.pump=1.5", "whole number"),
        ("blocks.pumps.need=2 ; blocks.pumps.standby={running: 1}", "cannot meet"),
        ("blocks.pumps.pm.interval=[1,5, 2,5]", "reads as two numbers"),
        ("blocks.pumps#1=fan", "name of a unit"),
        ("structure={series: [pumps]}", "never uses this block"),
        ("structure={series: [pumps, fnas]}", 'Did you mean "fans"'),
        ("structure={at_least: 3, of: [pumps, fans]}", "more than the 2"),
        ("structure={or: [pumps, fans]}", "expected {series"),
        ("structure=pumps ; fault_tree={top: fans}", "both give the logic"),
        ("demand=1 ; structure={series: [pumps, {parallel: [pumps, fans]}]}", "appears twice"),
        ("objectives=[weight]", "neither a measure nor an attribute"),
        ("objectives=[]", "1 to 4"),
        ("limits.availability.min=95", '"95%"'),
        ("limits.cost={}", "empty"),
        ("costs.crew={distribution: fixed, value: 1}", "cannot be uncertain"),
        ("crews", "key.path=value"),
        ('name="\\e[31m"', "control character"),
    ],
)
def test_a_mistake_gets_one_message_with_its_cause(plant, refusal, changes, words):
    message = refusal(plant, *changes.split(" ; "))
    assert words in message
    assert message.isprintable()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "expected a study"),
        ("a:\n\tb: 1", "plant.yaml:2: YAML does not allow a tab"),
        ("a: [1\nb: 2", "from line 1"),
        ("a: 1\n---\nb: 2", "second document"),
        ("mission: !!python/name:os.getcwd", "tag"),
        (b"\x89PNG\0\0\1" + bytes(range(1, 200)), "not a text file"),
    ],
)
def test_a_file_that_is_no_study_is_refused(load_text, refusal, text, words):
    assert words in refusal(load_text, text)


def test_a_missing_file_gets_a_suggestion(plant, refusal):
    plant()
    assert 'Did you mean "plant.yaml"?' in refusal(load_study, "plant.yml")
    assert "folder" in refusal(load_study, ".")
