"""Min and max at the best of a SKU's price breaks.

As in the paper's model, each tier is the same SKU with a lower unit cost and a minimum order.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.cycle.breaks import tiers
from xlsolver.levels.curves import Curves
from xlsolver.levels.problem import problem_of
from xlsolver.levels.reviewed_skus import ReviewedSkus
from xlsolver.levels.stock_levels import StockLevels
from xlsolver.levels.uncertain import best_levels


class PricedLevels(NamedTuple):
    levels: StockLevels
    # What is paid for a unit under those levels.
    unit_cost: Floats


def best_tier(skus: ReviewedSkus, curves: Curves | None) -> PricedLevels:
    """Each SKU's levels at the price where they and the goods together cost least.

    Args:
        skus: SKUs whose demand varies, with or without price breaks.
        curves: if given, is filled in with each SKU's curve at that price.
    """
    problem = problem_of(skus.columns, skus.size, skus.time_unit).every(skus.every)
    levels = best_levels(problem, curves)
    unit_cost = skus.columns["unit_cost"].copy()

    for rows, tier in tiers(skus.columns, np.arange(skus.size)):
        tier_problem = problem_of(tier, len(rows), skus.time_unit).every(skus.every[rows])
        tier_curves = None if curves is None else Curves(len(rows))
        tier_levels = best_levels(tier_problem, tier_curves)

        extra_for_goods = (tier["unit_cost"] - unit_cost[rows]) * tier_problem.mean
        extra_cost = tier_levels.cost - levels.cost[rows] + extra_for_goods
        is_cheaper = extra_cost < 0
        improved = rows[is_cheaper]

        # A tier's minimum order is not the planner's limit, so it alone does not count as one.
        is_limited = tier_levels.is_limited & levels.is_limited[rows]
        tier_levels = tier_levels._replace(is_limited=is_limited)

        levels.put(improved, tier_levels.take(is_cheaper))
        unit_cost[improved] = tier["unit_cost"][is_cheaper]
        if curves is not None and tier_curves is not None:
            curves.put(improved, tier_curves, is_cheaper)
    return PricedLevels(levels=levels, unit_cost=unit_cost)
