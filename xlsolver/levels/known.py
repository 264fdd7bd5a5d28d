"""The levels that carry out the paper's policy, where demand does not vary."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.levels.problem import Problem, selling_periods
from xlsolver.levels.stock_levels import StockLevels

# Levels are rounded to this many decimals, so that 119.99999999999 counts as a whole number.
_DECIMALS = 9
# Where demand is not in whole units, "just below" is the least that two decimals show.
_JUST_BELOW = 0.01


def known_levels(problem: Problem, m: Floats, n: Floats, cost: Floats) -> StockLevels:
    """The min and max under which orders arrive just when the paper's policy has them.

    The max is the stock after a delivery, (n − m)·μ, plus the position's fall in the lead time.
    An order is due once the position has fallen from there by the paper's Q = (n − m + ρm)·μ.

    Args:
        problem: the SKUs, whose mean demand in a period is μ.
        m: the periods out of stock in each cycle.
        n: the periods in each cycle.
        cost: that of the policy, in money per period.
    """
    lead_periods = problem.lead_periods
    fall_in_lead_time = _fall_before_delivery(problem, m, n, lead_periods)
    fall_from_review_before = _fall_before_delivery(problem, m, n, lead_periods + 1)
    last_fall = (fall_from_review_before - fall_in_lead_time).round(_DECIMALS)

    # Where the period was lengthened, the lead time's own demand is known better.
    lead_mean_by_pattern = selling_periods(lead_periods, problem.pattern) * problem.mean
    fall_in_lead_time += problem.lead_mean - lead_mean_by_pattern

    top = ((n - m) * problem.mean + fall_in_lead_time).round(_DECIMALS)
    order = (n - m + problem.share * m) * problem.mean
    due_at = (top - order).round(_DECIMALS)
    point = _reorder_point(due_at, last_fall, plans_stock_out=m > 0)
    return StockLevels(
        reorder_point=point.round(_DECIMALS),
        order_up_to=top,
        safety_stock=np.where(np.isfinite(top), 0.0, np.nan),
        fill_rate=(n - m) / n,
        cost=cost,
        is_limited=np.zeros(len(n), dtype=bool),
    )


def _fall_before_delivery(problem: Problem, m: Floats, n: Floats, periods: Floats) -> Floats:
    """By how many units the position falls in so many `periods` before a delivery.

    That is their demand, less what is lost in the last m periods of each cycle of n.
    """
    whole_cycles, rest = np.divmod(selling_periods(periods, problem.pattern), n)
    periods_out = whole_cycles * m + np.minimum(rest, m)
    periods_lost = periods_out * (1 - problem.share)
    return (whole_cycles * n + rest - periods_lost) * problem.mean


def _reorder_point(due_at: Floats, last_fall: Floats, plans_stock_out: Flags) -> Floats:
    """A min, in units, that is reached at the review when the order is due and at none before.

    Args:
        due_at: the position at that review, in units.
        last_fall: by how many units the position was higher at the review before.
        plans_stock_out: where the cycle ends out of stock.
    """
    in_whole_units = (due_at % 1 == 0) & (last_fall % 1 == 0)

    # Any position below that of the review before is too low to wait another period.
    margin = np.where(
        in_whole_units, np.minimum(1, last_fall), np.minimum(_JUST_BELOW, last_fall / 2)
    )
    highest = due_at + last_fall - margin

    # Within a planned stock-out, the middle of that range best keeps the cycle's length.
    middle = due_at + np.where(in_whole_units, last_fall // 2, last_fall / 2)
    return np.where(plans_stock_out, middle, highest)
