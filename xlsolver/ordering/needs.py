"""Each SKU by itself: what it needs today, what may be ordered, and what an order gains."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, Texts
from xlsolver.cycle.breaks import at_price_paid, unit_cost_of
from xlsolver.cycle.policies import Solution
from xlsolver.inputs.declared import BREAKS
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.problem import Problem
from xlsolver.levels.uncertain import period_costs
from xlsolver.ordering.clashes import Eased
from xlsolver.ordering.over_time import Ahead
from xlsolver.plan.situation import Situation
from xlsolver.results import DO_NOT_STOCK, ERROR, NO_DEMAND

SLACK = 1e-9
"""Units or packs that differ by less are the same, but for rounding."""
# What the levels ask for is worth at least this, however small the curve makes it.
_LEAST_GAIN = 1e-6
# A curve is smooth near its best, so this many quantities find it closely enough.
_QUANTITIES_TRIED = 33


@dataclass(frozen=True)
class Needs:
    """An entry for each SKU. Quantities are in units."""

    # By the period.
    problem: Problem
    levels: Solution
    ahead: Ahead
    # On hand and due in time for today's order, less the customers who wait.
    position: Floats
    reorder_point: Floats
    is_due: Flags
    # In whole packs, within the limits. `wanted` is 0 for what is not due.
    least: Floats
    most: Floats
    wanted: Floats
    # Where a limit keeps the order below the maximum.
    is_capped: Flags
    # The names of the limits that no order can meet, or "".
    missed: Texts
    # Where customers wait, but the smallest order is too large to be worth it.
    is_refused: Flags

    @classmethod
    def of(cls, ahead: Ahead, levels: Solution, eased: Eased) -> "Needs":
        fields, situation = levels.fields, ahead.situation
        figures, skus = situation.figures, situation.skus
        problem = Problem.of(figures, skus, situation.time_unit)
        position = ahead.supply.position

        # What is not to be stocked is still ordered for customers who wait.
        is_unstocked = (fields["status"] == NO_DEMAND) | (fields["status"] == DO_NOT_STOCK)
        reorder_point = np.where(is_unstocked, -1 / problem.parts_of_unit, fields["reorder_point"])
        order_up_to = np.where(is_unstocked, 0.0, fields["order_up_to"])
        is_due = _whole_customers(position, problem.parts_of_unit) <= reorder_point + SLACK
        is_due &= fields["status"] != ERROR

        break_quantity = at_price_paid(figures, fields["unit_cost"])["min_order"]
        least = problem.least_packed.round(9)
        smallest = np.fmax(least, np.where(is_unstocked, 0.0, break_quantity))
        smallest = packs_at_least(smallest, problem.pack)
        needed = packs_at_least(np.maximum(order_up_to - position, smallest), problem.pack)
        is_forced_up = (least > problem.pack) & (order_up_to - reorder_point < least + problem.pack)
        rows = np.flatnonzero(is_due & is_forced_up & ~is_unstocked)
        needed[rows] = _cheapest(ahead, rows, smallest, needed, problem.pack)
        room = np.where(is_unstocked, np.inf, ahead.room)
        most = packs_at_most(np.minimum(problem.most_order, room), problem.pack)
        most = np.where(eased.overfills & is_due, least, most)
        is_refused = is_due & is_unstocked & _leaves_too_much(situation, needed, -position)
        wanted = np.where(is_due & (most >= least) & ~is_refused, np.minimum(needed, most), 0.0)
        has_levels = fields["order_up_to"] > -np.inf
        return cls(
            problem=problem,
            levels=levels,
            ahead=ahead,
            position=position,
            reorder_point=reorder_point,
            is_due=is_due,
            least=least,
            # A SKU without levels is no use for a top-up.
            most=np.where(has_levels, most, wanted),
            wanted=wanted,
            is_capped=is_due & (wanted < needed),
            missed=eased.missed,
            is_refused=is_refused,
        )

    @property
    def figures(self) -> Columns:
        return self.ahead.situation.figures

    @property
    def skus(self) -> PaperInputs:
        return self.ahead.situation.skus

    @property
    def review_interval(self) -> Floats:
        """The periods between its orders, on its supplier's rhythm."""
        return self.ahead.situation.every

    @property
    def pack(self) -> Floats:
        return self.problem.pack

    @property
    def order_up_to(self) -> Floats:
        return self.levels.fields["order_up_to"]

    def value(self, rows: Ints, quantity: Floats) -> Floats:
        """What these quantities of these SKUs cost to buy, after price breaks."""
        return np.where(quantity > 0, quantity * unit_cost_of(self.figures, rows, quantity), 0.0)

    def gain(self, rows: Ints, quantity: Floats) -> Floats:
        """What ordering this now is expected to save, against leaving it to the next review."""
        skus, position = self.skus, self.position[rows]
        saved = self.ahead.cost_with(rows, 0 * quantity) - self.ahead.cost_with(rows, quantity)
        discount = quantity * self.levels.fields["unit_cost"][rows] - self.value(rows, quantity)
        gain = saved + discount - skus.order_cost[rows]

        # A SKU that is not stocked has no curve. Its order only ends its customers' wait.
        waiting_cost = np.fmax(skus.backorder_cost, skus.holding_cost)
        waiting_cost = waiting_cost * skus.period * self.review_interval
        served = np.minimum(quantity, -position)
        gain = np.where(np.isnan(self.order_up_to[rows]), served * waiting_cost[rows], gain)

        gain = np.where(quantity == self.wanted[rows], np.maximum(gain, _LEAST_GAIN), gain)
        return np.where(quantity > 0, gain, 0.0)

    def urgency(self, periods_to_next_chance: Floats) -> Floats:
        """By how much letting this chance pass is expected to cost more than a usual one."""
        curves = self.ahead.curves
        chances = self.review_interval / periods_to_next_chance
        urgency = self.gain(np.arange(len(chances)), self.wanted) / chances
        # On a rhythm the curves look as far as the next order, but this is about the next chance.
        rows = np.flatnonzero((chances > 1) & (self.wanted > 0) & (curves.usual > 0))
        problem = self.problem.take(rows).blurred().every(periods_to_next_chance[rows])
        problem = problem._replace(losing=problem.losing + curves.implied[rows])
        usual_cost = curves.usual[rows] / chances[rows]
        urgency[rows] = period_costs(problem, self.position[rows]) - usual_cost
        return urgency

    def quantities(self, rows: Ints, low: Floats, high: Floats, count: int) -> tuple[Ints, Floats]:
        """Quantities to choose from, each with its SKU.

        A SKU gets up to `count` from `low` to `high` and, between those, its price breaks and the
        quantity that it wants.
        """
        pack = self.pack[rows, None]
        evenly_spread = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, count)
        breaks = [self.figures[name][rows] for name, _ in BREAKS if name in self.figures]
        special = np.nan_to_num(np.column_stack([*breaks, self.wanted[rows]]))
        packs = np.hstack([np.rint(evenly_spread / pack), np.ceil(special / pack - SLACK)])
        quantity = np.clip((packs * pack).round(9), low[:, None], high[:, None])
        quantity = np.sort(quantity, axis=1)
        is_new = np.diff(quantity, axis=1, prepend=0) > SLACK
        is_kept = is_new & (low <= high)[:, None]
        return rows[is_kept.nonzero()[0]], quantity[is_kept]


