"""Follows a rule through past sales, period by period, in the steps of docs/model.md."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Columns, Floats, Ints, fill_blanks
from xlsolver.basics.units import PER_YEAR
from xlsolver.cycle.breaks import unit_cost_of
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.problem import Problem
from xlsolver.ordering.suppliers import Suppliers

TEXTBOOK_INTERVALS = (1, 2, 3, 4, 6, 8, 13)
# The normal distribution's 95% point, which textbooks round to 1.645.
_SAFETY_FACTOR = 1.6448536269514722

Rule = Callable[[int, Floats, Floats], Floats]
"""From the period's number, the stock less those waiting, and all on order: what to order."""


@dataclass
class Outcome:
    """By SKU. The cost is the mean of a period."""

    cost: Floats
    fill_rate: Floats
    mean_stock_value: Floats
    orders: Floats
    # At the end of each period, less the customers waiting.
    stock: Floats


@dataclass
class Past:
    """SKUs whose period is that of their history."""

    history: Floats
    warm_up: int
    time_unit: str
    columns: Columns
    items: PaperInputs
    suppliers: Suppliers
    lead_time: Ints

    @property
    def lowest_cost(self) -> Floats:
        rows = np.arange(len(self.history))
        return unit_cost_of(self.columns, rows, np.full(len(rows), np.inf))

    def follow(self, rule: Rule) -> Outcome:
        items, suppliers, (size, end) = self.items, self.suppliers, self.history.shape
        rows, share, pattern = np.arange(size), items.waiting_share, items.pattern
        losing = (np.fmax(items.price - items.unit_cost, 0) + items.lost_sale_cost) * (1 - share)
        net = np.ceil(_mean(self.history[:, : self.warm_up]) * (self.lead_time + 1))
        arriving, on_order = np.zeros((end + 1, size)), np.zeros(size)
        cost, served, held_in_all, orders = np.zeros((4, size))
        sales, stock = np.fmax(self.history, 0), np.full((size, end), np.nan)
        for now in range(self.warm_up, end):
            net, on_order = net + arriving[now], on_order - arriving[now]
            quantity = rule(now, net, np.maximum(on_order, 0))
            at_once = quantity * (self.lead_time == 0)
            arriving[np.minimum(now + self.lead_time, end), rows] += quantity - at_once
            net, on_order = net + at_once, on_order + quantity - at_once

            shelf, demand = np.maximum(net, 0), sales[:, now]
            unmet = np.maximum(demand - shelf, 0)
            lasts = np.where(unmet > 0, (shelf / demand) ** (1 / pattern), 1.0)
            held = shelf * lasts - demand * lasts ** (pattern + 1) / (pattern + 1)
            queue = np.maximum(-net, 0) + share * (held - shelf + demand / (pattern + 1))
            cost += items.order_cost * (quantity > 0) + items.holding_cost * held
            cost += np.fmax(items.backorder_cost, 0) * queue + losing * unmet

            value = quantity * unit_cost_of(self.columns, rows, quantity)
            fees = suppliers.fee_on(suppliers.total(value))
            cost += shared_out(suppliers, fees, value) + (value - quantity * self.lowest_cost)
            stock[:, now] = net = net - demand + (1 - share) * unmet
            served, held_in_all, orders = (
                served + demand - unmet,
                held_in_all + held,
                orders + (quantity > 0),
            )
        count, sold = end - self.warm_up, sales[:, self.warm_up :].sum(axis=1)
        return Outcome(
            cost / count, served / sold, held_in_all / count * items.unit_cost, orders, stock
        )

    def textbook(self, interval: int) -> Rule:
        """Min and max by the usual formula, reviewed every `interval` periods."""
        items, suppliers, rows = self.items, self.suppliers, np.arange(len(self.history))
        problem = Problem.of(self.columns, items, self.time_unit)
        year = max(PER_YEAR[self.time_unit], 12)

        def rule(now: int, net: Floats, on_order: Floats) -> Floats:
            every = np.maximum(items.period, interval)
            seen = np.maximum(self.history[:, max(now - year, 0) : now], 0)
            mean, cover = _mean(seen), self.lead_time + every
            squares = np.nansum((seen - mean[:, None]) ** 2, axis=1)
            deviation = np.sqrt(squares / np.maximum((seen >= 0).sum(axis=1) - 1, 1))
            point = mean * cover + _SAFETY_FACTOR * deviation * np.sqrt(cover)
            lot = np.sqrt(2 * items.order_cost * mean / items.holding_cost)
            is_due = (net + on_order <= point) & ((now - self.warm_up) % every == 0)
            need = np.where(is_due, point + lot - net - on_order, 0)
            packs = np.ceil(np.maximum(need, problem.least_order) / problem.pack - 1e-9)
            packs = np.minimum(packs, np.floor(problem.most_order / problem.pack + 1e-9))
            quantity = np.where(need > 1e-9, packs * problem.pack, 0.0)
            value = suppliers.total(quantity * unit_cost_of(self.columns, rows, quantity))
            return quantity * (value >= suppliers.minimum)[suppliers.of_row]

        return rule


def shared_out(suppliers: Suppliers, amounts: Floats, weights: Floats) -> Floats:
    """Each supplier's amount, shared among its SKUs."""
    return fill_blanks((amounts / suppliers.total(weights))[suppliers.of_row] * weights, 0.0)


def _mean(sales: Floats) -> Floats:
    return np.fmax(sales, 0).sum(axis=1) / np.maximum((~np.isnan(sales)).sum(axis=1), 1)
