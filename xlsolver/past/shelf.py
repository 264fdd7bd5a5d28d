"""Follows an ordering rule through past sales, period by period, in the steps of docs/model.md."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, fill_blanks
from xlsolver.business.suppliers import Suppliers
from xlsolver.past.past import Past, mean_of_known

# Order days and holidays may put a delivery off by about so many more days than the first.
_DAYS_OF_WAITING = 14

Rule = Callable[[int, Floats, Floats], Floats]
"""From the period's number, the stock less those waiting, and what is coming: what to order.

What is coming has a row for each period from this one on, and a column for each SKU.
"""


@dataclass(frozen=True)
class Performance:
    """What a rule came to, for each SKU."""

    # The mean of a period, in money.
    cost: Floats
    fill_rate: Floats
    mean_stock_value: Floats
    orders: Floats
    # A column for each period: the units at its end, less the customers waiting.
    stock: Floats


def follow(past: Past, rule: Rule) -> Performance:
    shelf = _Shelf(past)
    stock = np.full(past.history.units.shape, np.nan)
    for now in past.periods:
        shelf.receive(now)
        quantity = rule(now, shelf.net_stock, shelf.arriving[now:])
        chance = past.chance(now)
        quantity = quantity * chance.is_order_day
        shelf.order(now, quantity, chance.periods_to_arrival)
        shelf.sell(np.fmax(past.history.units[:, now], 0), is_ordered=quantity > 0)
        shelf.pay_for(quantity)
        stock[:, now] = shelf.net_stock
    count = len(past.periods)
    return Performance(
        cost=shelf.cost / count,
        fill_rate=shelf.served / units_sold(past),
        mean_stock_value=shelf.held / count * past.skus.unit_cost,
        orders=shelf.orders,
        stock=stock,
    )


def units_sold(past: Past) -> Floats:
    """By SKU, after the warm-up."""
    return np.fmax(past.history.units[:, past.warm_up :], 0).sum(axis=1)


def shared_out(suppliers: Suppliers, amounts: Floats, weights: Floats) -> Floats:
    """Each supplier's amount, shared among its SKUs by their weights."""
    per_weight = amounts / suppliers.total(weights)
    return fill_blanks(per_weight[suppliers.of_item] * weights, 0.0)


class _Shelf:
    """Each SKU's stock as the periods pass, and its running totals."""

    def __init__(self, past: Past) -> None:
        self.past = past
        warm_up_mean = mean_of_known(past.history.units[:, : past.warm_up])
        to_first_delivery = past.chance(past.warm_up).periods_to_arrival
        # The stock, less the customers who wait.
        self.net_stock = np.ceil(warm_up_mean * (to_first_delivery + 1))
        # A row for each period, and for so many after the last. Later goods come in the last row.
        beyond = min(to_first_delivery.max(initial=0), past.history.count) + _DAYS_OF_WAITING
        self.arriving = np.zeros((past.history.count + beyond, past.size))
        self.cost = np.zeros(past.size)
        self.served = np.zeros(past.size)
        self.held = np.zeros(past.size)
        self.orders = np.zeros(past.size)

    def receive(self, now: int) -> None:
        self.net_stock = self.net_stock + self.arriving[now]
        self.arriving[now] = 0

    def order(self, now: int, quantity: Floats, periods_to_arrival: Ints) -> None:
        at_once = quantity * (periods_to_arrival == 0)
        arrival = np.minimum(now + periods_to_arrival, len(self.arriving) - 1)
        self.arriving[arrival, np.arange(self.past.size)] += quantity - at_once
        self.net_stock = self.net_stock + at_once
        self.orders += quantity > 0

    def sell(self, demand: Floats, is_ordered: Flags) -> None:
        """One period's demand along the paper's curve, and the paper's four costs."""
        skus = self.past.skus
        pattern, waiting_share = skus.pattern, skus.waiting_share
        on_shelf = np.maximum(self.net_stock, 0)
        unmet = np.maximum(demand - on_shelf, 0)
        share_in_stock = np.where(unmet > 0, (on_shelf / demand) ** (1 / pattern), 1.0)
        sold_on_average = demand * share_in_stock ** (pattern + 1) / (pattern + 1)
        mean_stock = on_shelf * share_in_stock - sold_on_average
        mean_unmet = mean_stock - on_shelf + demand / (pattern + 1)
        mean_queue = np.maximum(-self.net_stock, 0) + waiting_share * mean_unmet
        margin = np.fmax(skus.price - skus.unit_cost, 0)
        loss_per_unmet_unit = (margin + skus.lost_sale_cost) * (1 - waiting_share)

        self.cost += skus.order_cost * is_ordered + skus.holding_cost * mean_stock
        self.cost += np.fmax(skus.backorder_cost, 0) * mean_queue + loss_per_unmet_unit * unmet
        self.net_stock = self.net_stock - demand + (1 - waiting_share) * unmet
        self.served = self.served + demand - unmet
        self.held += mean_stock

    def pay_for(self, quantity: Floats) -> None:
        """The suppliers' fees, and what is paid above the lowest price."""
        suppliers = self.past.business.suppliers
        value = quantity * self.past.unit_cost(quantity)
        fees = suppliers.fee_on(suppliers.total(value))
        above_lowest_price = value - quantity * self.past.lowest_unit_cost
        self.cost += shared_out(suppliers, fees, value) + above_lowest_price
