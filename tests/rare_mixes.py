"""Redundant plants with modes, hidden failures and backups, in which outages are rare."""

import random

from tests.helpers import weibull


def rare_mix(seed, rarity=1.0, exponential=False):
    """`rarity` lengthens the lives. An `exponential` plant has a Markov chain."""
    luck = random.Random(seed)

    def life(mean):
        mean *= luck.uniform(0.5, 2) * rarity
        wears = not exponential and luck.random() < 0.4
        return {"life": weibull(luck.uniform(1.2, 3), mean)} if wears else {"mtbf": mean}

    def mode(mean, hidden=False):
        keys = life(mean) | {"mttr": luck.choice([2, 8, 30]), "hidden": hidden}
        return keys | ({"beta_factor": luck.choice([0.002, 0.05])} if luck.random() < 0.3 else {})

    test = {
        "interval": luck.choice([200, 730, 2000]),
        "stagger": luck.random() < 0.4,
        "coverage": luck.choice([1, 1, 0.99, 0.8]),
        "cost": 1,
    }
    unit = {"modes": {"seen": mode(2e4), "unseen": mode(1e5, hidden=True)}, "pm_duration": 4}
    block = {"units": {"unit": luck.choice([2, 2, 3])}, "test": test}
    study = {"mission": 10_000, "components": {"unit": unit}, "blocks": {"main": block}}
    study["crews"] = luck.choice([1, 2, "unlimited"])
    kind = luck.choice(["loop", "backup", "backup", "train", "standby"])
    if kind == "backup":
        grid = {"mtbf": luck.choice([1500, 20_000]), "mttr": luck.choice([1, 10]), "trade": "none"}
        unit["modes"]["seen"] = mode(500)
        block["standby"] = {"backs_up": "utility", "start_failure": luck.choice([0, 0.01])}
        study["components"]["grid"] = grid
        study["blocks"]["utility"] = "grid"
        study["structure"] = {"parallel": ["utility", "main"]}
    elif kind == "train":
        study["components"] |= {"train": {"parts": {"unit": 2}, "pm_duration": 4}}
        block["units"] = {"train": 2}
    elif kind == "standby":
        block["standby"] = {"start_failure": luck.choice([0, 0.01]), "dormancy": 0.2}
    if kind != "backup" and luck.random() < 0.5:
        study["components"]["pump"] = mode(1e4)
        study["blocks"]["pumps"] = {"units": {"pump": 2}}
    if not exponential and luck.random() < 0.5:
        block["pm"] = {
            "interval": luck.choice([1500, 4000]),
            "only_if_redundant": True,
            "reset_by_repair": luck.random() < 0.5,
        }
    if not exponential and kind != "train" and luck.random() < 0.3:
        unit["initial_age"] = 5000
    return study


def uneven_mix(seed):
    """Rare, long failures beside frequent, brief ones, each about as often down."""
    luck = random.Random(seed)

    def down_for(length, **keys):
        return {"mtbf": length / 10 ** luck.uniform(-4, -2.5), "mttr": length, **keys}

    brief = down_for(luck.choice([0.05, 0.5, 3]))
    long = down_for(luck.choice([30, 300, 1500]))
    study = {"mission": 5000, "components": {"brief": brief, "long": long}}
    kind = luck.choice(["block", "paths", "modes", "hidden", "unrepaired"])
    counts = {"brief": luck.choice([1, 1, 2]), "long": luck.choice([1, 1, 2])}
    if kind == "unrepaired":
        del long["mttr"]
        long["mtbf"] = 10 ** luck.uniform(6, 7.5)
    if kind in ("modes", "hidden"):
        block = {"units": {"unit": sum(counts.values())}}
        if kind == "hidden":
            block["test"] = {"interval": 2 * long["mttr"], "stagger": luck.random() < 0.5}
            long |= {"hidden": True, "mttr": 5}
        study["components"] = {"unit": {"modes": {"brief": brief, "long": long}}}
        return study | {"blocks": {"main": block}}
    if kind == "paths":
        blocks = {name: {"units": {name: count}} for name, count in counts.items()}
        return study | {"blocks": blocks, "structure": {"parallel": list(blocks)}}
    return study | {"blocks": {"main": {"units": counts}}}


def with_trades(study, seed):
    """Give the work on a plant to trades with call-outs and working hours."""
    luck = random.Random(seed)

    def trade():
        keys = {"crews": luck.choice([1, 1, 2, "unlimited"])}
        if luck.random() < 0.6:
            keys["call_out"] = luck.choice([2, 24, {"distribution": "exponential", "mean": 12}])
        if luck.random() < 0.7:
            opens, closes = luck.choice([(8, 16), (22, 6), (0, 24)])
            keys["hours"] = {"days": luck.choice([1, 5, 5]), "from": opens, "to": closes}
        return keys

    trades = {"fitters": trade(), "electricians": trade()}
    for component in study["components"].values():
        for keys in (component, *component.get("modes", {}).values()):
            keys.setdefault("trade", luck.choice(list(trades)))
    return study | {"trades": trades, "crews": 0}
