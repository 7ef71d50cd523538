"""Random designs from the rich end of a front. No unit waits, so renewal equations solve them."""

import numpy as np


def rich_design(seed):
    random = np.random.default_rng([seed, 14])

    def log_uniform(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    def duration(mean):
        return [
            {"distribution": "exponential", "mean": mean},
            {"distribution": "exponential", "mean": mean},
            {"distribution": "lognormal", "mean": mean, "sd": mean * random.uniform(0.3, 1.5)},
            {"distribution": "fixed", "value": mean},
        ][random.integers(4)]

    components, blocks = {}, {}
    is_busy = random.random() < 0.2
    for number in range(random.integers(2, 9)):
        shape = float(random.choice([1, 1, 1.4, 2.2, 3]))
        scale = log_uniform(0.4, 2) if is_busy else log_uniform(1, 15)
        repair = log_uniform(0.004, 0.015) if is_busy else log_uniform(0.001, 0.008)
        components[f"item{number}"] = {
            "life": {"distribution": "weibull", "shape": shape, "scale": scale},
            "repair": duration(repair),
            "pm_duration": duration(repair * random.choice([0.2, 0.2, 1])),
        }
        need = int(random.choice([1, 1, 2]))
        spares = int(random.integers(3, 5) if is_busy else random.choice([1, 2, 2, 2, 3]))
        block = {"units": {f"item{number}": need + spares}, "need": need}
        if shape > 1 and random.random() < 0.6:
            # PM that would stop a whole block in most missions is on no front.
            if random.random() < 0.6:
                hazard = random.uniform(1, 5)
                block["pm"] = {"interval": round(scale * hazard ** (1 / shape), 2)}
            else:
                interval = round(scale * random.uniform(0.3, 1), 2)
                block["pm"] = {"interval": interval, "clock": "calendar", "stagger": True}
        blocks[f"duty{number}"] = block
    study = {"time_unit": "year", "mission": 10, "components": components, "blocks": blocks}
    if not is_busy and random.random() < 0.25:
        first, second, *rest = blocks
        for name in (first, second):
            (component,) = blocks[name]["units"]
            blocks[name]["units"][component] = blocks[name]["need"] + int(random.integers(2))
        study["structure"] = {"series": [{"parallel": [first, second]}, *rest]}
    return study
