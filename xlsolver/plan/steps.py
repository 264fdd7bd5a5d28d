"""The time from today's delivery on, cut into steps that each begin with a chance of another.

The first steps are single intervals between reviews. Later ones grow, so that a few reach a year
ahead or more: what happens there bears on today's order only roughly.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.plan.situation import Situation

STEP_COUNT = 18
_SINGLE_STEPS = 6
# The steps reach at least so many times as far as the usual order lasts, up to so many years.
_LEAST_CYCLES = 1.5
_MOST_YEARS = 10
# Each row has the steps' lengths in intervals, and reaches further than the one before.
_GROWTH = np.geomspace(1, 4, 400)[:, None]
_LENGTHS = np.rint(_GROWTH ** np.maximum(np.arange(STEP_COUNT) - _SINGLE_STEPS + 1, 0))


class Spread(NamedTuple):
    """Of some demand, in units."""

    mean: Floats
    variance: Floats


class Steps(NamedTuple):
    """Each array has a row for each step and a column for each SKU. Quantities are in units."""

    # In intervals between reviews.
    length: Floats
    # Less what open orders meet that arrive within the step.
    demand: Spread
    # Between the order that arrives as the step begins, and then.
    lead_demand: Spread
    # Between that order and the next: the news that the next one can answer.
    news: Spread
    # Within the shelf life of what arrives as the step begins.
    demand_while_fresh: Spread
    # The rest of those orders, which is there as the step ends.
    receipts: Floats
    # The most stock after a delivery, and the largest order.
    most_stock: Floats
    most_order: Floats
    # By SKU: the mean demand of an interval, in the year after the last step.
    demand_after: Floats


def steps_of(situation: Situation, lead_doubt: Floats) -> Steps:
    """The steps of these SKUs.

    Args:
        lead_doubt: the share of the variance before today's delivery that is left in the stock.
            Where the shelf is sure to be empty by then and nobody waits, that is none.
    """
    path, problem = situation.path, situation.problem
    lead_time, interval = situation.lead_time[:, None], situation.interval[:, None]
    lengths = _lengths(situation)
    orders = np.cumsum(np.pad(lengths, ((0, 0), (1, 0))), axis=1) * interval
    arrivals = orders + lead_time
    lead_variance = path.variance_until(lead_time)

    def until(time: Floats) -> Spread:
        variance = path.variance_until(time)
        variance -= (1 - lead_doubt[:, None]) * np.minimum(variance, lead_variance)
        return Spread(path.mean_until(time).T, variance.T)

    at_order, at_arrival = until(orders), until(arrivals)
    starts = Spread(*(column[:-1] for column in at_arrival))
    demand = _between(starts, Spread(*(column[1:] for column in at_arrival)))
    lead_demand = _between(Spread(*(column[:-1] for column in at_order)), starts)
    rate = demand.mean / (lengths * interval).T
    variance_from_delays = (rate * situation.given("lead_time_sd", 0.0)) ** 2

    def within(limit: str) -> tuple[Spread, Floats]:
        """The demand within a limit on time, and its mean as a limit on units."""
        time = situation.given(limit, np.inf)
        is_given = time < np.inf
        if not is_given.any():
            return _between(starts, starts), np.full(demand.mean.shape, np.inf)
        found = _between(starts, until(arrivals[:, :-1] + np.where(is_given, time, 0)[:, None]))
        return found, np.where(is_given, found.mean, np.inf)

    demand_while_fresh, sold_while_fresh = within("shelf_life")
    _, sold_within_cycle = within("max_cycle")
    year_after = np.diff(path.mean_until(arrivals[:, -1:] + [0, situation.year]))
    # A long step stands for several reviews, and so may take several orders.
    reordered = demand.mean * (1 - 1 / lengths.T)
    most_order = np.minimum(problem.most_order, sold_within_cycle) * lengths.T
    most_stock = np.minimum(situation.given("max_stock", np.inf), sold_while_fresh)
    met_by_open_orders, receipts = _late_orders(situation, arrivals)
    unmet = np.maximum(demand.mean - met_by_open_orders, 0)
    return Steps(
        length=lengths.T,
        demand=Spread(unmet, demand.variance * unmet / (demand.mean + 1e-30)),
        lead_demand=Spread(lead_demand.mean, lead_demand.variance + variance_from_delays),
        news=Spread(*(np.maximum(np.diff(column, axis=0), 0) for column in at_order)),
        demand_while_fresh=demand_while_fresh,
        receipts=receipts,
        most_stock=np.maximum(most_stock, problem.least_packed) + reordered,
        most_order=np.maximum(most_order, problem.least_packed),
        demand_after=(year_after * interval / situation.year)[:, 0],
    )


def _between(start: Spread, end: Spread) -> Spread:
    return Spread(*(np.maximum(later - early, 0) for early, later in zip(start, end, strict=True)))


def _lengths(situation: Situation) -> Floats:
    """By SKU and step, in intervals."""
    intervals_a_year = situation.year / situation.interval
    mean = situation.years_demand / intervals_a_year
    cycle = situation.problem._replace(mean=mean).eoq
    reach = np.clip(_LEAST_CYCLES * cycle, intervals_a_year, _MOST_YEARS * intervals_a_year)
    row = np.searchsorted(_LENGTHS.sum(axis=1), np.nan_to_num(reach))
    return _LENGTHS[np.minimum(row, len(_LENGTHS) - 1)]


def _late_orders(situation: Situation, arrivals: Floats) -> tuple[Floats, Floats]:
    """By step and SKU: the demand that open orders meet in the step of their arrival, and the rest.

    `arrivals` has each SKU's times at which the steps begin and end.
    """
    late = situation.late.among(situation.late.time < arrivals[situation.late.row, -1])
    ends = arrivals[late.row, 1:]
    step = (ends <= late.time[:, None]).sum(axis=1)
    rest_of_step = np.column_stack([late.time, ends[np.arange(len(step)), step]])
    demand_left = np.diff(situation.path.take(late.row).mean_until(rest_of_step))[:, 0]

    units, most_met = np.zeros((2, STEP_COUNT, situation.size))
    np.add.at(units, (step, late.row), late.quantity)
    np.maximum.at(most_met, (step, late.row), demand_left)
    met = np.minimum(units, most_met)
    return met, units - met
