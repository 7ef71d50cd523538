"""Random studies for property tests, each made from one seed."""

import numpy as np


def exponential(mean):
    return {"distribution": "exponential", "mean": float(mean)}


def any_law(random, mean):
    mean = float(mean)
    return [
        exponential(mean),
        {"distribution": "weibull", "shape": float(random.choice([0.7, 1.5, 3])), "scale": mean},
        {"distribution": "weibull", "shape": 2, "scale": mean / 2, "location": mean / 2},
        {"distribution": "lognormal", "mean": mean, "sd": mean * 0.8},
        {"distribution": "normal", "mean": mean, "sd": mean * 0.6},
        {"distribution": "gamma", "shape": 2.5, "scale": mean / 2.5},
        {"distribution": "uniform", "min": mean / 4, "max": mean * 1.75},
        {"distribution": "triangular", "min": 0, "mode": mean / 2, "max": mean * 2.5},
        {"distribution": "empirical", "values": [mean * 0.31, mean * 0.97, mean * 1.73]},
        {"distribution": "fixed", "value": mean},
    ][random.integers(10)]


def random_study(seed, kind):
    """`kind` is markov (all exponential), unrepaired (no crews), or general (every feature)."""
    random = np.random.default_rng(seed)
    law = (lambda mean: exponential(mean)) if kind == "markov" else (lambda m: any_law(random, m))

    def sometimes(chance=0.3):
        return random.random() < chance

    components = {}
    for name in "abc":
        part = {"life": law(random.uniform(*(500, 3000) if kind == "unrepaired" else (100, 600)))}
        part |= {"price": 5, "repair_cost": int(random.integers(4)), "pm_cost": 1}
        part["capacity"] = int(random.choice([40, 60, 100]))
        if kind == "general" or sometimes(0.85):
            part["repair"] = law(random.uniform(10, 60))
        if sometimes(0.25):
            part["delay"] = law(random.uniform(5, 20))
        if sometimes():
            part |= {"beta_factor": 0.2, "beta_scope": "system" if sometimes(0.5) else "block"}
        if kind == "general":
            part["pm_duration"] = law(8) if sometimes(0.8) else 0
            part |= {key: 0.6 for key in ("repair_restoration", "pm_restoration") if sometimes()}
        components[name] = part

    blocks = {}
    for name in "xyz"[: random.integers(1, 4)]:
        size = int(random.integers(1, 3 if kind == "markov" and blocks else 4))
        picks = random.choice(list("abc"), size if sometimes() else 1).tolist()
        block = {"units": {pick: picks.count(pick) * size // len(picks) for pick in picks}}
        block["need"] = int(random.integers(1, size + 1))
        if kind != "unrepaired" and sometimes(0.4):
            block["standby"] = {
                "running": int(random.integers(block["need"], size + 1)),
                "dormancy": float(random.choice([0, 0.3, 1])),
                "start_failure": float(random.choice([0, 0.2])),
            }
        if kind == "general" and sometimes(0.5):
            block["pm"] = {"interval": float(random.uniform(80, 300))}
            block["pm"]["only_if_redundant"] = bool(sometimes())
            if sometimes(0.5):
                block["pm"] |= {"clock": "calendar", "stagger": bool(sometimes(0.5))}
        blocks[name] = block

    study = {"mission": 1000, "components": components, "blocks": blocks, "time_unit": "day"}
    study["crews"] = 0 if kind == "unrepaired" else [1, 2, "unlimited"][random.integers(3)]
    study["age_while_down"] = not sometimes(0.2)
    study["costs"] = {"downtime": 2, "discount_rate": 0.2 * sometimes()}
    names = list(blocks)
    if len(names) == 3 and sometimes():
        pairs = [{"series": ["x", "y"]}, {"series": ["y", "z"]}, {"series": ["x", "z"]}]
        study["structure"] = {"parallel": pairs}
        return study
    if len(names) > 1 and sometimes(0.4):
        study["structure"] = {"at_least": int(random.integers(1, len(names))), "of": names}
    if sometimes(0.4):
        study["demand"] = 100
        for part in components.values():
            part.pop("beta_scope", None) if kind == "unrepaired" else None
    return study


def redundant_study(seed):
    """Exponential, short of crews, and with several spare units in each block."""
    random = np.random.default_rng(seed)
    components = {
        name: {"mtbf": float(random.uniform(2e3, 5e4)), "mttr": float(random.uniform(2, 30))}
        for name in "ab"
    }
    blocks = {
        name: {"units": {name: need + int(random.integers(2, 4))}, "need": need}
        for name, need in zip(
            "ab"[: random.integers(1, 3)], random.integers(1, 3, 2).tolist(), strict=False
        )
    }
    if random.random() < 0.3:
        blocks["a"]["standby"] = {"dormancy": 0.2, "start_failure": 0.002}
    crews = int(random.integers(1, 3))
    return {"mission": 20_000, "components": components, "blocks": blocks, "crews": crews}


def independent_study(seed, kind="general"):
    """No unit waits or acts on another. `kind` is general, markov, or ties.

    With ties, most times are fixed or empirical and round, so many events coincide.
    """
    random = np.random.default_rng(seed)
    study = random_study(seed, "markov" if kind == "markov" else "general")
    study |= {"crews": "unlimited", "age_while_down": True}

    def round_law(step, least):
        values = (step * random.integers(least, least + 4, random.integers(1, 3))).tolist()
        if random.random() < 0.2:
            return any_law(random, max(*values, step))
        return {"distribution": "empirical", "values": values}

    for part in study["components"].values():
        for key in ("beta_factor", "beta_scope", "repair_restoration", "pm_restoration"):
            part.pop(key, None)
        if kind == "ties":
            part |= {key: round_law(25, 0) for key in ("repair", "pm_duration", "delay")}
            part["life"] = round_law(50, 2)
        if kind != "markov" and random.random() < 0.1:
            del part["repair"]
            part.pop("delay", None)
    for block in study["blocks"].values():
        block.pop("standby", None)
        if "pm" in block:
            del block["pm"]["only_if_redundant"]
            if kind == "ties":
                block["pm"]["interval"] = 150 * int(random.integers(1, 3))
    return study
