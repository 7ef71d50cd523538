"""Valid random studies that mix the rules, each made from one seed."""

import random
from collections.abc import Collection
from typing import Any, Literal

Keys = dict[str, Any]
Kind = Literal["fixed", "random", "exponential"]

# Each family of rules, and the chance that a place which may use it does so.
FAMILIES = {
    "crews": 0.6,
    "others": 0.15,
    "unrepaired": 0.04,
    "instant": 0.08,
    "delays": 0.25,
    "restoration": 0.25,
    "pm": 0.5,
    "calendars": 0.5,
    "pm_first": 0.4,
    "only_if_redundant": 0.35,
    "reset_by_repair": 0.4,
    "initial_age": 0.2,
    "modes": 0.4,
    "trains": 0.4,
    "shocks": 0.3,
    "standby": 0.35,
    "start_failure": 0.2,
    "start_time": 0.35,
    "to_demand": 0.5,
    "backups": 0.35,
    "hidden": 0.3,
    "tests": 0.5,
    "coverage": 0.25,
    "shutdowns": 0.3,
    "logic": 0.7,
    "buffers": 0.25,
    "demand": 0.5,
    "age_while_down": 0.25,
    "discounting": 0.25,
    "spares": 0.5,
    "trades": 0.5,
    "call_outs": 0.4,
    "hours": 0.5,
}
SHORTEST_LIFE = 6
# By day, overnight, up to midnight, from midnight and round the clock.
SHIFTS = [(8, 16), (6, 18), (7.5, 17), (22, 6), (18, 12), (12, 24), (16, 0), (0, 8), (0, 24)]


def random_mix(
    seed: int,
    kind: Kind,
    without: Collection[str] = (),
    stretch: float = 1,
) -> Keys:
    """Return a study that uses none of the `FAMILIES` in `without`.

    In a fixed one all times are small whole numbers, so that many events coincide, and every
    history is the same. An exponential one has no other law for a life or a job that takes time.
    `stretch` multiplies the lives, which makes failures rarer.
    """
    if unknown := set(without) - set(FAMILIES):
        raise ValueError(f"no such family of rules: {sorted(unknown)}")
    return _Mixer(seed, kind, without, stretch).study()


