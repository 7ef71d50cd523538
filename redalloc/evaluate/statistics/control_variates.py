"""Take from a chunk's figures the part of their noise that its control variates explain.

The histories are dealt into folds, and each fold is corrected by a regression on the others. So no
coefficient depends on the histories that it corrects, and the means stay exactly unbiased.
"""

from typing import NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.statistics.outcome import columns_of, pairs
from redalloc.model.plant import Plant
from redalloc.model.probability import Floats

# A figure is left alone unless so many histories tell of it, and the controls explain this much.
_FEWEST_TELLING = 50
_LEAST_EXPLAINED = 0.1
# What is left may be a few rare events that the chunk has hardly seen. So its spread is taken to
# be at least this share of the plain one.
_LEAST_LEFT = 1 / 40
_RIDGE = 1e-9


class Sums(NamedTuple):
    """Sums over a chunk's histories, of each column less its value in the first history."""

    total: Floats
    square: Floats
    # Of products of the paired columns, as a strict lower triangle.
    products: Floats


def corrected(plain: Sums, first: Floats, folds: Floats, plant: Plant) -> Sums:
    """Return the sums of the corrected histories. `folds` is the kernel's table of that name."""
    columns = len(first)
    controls = folds.shape[1] - 2
    with_one = folds[:, 0]
    by_control = folds[:, 1:-1]
    sum_c = by_control[:, :, 0]
    sum_cc = by_control[:, :, 1 : 1 + controls]
    sum_cy = by_control[:, :, -columns:]
    slopes = _slopes(folds.sum(axis=0) - folds, first, plant)
    if not slopes.any():
        return plain
    histories = with_one[:, 0].sum()
    total = plain.total - np.einsum("fc,fcy->y", sum_c, slopes)
    # The sum of (y - b c)(y - b c)' over a fold is that of y y', less b h' and h b'.
    half = (sum_cy - sum_cc @ slopes / 2).reshape(-1, columns)
    slopes = slopes.reshape(-1, columns)
    square = plain.square - 2 * (slopes * half).sum(axis=0)
    i, j = pairs(len(plain.products))
    products = plain.products - (slopes[:, i] * half[:, j] + half[:, i] * slopes[:, j]).sum(axis=0)
    least = _LEAST_LEFT * (plain.square - plain.total**2 / histories) + total**2 / histories
    return Sums(total, np.maximum(square, least), products)


def _slopes(others: Floats, first: Floats, plant: Plant) -> Floats:
    """Return each fold's coefficients, by control and column, from the sums of the other folds."""
    columns = len(first)
    controls = others.shape[1] - 2
    count = others[:, 0, 0, None]
    sum_c = others[:, 0, 1 : 1 + controls]
    sum_y = others[:, 0, -columns:]
    centred = others[:, 1:-1, 1:] - sum_c[:, :, None] * (others[:, :1, 1:] / count[:, None])
    scale = np.sqrt(np.maximum(np.einsum("fcc->fc", centred[:, :, :controls]), 1.0))[:, :, None]
    among_controls = centred[:, :, :controls] / (scale * scale.transpose(0, 2, 1))
    with_columns = centred[:, :, controls:] / scale
    slopes = np.linalg.solve(among_controls + _RIDGE * np.eye(controls), with_columns)

    spread = others[:, -1, -columns:] - sum_y**2 / count
    left = (spread - (slopes * with_columns).sum(axis=1)) * (count - 1) / (count - controls - 1)
    is_explained = (spread > 0) & (left < (1 - _LEAST_EXPLAINED) * spread)
    whole = sum_y + count * first
    is_seen = whole**2 > _FEWEST_TELLING * (spread + whole**2 / count)
    blame = columns_of(plant).blame
    is_explained[:, blame:] = is_explained[:, [layout.DOWNTIME]]
    # These two are shares of the histories, and have intervals of their own.
    is_explained[:, [layout.FAILED, layout.INTERRUPTED]] = False
    slopes *= (is_explained & is_seen)[:, None] / scale

    # The blocks' parts still add up to the downtime, and equal figures stay equal.
    slopes[:, :, layout.DOWNTIME] = slopes[:, :, blame:].sum(axis=2)
    if not plant.demand:
        slopes[:, :, layout.LOST] = slopes[:, :, layout.SHORT] = slopes[:, :, layout.DOWNTIME]
    if not plant.discount_rate:
        slopes[:, :, layout.LOST_VALUE] = slopes[:, :, layout.LOST]
    return slopes
