"""What the SKUs of a list have in common: a season, and a level that rises and falls.

The named constants were tuned on real sales, by what the orders cost (see docs/forecast.md).
Numbers such as 1e-9 only guard against dividing by zero.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.demand import seasons
from xlsolver.demand.batches import BatchedSales
from xlsolver.demand.seasons import Cycle

# With fewer SKUs that sell, a list has no pattern, and its errors count for less.
SHORTEST_LIST = 20
# Added to each SKU's mean squared lift, so that no very steady SKU decides the season alone.
_LEAST_LUMPINESS = 0.05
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
        shapes: for each cycle, the list's lift at each of its points.
        level: before each period, past and future, how the list had lately sold. 1 is as usual.
    """

    shapes: dict[Cycle, Floats]
    level: Floats


def pattern_of_list(sales: BatchedSales, cycles: list[Cycle]) -> ListPattern | None:
    """Learns the list's season and level, or gives None if too few of its SKUs sell.

    Args:
        sales: the whole list.
        cycles: those to look for. Each is measured with the ones before it taken out.
    """
    has_sold = (sales.history > 0).any(axis=1)
    if has_sold.sum() < SHORTEST_LIST:
        return None
    shapes = {}
    season = np.ones((sales.period_count, 1))
    for cycle in cycles:
        shapes[cycle] = _shared_shape(sales, season, cycle)
        season = season * seasons.factors_of(shapes[cycle], sales.period_count)
    relative_sales = _relative_sales(sales, season)
    level = _smoothed_level(relative_sales, sales.periods_with_future)
    return ListPattern(shapes=shapes, level=level)


def _shared_shape(sales: BatchedSales, season_so_far: Floats, cycle: Cycle) -> Floats:
    """The shape of the SKUs' mean lift. A steady SKU says more about it than a lumpy one."""
    total_lift = np.zeros((sales.period_count, 1))
    total_weight = np.zeros((sales.period_count, 1))
    for batch in sales:
        lifts, weights = seasons.lifts_of(batch.units / season_so_far, batch.known, cycle)
        lumpiness = (lifts**2).sum(axis=0) / np.maximum(weights.sum(axis=0), 1)
        weights /= lumpiness + _LEAST_LUMPINESS
        total_lift += (lifts * weights).sum(axis=1, keepdims=True)
        total_weight += weights.sum(axis=1, keepdims=True)
    mean_lift = total_lift / np.maximum(total_weight, 1e-9)
    period_weights = np.where(total_weight > 0, 1.0, 0.0)
    return seasons.shape_of(mean_lift, period_weights, cycle, chance_agreement=0)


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
    return np.maximum(levels, seasons.LEAST_FACTOR)[:, None]