class _Mixer:
    def __init__(self, seed: int, kind: Kind, without: Collection[str], stretch: float) -> None:
        self.random = random.Random(seed)
        self.fixed = kind == "fixed"
        self.exponential = kind == "exponential"
        self.without = without
        self.stretch = stretch
        self.pick = self.random.choice
        self.between = self.random.randint
        self.has_demand = self.uses("demand")
        self.has_instant_repair = False
        self.buffers: Keys = {}

    def uses(self, family: str) -> bool:
        return self.random.random() < FAMILIES[family] and family not in self.without

    def coin(self) -> bool:
        return self.random.random() < 0.5

    def study(self) -> Keys:
        components = self.components()
        names = list("wxyz"[: self.pick([1, 2, 2, 3, 3, 4])])
        study = {"mission": self.between(50, 90), "time_unit": "week", "components": components}
        study["blocks"] = self.blocks(names, list(components))
        study["structure"] = self.structure(names)
        study["costs"] = {"crew": 0.25, "downtime": 2}
        if self.uses("discounting"):
            study["costs"]["discount_rate"] = 0.3
        if self.uses("crews"):
            study["crews"] = 0 if self.uses("unrepaired") else self.pick([1, 1, 2, 3])
        if self.has_demand:
            study["demand"] = 100
        if self.uses("age_while_down"):
            study["age_while_down"] = False
        if self.uses("shutdowns"):
            study["shutdowns"] = {name: self.shutdown() for name in "st"[: self.between(1, 2)]}
        if self.buffers:
            study["buffers"] = self.buffers
        if self.uses("spares"):
            self.add_spares(study)
        if self.uses("trades"):
            self.add_trades(study)
        return study

    def add_spares(self, study: Keys) -> None:
        study["spares"] = {name: self.spare() for name in ["seal", "rotor"][: self.between(1, 2)]}
        for component in study["components"].values():
            for mode in component.get("modes", {"": component}).values():
                if "repair" in mode and self.random.random() < 0.7:
                    mode["spare"] = self.pick(list(study["spares"]))

    def spare(self) -> Keys:
        spare = {"stock": self.pick([0, 1, 1, 2, 3]), "lead_time": self.duration(15)}
        if not spare["lead_time"]:
            # The rules leave open whether it is back for a second failure in the same instant.
            spare["stock"] = 0
        return spare | {"price": 3, "holding_cost": 0.125}

    def add_trades(self, study: Keys) -> None:
        names = ["riggers", "fitters"][: self.between(1, 2)]
        study["trades"] = {name: self.trade() for name in names}
        if any("hours" in trade for trade in study["trades"].values()):
            # A mission of weeks has many shifts, which are slow to go through in every history.
            study["time_unit"] = self.pick(["hour", "day", "day", "week" if self.fixed else "day"])
        for component in study["components"].values():
            for keys in (component, *component.get("modes", {}).values()):
                if "trade" not in keys and self.random.random() < 0.6:
                    keys["trade"] = self.pick(names)

    def trade(self) -> Keys:
        crews = self.pick([1, 1, 1, 2, 3, "unlimited"])
        if self.uses("unrepaired") or self.uses("unrepaired"):
            crews = 0
        trade = {"crews": crews, "cost": 0.375}
        if self.uses("call_outs"):
            trade["call_out"] = self.duration(3)
        if self.uses("hours"):
            opens, closes = self.pick(SHIFTS)
            trade["hours"] = {"days": self.pick([1, 2, 5, 5, 6, 7, 7]), "from": opens, "to": closes}
        return trade

    def law(self, mean: float) -> Any:
        if self.fixed:
            return mean
        if self.exponential:
            return {"distribution": "exponential", "mean": mean}
        return self.pick(
            [
                {"distribution": "exponential", "mean": mean},
                {"distribution": "exponential", "mean": mean},
                {"distribution": "weibull", "shape": self.pick([0.8, 2, 3]), "scale": mean},
                {"distribution": "lognormal", "mean": mean, "sd": mean},
            ]
        )

    def duration(self, longest: int) -> Any:
        if self.uses("instant"):
            return 0
        mean = self.between(1, longest)
        return self.law(mean) if self.exponential or self.coin() else mean

    def restoration(self) -> float:
        return self.pick([0, 0.5, 0.5, 0.75])

    def mode(self, longest: int) -> Keys:
        life = self.between(SHORTEST_LIFE, longest)
        if self.fixed and self.coin():
            # So that the modes of one unit often end together.
            life -= life % SHORTEST_LIFE
        mode = {"life": self.law(life * self.stretch)}
        if not self.uses("unrepaired"):
            mode["repair"] = self.duration(6)
            self.has_instant_repair |= mode["repair"] == 0
            mode["repair_cost"] = self.between(1, 9)
            if self.uses("delays"):
                mode["delay"] = self.duration(4)
            if self.uses("restoration"):
                # A fixed life that no repair restores would end again at once, without end.
                mode["repair_restoration"] = self.restoration() or 0.5 * self.fixed
        if self.uses("hidden"):
            mode["hidden"] = True
        if self.uses("others"):
            mode["trade"] = "none"
        if not self.fixed and self.uses("shocks"):
            mode["beta_factor"] = self.pick([0.2, 0.5])
            mode["beta_scope"] = self.pick(["block", "system"])
        return mode

    def components(self) -> Keys:
        components: Keys = {}
        for name in "abcd":
            component: Keys = {}
            if len(components) > 1 and self.uses("trains"):
                parts = self.random.sample(list(components), self.between(1, 2))
                component["parts"] = {part: self.pick([1, 1, 2]) for part in parts}
            if self.uses("modes"):
                component["modes"] = {f"m{n}": self.mode(45) for n in range(self.between(2, 3))}
            elif not component or self.coin():
                component |= self.mode(30)
            if "life" not in component and self.uses("others"):
                component["trade"] = "none"
            if "repair" not in component or "parts" in component or self.coin():
                component["pm_duration"] = self.duration(4)
            if self.uses("restoration"):
                component["pm_restoration"] = self.restoration()
            if self.uses("initial_age"):
                component["initial_age"] = self.between(1, SHORTEST_LIFE - 1)
            if self.has_demand and ("parts" not in component or self.coin()):
                component["capacity"] = self.pick([25, 50, 50, 75, 100])
            components[name] = component | {"price": self.between(1, 9), "pm_cost": 1.5}
        return components

    def blocks(self, names: list[str], components: list[str]) -> Keys:
        blocks: Keys = {}
        # A block backs up only those made before it, so there is no circle.
        for name in self.random.sample(names, len(names)):
            kinds = self.random.sample(components, self.pick([1, 1, 2]))
            units = {kind: self.between(1, 4 - len(kinds)) for kind in kinds}
            size = sum(units.values())
            block = {"units": units, "need": self.pick([1, self.between(1, size)])}
            if blocks and self.uses("backups"):
                covered = self.random.sample(list(blocks), min(len(blocks), self.between(1, 2)))
                backs_up = self.gate(covered) if len(covered) > 1 else covered[0]
                block["standby"] = self.standby(block["need"], size) | {"backs_up": backs_up}
            elif self.uses("standby"):
                block["standby"] = self.standby(block["need"], size)
            if self.uses("pm"):
                block["pm"] = self.pm(size)
            if self.uses("tests"):
                block["test"] = {"cost": 0.5} | self.calendar(size, 3, 15)
                if self.uses("coverage"):
                    block["test"]["coverage"] = 0 if self.fixed else 0.6
            blocks[name] = block
        return {name: blocks[name] for name in names}

    def standby(self, need: int, size: int) -> Keys:
        standby: Keys = {"dormancy": self.pick([0, 0, 0.5, 1])}
        if self.has_demand and self.uses("to_demand"):
            standby["running"] = "demand"
        else:
            standby["running"] = self.pick([need, self.between(need, size)])
        # A unit that never starts and is repaired in no time would fail without end.
        if self.uses("start_failure") and not (self.fixed and self.has_instant_repair):
            standby["start_failure"] = 1 if self.fixed else 0.25
        if self.uses("start_time"):
            standby["start_time"] = self.between(1, 3)
        return standby

    def calendar(self, size: int, shortest: int, longest: int) -> Keys:
        interval = self.between(shortest, longest)
        if self.coin():
            return {"interval": interval}
        return {"interval": interval + -interval % size, "stagger": True}

    def pm(self, size: int) -> Keys:
        pm: Keys = {"interval": self.between(5, 25)}
        if self.uses("calendars"):
            pm = {"clock": "calendar"} | self.calendar(size, 5, 25)
            if self.uses("pm_first"):
                pm["first"] = self.between(1, 30)
        elif self.uses("reset_by_repair"):
            pm["reset_by_repair"] = self.coin()
        if self.uses("only_if_redundant"):
            pm["only_if_redundant"] = True
        return pm

    def shutdown(self) -> Keys:
        shutdown = {"interval": self.between(12, 35), "duration": self.duration(5), "cost": 7}
        if self.coin():
            shutdown["first"] = self.between(1, 30)
        if self.uses("restoration"):
            shutdown["restoration"] = self.restoration()
        return shutdown

    def gate(self, inputs: list[Any]) -> Keys:
        if not self.uses("logic"):
            return {"series": inputs}
        if len(inputs) > 2 and self.coin():
            return {"at_least": 2, "of": inputs}
        return {"parallel": inputs}

    def structure(self, names: list[str]) -> Any:
        pieces = [self.buffered(name) for name in names]
        if len(names) > 2 and not self.has_demand and self.uses("logic") and self.coin():
            # One block in two places, as in a bridge.
            pieces = [self.gate([pieces[0], names[-1]]), *pieces[1:]]
        while len(pieces) > 1:
            count = self.between(2, len(pieces))
            pieces = [*pieces[count:], self.buffered(self.gate(pieces[:count]))]
        return pieces[0]

    def buffered(self, piece: Any) -> Any:
        if not self.uses("buffers"):
            return piece
        name = f"tank{len(self.buffers)}"
        refill = self.pick([0.25, 0.5, 1, 2])
        self.buffers[name] = {"holds": self.between(1, 6), "refill": refill, "price": 2}
        return {"buffer": name, "of": piece}
