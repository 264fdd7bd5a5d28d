"""Each SKU by itself: what it needs today, what may be ordered, and what an order gains."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, blanks, fill_blanks
from xlsolver.cycle.breaks import at_price_paid, unit_cost_of
from xlsolver.cycle.policies import Solution
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.curves import Curves
from xlsolver.levels.problem import Problem
from xlsolver.levels.uncertain import period_costs
from xlsolver.results import DO_NOT_STOCK, ERROR, NO_DEMAND

SLACK = 1e-9
_STOCK = ("on_hand", "on_order")


@dataclass
class Needs:
    columns: Columns
    items: PaperInputs
    problem: Problem
    levels: Solution
    curves: Curves
    # Every how many periods it is meant to be ordered.
    every: Floats
    position: Floats
    reorder_point: Floats
    pack: Floats
    # In whole packs, within the limits. `wanted` is 0 for what is not due.
    least: Floats
    most: Floats
    wanted: Floats
    due: Flags
    # Where a limit keeps the order below the maximum.
    capped: Flags

    @classmethod
    def of(
        cls, columns: Columns, time_unit: str, levels: Solution, curves: Curves, every: Floats
    ) -> "Needs":
        size, fields = len(every), levels.fields
        items = PaperInputs.from_columns(columns, size, time_unit)
        problem = Problem.of(columns, items, time_unit)
        pack, stock = problem.pack, (columns.get(name, blanks(size)) for name in _STOCK)
        position = sum((fill_blanks(one, 0.0) for one in stock), np.zeros(size))
        # What is not to be stocked is still ordered for customers who wait.
        unstocked = (fields["status"] == NO_DEMAND) | (fields["status"] == DO_NOT_STOCK)
        point = np.where(unstocked, -1.0, fields["reorder_point"])
        short_of = np.where(unstocked, 0.0, fields["order_up_to"]) - position
        # Half a customer, as the model has them, waits like a whole one.
        counted = np.where(position < 0, np.floor(position + SLACK), position)
        due = (np.minimum(counted, position) <= point + SLACK) & (fields["status"] != ERROR)

        def packs(quantity: Floats, rounding: np.ufunc) -> Floats:
            slack = SLACK if rounding is np.floor else -SLACK
            return (rounding(quantity / pack + slack) * pack).round(9)

        left = np.maximum(position - problem.lead_mean, np.minimum(position, 0))
        waiting = problem.share * np.maximum(problem.lead_mean - np.maximum(position, 0), 0)
        room = np.where(unstocked, np.inf, problem.most_stock) - left + waiting
        most = packs(np.minimum(problem.most_order, room), np.floor)
        at_break = at_price_paid(columns, fields["unit_cost"])["min_order"] * ~unstocked
        wanted = packs(np.fmax(np.maximum(short_of, problem.least_packed), at_break), np.ceil)
        least = problem.least_packed.round(9)
        allowed = np.where(due & (most >= least), np.minimum(wanted, most), 0.0)
        most = np.where(fields["order_up_to"] > -np.inf, most, allowed)
        capped = due & (allowed < wanted)
        return cls(
            columns, items, problem, levels, curves, every, position, point, pack, least, most,
            allowed, due, capped,
        )  # fmt: skip

    def value(self, rows: Ints, quantity: Floats) -> Floats:
        return np.where(quantity > 0, quantity * unit_cost_of(self.columns, rows, quantity), 0.0)

    def gain(self, rows: Ints, quantity: Floats) -> Floats:
        """What ordering this now is expected to save, against leaving it to the next review."""
        position, items = self.position[rows], self.items
        saved = self.curves.cost_at(rows, position) - self.curves.cost_at(rows, position + quantity)
        discount = quantity * self.levels.fields["unit_cost"][rows] - self.value(rows, quantity)
        gain = saved + discount - items.order_cost[rows]
        unstocked = np.isnan(self.levels.fields["order_up_to"][rows])
        waiting = np.fmax(items.backorder_cost, items.holding_cost) * items.period * self.every
        gain = np.where(unstocked, np.minimum(quantity, -position) * waiting[rows], gain)
        # What the levels ask for is worth having, however small the curve makes it.
        gain = np.where(quantity == self.wanted[rows], np.maximum(gain, 1e-6), gain)
        return np.where(quantity > 0, gain, 0.0)

    def urgency(self, least_every: Floats) -> Floats:
        """By how much one more period without an order is expected to cost more than usual."""
        rows, reviews = np.arange(len(self.every)), self.every / least_every
        urgency = self.gain(rows, self.wanted) / reviews
        # On a rhythm the curves look as far as the next order, but this is about one period.
        rows = rows[(reviews > 1) & (self.wanted > 0) & (self.curves.usual > 0)]
        own = self.problem.take(rows).blurred().every(least_every[rows])
        own = own._replace(losing=own.losing + self.curves.implied[rows])
        usual = self.curves.usual[rows] / reviews[rows]
        urgency[rows] = period_costs(own, self.position[rows]) - usual
        return urgency

    def options(self, rows: Ints, low: Floats, high: Floats, count: int) -> tuple[Ints, Floats]:
        """Up to `count` quantities from low to high for each row, and its price breaks between."""
        pack = self.pack[rows, None]
        steps = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, count)
        marks = [c[rows] for name, c in self.columns.items() if name.startswith("break_quantity")]
        extra = np.column_stack([*marks, self.wanted[rows]])
        steps = np.hstack([np.rint(steps / pack), np.ceil(np.nan_to_num(extra) / pack - SLACK)])
        steps = np.sort(np.clip((steps * pack).round(9), low[:, None], high[:, None]), axis=1)
        kept = (np.diff(steps, axis=1, prepend=0) > SLACK) & (low <= high)[:, None]
        return rows[kept.nonzero()[0]], steps[kept]
