"""The terms of the life-cycle cost. Each is a sum of charges, and a charge is price x quantity."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple

from redalloc.model.blocks import Block
from redalloc.model.errors import Key
from redalloc.model.study import Study, discounted_mission
from redalloc.model.trains import contents, mode_key, mode_source, own_modes, takes_crews


class Tally(NamedTuple):
    """A quantity that only evaluating a plant can give, at its present value."""

    kind: Literal["repairs", "pms", "tests", "shutdowns", "lost_time"]
    # What is counted: a mode's repairs by its `source`, a component's PMs, the units tested in a
    # block, or a shutdown.
    name: str = ""


LOST_TIME = Tally("lost_time")


class Charge(NamedTuple):
    # Where the price stands in the study file.
    key: Key
    price: float
    quantity: float | Tally
    # The label of the price's slider in the explorer. Without one, it shows the key.
    title: str = ""


def _no_charges(*_: object) -> Iterable[Charge]:
    return ()


class CostTerm(NamedTuple):
    # Its key in `cost_split`.
    name: str
    title: str
    # What a block is charged, once its decisions are settled. No quantity here is a tally.
    of_block: Callable[[Study, Block], Iterable[Charge]] = _no_charges
    # What belongs to no block, given the study with its shared decisions settled and the crews.
    of_plant: Callable[[Study, int], Iterable[Charge]] = _no_charges


def bought(block: Block) -> Iterator[tuple[str, int]]:
    """Yield each component of a block whose units are settled, with its count."""
    assert block.units is not None
    return zip(block.components, block.units, strict=True)


def crew_time(study: Study, crews: int) -> float:
    """Return the present value of paying 1 for each time unit of each crew."""
    return crews * discounted_mission(study)


def _equipment(study: Study, block: Block) -> Iterator[Charge]:
    held: Counter[str] = Counter()
    for name, count in bought(block):
        held.update({part: count * n for part, n in contents(study.components, name).items()})
    for name, count in held.items():
        price = study.components[name].price
        title = f"Price of {name}" + ", without its parts" * bool(study.components[name].parts)
        yield Charge(("components", name, "price"), price, count, title)


def _buffers_and_stocks(study: Study, crews: int) -> Iterator[Charge]:
    for name, spare in study.spares.items():
        title = f"Price of a spare {name}"
        yield Charge(("spares", name, "price"), spare.price, spare.stock[0], title)
    for name, buffer in study.buffers.items():
        (holds,) = buffer.holds
        title = f"Price of {name}, per {study.time_unit} held"
        yield Charge(("buffers", name, "price"), buffer.price, holds, title)


def _crews(study: Study, crews: int) -> Iterator[Charge]:
    title = f"A crew, per {study.time_unit}"
    yield Charge(("costs", "crew"), study.costs.crew, crew_time(study, crews), title)


def _holding(study: Study, crews: int) -> Iterator[Charge]:
    for name, spare in study.spares.items():
        held = spare.stock[0] * discounted_mission(study)
        title = f"Holding a spare {name}, per {study.time_unit}"
        yield Charge(("spares", name, "holding_cost"), spare.holding_cost, held, title)


def units_served(study: Study, block: Block, trade: str) -> int:
    """Return how many of a settled block's units a trade may work on."""
    return sum(n for name, n in bought(block) if takes_crews(study.components, name, trade))


def _trade_charge(study: Study, name: str, crews: int) -> Charge:
    title = f"A crew of {name}, per {study.time_unit}"
    return Charge(("trades", name, "cost"), study.trades[name].cost, crew_time(study, crews), title)


def _counted_trades(study: Study, crews: int) -> Iterator[Charge]:
    for name, trade in study.trades.items():
        if trade.crews:
            yield _trade_charge(study, name, trade.crews[0])


def _unlimited_trades(study: Study, block: Block) -> Iterator[Charge]:
    for name, trade in study.trades.items():
        if trade.crews is None:
            yield _trade_charge(study, name, units_served(study, block, name))


def _repairs(study: Study, crews: int) -> Iterator[Charge]:
    for name, part in study.components.items():
        for mode, keys in own_modes(part).items():
            tally = Tally("repairs", mode_source(name, mode))
            yield Charge((*mode_key(name, mode), "repair_cost"), keys.repair_cost, tally)


def _pm(study: Study, crews: int) -> Iterator[Charge]:
    for name, part in study.components.items():
        yield Charge(("components", name, "pm_cost"), part.pm_cost, Tally("pms", name))


def _tests(study: Study, crews: int) -> Iterator[Charge]:
    for block in study.blocks:
        if block.test:
            key = ("blocks", block.name, "test", "cost")
            yield Charge(key, block.test.cost, Tally("tests", block.name))


def _shutdowns(study: Study, crews: int) -> Iterator[Charge]:
    for name, shutdown in study.shutdowns.items():
        yield Charge(("shutdowns", name, "cost"), shutdown.cost, Tally("shutdowns", name))


def _downtime(study: Study, crews: int) -> Iterator[Charge]:
    title = f"Downtime, per {study.time_unit}"
    yield Charge(("costs", "downtime"), study.costs.downtime, LOST_TIME, title)


# The first term is a measure too: the capital cost.
ACQUISITION = "acquisition"
COST_TERMS = [
    CostTerm(ACQUISITION, "Equipment", of_block=_equipment, of_plant=_buffers_and_stocks),
    CostTerm("crews", "Crews", of_plant=_crews),
    CostTerm("repairs", "Repairs", of_plant=_repairs),
    CostTerm("pm", "PM", of_plant=_pm),
    CostTerm("downtime", "Downtime", of_plant=_downtime),
    CostTerm("tests", "Tests", of_plant=_tests),
    CostTerm("shutdowns", "Shutdowns", of_plant=_shutdowns),
    CostTerm("holding", "Holding spares", of_plant=_holding),
    CostTerm("trades", "Trades", of_block=_unlimited_trades, of_plant=_counted_trades),
]


def cost_titles() -> dict[str, str]:
    return {term.name: term.title for term in COST_TERMS}
