"""The mistakes and warnings of spares and trades."""

import pytest

from tests.helpers import case

SEAL = "spares.seal={lead_time: 50} ; components.pump.spare=seal"
FITTERS = "trades.fitters={} ; components.pump.trade=fitters"
ALL_BY_FITTERS = f"{FITTERS} ; components.fan.trade=fitters"
PM = "blocks.pumps.pm={interval: 100, clock: calendar}"
NO_REPAIR = "components.pump.mttr=none"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (f"{SEAL} ; components.fan.spare=seals", 'no spare "seals". Did you mean "seal"?'),
        ("spares.seal={stock: 1}", '"lead_time" is missing'),
        ("spares.none={lead_time: 1}", "Rename it"),
        (f"{SEAL} ; spares.seal.stock={{min: 2, max: 1}}", "Swap them"),
        (f"{SEAL} ; spares.seal.stock={{max: 1000}}", "1,001 levels open"),
        (f"{SEAL} ; spares.seal.holding_cost=10% /year", "not a share of the price"),
        (f"{SEAL} ; components.fan.attributes.stock=1", "Rename the attribute"),
        (f"{FITTERS} ; trades.fitters.hours.form=8", 'Did you mean "from"?'),
        (f"{FITTERS} ; trades.fitters.hours.start=8", 'Use "days", "from" or "to".'),
        (f"{FITTERS} ; trades.fitters.hours.from=25", "hours.from: expected an hour"),
        (f"{FITTERS} ; trades.fitters.hours.days=mon-fri", "5 for Monday to Friday"),
        (f"{FITTERS} ; trades.fitters.hours={{from: 8, to: 8}}", "no length"),
        (f"{FITTERS} ; trades.fitters.hours={{from: 24, to: 0}}", "no length"),
    ],
)
def test_a_mistake_is_told_once(plant, refusal, changes, words):
    (message,) = refusal(plant, *changes.split(" ; ")).splitlines()
    assert words in message


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ("spares.x={lead_time: 1, stock: 1, price: 5}", "spares.x", "its stock is paid for"),
        ("trades.x={cost: 5}", "trades.x", "its crews are paid"),
        (f"{SEAL} ; {NO_REPAIR} ; crews=0", "components.pump.spare", "never takes a spare"),
        (f"{SEAL} ; spares.seal.lead_time=1000", "spares.seal.lead_time", "than the mission"),
        (f"{SEAL} ; spares.seal.stock={{max: 2}}", "spares.seal.price", "costs nothing"),
        (f"{SEAL} ; spares.seal.price=5", "components.pump", "only for the first stock"),
        (f"{FITTERS} ; trades.fitters.crews={{max: 2}}", "trades.fitters.cost", "costs nothing"),
        (
            f"{FITTERS} ; trades.fitters={{crews: unlimited, cost: 5}}",
            "trades.fitters.cost",
            "each unit",
        ),
        (
            f"{FITTERS} ; {PM} ; trades.fitters.crews=0",
            "trades.fitters.crews",
            'the repair of "pump" or the PM of "pump"',
        ),
        (f"{FITTERS} ; trades.fitters.call_out=400", "trades.fitters.call_out", "mean life"),
        (f"{FITTERS} ; crews=0", "crews", 'nobody does the repair of "fan"'),
        (f"{ALL_BY_FITTERS} ; crews={{max: 3}}", "crews", "no difference"),
        (f"{ALL_BY_FITTERS} ; costs.crew=5", "costs.crew", "and yet are paid"),
        (
            f"{ALL_BY_FITTERS} ; components.t={{parts: {{pump: 1}}}} ; blocks.pumps=t ; {PM}",
            "components.t",
            'the PM of "t" goes to the general crews',
        ),
        (
            f"{ALL_BY_FITTERS} ; crews=0 ; {NO_REPAIR}",
            "components.pump",
            'a trade that has "crews: 0"',
        ),
        (
            f"{ALL_BY_FITTERS} ; crews=0 ; components.fan.mttr=900",
            "components.fan",
            "the mean repair",
        ),
        (f"{FITTERS} ; {PM} ; trades.fitters.crews=2", "blocks.pumps.pm", "crews enough"),
        (
            f"{FITTERS} ; trades.fitters.hours={{from: 8, to: 5}}",
            "trades.fitters.hours.to",
            '"17:00"',
        ),
        (f"{FITTERS} ; trades.fitters.hours.from=7.30", "trades.fitters.hours.from", '"7:30"'),
    ],
)
def test_what_is_probably_wrong_gets_one_warning(plant, changes, key, words):
    (caution,) = plant(*changes.split(" ; ")).cautions
    assert ".".join(caution.place.key) == key
    assert words in caution.cause


@pytest.mark.parametrize(
    "changes",
    [
        f"{ALL_BY_FITTERS} ; crews=0",
        f"{FITTERS} ; {PM}",
        f"{FITTERS} ; {NO_REPAIR} ; trades.fitters.crews=0",
        f"{FITTERS} ; components.pump.mttr=0 ; trades.fitters.call_out=1",
        f"{FITTERS} ; trades.fitters.hours={{from: 22, to: 6}}",
        f'{FITTERS} ; trades.fitters.hours={{from: 6, to: "02:00"}}',
        f"{SEAL} ; components.pump.mttr=0",
        f"{SEAL} ; spares.seal.stock={{max: 2}} ; spares.seal.holding_cost=1",
    ],
)
def test_what_is_sound_gets_no_warning(plant, changes):
    assert plant(*changes.split(" ; ")).warnings == ()


def test_the_gas_station_is_sound():
    assert case("gas_compression").warnings == ()
