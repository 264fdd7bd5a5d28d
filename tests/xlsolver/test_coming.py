"""The coming orders, against the paper's policy and arithmetic by hand."""

from dataclasses import replace

import numpy as np
import pytest

import xlsolver
from tests.support.exact_plan import wagner_whitin
from xlsolver.business.business import Business
from xlsolver.business.calendar import Calendar
from xlsolver.business.items import PLANNING_TEXTS, Items
from xlsolver.business.open_orders import Deliveries
from xlsolver.coming import coming_orders
from xlsolver.inputs.declared import ORDER_INPUTS
from xlsolver.inputs.keywords import Arguments

MONDAY = np.datetime64("2027-01-04")
COSTS = {"order_cost": 320, "unit_cost": 8, "price": 18, "holding_cost": 1}


def business_with(order_days=None, **inputs):
    labels = dict.fromkeys(PLANNING_TEXTS) | {"order_days": order_days}
    arguments = Arguments.read(COSTS | inputs, "week", used=ORDER_INPUTS, labels=labels)
    return Business.of_items(Items.of_arguments(arguments), "week", Calendar(MONDAY))


def weeks_after_monday(dates):
    return ((dates - MONDAY).astype(int) / 7).tolist()


def test_steady_demand_gets_the_papers_orders():
    # The classical lot is √(2·320·40) = 160, and the stock lasts for 3 weeks.
    orders, _ = coming_orders(business_with(demand=40, lead_time=2, on_hand=120), None, 12)
    assert weeks_after_monday(orders.order_date) == [1, 5, 9]
    assert weeks_after_monday(orders.arrival_date) == [3, 7, 11]
    assert orders.quantity.tolist() == [160] * 3
    assert orders.value.tolist() == [1280] * 3


def test_each_sku_is_ordered_on_its_own_days():
    business = business_with(["Thu", ""], demand=40, order_cost=0, period=[1, 2], on_hand=[0, 0])
    orders, _ = coming_orders(business, None, 4)
    assert (orders.order_date[orders.item == 0] - MONDAY).astype(int).tolist() == [3, 10, 17, 24]
    assert weeks_after_monday(orders.order_date[orders.item == 1]) == [0, 2]


def test_the_orders_follow_the_path():
    demand = [10, 10, 200, 300, 20, 5, 5, 90, 0]
    business = business_with()
    outlook = xlsolver.Forecast.from_path(demand, 0).outlook("week", business.items)
    orders, _ = coming_orders(business, outlook, 9)
    arriving = np.bincount(
        np.array(weeks_after_monday(orders.arrival_date), int), orders.quantity, 9
    )
    left = np.cumsum(arriving - demand)
    assert left.min() == 0
    assert 320 * len(orders.item) + left.sum() == pytest.approx(wagner_whitin(demand, 320, 1))


def test_orders_bridge_the_time_to_one_that_is_due_far_off_and_then_pause():
    business = business_with(demand=40, demand_sd=5, lead_time=1, on_hand=50)
    far_off = Deliveries.of(xlsolver.OpenOrders(0, 600, MONDAY + 17 * 7), 1)
    orders, _ = coming_orders(replace(business, open_orders=far_off), None, 28)
    assert max(weeks_after_monday(orders.arrival_date)) < 17
    assert orders.quantity.sum() + 50 == pytest.approx(17 * 40, abs=25)


def test_a_faulty_sku_stops_no_other():
    orders, faults = coming_orders(business_with(demand=[40, -1], on_hand=0), None, 8)
    assert orders.item.tolist() == [0, 0]
    assert list(faults) == [1]
