"""Writing the settings of importance sampling into the kernel's memory."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.memory import Memory
from redalloc.evaluate.plant.probing import BlockProbing, ModeProbing, Probing

# Points of the curves get extra probes for so many repair times before them.
_LEAD_IN_REPAIRS = 5


def prepare_probes(memory: Memory, probing: Probing) -> None:
    """Number the zones of importance sampling, and give each block its settings."""
    if probing.split:
        memory["units"]["zone"] = memory["units"]["block"]
    blocks = memory["nodes"][: len(probing.blocks)]
    _fill(blocks, probing.blocks)
    if probing.modes:
        _fill(memory["modes"], probing.modes)
    windows = np.where(blocks["window"] < layout.MAX_TICKS, blocks["window"], 0)
    blocks["longest_window"] = windows if probing.split else windows.max()


def _fill(table: Any, records: Sequence[BlockProbing | ModeProbing]) -> None:
    for field, values in zip(records[0]._fields, zip(*records, strict=True), strict=True):
        table[field] = values


def lead_of_points(memory: Memory, points: int, mission: int) -> int:
    """Return `Plan.lead`."""
    lead = int(_LEAD_IN_REPAIRS * memory["nodes"]["longest_window"].max())
    return lead if 0 < 2 * lead * points < mission else 0
