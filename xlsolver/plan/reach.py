"""How far each step's grid must reach. One grid for peak and off-season would be too coarse."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.inputs.declared import BREAKS
from xlsolver.plan.situation import Situation
from xlsolver.plan.steps import STEP_COUNT, Steps

# Safety stock stays within so many deviations, and so many usual lumps of demand more.
_DEVIATIONS = 3.5
_LUMPS = 2
# No order is held at more than so many times the cost of placing it: twice the classical lot.
_MOST_HOLDING = 4
# Customers are not left waiting at more than so many times the usual cost of an interval.
_MOST_WAITING = 2


def reach_of(situation: Situation, steps: Steps) -> tuple[Floats, Floats]:
    """By step and SKU, in units: the most customers waiting, and the most stock."""
    problem = situation.problem
    mean = steps.demand.mean
    variance = steps.demand.variance + steps.lead_demand.variance
    deviation = np.sqrt(variance)
    lump = variance / (mean + steps.lead_demand.mean + deviation / 10 + 1e-30)
    safety = _DEVIATIONS * deviation + _LUMPS * lump

    # Where orders are capped, stock for a peak is built up before it.
    beyond_cap = np.maximum(mean - steps.most_order, 0)
    built_up = np.cumsum(beyond_cap[::-1], axis=0)[::-1]
    highest = _largest_lots(situation, steps) + safety + built_up + problem.least_packed
    for quantity, _ in BREAKS:
        highest[0] = np.maximum(highest[0], mean[0] + safety[0] + situation.given(quantity, 0.0))
    for step in range(1, STEP_COUNT):
        left = highest[step - 1] - mean[step - 1] + steps.receipts[step - 1]
        highest[step] = np.maximum(highest[step], left)

    rate = mean / steps.length
    lot = np.maximum(np.sqrt(2 * problem.order_cost * rate / problem.holding), problem.least_packed)
    usual_cost = problem.holding * (lot + deviation)
    worth_waiting = _MOST_WAITING * usual_cost * problem.share / (problem.waiting + 1e-30)
    # As in min and max, nobody waits for more demand than a year brings.
    a_year = mean.sum(axis=0) / steps.length.sum(axis=0) * situation.year / situation.interval
    deepest = np.minimum(worth_waiting + problem.share * (mean + deviation), problem.share * a_year)
    return np.maximum(deepest, np.minimum(problem.pack, 1)), highest


def _largest_lots(situation: Situation, steps: Steps) -> Floats:
    """By step and SKU: the demand of all the steps that one order could be worth covering."""
    problem, mean = situation.problem, steps.demand.mean
    start = np.cumsum(steps.length, axis=0) - steps.length
    most_held = _MOST_HOLDING * problem.order_cost / problem.holding
    lots = mean.copy()
    # In units times intervals.
    held = np.zeros(mean.shape)
    for ahead in range(1, STEP_COUNT):
        wait = start[ahead:] - start[:-ahead]
        affordable = np.maximum(most_held - held[:-ahead], 0) / wait
        lots[:-ahead] += np.minimum(mean[ahead:], affordable)
        held[:-ahead] += mean[ahead:] * wait
    return lots
