"""What the SKUs of a list have in common: a season, and a level that rises and falls.

The named constants were tuned on real sales, by what the orders cost (see docs/forecast.md).
Numbers such as 1e-9 only guard against dividing by zero.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.demand import seasons
from xlsolver.demand.batches import BatchedSales
from xlsolver.demand.folding import FoldedLifts, repeated
from xlsolver.demand.seasons import Cycle

# With fewer SKUs that sell, a list has no pattern, and its errors count for less.
SHORTEST_LIST = 20
# A list's season is used once the history holds its cycle so many times: a year from 56 weeks on.
_FEWEST_REPEATS = 56 / 52
# Once it has been seen twice, it is trusted in full where its repeats agree so far.
_ENOUGH_AGREEMENT = 0.5
# No factor of a list is below this, as a SKU need not share the list's off-season.
_LEAST_FACTOR = 0.1
# Towards the list's level, a period counts for at most so many times its SKU's mean.
_LARGEST_RELATIVE_SALE = 6
# The list's level starts at the mean of so many periods...
_STARTING_PERIODS = 4
# ...and then moves this share of the way to each period's sales.
_LEVEL_RATE = 0.15


@dataclass(frozen=True)
class ListPattern:
    """Each array has a single column, which applies to all SKUs.

    Attributes:
        seasons: for each cycle, the list's factor at each of its points.
        level: before each period, past and future, how the list had lately sold. 1 is as usual.
    """

    seasons: dict[Cycle, Floats]
    level: Floats


def pattern_of_list(sales: BatchedSales, cycles: list[Cycle]) -> ListPattern | None:
    """Learns the list's season and level, or gives None if too few of its SKUs sell.

    Args:
        sales: the whole list.
        cycles: those to look for. Each is measured with the ones before it taken out.
    """
    if sales.selling_count < SHORTEST_LIST:
        return None
    by_cycle = {}
    season = np.ones((sales.period_count, 1))
    for cycle in cycles:
        if sales.period_count >= _FEWEST_REPEATS * cycle.length:
            by_cycle[cycle] = _shared_season(sales, season, cycle)
            season = season * repeated(by_cycle[cycle], sales.period_count)
    relative_sales = _relative_sales(sales, season)
    level = _smoothed_level(relative_sales, sales.periods_with_future)
    return ListPattern(seasons=by_cycle, level=level)


def _shared_season(sales: BatchedSales, season_so_far: Floats, cycle: Cycle) -> Floats:
    """The factors of the SKUs' mean lift, as far as the SKUs agree on it, and the repeats do."""
    total = np.zeros((sales.period_count, 1))
    total_square = np.zeros((sales.period_count, 1))
    count = np.zeros((sales.period_count, 1))
    for batch in sales:
        lifts, weights = seasons.lifts_of(batch.units / season_so_far, batch.known, cycle)
        total += lifts.sum(axis=1, keepdims=True)
        total_square += (lifts**2).sum(axis=1, keepdims=True)
        count += weights.sum(axis=1, keepdims=True)

    # A period of which few SKUs are known, as at the start of a growing list, says less.
    weights = np.minimum(count / SHORTEST_LIST, 1)
    by_repeat = FoldedLifts.of(total / np.maximum(count, 1), weights, cycle.length)
    by_repeat = by_repeat.smoothed(cycle.detail_reach)
    if sales.period_count >= 2 * cycle.length:
        trust_in_repeats = min(by_repeat.agreement()[0] / _ENOUGH_AGREEMENT, 1)
    else:
        trust_in_repeats = _agreement_so_far(by_repeat)
    trust = trust_in_repeats * _agreement_of_halves(total, total_square, count)
    return np.maximum(1 + trust * by_repeat.mean(), _LEAST_FACTOR)


def _agreement_so_far(by_repeat: FoldedLifts) -> float:
    """From 0 to 1, for a second repeat that has only begun.

    Where it is far from the first, the list has grown or shrunk, and that may be all its season is.
    """
    first, second = by_repeat.totals / np.maximum(by_repeat.weights, 1e-9)
    overlap = by_repeat.weights.min(axis=0)
    noise = (overlap * (second - first) ** 2).sum() / max(overlap.sum(), 1e-9) / 2
    swing = by_repeat.mean().var()
    return float(swing / max(swing + noise, 1e-12))


def _agreement_of_halves(total: Floats, total_square: Floats, count: Floats) -> float:
    """The correlation between the mean lifts of two halves of the list, from 0 to 1.

    It is the average over all ways to halve it, so the order of the SKUs does not matter.

    Args:
        total, total_square, count: for each period, of the SKUs' lifts.
    """
    # Noise cancels in the product of two different SKUs' lifts.
    shared_square = (total**2 - total_square).sum() / max((count**2 - count).sum(), 1)
    square = (total**2).sum() / max((count**2).sum(), 1)
    real_share = np.clip(shared_square / max(square, 1e-12), 0, 1)
    # A half has twice the noise of the whole.
    return float(real_share / (2 - real_share))


def _relative_sales(sales: BatchedSales, season: Floats) -> Floats:
    """How the list sold in each period, season apart. 1 is as usual, and stands in for unknown.

    A SKU counts by how often it sells, not by how much.
    """
    total = np.zeros(sales.period_count)
    total_weight = np.zeros(sales.period_count)
    for batch in sales:
        deseasonalised = batch.units / season
        usual = deseasonalised.sum(axis=0) / np.maximum(batch.known.sum(axis=0), 1)
        relative = deseasonalised / np.maximum(usual, 1e-9)
        relative = np.minimum(relative, _LARGEST_RELATIVE_SALE)
        sale_count = (batch.units > 0).sum(axis=0)
        weights = np.where(batch.known, sale_count, 0)
        total += (relative * weights).sum(axis=1)
        total_weight += weights.sum(axis=1)
    by_period = total / total_weight
    return np.nan_to_num(by_period / np.nanmean(by_period), nan=1.0)


def _smoothed_level(relative_sales: Floats, periods_with_future: int) -> Floats:
    """Exponential smoothing, read before each period. The future stays at the last level."""
    level = float(relative_sales[:_STARTING_PERIODS].mean())
    levels = [level]
    for latest in relative_sales.tolist():
        level += _LEVEL_RATE * (latest - level)
        levels.append(level)
    while len(levels) < periods_with_future:
        levels.append(level)
    return np.maximum(levels, _LEAST_FACTOR)[:, None]
