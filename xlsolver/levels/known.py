"""The levels that carry out the paper's policy, where demand does not vary."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.levels.problem import Problem, selling_periods
from xlsolver.levels.stock_levels import Found


def known_levels(problem: Problem, m: Floats, n: Floats, cost: Floats) -> Found:
    """`cost` is by the period."""

    def drawn(periods: Floats) -> Floats:
        """By how much the position falls in so many periods before a delivery."""
        cycles, rest = np.divmod(selling_periods(periods, problem.pattern), n)
        lost = (cycles * m + np.minimum(rest, m)) * (1 - problem.share)
        return (cycles * n + rest - lost) * problem.mean

    lead = drawn(problem.lead_periods)
    # Where the period was lengthened, the lead time's own demand is known better.
    lead += (
        problem.lead_mean - selling_periods(problem.lead_periods, problem.pattern) * problem.mean
    )
    top = ((n - m) * problem.mean + lead).round(9)
    due = (top - (n - m + problem.share * m) * problem.mean).round(9)
    # Any position below that of the review before is too low to wait another period.
    step = (drawn(problem.lead_periods + 1) - drawn(problem.lead_periods)).round(9)
    is_whole = (due % 1 == 0) & (step % 1 == 0)
    point = due + step - np.minimum(np.where(is_whole, 1, 0.01), np.where(is_whole, step, step / 2))
    # Within a planned stock-out, the middle of that range best keeps the cycle's length.
    point = np.where(m > 0, due + np.where(is_whole, step // 2, step / 2), point)
    return Found(point.round(9), top, 0 * top, (n - m) / n, cost, np.zeros(len(n), dtype=bool))
