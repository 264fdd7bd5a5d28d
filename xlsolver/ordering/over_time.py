"""Each SKU's min and max for today: the exact ones for steady demand, or the plan's, or between."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, fill_blanks
from xlsolver.cycle.policies import Solution
from xlsolver.levels.curves import Curves
from xlsolver.plan.change import weight_of_plan
from xlsolver.plan.plan import Plan
from xlsolver.plan.projection import StockAhead
from xlsolver.plan.situation import Situation
from xlsolver.plan.supply import Supply
from xlsolver.results import DO_NOT_STOCK, ERROR, INFEASIBLE, NO_DEMAND, OK

_NOT_WORTH_SMALLEST_ORDER = "Cheaper not to stock: its smallest order would last for too long."
_DECIMALS = 6


@dataclass(frozen=True)
class Ahead:
    """An entry for each SKU."""

    situation: Situation
    supply: Supply
    # Without today's order, if demand is just as forecast.
    on_arrival: StockAhead
    # For steady demand, and by how many units lost sales have lowered those levels.
    curves: Curves
    lowered_by: Floats
    # From 0 to 1. The plan has the SKUs whose weight is above 0, in their order.
    weight: Floats
    plan: Plan | None

    @cached_property
    def _place_in_plan(self) -> Ints:
        return np.cumsum(self.weight > 0) - 1

    def cost_with(self, rows: Ints, quantity: Floats) -> Floats:
        """The expected cost from now on if so much is ordered. Only differences mean anything."""
        position = (self.supply.position + self.lowered_by)[rows]
        cost = self.curves.cost_at(rows, position + quantity)
        if self.plan is not None:
            weight = self.weight[rows]
            is_planned = weight > 0
            planned = self.plan.cost_with(
                self._place_in_plan[rows[is_planned]], quantity[is_planned]
            )
            cost[is_planned] += weight[is_planned] * (planned - cost[is_planned])
        return cost

    @property
    def room(self) -> Floats:
        """How many units the limits on stock let arrive, if demand is just as forecast."""
        most_stock = self.situation.problem.most_stock.copy()
        if self.plan is not None:
            most_stock[self.weight > 0] = self.plan.most_stock
        return most_stock - self.on_arrival.stock


def look_ahead(situation: Situation, supply: Supply, levels: Solution, curves: Curves) -> Ahead:
    """Changes `levels`, which are for steady demand, into those for today."""
    fields = levels.fields
    on_arrival = supply.on_arrival(situation, with_spread=False)
    is_dropped = _is_not_worth_smallest_order(situation) & (fields["status"] != ERROR)
    _drop(fields, is_dropped)

    weight = weight_of_plan(situation, fields["order_up_to"])
    has_no_plan = is_dropped | (fields["status"] == ERROR) | (fields["status"] == INFEASIBLE)
    weight[has_no_plan] = 0

    lowered_by = _unusual_loss(situation, on_arrival.lost, fields["reorder_point"])
    fields["reorder_point"] -= lowered_by
    fields["order_up_to"] -= lowered_by

    plan = None
    rows = np.flatnonzero(weight > 0)
    if len(rows):
        plan = Plan.of(situation.take(rows), supply.take(rows))
        _move_towards(plan, fields, rows, weight[rows], supply.position[rows])
    _round(fields, situation, supply.position, is_changed=(weight > 0) | (lowered_by > 0))
    return Ahead(situation, supply, on_arrival, curves, lowered_by, weight, plan)


def _is_not_worth_smallest_order(situation: Situation) -> Flags:
    """Where that order lasts over a year, and costs more to keep than all its sales earn.

    Min and max drop only a SKU for which nobody waits. But customers can also be turned away.
    """
    skus, problem = situation.skus, situation.problem
    least = problem.least_packed
    rate = situation.years_demand / situation.year
    cost = skus.order_cost * rate / least + skus.holding_cost * least / 2
    earned = (skus.price - skus.unit_cost + skus.lost_sale_cost) * rate
    return (
        (least > np.maximum(situation.years_demand, 1))
        & (situation.years_demand > 0)
        & (cost > earned)
        & ~problem.must_be_stocked
    )


def _drop(fields: Columns, is_dropped: Flags) -> None:
    fields["reorder_point"][is_dropped] = np.nan
    fields["order_up_to"][is_dropped] = np.nan
    fields["fill_rate"][is_dropped] = 0
    fields["status"][is_dropped] = DO_NOT_STOCK
    fields["note"][is_dropped] = _NOT_WORTH_SMALLEST_ORDER


def _unusual_loss(situation: Situation, lost: Floats, reorder_point: Floats) -> Floats:
    """The sales lost before today's order arrives, beyond those that steady levels allow for.

    Without a backorder share nothing says that they are lost, and the order is not cut for them.
    """
    problem = situation.problem
    lowest_usual_stock = np.maximum(reorder_point - problem.mean, 0)
    usual = (1 - problem.share) * np.maximum(problem.lead_mean - lowest_usual_stock, 0)
    return np.where(situation.skus.may_run_out, np.fmax(lost - usual, 0), 0.0)


def _move_towards(
    plan: Plan, fields: Columns, rows: Ints, weight: Floats, position: Floats
) -> None:
    """The plan's levels are in stock on arrival. The planner's are in stock and what is due."""
    gone_by_arrival = position - plan.stock
    for name, planned in (("reorder_point", plan.reorder_point), ("order_up_to", plan.order_up_to)):
        planned = planned + gone_by_arrival
        steady = fill_blanks(fields[name][rows], planned)
        fields[name][rows] = planned + (1 - weight) * (steady - planned)
    fields["unit_cost"][rows] = np.where(weight.round(), plan.unit_cost, fields["unit_cost"][rows])

    status = fields["status"][rows]
    had_no_levels = rows[(status == NO_DEMAND) | (status == DO_NOT_STOCK)]
    fields["status"][had_no_levels] = OK
    fields["note"][had_no_levels] = ""


def _round(fields: Columns, situation: Situation, position: Floats, is_changed: Flags) -> None:
    """To whole units, or parts of one, away from the position. That changes no order."""
    parts = situation.problem.parts_of_unit
    for name, rounding in (("reorder_point", np.floor), ("order_up_to", np.ceil)):
        away = rounding(((fields[name] - position) * parts).round(_DECIMALS + 1)) / parts
        fields[name][is_changed] = (position + away).round(_DECIMALS + 3)[is_changed]
