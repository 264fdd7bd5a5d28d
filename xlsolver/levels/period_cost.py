"""The expected cost of one period, from each position of a lattice.

The wide arrays have a row for each SKU and a column for each cell. `origin` is the position of the
first cell, and `step` the width of a cell, both in units.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.levels.convolution import convolved, spectrum
from xlsolver.levels.distributions import GridDemand, demand_probabilities
from xlsolver.levels.problem import Problem

# How much each earlier order on its way eases a shortage. Fitted to simulations of made-up SKUs.
_RELIEF = 0.17
# The cap on 1/δ. At this power all demand already comes at the very start of the period.
_HIGHEST_POWER = 1e7
# Below this, the powers of the largest grid stay in floating point's range: 4096⁶⁰ is 1e217.
_HIGHEST_DIRECT_POWER = 60
# Stands in for a stock of 0, whose logarithm is not finite.
_NO_STOCK = 1e-300
# A smaller probability of passing the grid is rounding, and not safe to divide by.
_LEAST_TAIL = 1e-12


class PeriodCost(NamedTuple):
    """What to expect of the period that begins a lead time after each position."""

    # G, in money.
    cost: Floats
    # In units.
    short: Floats


def expected_period_cost(
    problem: Problem, demand: GridDemand, served: Floats, origin: Floats, step: Floats
) -> PeriodCost:
    """G = holding · (mean stock) + waiting · (mean shortfall) + losing · (units short).

    The period begins with the position, less the demand of the lead time. So each figure is its
    value for a given opening stock, averaged over that demand.

    Args:
        problem: the SKUs.
        demand: that of one period.
        served: the result of `units_served`.
        origin: the position of the first cell, in units.
        step: the width of a cell, in units.
    """
    size = served.shape[1]
    lead_demand = spectrum(
        demand_probabilities(problem.lead_mean, problem.lead_variance, origin, step, size)
    )
    stock = convolved(lead_demand, _mean_stock(problem, demand, step))
    short = problem.mean[:, None] - convolved(lead_demand, served)
    short *= _share_still_short(problem, short)
    shortfall = stock - _mean_net_stock(problem, origin, step, size)

    cost = problem.holding[:, None] * stock
    cost += problem.waiting[:, None] * shortfall
    cost += problem.losing[:, None] * short
    return PeriodCost(cost=cost, short=short)


def units_served(demand: GridDemand, step: Floats) -> Floats:
    """E[min(D, I)] in units: what a period serves from an opening stock I of 0, 1, 2… cells."""
    stock = np.arange(demand.exactly.shape[1])
    return (demand.partial_mean + stock * demand.more_than) * step[:, None]


def _mean_stock(problem: Problem, demand: GridDemand, step: Floats) -> Floats:
    """The units held on average through a period, from an opening stock I of 0, 1, 2… cells.

    With e = 1/(δ + 1), a demand d ≤ I leaves a mean of I − e·d. A larger demand empties the shelf
    after a share (I/d)^(1/δ) of the period, and until then the mean is (1 − e)·I.
    """
    stock = np.arange(demand.exactly.shape[1])
    left_after = 1 / (problem.pattern[:, None] + 1)
    lasting = _share_lasting(problem, demand, step)
    share_held = demand.at_most + (1 - left_after) * lasting
    return (stock * share_held - left_after * demand.partial_mean) * step[:, None]


def _mean_net_stock(problem: Problem, origin: Floats, step: Floats, size: int) -> Floats:
    """Stock less shortfall in units, on average through the period, for each of `size` cells.

    It is the position, less the lead time's mean demand, less a share 1/(δ + 1) of the period's.
    """
    left_after = 1 / (problem.pattern + 1)
    at_origin = origin - problem.lead_mean - left_after * problem.mean
    return at_origin[:, None] + np.arange(size) * step[:, None]


def _share_still_short(problem: Problem, short: Floats) -> Floats:
    """What share remains of the units `short` in a period, once lost sales are allowed for.

    With several orders on their way, a lost sale leaves more for the periods after it. That helps
    most where most of the demand is served.
    """
    earlier_orders = problem.earlier_orders(problem.eoq)
    relief = 1 - 1 / (1 + _RELIEF * (1 - problem.share) * earlier_orders)
    share_served = 1 - short / problem.mean[:, None]
    return 1 - relief[:, None] * share_served


def _share_lasting(problem: Problem, demand: GridDemand, step: Floats) -> Floats:
    """Σ p(d)·(I/d)^(1/δ) over d > I: for what share of the period a stock I lasts, if it ends."""
    size = demand.exactly.shape[1]
    power = np.minimum(1 / problem.pattern, _HIGHEST_POWER)
    log_cells = np.log(np.maximum(np.arange(size), _NO_STOCK))
    log_stock_powers = power[:, None] * log_cells

    # The demands beyond the grid count as one, at their mean.
    tail = demand.more_than[:, -1]
    tail_partial_mean = problem.mean / step - demand.partial_mean[:, -1]
    tail_mean = np.fmax(tail_partial_mean / np.maximum(tail, _LEAST_TAIL), size)

    # Column I holds the least demand that empties a stock I. That is I + 1, or at last the tail.
    probabilities = np.column_stack([demand.exactly[:, 1:], tail])
    log_demand_powers = np.column_stack([log_stock_powers[:, 1:], power * np.log(tail_mean)])

    is_direct = power < _HIGHEST_DIRECT_POWER
    if is_direct.all():
        return _summed_directly(probabilities, log_demand_powers, log_stock_powers)
    lasting = _summed_as_logarithms(probabilities, log_demand_powers, log_stock_powers)
    if is_direct.any():
        lasting[is_direct] = _summed_directly(
            probabilities[is_direct], log_demand_powers[is_direct], log_stock_powers[is_direct]
        )
    return lasting


def _summed_directly(
    probabilities: Floats, log_demand_powers: Floats, log_stock_powers: Floats
) -> Floats:
    """I^(1/δ) · Σ p(d)/d^(1/δ) from each column to the last, given the logarithms of the powers."""
    terms = probabilities * np.exp(-log_demand_powers)
    return _accumulated_from_the_right(np.add, terms) * np.exp(log_stock_powers)


def _summed_as_logarithms(
    probabilities: Floats, log_demand_powers: Floats, log_stock_powers: Floats
) -> Floats:
    """As `_summed_directly`, but slower, for powers that would overflow."""
    log_terms = np.log(probabilities) - log_demand_powers
    return np.exp(_accumulated_from_the_right(np.logaddexp, log_terms) + log_stock_powers)


def _accumulated_from_the_right(add: np.ufunc, terms: Floats) -> Floats:
    """In each column, the total by `add` of that column and all after it."""
    totals = add.accumulate(np.fliplr(terms), axis=1)
    return np.fliplr(totals)