def packs_at_least(units: Floats, pack: Floats) -> Floats:
    return (np.ceil(units / pack - SLACK) * pack).round(9)


def packs_at_most(units: Floats, pack: Floats) -> Floats:
    return (np.floor(units / pack + SLACK) * pack).round(9)


def _cheapest(ahead: Ahead, rows: Ints, low: Floats, high: Floats, pack: Floats) -> Floats:
    """For these rows, the quantity from `low` to `high` that leaves the cheapest position.

    A large min_order lifts the maximum above the best position, only so that an order placed at
    the minimum is large enough. One placed from further down need not go that high.
    """
    shares = np.linspace(0, 1, _QUANTITIES_TRIED)
    tried = low[rows, None] + (high - low)[rows, None] * shares
    tried = packs_at_least(tried, pack[rows, None])
    cost = ahead.cost_with(rows.repeat(len(shares)), tried.ravel()).reshape(tried.shape)
    return tried[np.arange(len(rows)), cost.argmin(axis=1)]


def _whole_customers(position: Floats, parts: Floats) -> Floats:
    """Half a customer, as the model has them, waits like a whole one."""
    rounded_down = np.minimum(np.floor(position * parts + SLACK) / parts, position)
    return np.where(position < 0, rounded_down, position)


def _leaves_too_much(situation: Situation, quantity: Floats, waiting: Floats) -> Flags:
    """Where what a year will not sell of an order costs more than those who wait bring in."""
    skus = situation.skus
    unsold = quantity - np.ceil(waiting - SLACK) - situation.years_demand
    earned = np.fmax(skus.price - skus.unit_cost, 0) + skus.lost_sale_cost
    return unsold * skus.unit_cost > waiting * earned + SLACK
