"""Known demand that changes: the recursion of Wagner and Whitin (1958), with the paper's costs.

As in the paper, a delivery lasts for whole intervals, and so does any stock-out that follows.
"""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.inputs.declared import BREAKS, LIMITS
from xlsolver.plan.situation import Situation

# The plan looks so many years beyond the path, but at no more than so many intervals.
_YEARS_BEYOND = 2
_MOST_INTERVALS = 800
_HALVINGS = 50
# In units. Stock that exactly covers the interval calls for no order.
_JUST_BELOW = 1e-6
# A cost that is higher by a smaller share is the same, but for rounding.
_SAME_COST = 1e-12


def is_known(situation: Situation) -> Flags:
    """Where this method is exact: demand is certain, and nothing else bears on the order."""
    is_plain = ~situation.path.variance.any(axis=1) & (situation.late.total(situation.size) == 0)
    for name in ("lead_time_sd", *LIMITS, *(quantity for quantity, _ in BREAKS)):
        is_plain &= situation.given(name, 0.0) == 0
    return is_plain & (situation.problem.pack <= 1)


def known_min_and_max(situation: Situation) -> tuple[Floats, Floats]:
    """In stock on arrival: the most that calls for an order, and what to raise it to."""
    problem = situation.problem
    demand = _demand_by_interval(situation)
    count = demand.shape[1]
    share_left = problem.pattern / (problem.pattern + 1)
    wait = np.arange(count)

    # From each interval on: with a delivery as it begins, and with an empty shelf.
    with_order = np.zeros((situation.size, count + 1))
    when_empty = np.zeros((situation.size, count + 1))
    for start in range(count - 1, -1, -1):
        ahead = demand[:, start:]
        held = np.cumsum(ahead * (wait[: count - start] + share_left[:, None]), axis=1)
        by_last_covered = problem.holding[:, None] * held + when_empty[:, start + 1 :]
        # The order may also only serve those who wait.
        running_out = _cost_of_shortage(situation, ahead, with_order[:, start + 1 :])
        stocking = by_last_covered.min(axis=1)
        with_order[:, start] = problem.order_cost + np.minimum(stocking, running_out.min(axis=1))
        when_empty[:, start] = np.minimum(with_order[:, start], running_out.min(axis=1))

    covered = np.take_along_axis(demand.cumsum(axis=1), by_last_covered.argmin(axis=1)[:, None], 1)
    top = np.where(stocking <= running_out.min(axis=1), covered[:, 0], 0.0)
    return _reorder_point(situation, demand, with_order), top


def _demand_by_interval(situation: Situation) -> Floats:
    path = situation.path
    time = path.mean.shape[1] * path.period + _YEARS_BEYOND * situation.year
    count = int(np.clip(time / situation.interval.min(), 2, _MOST_INTERVALS))
    edges = situation.lead_time[:, None] + np.arange(count + 1) * situation.interval[:, None]
    return np.maximum(np.diff(path.mean_until(edges)), 0)


def _cost_of_shortage(situation: Situation, unmet: Floats, with_order: Floats) -> Floats:
    """By the last interval without stock, from the first of `unmet` on, and all that follows."""
    problem = situation.problem
    so_far = np.cumsum(unmet, axis=1)
    share_left = problem.pattern / (problem.pattern + 1)
    waited = np.cumsum(so_far - unmet * share_left[:, None], axis=1)
    cost = problem.waiting[:, None] * waited + problem.losing[:, None] * so_far + with_order
    return np.where(situation.skus.may_run_out[:, None] | (so_far == 0), cost, np.inf)


def _reorder_point(situation: Situation, demand: Floats, with_order: Floats) -> Floats:
    """The highest stock from which going without an order costs more than ordering."""
    problem = situation.problem
    first, pattern = demand[:, 0], problem.pattern
    per_waiting = np.nan_to_num(problem.waiting / problem.share)
    intervals = np.arange(1, demand.shape[1] + 1)
    later = demand.copy()

    def cost_without_order(stock: Floats) -> Floats:
        shelf = np.maximum(stock, 0)
        later[:, 0] = first - shelf
        cost = _cost_of_shortage(situation, later, with_order[:, 1:])
        cost += (per_waiting * (shelf - stock))[:, None] * intervals
        share_in_stock = np.nan_to_num(shelf / first) ** (1 / pattern)
        mean_stock = shelf * share_in_stock * pattern / (pattern + 1)
        # The shortage starts only when the shelf is empty, which shortens its wait.
        wait_saved = shelf * pattern / (pattern + 1) - mean_stock
        return cost.min(axis=1) + problem.holding * mean_stock - problem.waiting * wait_saved

    # Customers who wait where none were expected to are served at once.
    low, high = -np.maximum(problem.share * situation.years_demand, 1), first.copy()
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_due = cost_without_order(middle) > with_order[:, 0] * (1 + _SAME_COST)
        low, high = np.where(is_due, middle, low), np.where(is_due, high, middle)
    return low - _JUST_BELOW
