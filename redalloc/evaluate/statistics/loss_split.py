"""The shares of the lost production, and the error of any sum of them.

A sample's share is a ratio of sums, whose error comes from the spread between its batches. Where an
exact method gives the total of some cells, the sample only divides that total among them.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.capacity import design_shares
from redalloc.evaluate.plant.loss_layout import Account, accounts_of, mode_account, unit_account
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import Batches
from redalloc.model.measures import CAUSES, LOSS_CAUSES, Estimate, exact
from redalloc.model.plant import Plant
from redalloc.model.probability import Floats

# What only k effective batches tell of is in doubt by exp(-k / this) of its size.
_BATCHES_TO_TRUST = 3.0
# A sample's total may be so many standard errors from the exact one by chance.
_CHANCE_ERRORS = 2.0
# Lost production and downtime that are this close are the same thing.
_SAME = 1e-9


class Cell(NamedTuple):
    account: Account
    cause: str


class _Stratum(NamedTuple):
    """Cells whose sum is settled, and what is in doubt of its division. All are of the whole."""

    cells: int
    # About how much of it may belong to what the sample has missed.
    doubt: float
    # The most that a cell of it which the sample never showed may hold, with 95% confidence.
    unseen: float


class LossSplit:
    """It holds the `cells` that can lose anything, and the share of each."""

    def __init__(
        self, figures: Figures, sample: Figures | None, whole: Estimate | None = None
    ) -> None:
        """`sample` is the figures themselves, unless those are exact. They must lose something.

        `whole` is the lost production, where other histories or an exact method have given it.
        """
        plant = figures.plant
        accounts = accounts_of(plant).each
        self.sample = sample
        self._whole = figures.column(layout.LOST) if figures.outcome.method == "exact" else whole
        batches = batches_of(sample) if sample else _no_batches(len(accounts))
        by_block = _exact_by_block(figures)
        # Whether each block's share, by cause, is known without the sample.
        self.has_exact_blocks = by_block is not None
        rows, causes = np.nonzero(_can_lose(plant) | batches.losses.any(axis=0))
        self.cells = [Cell(accounts[r], LOSS_CAUSES[c]) for r, c in zip(rows, causes, strict=True)]
        self._strata = np.zeros(len(rows), np.intp)
        masses = np.ones(1)
        if by_block is not None:
            blocks = np.array([cell.account.block for cell in self.cells], np.intp)
            self._strata = blocks * len(LOSS_CAUSES) + causes
            masses = by_block.ravel() / by_block.sum()
        used = batches.histories > 0
        self._histories = batches.histories[used]
        self.shares = np.zeros(len(rows))
        self._residuals = np.zeros((len(self._histories), len(rows)))
        self._sums = batches.losses[:, rows, causes][used]
        self._about = {
            stratum: self._divide(np.flatnonzero(self._strata == stratum), masses[stratum])
            for stratum in np.unique(self._strata).tolist()
        }

    @property
    def is_sampled(self) -> bool:
        """Whether any share depends on a sample."""
        return any(each.cells > 1 and each.unseen for each in self._about.values())

    @property
    def roughness(self) -> float:
        """About the largest error of any cell's share."""
        return self._roughness(self._residuals)

    def roughness_of(self, groups: Sequence[Sequence[int]]) -> float:
        """Return about the largest error of the share of any of these groups of cells."""
        return self._roughness(np.array([self._residuals[:, x].sum(axis=1) for x in groups]).T)

    def estimate(self, cells: Sequence[int]) -> Estimate:
        """Return the share of these cells together."""
        places = np.array(cells, np.intp)
        share = min(float(self.shares[places].sum()), 1.0)
        if len(places) == len(self.cells):
            return exact(1)
        strata, counts = np.unique(self._strata[places], return_counts=True)
        touched = [self._about[stratum] for stratum in strata.tolist()]
        divided = [each for each, count in zip(touched, counts, strict=True) if count < each.cells]
        unseen = min(sum(each.unseen for each in divided), 1.0)
        if not unseen:
            return exact(share)
        se = float(np.linalg.norm(self._residuals[:, places].sum(axis=1)))
        if se > _SAME * share and share < 1:
            found = intervals.share(share, se, len(self._histories))
        else:
            low = max(share - unseen, 0.0)
            found = Estimate(share, unseen / intervals.Z, low, min(share + unseen, 1.0))
        doubt = min(sum(each.doubt for each in divided), 1.0)
        if self.has_exact_blocks:
            return _widened(found, min(doubt, share), doubt)
        return _widened(found, doubt * share, doubt * (1 - share))

    def lost(self, cells: Sequence[int], whole: Estimate) -> Estimate:
        """Return what these cells lose together, given the whole lost production."""
        found = intervals.part_of(whole, self.estimate(cells))
        if not (found.mean and self.sample and self.sample.outcome.method == "monte-carlo"):
            return found
        # A steady loss has a noisy share of a noisy whole, so its own spread may bound it better.
        histories = self.sample.outcome.histories
        sums = self._sums[:, cells].sum(axis=1)
        spread = float(intervals.spread_of_batches(sums[:, None], self._histories)[0])
        se = math.sqrt(spread / max(histories - 1, 1) / histories)
        doubt = sum(each.doubt for each in self._about.values()) * whole.mean
        se = math.hypot(se, found.mean - sums.sum() / histories, doubt)
        if not 0 < se < found.se:
            return found
        return intervals.positive(found.mean, se, histories, whole.high)

    def _roughness(self, residuals: Floats) -> float:
        doubt = sum(each.doubt for each in self._about.values())
        return max(doubt, math.sqrt((residuals**2).sum(axis=0).max(initial=0.0)))

    def _divide(self, places: NDArray[np.intp], mass: float) -> _Stratum:
        """Share a stratum's mass among its cells, as the sample does."""
        sums = self._sums[:, places]
        totals = sums.sum(axis=1)
        total = float(totals.sum())
        if len(places) == 1 or not total or self.sample is None:
            self.shares[places] = mass / len(places)
            unknown = mass * (len(places) > 1)
            return _Stratum(len(places), unknown, unknown)
        parts = sums.sum(axis=0) / total
        self.shares[places] = mass * parts
        if not self.sample.is_random:
            return _Stratum(len(places), 0.0, 0.0)
        count = len(totals)
        residuals = (sums - totals[:, None] * parts) / total
        self._residuals[:, places] = mass * residuals * math.sqrt(count / max(count - 1, 1))
        histories = round(self._histories.sum())
        mean = total / histories
        spread = float(intervals.spread_of_batches(totals[:, None], self._histories)[0])
        telling = total**2 / float(totals @ totals)
        doubt = mass * math.exp(-telling / _BATCHES_TO_TRUST)
        doubt += self._missed(mass, mean, math.sqrt(spread / max(histories - 1, 1) / histories))
        effective = intervals.effective_size(mean, spread, histories)
        unseen = mass * intervals.unseen_chance(max(round(effective), 1))
        return _Stratum(len(places), min(doubt, mass), unseen)

    @cached_property
    def _unseen(self) -> float:
        """About how much lost production the sample may have missed."""
        assert self.sample
        unseen = self.sample.unseen(layout.LOST)
        if self.sample.doubts().get("unavailability") == "few weights":
            # The outages that it has hardly seen need not be like those that it has.
            downtime = self.sample.column(layout.DOWNTIME, 1.0)
            unseen += downtime.high - downtime.mean
        return unseen

    def _missed(self, mass: float, mean: float, se: float) -> float:
        """Return about what share of the whole the sample lacks, given its mean of a stratum."""
        unseen = self._unseen
        if self._whole is None:
            return unseen / (mean + unseen)
        gap = mass * self._whole.mean - mean
        by_chance = _CHANCE_ERRORS * math.hypot(se, self._whole.se)
        room = max(gap + by_chance, 0.0)
        return max(abs(gap) - by_chance, min(unseen, room)) / self._whole.mean


