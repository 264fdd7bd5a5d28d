"""Price breaks in a plan: the one that later orders will take, and the one for today's."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.cycle.breaks import at_price_paid, has_breaks, tiers
from xlsolver.plan.choice import min_and_max
from xlsolver.plan.recursion import Prospect, prospect_of
from xlsolver.plan.situation import Situation


def at_usual_price(situation: Situation) -> Situation:
    """The SKUs at the break, or none, that costs least if every order takes it."""
    if not has_breaks(situation.figures):
        return situation
    paid = situation.skus.unit_cost.copy()
    without_break = prospect_of(situation, np.ones(situation.size))
    least_total, largest = without_break.total, _largest_order(situation, without_break.most_stock)
    for rows, figures in tiers(situation.figures, np.arange(situation.size)):
        tier = situation.take(rows).with_figures(figures)
        prospect = prospect_of(tier, np.ones(tier.size))
        fits = tier.problem.least_packed <= largest[rows]
        is_better = fits & (prospect.total < least_total[rows])
        least_total[rows[is_better]] = prospect.total[is_better]
        paid[rows[is_better]] = tier.skus.unit_cost[is_better]
    # The breaks stay among the figures, so that today's grid reaches them.
    return situation.with_figures(situation.figures | at_price_paid(situation.figures, paid))


def at_price(prospect: Prospect, dearer_by: Floats) -> Prospect:
    """If today's order costs so much more a unit than later ones."""
    return prospect._replace(cost=prospect.cost + dearer_by * prospect.grid.stock)


def todays_price(
    situation: Situation, usual_price: Floats, prospect: Prospect, stock: Floats
) -> Floats:
    """The unit cost at which today's order gains most, from this stock on arrival."""
    prices = situation.skus.unit_cost.copy()
    if not has_breaks(situation.figures):
        return prices
    most_gain = _gain(situation, at_price(prospect, prices - usual_price), stock)
    for rows, figures in tiers(situation.figures, np.arange(situation.size)):
        offered = situation.skus.unit_cost.copy()
        offered[rows] = figures["unit_cost"]
        tier = situation.with_figures(at_price_paid(situation.figures, offered))
        gain = _gain(tier, at_price(prospect, offered - usual_price), stock)
        fits = tier.problem.least_packed <= _largest_order(tier, prospect.most_stock - stock)
        is_better = fits & (gain > most_gain)
        most_gain = np.where(is_better, gain, most_gain)
        prices = np.where(is_better, offered, prices)
    return prices


def _gain(situation: Situation, prospect: Prospect, stock: Floats) -> Floats:
    least = situation.problem.least_packed
    _, top = min_and_max(situation, prospect, least)
    cost = prospect.grid.lookup(prospect.cost)
    return cost.at(stock) - cost.at(np.maximum(top, stock + least))


def _largest_order(situation: Situation, room: Floats) -> Floats:
    return np.minimum(situation.problem.most_order, room)
