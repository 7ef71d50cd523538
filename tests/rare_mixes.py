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
