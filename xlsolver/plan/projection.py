"""The stock to expect at some time ahead. Open orders come when due, and lost sales stay lost."""

from typing import NamedTuple

import numpy as np
from scipy import special

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.demand.path import DemandPath
from xlsolver.plan.situation import Arrivals

# With a smaller variance, as a share of the squared mean, demand is as good as known.
_LEAST_VARIATION = 1e-12


class StockAhead(NamedTuple):
    """For each SKU, in units."""

    # Less the customers who wait.
    stock: Floats
    variance: Floats
    # The sales that are lost on the way.
    lost: Floats


def project(
    path: DemandPath,
    on_hand: Floats,
    receipts: Arrivals,
    until: Floats,
    waiting_share: Floats,
    with_spread: bool,
) -> StockAhead:
    """Carries a mean and a variance from one receipt to the next.

    Args:
        receipts: all count, and one that is due after `until` comes then.
        with_spread: False gives what a planner would work out by hand, from the mean demand.
    """
    size = len(on_hand)
    found = StockAhead(on_hand.copy(), np.zeros(size), np.zeros(size))
    reached = np.zeros(size)

    def sell(rows: Ints, time: Floats) -> None:
        ahead = path if len(rows) == size else path.take(rows)
        span = np.column_stack([reached[rows], time])
        mean = np.diff(ahead.mean_until(span))[:, 0]
        variance = np.diff(ahead.variance_until(span))[:, 0] * with_spread
        before = StockAhead._make([column[rows] for column in found])
        after = _after_selling(before, mean, variance, waiting_share[rows])
        for column, new in zip(found, after, strict=True):
            column[rows] = new
        reached[rows] = time

    in_order = np.lexsort((receipts.time, receipts.row))
    row, time, quantity = (column[in_order] for column in receipts)
    # Each turn takes the next receipt of every SKU that has one.
    turn = np.arange(len(row)) - np.searchsorted(row, row)
    for number in range(turn.max(initial=-1) + 1):
        is_next = turn == number
        rows = row[is_next]
        sell(rows, np.clip(time[is_next], 0, until[rows]))
        found.stock[rows] += quantity[is_next]
    sell(np.arange(size), until)
    return found


def _after_selling(before: StockAhead, mean: Floats, variance: Floats, share: Floats) -> StockAhead:
    """After a stretch without receipts, whose demand has this mean and variance."""
    shelf = np.maximum(before.stock, 0)
    # Doubt about the stock counts as earlier demand, with the skew of a sale of that size.
    earlier = 2 * np.sqrt(before.variance)
    total_variance = before.variance + variance
    unmet, unmet_squared = _excess_moments(mean + earlier, total_variance, shelf + earlier)

    losing = 1 - share
    covariance = unmet_squared + (shelf - mean) * unmet
    variance_left = (
        total_variance - 2 * losing * covariance + losing**2 * (unmet_squared - unmet**2)
    )
    lost = losing * np.minimum(unmet, mean)
    sells = mean > 0
    return StockAhead(
        stock=before.stock - mean + lost,
        variance=np.where(sells, np.clip(variance_left, 0, total_variance), before.variance),
        lost=before.lost + lost,
    )


def _excess_moments(mean: Floats, variance: Floats, level: Floats) -> tuple[Floats, Floats]:
    """The means of (D − level)⁺ and of its square, for a gamma D."""
    first = np.maximum(mean - level, 0)
    second = first**2
    varies = (mean > 0) & (variance > _LEAST_VARIATION * mean**2)
    mean, variance, level = mean[varies], variance[varies], level[varies]
    shape, scaled = mean**2 / variance, level * mean / variance
    beyond = special.gammaincc(shape, scaled)
    mean_beyond = mean * special.gammaincc(shape + 1, scaled)
    square_beyond = (mean**2 + variance) * special.gammaincc(shape + 2, scaled)
    first[varies] = mean_beyond - level * beyond
    second[varies] = square_beyond - 2 * level * mean_beyond + level**2 * beyond
    return first, second
