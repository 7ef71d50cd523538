"""Building a study's spares and trades from what the file says."""

from collections.abc import Collection, Iterator

from redalloc.files.problems import Problems, advise, shown
from redalloc.files.study.blocks import read_span
from redalloc.files.study.resource_spec import HoursSpec, SpareSpec, TradeSpec
from redalloc.files.study.scalars import is_none
from redalloc.files.study.spec import ModeSpec, StudySpec
from redalloc.model.components import OTHERS
from redalloc.model.errors import Key
from redalloc.model.limits import MAX_SPARES, MAX_STOCK, MAX_STOCK_LEVELS, MAX_TRADES
from redalloc.model.resources import HOURS_IN_A_DAY, Spare, Trade, WorkingHours
from redalloc.model.trains import mode_key

# The kernel's sums over a week of shifts could overflow with shorter ones.
_SHORTEST_SHIFT = 1 / 60


def build_spares(spec: StudySpec, problems: Problems) -> dict[str, Spare]:
    _check_count("spares", spec.spares, MAX_SPARES, problems)
    spares = {name: _spare(name, each, problems) for name, each in spec.spares.items()}
    total = sum(spare.stock[1] for spare in spares.values())
    if total > 2 * MAX_STOCK:
        cause = f"the stocks can hold {total:,} parts, above the limit of {2 * MAX_STOCK:,}."
        problems.error(("spares",), f"{cause} Leave out a spare that never runs out.")
    return spares


def build_trades(spec: StudySpec, problems: Problems) -> dict[str, Trade]:
    _check_count("trades", spec.trades, MAX_TRADES, problems)
    return {name: _trade(name, each, problems) for name, each in spec.trades.items()}


def check_resource_names(
    spec: StudySpec, spares: Collection[str], trades: Collection[str], problems: Problems
) -> None:
    """Check that each spare and trade that a mode names exists."""
    for section, known in (("spares", spares), ("trades", trades)):
        for name in filter(is_none, known):
            problems.error((section, name), f"{shown(name)} means that there is none. Rename it.")
    for key, mode in _modes(spec):
        if mode.spare and mode.spare not in spares and not problems.is_faulty("spares"):
            advice = advise(mode.spare, spares) or ' Define it under "spares".'
            problems.error((*key, "spare"), f"there is no spare {shown(mode.spare)}.{advice}")
        if mode.trade and mode.trade not in (OTHERS, *trades) and not problems.is_faulty("trades"):
            advice = advise(mode.trade, trades) or (
                ' Define it under "trades", leave this out for the general crews, '
                'or write "none" for work that others do.'
            )
            problems.error((*key, "trade"), f"there is no trade {shown(mode.trade)}.{advice}")


def _modes(spec: StudySpec) -> Iterator[tuple[Key, ModeSpec]]:
    for name, component in spec.components.items():
        yield mode_key(name, ""), component
        for mode, keys in component.modes.items():
            yield mode_key(name, mode), keys


def _check_count(section: str, names: Collection[str], most: int, problems: Problems) -> None:
    if len(names) > most:
        problems.error((section,), f"there are {len(names):,}, above the limit of {most:,}.")


def _spare(name: str, spec: SpareSpec, problems: Problems) -> Spare:
    key = ("spares", name, "stock")
    lowest = spec.stock.min
    highest = spec.stock.max
    if lowest > highest:
        problems.error(key, f'"min" is {lowest}, above "max", which is {highest}. Swap them.')
    elif highest - lowest >= MAX_STOCK_LEVELS:
        cause = f"this leaves {highest - lowest + 1:,} levels open, above the limit of"
        problems.error(key, f"{cause} {MAX_STOCK_LEVELS:,}. Narrow the range.")
    return Spare((lowest, highest), spec.lead_time.ordinary, spec.price, spec.holding_cost)


def _trade(name: str, spec: TradeSpec, problems: Problems) -> Trade:
    return Trade(
        read_span(("trades", name, "crews"), spec.crews, problems),
        spec.cost,
        spec.call_out.ordinary if spec.call_out else None,
        _hours(("trades", name, "hours"), spec.hours, problems) if spec.hours else None,
    )


def _hours(key: Key, spec: HoursSpec, problems: Problems) -> WorkingHours:
    hours = WorkingHours(spec.days, spec.from_ % HOURS_IN_A_DAY, spec.to)
    if spec.to in (spec.from_, hours.start) or hours.shift < _SHORTEST_SHIFT:
        cause = 'the shift has no length. For whole days, write "from: 0, to: 24".'
        problems.error(key, cause)
    return hours
