"""Cuts an order down to a budget, where the cuts cost least."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.business.suppliers import Suppliers
from xlsolver.ordering.integer_program import Candidates, OrderRules, candidates_per_line, choose
from xlsolver.ordering.needs import SLACK, Needs

# The solver meets a bound only to within its tolerance. If it overspends, it gets this share less.
_SAFETY_MARGIN = 1e-7
_ROUNDING = 1 + 1e-14


@dataclass(frozen=True)
class Cuts:
    # For each SKU: what is still ordered, and what its cut is expected to cost.
    quantity: Floats
    cost: Floats
    # If the search ran out of time: by how much the best choice may save more.
    gap: float


def keep_to_budget(
    needs: Needs, suppliers: Suppliers, planned: Floats, chances: Floats, budget: float
) -> Cuts:
    """The best part of the `planned` quantities whose goods and fees the budget covers.

    `chances` says how many chances to order each SKU's rhythm holds. A line that is cut can be
    ordered at the next, so it forgoes only that share of its gain.
    """
    if _spend(needs, suppliers, planned) <= budget:
        return Cuts(planned, np.zeros(len(planned)), 0.0)
    rows = np.flatnonzero(planned > 0)
    quantity, gap = _by_integer_program(needs, suppliers, planned, chances, budget)
    if gap:
        greedy = _by_gain_for_the_money(needs, suppliers, planned, chances, budget)
        gain_of_program = needs.gain(rows, quantity[rows]) @ (1 / chances[rows])
        gain_of_greedy = needs.gain(rows, greedy[rows]) @ (1 / chances[rows])
        if gain_of_greedy > gain_of_program:
            quantity = greedy
            gap = max(gap - float(gain_of_greedy - gain_of_program), SLACK)
    forgone = needs.gain(rows, planned[rows]) - needs.gain(rows, quantity[rows])
    cost = np.zeros(len(planned))
    cost[rows] = np.maximum(forgone, 0) / chances[rows]
    return Cuts(quantity, cost, gap)


def _spend(needs: Needs, suppliers: Suppliers, quantity: Floats) -> float:
    value = needs.value(np.arange(len(quantity)), quantity)
    return float(value.sum() + suppliers.fee_on(suppliers.total(value)).sum())


def _by_integer_program(
    needs: Needs, suppliers: Suppliers, planned: Floats, chances: Floats, budget: float
) -> tuple[Floats, float]:
    """The quantities, and the search's gap."""
    candidates = _candidates(needs, suppliers, planned, chances, budget)
    if not len(candidates):
        return np.zeros(len(planned)), 0.0
    rules = OrderRules(
        minimum=suppliers.minimum,
        free_from=suppliers.free_from,
        fee=suppliers.fee,
        fee_cost=suppliers.fee / suppliers.largest(chances, at_least=1),
    )
    for margin in (0, _SAFETY_MARGIN):
        selection = choose(candidates, rules, budget * (1 - margin))
        quantity = np.zeros(len(planned))
        if selection.chosen is not None:
            quantity[selection.chosen.row] = selection.chosen.quantity
        if _spend(needs, suppliers, quantity) <= budget * _ROUNDING:
            break
    return quantity, selection.gap


def _candidates(
    needs: Needs, suppliers: Suppliers, planned: Floats, chances: Floats, budget: float
) -> Candidates:
    rows = np.flatnonzero(planned > 0)
    pack = needs.pack[rows]
    # No line can cost more than the budget, so its quantities are spread below that.
    affordable = (np.floor(budget / needs.value(rows, pack) + SLACK) * pack).round(9)
    fits = needs.value(rows, planned[rows]) <= budget
    high = np.where(fits, planned[rows], np.fmin(affordable, planned[rows]))
    row, quantity = needs.quantities(rows, needs.least[rows], high, candidates_per_line(len(rows)))
    candidates = Candidates(
        row=row,
        supplier=suppliers.of_item[row],
        quantity=quantity,
        value=needs.value(row, quantity),
        gain=needs.gain(row, quantity) / chances[row],
    )
    # A line that gains nothing may still help its order over a threshold.
    return candidates.take((candidates.gain > 0) | suppliers.has_threshold[candidates.supplier])


def _by_gain_for_the_money(
    needs: Needs, suppliers: Suppliers, planned: Floats, chances: Floats, budget: float
) -> Floats:
    """For a search that ran out of time: whole lines, and whole orders where a value ties them."""
    rows = np.arange(len(planned))
    line_values = needs.value(rows, planned)
    unpaid_fees = suppliers.fee_on(suppliers.total(line_values))
    # A bundle is taken or left whole. A supplier's gets a negative label, to differ from a line's.
    labels = np.where(suppliers.has_threshold[suppliers.of_item], -1 - suppliers.of_item, rows)
    _, first_line, bundle_of_line = np.unique(labels, return_index=True, return_inverse=True)
    values = np.bincount(bundle_of_line, line_values)
    gains = np.bincount(bundle_of_line, needs.gain(rows, planned) / chances)
    is_taken = np.zeros(len(values), dtype=bool)
    for bundle in np.argsort(-np.nan_to_num(gains / values), kind="stable").tolist():
        supplier = suppliers.of_item[first_line[bundle]]
        price = values[bundle] + unpaid_fees[supplier]
        if values[bundle] and price <= budget:
            is_taken[bundle] = True
            budget -= price
            unpaid_fees[supplier] = 0
    return planned * is_taken[bundle_of_line]
