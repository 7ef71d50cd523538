"""Small random studies that a Markov chain can take, with any mix of the rules that it knows."""

import numpy as np


def random_study(seed, fixed_times=False):
    random = np.random.default_rng(seed)

    def chance(share):
        return random.random() < share

    def pick(*options):
        return options[random.integers(len(options))]

    def duration():
        if fixed_times and chance(0.7):
            return pick(2, 4)
        return {"distribution": "exponential", "mean": pick(8, 15, 40)}

    def mode():
        keys = {"mtbf": pick(200, 400, 900), "repair_cost": pick(1, 5), "hidden": chance(0.5)}
        if chance(0.9):
            keys["repair"] = 0 if chance(0.15) else duration()
            keys |= {"delay": duration()} if chance(0.15) else {}
            keys |= {"trade": "none"} if chance(0.2) else {}
        if chance(0.4):
            keys |= {"beta_factor": pick(0.1, 0.4), "beta_scope": pick("block", "system")}
        return keys

    def block(name, size, backs_up=None):
        names = [pick(*components) for _ in range(2)]
        chosen = [pick(*names) for _ in range(size)]
        keys = {"units": {each: chosen.count(each) for each in chosen}}
        keys["need"] = pick(1, 1, max(size - 1, 1))
        if backs_up or chance(0.4):
            keys["standby"] = {"dormancy": pick(0, 0.3, 1), "start_failure": pick(0, 0, 0.2)}
            keys["standby"] |= {"backs_up": backs_up} if backs_up else {}
            keys["standby"] |= {"running": "demand"} if has_demand and chance(0.4) else {}
            keys["standby"] |= {"start_time": 2} if fixed_times and chance(0.5) else {}
        if chance(0.7):
            keys["test"] = {"interval": pick(100, 150, 250), "cost": 2, "stagger": chance(0.3)}
            keys["test"]["coverage"] = pick(1, 1, 0.5, 0.8)
        blocks[name] = keys

    components = {
        "plain": mode() | {"capacity": 60},
        "modal": {"modes": {"x": mode(), "y": mode()}, "capacity": 50},
        "train": {"parts": {"plain": pick(1, 2)}, "capacity": 100},
    }
    has_demand = chance(0.4)
    blocks = {}
    study = {"mission": 1000, "components": components, "blocks": blocks}
    shape = pick("alone", "series", "parallel", "backup", "backup", "two backups")
    block("a", pick(2, 3) if shape == "alone" else pick(1, 1, 2))
    if shape != "alone":
        block("b", 1 if shape == "two backups" else pick(1, 2), "a" if "backup" in shape else None)
    if shape == "two backups":
        block("c", 1, pick("b", {"parallel": ["a", "b"]}))
    if shape not in ("alone", "series"):
        study["structure"] = {"parallel": list(blocks)}
    study |= {"demand": 100} if has_demand else {}
    study["crews"] = pick(0, 1, 1, 2, "unlimited", "unlimited")
    study["age_while_down"] = chance(0.8)
    study["costs"] = {"downtime": 1, "discount_rate": pick(0, 0.9)}
    return study
