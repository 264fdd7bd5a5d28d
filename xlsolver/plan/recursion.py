"""What each stock on arrival is expected to cost from then on: a dynamic program along the path.

The state is the stock *expected* when a step begins, as seen when its order is placed. From one
step to the next it falls by the step's mean demand, less what is lost, and moves by the news.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.plan import gamma
from xlsolver.plan.grid import PRECISION, Lookup, StockGrid
from xlsolver.plan.reach import reach_of
from xlsolver.plan.situation import Situation
from xlsolver.plan.steps import STEP_COUNT, Steps, steps_of

# The points of a grid below and above 0. Today's costs are read more finely.
_POINTS = (6, 26)
TODAYS_POINTS = (12, 60)
_TINY = 1e-20


class Prospect(NamedTuple):
    """For each SKU."""

    grid: StockGrid
    # By point and SKU: the cost of starting with that stock, less the least of those.
    cost: Floats
    # The limits on today's order, in units.
    most_stock: Floats
    most_order: Floats
    # The cost of all steps with the best start, purchases included.
    total: Floats


def prospect_of(situation: Situation, lead_doubt: Floats) -> Prospect:
    """`lead_doubt` is as for `steps_of`."""
    steps = steps_of(situation, lead_doubt)
    deepest, highest = reach_of(situation, steps)
    grid = StockGrid(deepest[-1], highest[-1], *_POINTS)
    value = grid.lookup(_value_at_end(situation, steps, grid.stock))
    total = situation.skus.unit_cost * steps.demand.mean.sum(axis=0)

    for step in range(STEP_COUNT - 1, 0, -1):
        grid = StockGrid(deepest[step], highest[step], *_POINTS)
        stock = grid.stock
        waste = _cost_of_waste(situation, steps, step, stock)
        cost = _cost_from(situation, steps, step, stock, value) + waste
        # Only what an order adds to the waste is its doing.
        best = np.minimum(cost, _cost_with_order(situation, steps, step, grid, cost)) - waste
        least = best.min(axis=0)
        value = grid.lookup(best - least)
        total += least

    grid = StockGrid(deepest[0], highest[0], *TODAYS_POINTS)
    stock = grid.stock
    cost = _cost_from(situation, steps, 0, stock, value) + _cost_of_waste(
        situation, steps, 0, stock
    )
    least = cost.min(axis=0)
    return Prospect(grid, cost - least, steps.most_stock[0], steps.most_order[0], total + least)


def _cost_from(
    situation: Situation, steps: Steps, step: int, stock: Floats, after: Lookup
) -> Floats:
    """The step's own cost from each stock, and the value of what it leaves."""
    problem = situation.problem
    mean = steps.demand.mean[step]
    cost, short = _cost_of_step(situation, steps, step, stock)

    lost = short * _narrow(1 - problem.share)
    unspoilt = np.minimum(stock, _narrow(_most_sold_while_fresh(situation, steps, step)))
    left = unspoilt + lost + _narrow(steps.receipts[step] - mean)
    # News of sales that would be lost anyway moves no stock.
    felt = 1 - lost / _narrow(mean + _TINY)
    news = gamma.outcomes(steps.news.mean[step], steps.news.variance[step])
    for chance, departure in zip(gamma.CHANCES.tolist(), _narrow(news), strict=True):
        cost += chance * after.at(left - felt * departure)
    return cost


