"""From the cost of each stock on arrival to a min and a max, both in stock on arrival."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.plan.recursion import Prospect
from xlsolver.plan.situation import Situation


def min_and_max(situation: Situation, prospect: Prospect, least: Floats) -> tuple[Floats, Floats]:
    """The highest stock from which an order of `least` units or more pays, and the best stock."""
    grid, cost = prospect.grid, prospect.cost
    stock = grid.stock
    top = _best_stock(prospect)
    reached = np.maximum(np.minimum(top, stock + prospect.most_order), stock + least)
    gain = cost - grid.lookup(cost).at(reached) - situation.problem.order_cost

    pays = (gain > 0) & (stock < top)
    last = np.minimum(len(stock) - 1 - pays[::-1].argmax(axis=0), len(stock) - 2)
    each = np.arange(situation.size)
    gain_before, gain_after = gain[last, each], np.minimum(gain[last + 1, each], 0)
    width = stock[last + 1, each] - stock[last, each]
    point = stock[last, each] + width * gain_before / (gain_before - gain_after)
    point = np.where(pays.any(axis=0), point, -grid.deepest).astype(np.float64)
    point = np.minimum(point, top - situation.problem.pack / 2)

    # If no customer is expected to wait, any who do are served, and no stock is bought with that.
    is_for_waiting = (situation.problem.share == 0) & (point < 0)
    return np.where(is_for_waiting, -grid.deepest, point), np.where(is_for_waiting, 0.0, top)


def _best_stock(prospect: Prospect) -> Floats:
    """The lowest point of a parabola through the cheapest point and its neighbours."""
    grid = prospect.grid
    stock = grid.stock.astype(np.float64)
    each = np.arange(stock.shape[1])
    may_hold = np.roll(stock, 1, axis=0) <= prospect.most_stock
    may_hold[: grid.below] = False
    cheapest = np.where(may_hold, prospect.cost, np.inf).argmin(axis=0)
    around = np.minimum(cheapest, len(stock) - 2) + np.array([[-1], [0], [1]])

    points = stock[around, each]
    slopes = np.diff(prospect.cost[around, each], axis=0) / np.diff(points, axis=0)
    middles = (points[:-1] + points[1:]) / 2
    lowest = middles[0] + (middles[1] - middles[0]) * slopes[0] / (slopes[0] - slopes[1])
    has_valley = (slopes[0] < 0) & (slopes[1] > 0) & (cheapest > grid.below)
    best = np.where(has_valley, lowest, stock[cheapest, each])
    return np.minimum(best, prospect.most_stock)
