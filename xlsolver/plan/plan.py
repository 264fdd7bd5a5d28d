"""Today's min and max from the projected stock, a batch of SKUs at a time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.cycle.breaks import at_price_paid
from xlsolver.plan.choice import min_and_max
from xlsolver.plan.grid import Lookup, StockGrid
from xlsolver.plan.known import is_known, known_min_and_max
from xlsolver.plan.prices import at_price, at_usual_price, todays_price
from xlsolver.plan.recursion import TODAYS_POINTS, Prospect, prospect_of
from xlsolver.plan.situation import Situation
from xlsolver.plan.supply import Supply

# A matter of speed, not of method: a batch's arrays should fit the processor's cache.
_BATCH_SIZE = 1000
# The lead time's variance counts in full once the stock on hand adds so many of its deviations to
# the stock on arrival, or at the latest so many. The first follows from a normal cut off at 0.
_FULL_DOUBT_FROM = (1.4, 3.0)


@dataclass
class Plan:
    """An entry for each SKU that is planned over time. Quantities are in stock on arrival."""

    # What is expected without today's order.
    stock: Floats
    reorder_point: Floats
    order_up_to: Floats
    most_stock: Floats
    # After price breaks.
    unit_cost: Floats
    # The ends of each SKU's grid, and the cost of each of its points: a row for each SKU.
    deepest: Floats
    highest: Floats
    cost: Floats

    @classmethod
    def of(cls, situation: Situation, supply: Supply) -> "Plan":
        """For at least one SKU."""
        each = np.arange(situation.size)
        batches = np.array_split(each, -(-situation.size // _BATCH_SIZE))
        plans = [vars(_plan(situation.take(rows), supply.take(rows))) for rows in batches]
        return cls(**{name: np.concatenate([plan[name] for plan in plans]) for name in plans[0]})

    def cost_with(self, rows: Ints, quantity: Floats) -> Floats:
        """The expected cost from then on if so much arrives. Only differences mean anything."""
        return self._costs.of_skus(rows, self.stock[rows] + quantity)

    @cached_property
    def _costs(self) -> Lookup:
        return StockGrid(self.deepest, self.highest, *TODAYS_POINTS).lookup(self.cost.T)


def _plan(situation: Situation, supply: Supply) -> Plan:
    stock = supply.on_arrival(situation, with_spread=True).stock
    usual = at_usual_price(situation)
    prospect = prospect_of(usual, np.ones(situation.size))
    price = todays_price(situation, usual.skus.unit_cost, prospect, stock)
    dearer_by = price - usual.skus.unit_cost
    prospect = at_price(prospect, dearer_by)
    least = situation.with_figures(at_price_paid(situation.figures, price)).problem.least_packed
    point, top = min_and_max(usual, prospect, least)
    plan = Plan(
        stock=stock,
        reorder_point=point,
        order_up_to=top,
        most_stock=prospect.most_stock,
        unit_cost=price,
        deepest=prospect.grid.deepest,
        highest=prospect.grid.highest,
        cost=prospect.cost.T.copy(),
    )
    _allow_for_empty_shelf(plan, usual, supply, least, dearer_by)

    # The nearest whole pack is best, and an order is rounded up.
    plan.order_up_to = np.maximum(plan.order_up_to - situation.problem.pack / 2, 0)
    rows = np.flatnonzero(is_known(situation))
    if len(rows):
        plan.reorder_point[rows], plan.order_up_to[rows] = known_min_and_max(situation.take(rows))
    plan.reorder_point = np.minimum(plan.reorder_point, plan.order_up_to)
    return plan


def _allow_for_empty_shelf(
    plan: Plan, situation: Situation, supply: Supply, least: Floats, dearer_by: Floats
) -> None:
    """Sales that are lost whatever their number need no safety stock.

    So the plan is made again as if nothing were on hand, and its levels move from those to the
    full ones as the stock on arrival grows, but never faster than that stock.
    """
    lead_variance = situation.path.variance_until(situation.lead_time)
    deviation = np.sqrt(lead_variance)
    nothing_on_hand = supply._replace(on_hand=np.minimum(supply.on_hand, 0))
    empty = nothing_on_hand.on_arrival(situation, with_spread=True)
    added = plan.stock - empty.stock
    soonest, latest = _FULL_DOUBT_FROM
    rows = np.flatnonzero((situation.problem.share < 1) & (added < latest * deviation))
    if not len(rows):
        return

    situation = situation.take(rows)
    doubt = np.clip(empty.variance / lead_variance, 0, 1)[rows]
    prospect = at_price(prospect_of(situation, doubt), dearer_by[rows])
    point, top = min_and_max(situation, prospect, least[rows])
    most_rise = latest * deviation[rows]
    point_rise = np.minimum(plan.reorder_point[rows] - point, most_rise)
    top_rise = np.minimum(plan.order_up_to[rows] - top, most_rise)
    full_from = np.maximum(np.maximum(point_rise, top_rise), soonest * deviation[rows])
    share_empty = 1 - np.clip(added[rows] / full_from, 0, 1)

    plan.reorder_point[rows] -= share_empty * point_rise
    plan.order_up_to[rows] -= share_empty * top_rise
    plan.cost[rows] += share_empty[:, None] * (_on_grid_of(plan, rows, prospect) - plan.cost[rows])


def _on_grid_of(plan: Plan, rows: Ints, prospect: Prospect) -> Floats:
    stock = StockGrid(plan.deepest[rows], plan.highest[rows], *TODAYS_POINTS).stock
    return prospect.grid.lookup(prospect.cost).at(stock).T