def _cost_of_step(
    situation: Situation, steps: Steps, step: int, stock: Floats
) -> tuple[Floats, Floats]:
    """The paper's costs of holding, waiting and lost sales; and the units short."""
    problem = situation.problem
    length = steps.length[step]
    mean, variance = steps.demand.mean[step], steps.demand.variance[step]
    lead_mean, lead_variance = steps.lead_demand.mean[step], steps.lead_demand.variance[step]
    # A customer who waits stands for 1/ρ units of unmet demand.
    stock = np.minimum(stock, stock / _narrow(np.where(problem.share > 0, problem.share, 1)))
    position = stock + _narrow(lead_mean)

    def shortfall(share_sold: Floats | float) -> Floats:
        total_variance = lead_variance + share_sold**2 * variance
        return gamma.expected_excess(lead_mean + share_sold * mean, total_variance, position)

    # Simpson's rule, for any δ: three moments that match the mean and the spread of the share sold.
    mean_share = ((length - 1) / 2 + 1 / (problem.pattern + 1)) / length
    mean_square = mean_share / (2 - mean_share)
    middle_weight = (mean_share - mean_square) / (mean_share - mean_share**2 + _TINY)
    end_weight = mean_share * (1 - middle_weight)
    at_start, at_end = shortfall(0.0), shortfall(1.0)
    mean_shortfall = shortfall(mean_share) * _narrow(middle_weight)
    mean_shortfall += at_start * _narrow(1 - middle_weight - end_weight)
    mean_shortfall += at_end * _narrow(end_weight)

    short = np.clip(at_end - at_start, 0, _narrow(mean))
    mean_stock = stock - _narrow(mean_share * mean) + mean_shortfall
    cost = mean_stock * _narrow(problem.holding * length)
    cost += mean_shortfall * _narrow(problem.waiting * length)
    cost += short * _narrow(problem.losing + situation.implied)
    return cost, short


def _most_sold_while_fresh(situation: Situation, steps: Steps, step: int) -> Floats:
    """Stock beyond this will spoil, and is of no use to later steps."""
    fresh, lead_demand = steps.demand_while_fresh, steps.lead_demand
    most = fresh.mean[step] + np.sqrt(fresh.variance[step] + lead_demand.variance[step])
    # A long step stands for several fresh deliveries.
    most += steps.demand.mean[step] * (1 - 1 / steps.length[step])
    return np.where(situation.given("shelf_life", np.inf) < np.inf, most, np.inf)


def _cost_of_waste(situation: Situation, steps: Steps, step: int, stock: Floats) -> Floats | float:
    """What was paid for the stock that will still be there when its shelf life ends."""
    perishes = situation.given("shelf_life", np.inf) < np.inf
    if not perishes.any():
        return 0.0
    lead_demand, fresh = steps.lead_demand, steps.demand_while_fresh
    mean = lead_demand.mean[step] + fresh.mean[step]
    variance = lead_demand.variance[step] + fresh.variance[step]
    position = stock + _narrow(lead_demand.mean[step])
    unsold = position - _narrow(mean) + gamma.expected_excess(mean, variance, position)
    return unsold * _narrow(situation.skus.unit_cost * perishes)


def _cost_with_order(
    situation: Situation, steps: Steps, step: int, grid: StockGrid, cost: Floats
) -> Floats:
    """From each stock, if the best order that the limits allow is placed."""
    problem, stock = situation.problem, grid.stock
    best = np.take_along_axis(stock, cost.argmin(axis=0)[None], axis=0)
    best = np.minimum(best, _narrow(steps.most_stock[step]))
    reached = np.minimum(best, stock + _narrow(steps.most_order[step]))
    reached = np.maximum(reached, stock + _narrow(problem.least_packed))
    return grid.lookup(cost).at(reached) + _narrow(problem.order_cost)


def _value_at_end(situation: Situation, steps: Steps, stock: Floats) -> Floats:
    """After the last step demand is taken to be steady, and orders to be the classical lot.

    Stock up to that lot puts the next order off. More is held until it sells, or for a year.
    """
    problem, mean = situation.problem, steps.demand_after + _TINY
    lot = np.sqrt(2 * problem.order_cost * mean / problem.holding) + _TINY
    share_of_lot = np.clip(stock / lot, 0, 1)
    saved = problem.order_cost * share_of_lot * (2 - share_of_lot) * (steps.demand_after > 0)
    surplus = np.maximum(stock - lot, 0)
    time_held = np.minimum(surplus / mean / 2, situation.year / situation.interval)
    return _narrow(problem.holding * surplus * time_held - saved)


def _narrow(values: Floats) -> Floats:
    """In the grid's precision, which a sum or product with a wider array would lose."""
    return values.astype(PRECISION)
