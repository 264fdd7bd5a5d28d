"""Whether a supplier's order goes out as it is, is topped up, or waits.

docs/model.md derives the rule, under "Send or wait".
"""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.business.suppliers import NEARLY, Suppliers
from xlsolver.ordering.needs import SLACK, Needs
from xlsolver.ordering.top_up import top_up


class Term(Enum):
    """What decided a supplier's order."""

    FEE = auto()
    MINIMUM = auto()
    FREE_FREIGHT = auto()
    UNREACHABLE_MINIMUM = auto()


@dataclass(frozen=True)
class Verdict:
    """Why a supplier's order is topped up or waits. Both costs are expected ones."""

    term: Term
    waits: bool
    # Of the lines that are due.
    value: float
    cost_now: float
    cost_otherwise: float


@dataclass(frozen=True)
class DueOrder:
    """The lines of one supplier that are due, and that supplier's terms. All is in money."""

    # All of the supplier's SKUs.
    rows: Ints
    value: float
    # On this value.
    fee: float
    minimum: float
    free_from: float
    # What letting this chance pass is expected to cost, beyond a usual one.
    urgency: float
    # How many chances to order the supplier's rhythm holds.
    chances: float
    # From one chance to the next: what sells, at cost; and by how much the order would grow.
    spend: float
    growth: float


@dataclass(frozen=True)
class _Way:
    """One way to order today."""

    term: Term
    quantity: Floats
    # The fee that is left, and the top-up's cost.
    cost: float
    top_up_cost: float
    # The value that the top-up must add.
    gap: float


def settle_terms(
    needs: Needs, suppliers: Suppliers, periods_to_next_chance: Floats
) -> tuple[Floats, dict[int, Verdict]]:
    """Each SKU's quantity under its supplier's terms; and by supplier, what changed it."""
    quantity = needs.wanted.copy()
    verdicts = {}
    for supplier, order in _due_orders(needs, suppliers, periods_to_next_chance).items():
        quantity[order.rows], verdict = _settle(needs, order)
        if verdict:
            verdicts[supplier] = verdict
    return quantity, verdicts


def cost_of_ordering_early(order: DueOrder, fee: float, top_up_cost: float, gap: float) -> float:
    """What it would save to order at the next chance instead of this one.

    Args:
        fee: the fee that today's order would pay.
        top_up_cost: what today's top-up is expected to cost.
        gap: the value that the top-up adds.
    """
    share_of_fee = fee / order.chances
    # Ordering later makes all orders rarer, by one chance in as many as an order lasts.
    chances_it_lasts = max(order.chances, (order.value + gap) / max(order.spend, SLACK))
    saved_by_fewer_orders = 1 / chances_it_lasts
    # It also narrows the gap, and a top-up's cost goes with the square of its size.
    gap_left = max(1 - order.growth / gap, 0)
    saved_by_smaller_gap = 1 - gap_left**2
    return share_of_fee + max(top_up_cost, 0) * max(saved_by_fewer_orders, saved_by_smaller_gap)


def _due_orders(
    needs: Needs, suppliers: Suppliers, periods_to_next_chance: Floats
) -> dict[int, DueOrder]:
    """For each supplier that has lines due, and a fee or a minimum."""
    skus = needs.skus
    chances = needs.review_interval / periods_to_next_chance
    is_stocked = needs.order_up_to > -np.inf
    units_sold = skus.demand * skus.period * needs.review_interval / chances
    spend = units_sold * skus.unit_cost * is_stocked
    # Where nothing is left and nobody waits, the order does not grow by waiting.
    growth = spend * np.where(needs.position > 0, 1, skus.waiting_share)

    values = suppliers.total(needs.value(np.arange(len(chances)), needs.wanted))
    fees = suppliers.fee_on(values)
    urgencies = suppliers.total(needs.urgency(periods_to_next_chance))
    most_chances = suppliers.largest(chances, at_least=1)
    spends = suppliers.total(spend)
    growths = suppliers.total(growth)
    rows = suppliers.items_of_each()
    has_terms = suppliers.fee + suppliers.minimum > 0
    return {
        supplier: DueOrder(
            rows=rows[supplier],
            value=values[supplier],
            fee=fees[supplier],
            minimum=suppliers.minimum[supplier],
            free_from=suppliers.free_from[supplier],
            urgency=urgencies[supplier],
            chances=most_chances[supplier],
            spend=spends[supplier],
            growth=growths[supplier],
        )
        for supplier in np.flatnonzero((values > 0) & has_terms).tolist()
    }


def _settle(needs: Needs, order: DueOrder) -> tuple[Floats, Verdict | None]:
    nothing = np.zeros(len(order.rows))
    is_short = order.value < order.minimum * NEARLY
    ways = _ways_to_order(needs, order, is_short)
    if not ways:
        return nothing, Verdict(Term.UNREACHABLE_MINIMUM, True, order.value, np.inf, order.urgency)
    best = min(ways, key=lambda way: way.cost)
    fee = best.cost - best.top_up_cost
    cost_now = cost_of_ordering_early(order, fee, best.top_up_cost, best.gap)
    if order.urgency < cost_now:
        term = Term.MINIMUM if is_short else Term.FEE
        return nothing, Verdict(term, True, order.value, cost_now, order.urgency)
    if is_short:
        return best.quantity, Verdict(Term.MINIMUM, False, order.value, cost_now, order.urgency)
    if best.term is Term.FREE_FREIGHT:
        top_up_cost = max(best.top_up_cost, 0)
        return best.quantity, Verdict(best.term, False, order.value, top_up_cost, order.fee)
    return best.quantity, None


def _ways_to_order(needs: Needs, order: DueOrder, is_short: bool) -> list[_Way]:
    """As it is, unless it is short of the minimum; up to the minimum; and up to free freight."""
    ways: list[_Way | None] = []
    if is_short:
        ways.append(_topped_up(needs, order, Term.MINIMUM, order.minimum, worth=np.inf))
    else:
        as_it_is = needs.wanted[order.rows]
        ways.append(_Way(Term.FEE, as_it_is, cost=order.fee, top_up_cost=0.0, gap=SLACK))
    if order.fee and order.minimum < order.free_from < np.inf:
        worth = np.inf if is_short else order.fee
        ways.append(_topped_up(needs, order, Term.FREE_FREIGHT, order.free_from, worth))
    return [way for way in ways if way]


def _topped_up(
    needs: Needs, order: DueOrder, term: Term, target: float, worth: float
) -> _Way | None:
    found = top_up(needs, order.rows, target, worth)
    if found is None:
        return None
    ships_free = needs.value(order.rows, found.quantity).sum() >= order.free_from * NEARLY
    fee = 0.0 if ships_free else order.fee
    gap = max(target - order.value, SLACK)
    return _Way(term, found.quantity, cost=fee + found.cost, top_up_cost=found.cost, gap=gap)
