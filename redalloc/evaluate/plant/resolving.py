"""From a design to its plant, which holds the physics, and its bill, which holds the money."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from redalloc.evaluate.plant.block_resolving import resolve_block, structure_of
from redalloc.model.blocks import Block
from redalloc.model.costs import COST_TERMS, Tally, bought, crew_time, units_served
from redalloc.model.design import Choice, Design
from redalloc.model.logic import Logic
from redalloc.model.plant import Buffer, Plant, PlantBlock, Shutdown, Structure
from redalloc.model.space import DesignSpace, Settings
from redalloc.model.study import Study, attribute_names, origin_of
from redalloc.model.trains import unit_attribute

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
    # All of the study's, whether the plant has a use for them or not.
    trade_crews: dict[str, int]
    spares: tuple[str, ...]


class Amounts(NamedTuple):
    """A block's charges by cost term, and its units' attributes by name, not yet summed."""

    charges: dict[str, list[float]]
    attributes: dict[str, list[float]]


class SharedCharges(NamedTuple):
    """What belongs to no block, by cost term: charges not yet summed, and the tallies' prices."""

    known: dict[str, list[float]]
    rates: dict[str, dict[Tally, float]]


class _PlantWide(NamedTuple):
    structure: Structure | None
    shutdowns: tuple[Shutdown, ...]
    buffers: tuple[Buffer, ...]


class Resolver:
    """The plants and bills of one study's designs."""

    def __init__(self, space: DesignSpace) -> None:
        self.space = space
        self._attributes = attribute_names(space.study)
        self.block = lru_cache(_BLOCKS_KEPT)(self._block)
        self.amounts = lru_cache(_BLOCKS_KEPT)(self._amounts)
        self._fixed_block = lru_cache(_BLOCKS_KEPT)(self._fix_block)
        self._served = lru_cache(_BLOCKS_KEPT)(self._units_served)
        self._study = lru_cache(_SETTINGS_KEPT)(space.fix_settings)
        self._plant_wide = lru_cache(_SETTINGS_KEPT)(self._resolve_plant_wide)
        self.shared_charges = lru_cache(_SETTINGS_KEPT)(self._charge_plant)

    def alone(self, index: int) -> "Resolver":
        """Return that of a plant that has only this block, at this one's plant-wide prices."""
        resolver = Resolver(self.space.alone(index))
        resolver.shared_charges = self.shared_charges
        return resolver

    def plant(self, design: Design) -> Plant:
        settings = design.settings
        study = self._study(settings)
        has_crews = design.crews > 0
        blocks = [
            self.block(settings, index, choice, has_crews)
            for index, choice in enumerate(design.blocks)
        ]
        wide = self._plant_wide(settings)
        return Plant(
            mission=study.mission,
            time_unit=study.time_unit,
            blocks=tuple(blocks),
            crews=min(design.crews, sum([block.size for block in blocks])),
            origin=origin_of(study),
            structure=wide.structure,
            age_while_down=study.age_while_down,
            demand=study.demand,
            discount_rate=study.costs.discount_rate,
            shutdowns=wide.shutdowns,
            buffers=wide.buffers,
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
        study = self._study(settings)
        return Bill(
            known,
            shared.rates,
            attributes,
            design.crews,
            crew_time(study, design.crews),
            {name: self._trade_crews(design, name) for name in study.trades},
            tuple(study.spares),
        )

    def _trade_crews(self, design: Design, trade: str) -> int:
        study = self._study(design.settings)
        if crews := study.trades[trade].crews:
            return crews[0]
        return sum(self._served(design.settings, *each, trade) for each in enumerate(design.blocks))

    def _units_served(self, settings: Settings, index: int, choice: Choice, trade: str) -> int:
        return units_served(
            self._study(settings), self._fixed_block(settings, index, choice), trade
        )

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
            name: [unit_attribute(study.components, part, name) * n for part, n in bought(block)]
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

    def _resolve_plant_wide(self, settings: Settings) -> _PlantWide:
        study = self._study(settings)
        logic = _without_empty_buffers(study)
        return _PlantWide(
            resolve_logic(logic), tuple(_shutdowns(study)), tuple(_buffers(study, logic))
        )


def only_plant(study: Study) -> Plant:
    """Return the plant of a study whose decisions are all fixed."""
    space = DesignSpace(study)
    return Resolver(space).plant(space.only_design())


def resolve_logic(logic: Logic) -> Structure | None:
    return None if logic.is_series else structure_of(logic)


def _without_empty_buffers(study: Study) -> Logic:
    gates = tuple(
        replace(gate, buffer=None)
        if gate.buffer and not any(study.buffers[gate.buffer].holds)
        else gate
        for gate in study.logic.gates
    )
    return replace(study.logic, gates=gates)


def _buffers(study: Study, logic: Logic) -> Iterator[Buffer]:
    for place, gate in enumerate(logic.gates):
        if gate.buffer:
            buffer = study.buffers[gate.buffer]
            (holds,) = buffer.holds
            yield Buffer(gate.buffer, place, holds, buffer.refill)


def _shutdowns(study: Study) -> Iterator[Shutdown]:
    for name, each in study.shutdowns.items():
        (interval,) = each.intervals
        first = interval if each.first is None else each.first
        if interval is not None and first is not None and first < study.mission:
            yield Shutdown(name, interval, first, each.duration, each.restoration)
