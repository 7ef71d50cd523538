"""The accounts to which lost production is charged, and their tables in the kernel."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.block_compiler import BlockCompiler
from redalloc.evaluate.plant.capacity import design_shares
from redalloc.evaluate.plant.dates import period_ends
from redalloc.evaluate.plant.wiring import rated_flows, wiring_of
from redalloc.model.plant import Equipment, FailureMode, Plant

_TABLES = ("accounts", "suspects", "losses", "period_ends", "period_buckets", "periods")
NO_LOSS_TABLES: dict[str, bytes | int] = dict.fromkeys(_TABLES, 0)


class Account(NamedTuple):
    """A block as a whole, its units of one component, or one of their modes."""

    block: int
    # The paths from the block's component to the part, and to its mode. Both are "" for the block.
    part: str = ""
    mode: str = ""


class Accounts(NamedTuple):
    each: list[Account]
    # The account of each block, then of each unit, then of each mode of each unit.
    holders: list[int]


def unit_account(block: int, group: Equipment) -> Account:
    """It takes PM and starting. A component's only mode, if that has no name, shares it."""
    return Account(block, group.component, group.component)


def mode_account(block: int, group: Equipment, mode: FailureMode) -> Account:
    path = group.path(mode)
    return Account(block, path.removesuffix(f"/{mode.name}") if mode.name else path, path)


@lru_cache(maxsize=16)
def accounts_of(plant: Plant) -> Accounts:
    units = [
        (index, group)
        for index, block in enumerate(plant.blocks)
        for group in block.equipment
        for _ in range(group.count)
    ]
    held = [Account(index) for index in range(len(plant.blocks))]
    held += [unit_account(index, group) for index, group in units]
    held += [mode_account(index, group, mode) for index, group in units for mode in group.modes]
    places = {account: place for place, account in enumerate(dict.fromkeys(held))}
    return Accounts(list(places), [places[account] for account in held])


def loss_cells(plant: Plant) -> int:
    return len(accounts_of(plant).each) * layout.LOSS_CAUSE_COUNT


def loss_tables(plant: Plant, compiler: BlockCompiler) -> dict[str, bytes | int]:
    ends = [*map(compiler.ticks, period_ends(plant)[:-1]), layout.NEVER]
    return {
        "accounts": np.array(accounts_of(plant).holders, np.int64).tobytes(),
        "suspects": _suspects(plant) if plant.demand else 0,
        "losses": layout.BATCHES * loss_cells(plant),
        "period_ends": np.array(ends, np.int64).tobytes(),
        "period_buckets": first_in_buckets(ends, compiler.mission).tobytes(),
        "periods": layout.BATCHES * len(ends),
    }


def first_in_buckets(ticks: Sequence[int], mission: int) -> np.ndarray:
    """Return for each equal slice of the mission the first of the ticks that is not before it."""
    # A little early, so that rounding can never put a bucket's first point after one of its ticks.
    starts = np.arange(layout.CURVE_BUCKETS + 1) * (mission / layout.CURVE_BUCKETS) - 2
    return np.searchsorted(ticks, starts).astype(np.int64)


def _suspects(plant: Plant) -> bytes:
    blocks = len(plant.blocks)
    first_gate = wiring_of(plant).first_gate
    rated = rated_flows(plant)
    records = np.zeros(first_gate + len(plant.logic.gates), layout.SUSPECT)
    records["rated"][:blocks] = rated[:blocks]
    records["rated"][first_gate:] = rated[blocks:]
    records["design_share"][:blocks] = design_shares(plant)
    return records.tobytes()
