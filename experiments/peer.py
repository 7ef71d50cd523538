"""A study in RePyability."""

import itertools
from typing import Any


def build(study: dict[str, Any]) -> Any:
    """Return the same blocks in series, given a result's `study`. Each block needs one unit."""
    import surpyval
    from repyability import RepairableRBD

    def model(law: dict[str, Any]) -> Any:
        if law["distribution"] == "exponential":
            return surpyval.Exponential.from_params([law["rate"]])
        return surpyval.Weibull.from_params([law["scale"], law["shape"]])

    layers, units = [["start"]], {}
    for name, block in study["blocks"].items():
        ((component, count),) = block["units"].items()
        part = study["components"][component]
        unit = {"reliability": model(part["life"]), "repairability": model(part["repair"])}
        if "pm" in block:
            unit["preventive"] = {
                "interval": block["pm"]["interval"],
                "duration": unit["repairability"],
            }
        layers.append([f"{name}#{number}" for number in range(count)])
        units |= dict.fromkeys(layers[-1], unit)
    edges = [e for a, b in itertools.pairwise([*layers, ["end"]]) for e in itertools.product(a, b)]
    crews = None if study["crews"] == "unlimited" else study["crews"]
    return RepairableRBD(edges, units, repair_crews=crews)
