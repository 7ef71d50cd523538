"""From a design to its plant, which holds the physics, and its bill, which holds the money."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

from redalloc.model.blocks import Block
from redalloc.model.components import Component
from redalloc.model.costs import COST_TERMS, Tally, bought, crew_time
from redalloc.model.design import Choice, Design
from redalloc.model.logic import Logic
from redalloc.model.plant import Equipment, Plant, PlantBlock, Pm, Standby, Structure
from redalloc.model.space import DesignSpace, Settings
from redalloc.model.study import Study, attribute_names, origin_of

# A search meets each choice of a block many times, so they are kept.
_BLOCKS_KEPT = 50_000
_SETTINGS_KEPT = 1_000


class Bill(NamedTuple):
    """What a design costs, by cost term, short of what only evaluating it can tell."""

    # The sum of the charges whose quantity the design settles.
    known: dict[str, float]
    # The price of each tally.
    rates: dict[str, dict[Tally, float]]
    # Sums over the units, such as their weight.
    attributes: dict[str, float]
    # Those that are paid, who may be more than the plant can use.
    crews: int
    crew_time: float


class Amounts(NamedTuple):
    """A block's charges by cost term, and its units' attributes by name, not yet summed."""

    charges: dict[str, list[float]]
    attributes: dict[str, list[float]]


class SharedCharges(NamedTuple):
    """What belongs to no block, by cost term: charges not yet summed, and the tallies' prices."""

    known: dict[str, list[float]]
    rates: dict[str, dict[Tally, float]]


class Resolver:
    """The plants and bills of one study's designs."""

    def __init__(self, space: DesignSpace) -> None:
        self.space = space
        self._attributes = attribute_names(space.study)
        self.block = lru_cache(_BLOCKS_KEPT)(self._block)
        self.amounts = lru_cache(_BLOCKS_KEPT)(self._amounts)
        self._fixed_block = lru_cache(_BLOCKS_KEPT)(self._fix_block)
        self._study = lru_cache(_SETTINGS_KEPT)(space.fix_settings)
        self._structure = lru_cache(_SETTINGS_KEPT)(self._make_structure)
        self.shared_charges = lru_cache(_SETTINGS_KEPT)(self._charge_plant)

    def plant(self, design: Design) -> Plant:
        settings = design.settings
        study = self._study(settings)
        has_crews = design.crews > 0
        blocks = [
            self.block(settings, index, choice, has_crews)
            for index, choice in enumerate(design.blocks)
        ]
        return Plant(
            mission=study.mission,
            time_unit=study.time_unit,
            blocks=tuple(blocks),
            crews=min(design.crews, sum([block.size for block in blocks])),
            origin=origin_of(study),
            structure=self._structure(settings),
            age_while_down=study.age_while_down,
            demand=study.demand,
            discount_rate=study.costs.discount_rate,
        )

    def bill(self, design: Design) -> Bill:
        settings = design.settings
        shared = self.shared_charges(settings, design.crews)
        blocks = [self.amounts(settings, *each) for each in enumerate(design.blocks)]
        known = {
            term: math.fsum([*own, *(x for block in blocks for x in block.charges[term])])
            for term, own in shared.known.items()
        }
        attributes = {
            name: math.fsum([x for block in blocks for x in block.attributes[name]])
            for name in self._attributes
        }
        paid_time = crew_time(self._study(settings), design.crews)
        return Bill(known, shared.rates, attributes, design.crews, paid_time)

    def _fix_block(self, settings: Settings, index: int, choice: Choice) -> Block:
        return self.space.blocks[index].fix(self._study(settings).blocks[index], choice)

    def _block(self, settings: Settings, index: int, choice: Choice, has_crews: bool) -> PlantBlock:
        block = self._fixed_block(settings, index, choice)
        return resolve_block(self._study(settings), block, has_crews)

    def _amounts(self, settings: Settings, index: int, choice: Choice) -> Amounts:
        study = self._study(settings)
        block = self._fixed_block(settings, index, choice)
        charges: dict[str, list[float]] = {}
        for term in COST_TERMS:
            charges[term.name] = []
            for charge in term.of_block(study, block):
                assert not isinstance(charge.quantity, Tally), "tallies are charged to the plant"
                charges[term.name].append(charge.price * charge.quantity)
        attributes = {
            name: [study.components[part].attribute(name) * n for part, n in bought(block)]
            for name in self._attributes
        }
        return Amounts(charges, attributes)

    def _charge_plant(self, settings: Settings, crews: int) -> SharedCharges:
        shared = SharedCharges({}, {})
        for term in COST_TERMS:
            known = shared.known[term.name] = []
            rates = shared.rates[term.name] = {}
            for charge in term.of_plant(self._study(settings), crews):
                if isinstance(charge.quantity, Tally):
                    rates[charge.quantity] = rates.get(charge.quantity, 0.0) + charge.price
                else:
                    known.append(charge.price * charge.quantity)
        return shared

    def _make_structure(self, settings: Settings) -> Structure | None:
        return resolve_logic(self._study(settings).logic)


def only_plant(study: Study) -> Plant:
    """Return the plant of a study whose decisions are all fixed."""
    space = DesignSpace(study)
    return Resolver(space).plant(space.only_design())


def resolve_logic(logic: Logic) -> Structure | None:
    if logic.is_series:
        return None
    return Structure(tuple((gate.need, gate.inputs) for gate in logic.gates))


def resolve_block(study: Study, block: Block, has_crews: bool) -> PlantBlock:
    """Return the physics of a block whose decisions are settled."""
    size = sum(count for _, count in bought(block))
    pm = _pm(block, size, study.mission) if has_crews else None
    equipment = tuple(
        _equipment(study, study.components[name], count, has_crews, has_pm=pm is not None)
        for name, count in bought(block)
    )
    return PlantBlock(block.name, block.need, _standby(block, size), pm, equipment)


def _equipment(
    study: Study, part: Component, count: int, has_crews: bool, has_pm: bool
) -> Equipment:
    acting: dict[str, Any] = {}
    if has_crews:
        acting["pm_duration"] = part.pm_time
    if has_crews and part.repair:
        acting["repair"] = part.repair
        acting["delay"] = part.delay
        acting["repair_restoration"] = part.repair_restoration
    if has_pm:
        acting["pm_restoration"] = part.pm_restoration
    if part.beta_factor:
        acting["beta_factor"] = part.beta_factor
        acting["beta_scope"] = part.beta_scope
    if study.demand:
        acting["capacity"] = part.capacity
    return Equipment(part.name, count, part.life, **acting)


def _standby(block: Block, size: int) -> Standby | None:
    """Return None if no unit is ever called on to start."""
    if block.standby is None:
        return None
    running = min(max(block.standby.running, block.need), size)
    if running == size and not block.standby.start_failure:
        return None
    return Standby(running, block.standby.dormancy, block.standby.start_failure)


def _pm(block: Block, size: int, mission: float) -> Pm | None:
    """Return None if no PM falls due within the mission."""
    (interval,) = block.pm.intervals
    if interval is None:
        return None
    staggered = block.pm.clock == "calendar" and block.pm.stagger
    first_due = interval / size if staggered else interval
    if first_due >= mission:
        return None
    return Pm(interval, block.pm.clock, staggered, block.pm.only_if_redundant)
