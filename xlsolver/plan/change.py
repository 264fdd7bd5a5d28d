"""How far each SKU's order is to follow the plan over time, and how far the exact min and max.

Where nothing changes the exact search is better, and far faster. In between the two are mixed, so
that an order does not jump where they meet.
"""

import numpy as np

from xlsolver.basics.arrays import Floats, fill_blanks
from xlsolver.plan import gamma
from xlsolver.plan.situation import Situation

# The plan's weight rises from 0 to 1 between these: the path's largest departure from steady
# demand, in deviations of the demand until then...
_DEPARTURE = (0.1, 0.3)
# ...or the cost of what one order is expected to waste, as a share of its other costs.
_WASTE = (0.01, 0.03)
_TIMES_COMPARED = 12
# Stock that is left over sells within so many times the cover of the max, unless demand falls.
_COVERS_AHEAD = 2
# Demand that differs by a smaller share is the same, but for rounding.
_SAME_DEMAND = 1e-9


def weight_of_plan(situation: Situation, order_up_to: Floats) -> Floats:
    """From 0 to 1. `order_up_to` is the max for steady demand, and NaN where there is none."""
    by_demand = _ramp(_departure(situation, order_up_to), *_DEPARTURE)
    by_waste = _ramp(_share_wasted(situation, order_up_to), *_WASTE)
    has_late_order = situation.late.total(situation.size) > 0
    weight = np.maximum(np.maximum(by_demand, by_waste), has_late_order)
    return np.where(np.isnan(order_up_to), weight.round(), weight)


def _ramp(values: Floats, low: float, high: float) -> Floats:
    return np.clip(np.nan_to_num((values - low) / (high - low), posinf=1), 0, 1)


def _departure(situation: Situation, order_up_to: Floats) -> Floats:
    path = situation.path
    departure = np.zeros(situation.size)
    rows = np.flatnonzero((np.ptp(path.mean, axis=1) > 0) | (np.ptp(path.variance, axis=1) > 0))
    if not len(rows):
        return departure
    path = path.take(rows)
    rate = situation.skus.demand[rows]
    variance_rate = situation.given("demand_sd", 0.0)[rows] ** 2
    first = (situation.lead_time + situation.interval)[rows]
    cover = np.fmax(fill_blanks(order_up_to[rows] / rate, situation.year), first)
    last = np.minimum(_COVERS_AHEAD * cover, situation.year + first)
    times = np.linspace(first, last, _TIMES_COMPARED, axis=1)

    steady = rate[:, None] * times
    deviation = np.sqrt(variance_rate[:, None] * times)
    apart = np.abs(path.mean_until(times) - steady)
    apart += np.abs(np.sqrt(path.variance_until(times)) - deviation)
    found = np.nan_to_num(apart / deviation).max(axis=1)
    # Where demand is certain, a change that lies any way ahead may move today's order.
    changes = np.ptp(path.mean, axis=1) > _SAME_DEMAND * path.mean.max(axis=1)
    departure[rows] = np.where(path.variance.any(axis=1), found, changes * 1.0)
    return departure


def _share_wasted(situation: Situation, order_up_to: Floats) -> Floats:
    skus, problem = situation.skus, situation.problem
    shelf_life = situation.given("shelf_life", np.inf)
    rows = np.flatnonzero((shelf_life < np.inf) & (order_up_to > 0) & (skus.demand > 0))
    share = np.zeros(situation.size)
    if not len(rows):
        return share
    top = order_up_to[rows]
    intervals_fresh = (shelf_life / situation.interval)[rows]
    mean = problem.lead_mean[rows] + problem.mean[rows] * intervals_fresh
    variance = problem.lead_variance[rows] + problem.variance[rows] * intervals_fresh
    wasted = top - mean + gamma.expected_excess(mean, variance, top)
    other_costs = problem.order_cost[rows] + problem.holding[rows] * top
    share[rows] = skus.unit_cost[rows] * wasted / other_costs
    return share