def batches_of(sample: Figures) -> Batches:
    detail = sample.outcome.detail
    assert detail is not None and detail.batches is not None
    return detail.batches


def loses_only_downtime(figures: Figures) -> bool:
    """Whether an exact outcome delivers the whole demand for as long as it is up."""
    mean = figures.outcome.mean
    return bool(mean[layout.LOST] - mean[layout.DOWNTIME] <= _SAME * mean[layout.LOST])


def _no_batches(accounts: int) -> Batches:
    nothing = np.zeros((0, 0))
    return Batches(np.zeros(0), np.zeros((0, accounts, len(LOSS_CAUSES))), nothing, nothing)


def _exact_by_block(figures: Figures) -> Floats | None:
    """Return the lost production by block and cause, if the outcome has it exactly."""
    outcome = figures.outcome
    if outcome.method != "exact" or not loses_only_downtime(figures):
        return None
    blame = outcome.mean[figures.columns.blame :]
    if outcome.detail is None or np.isnan(blame).any() or not outcome.detail.causes.sum() > 0:
        return None
    by_block = np.zeros((len(blame), len(LOSS_CAUSES)))
    by_block[:, : len(CAUSES)] = outcome.detail.causes
    return by_block


def _can_lose(plant: Plant) -> NDArray[np.bool_]:
    """Return, by account and cause, whether the plant has what it takes."""
    rows = {account: row for row, account in enumerate(accounts_of(plant).each)}
    found = np.zeros((len(rows), len(LOSS_CAUSES)), bool)

    def allow(account: Account, **causes: object) -> None:
        for cause, is_possible in causes.items():
            found[rows[account], LOSS_CAUSES.index(cause)] |= bool(is_possible)

    for index, (block, lacks) in enumerate(zip(plant.blocks, design_shares(plant), strict=True)):
        allow(Account(index), shutdown=plant.shutdowns, design=lacks)
        for group in block.equipment:
            allow(
                unit_account(index, group),
                pm=block.pm and group.pm_duration,
                starting=block.standby and block.standby.start_time,
            )
            for mode in group.modes:
                allow(
                    mode_account(index, group, mode),
                    repair=mode.repair,
                    delay=mode.delay,
                    waiting=mode.repair and not mode.repaired_by_others,
                    unrepaired=not mode.repair,
                    hidden=mode.hidden,
                    spare=mode.spare,
                )
    return found


def _widened(share: Estimate, down: float, up: float) -> Estimate:
    """Allow for errors of about these sizes, one each way."""
    below = math.hypot(share.mean - share.low, intervals.Z * down)
    above = math.hypot(share.high - share.mean, intervals.Z * up)
    se = math.hypot(share.se, max(down, up))
    return Estimate(share.mean, se, max(share.mean - below, 0.0), min(share.mean + above, 1.0))
