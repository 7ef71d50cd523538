"""How long a known failure or a PM stops a unit, on average, if it never queues for a crew."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from scipy import special

from redalloc.model.distributions import Distribution
from redalloc.model.plant import Equipment, FailureMode, Spare, Trade
from redalloc.model.probability import quantile
from redalloc.model.resources import DAYS_IN_A_WEEK, HOURS_IN_A_DAY, WorkingHours
from redalloc.model.time_units import HOURS

_WEEK = DAYS_IN_A_WEEK * HOURS_IN_A_DAY
# A job is tried from so many times of the week, and with so many lengths.
_STARTS = 4 * _WEEK
_LENGTHS = 64


def repair_stop(mode: FailureMode, demands: Mapping[Spare, float], time_unit: str) -> float:
    """Return the delay, the wait for a spare, and the job. `demands` are per time unit."""
    assert mode.repair is not None
    delay = mode.delay.mean if mode.delay else 0.0
    wait = spare_wait(mode.spare, demands[mode.spare]) if mode.spare else 0.0
    call_out = mode.trade.call_out.mean if mode.trade and mode.trade.call_out else 0.0
    return delay + wait + _job(mode.repair, call_out, mode.trade, time_unit)


def pm_stop(group: Equipment, time_unit: str) -> float:
    """A unit runs until its PM begins, so only the breaks within the job are added."""
    if group.pm_duration is None:
        return 0.0
    hours = group.pm_trade.hours if group.pm_trade else None
    if hours is None:
        return group.pm_duration.mean
    return _elapsed(group.pm_duration, 0.0, hours, HOURS[time_unit], with_wait=False)


def spare_wait(spare: Spare, demand: float) -> float:
    """Return the mean wait of a repair, by Palm's theorem and Little's law."""
    on_order = demand * spare.lead_time.mean
    if not spare.stock:
        return spare.lead_time.mean
    if not on_order:
        return 0.0
    # The mean of max(N - stock, 0) for a Poisson N. `pdtrc(k, m)` is P(N > k).
    short = on_order * special.pdtrc(spare.stock - 1, on_order)
    short -= spare.stock * special.pdtrc(spare.stock, on_order)
    return max(float(short), 0.0) / demand


def _job(work: Distribution, call_out: float, trade: Trade | None, time_unit: str) -> float:
    if trade is None or trade.hours is None:
        return call_out + work.mean
    return _elapsed(work, call_out, trade.hours, HOURS[time_unit], with_wait=True)


@lru_cache(maxsize=1024)
def _elapsed(
    work: Distribution, call_out: float, hours: WorkingHours, unit: float, with_wait: bool
) -> float:
    """Return the mean time that a job takes, from any time of the week. `unit` is in hours."""
    shift = hours.shift
    weekly = hours.days * shift

    def when(worked: np.ndarray) -> np.ndarray:
        """The hours since the week's first shift began, once so many have been worked."""
        weeks, rest = np.divmod(worked, weekly)
        days, today = np.divmod(rest, shift)
        return weeks * _WEEK + days * HOURS_IN_A_DAY + today

    asked = (np.arange(_STARTS) + 0.5) * (_WEEK / _STARTS)
    days, today = np.divmod(asked, HOURS_IN_A_DAY)
    worked = np.minimum(days * shift + np.minimum(today, shift), weekly)
    lengths = quantile(work, (np.arange(_LENGTHS) + 0.5) / _LENGTHS)
    if lengths.any() and math.isfinite(work.mean):
        lengths = lengths * (work.mean / lengths.mean())
    # A job that fills a shift exactly ends with it, and not as the next begins.
    needed = (lengths + call_out) * unit * (1 - 1e-12)
    ends = when(worked[:, None] + needed)
    begins = asked if with_wait else when(worked)
    return float(ends.mean() - begins.mean()) / unit
