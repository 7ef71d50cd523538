"""A plant's trades and spares as the kernel's tables."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.block_compiler import BlockCompiler
from redalloc.evaluate.plant.memory import Memory
from redalloc.evaluate.statistics.outcome import Columns
from redalloc.model import rules
from redalloc.model.plant import Plant, Trade
from redalloc.model.resources import DAYS_IN_A_WEEK, HOURS_IN_A_DAY
from redalloc.model.time_units import HOURS

# Beyond this, a week's ticks could overflow the kernel's sums.
_LONGEST_WEEK = 2**60


class Resources:
    def __init__(self, plant: Plant, compiler: BlockCompiler, columns: Columns) -> None:
        self._plant = plant
        self._compiler = compiler
        self._columns = columns
        self._has_others = rules.WORK_BY_OTHERS in plant.rules
        self.trades = len(plant.trades) + self._has_others
        self.queues = (1 + self.trades) * layout.QUEUES_OF_A_TRADE + len(plant.spares)
        self.shift_slots = sum(trade.hours is not None for trade in plant.trades)
        # A spare has at most its stock on order, and one more for each unit that waits.
        users: Counter[str] = Counter()
        for group in plant.equipment() if plant.spares else ():
            users.update({mode.spare.name: group.count for mode in group.modes if mode.spare})
        self._most_orders = [spare.stock + users[spare.name] for spare in plant.spares]
        self.orders = sum(self._most_orders)

    def laws(self) -> Iterator[bytes]:
        """Yield the streams of the trades' call-outs, and then of the spares' lead times."""
        for trade in self._plant.trades:
            yield self._compiler.stream(trade.call_out, "trade", trade.name)
        for spare in self._plant.spares:
            yield self._compiler.stream(spare.lead_time, "spare", spare.name)

    def fill(self, memory: Memory, first_stream: int, first_slot: int) -> None:
        """Write the records, and point each unit and mode at its own."""
        plant = self._plant
        for place, trade in enumerate(plant.trades):
            record = memory["trades"][place]
            record["crews"] = trade.crews or plant.size
            record["column"] = self._columns.trades[trade.name]
            record["calls_out"] = trade.call_out is not None
            record["stream"] = first_stream + place
            if trade.hours:
                record["slot"] = first_slot
                first_slot += 1
                for field, value in self._calendar(trade).items():
                    record[field] = value
        if self._has_others:
            memory["trades"]["crews"][-1] = plant.size
        spares = memory["spares"]
        spares["stock"] = [spare.stock for spare in plant.spares]
        spares["stream"] = first_stream + len(plant.trades) + np.arange(len(spares))
        spares["column"] = [self._columns.spares[spare.name] for spare in plant.spares]
        spares["first_order"] = np.cumsum([0, *self._most_orders])[:-1]
        self._number_users(memory)

    def _calendar(self, trade: Trade) -> dict[str, int]:
        hours = trade.hours
        assert hours is not None
        ticks_in_an_hour = self._compiler.ticks_per_time / HOURS[self._plant.time_unit]
        day = round(HOURS_IN_A_DAY * ticks_in_an_hour)
        shift = round(hours.shift * ticks_in_an_hour)
        if not shift or DAYS_IN_A_WEEK * day > _LONGEST_WEEK:
            cause = "the mission is too short or too long to have working hours. Check its unit."
            raise self._plant.mistake(("trades", trade.name, "hours"), cause)
        lead = DAYS_IN_A_WEEK * day - round(hours.start * ticks_in_an_hour)
        return {"day": day, "days": hours.days, "shift": shift, "lead": lead}

    def _number_users(self, memory: Memory) -> None:
        plant = self._plant
        trades = {trade: number for number, trade in enumerate((None, *plant.trades))}
        spares = {spare: number for number, spare in enumerate((None, *plant.spares))}
        units = [group for group in plant.equipment() for _ in range(group.count)]
        modes = [mode for unit in units for mode in unit.modes]
        others = self.trades
        memory["units"]["pm_trade"][: len(units)] = [
            others if unit.pm_by_others else trades[unit.pm_trade] for unit in units
        ]
        memory["modes"]["trade"] = [
            others if mode.repaired_by_others else trades[mode.trade] for mode in modes
        ]
        memory["modes"]["spare"] = [spares[mode.spare] for mode in modes]
