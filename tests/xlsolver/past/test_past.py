"""The replay takes the same business as today's order."""

from dataclasses import replace

import numpy as np

from xlsolver.business.business import Business
from xlsolver.business.calendar import Calendar
from xlsolver.business.items import Items
from xlsolver.business.sales import Sales
from xlsolver.replaying import replay_business

MONDAY = np.datetime64("2027-01-04")
DAYS = 56


def replayed(order_days, lead_days, working_days="Mon-Sun"):
    """A SKU that sells 10 every day."""
    figures = {
        "order_cost": 0.1,
        "unit_cost": 5,
        "price": 9,
        "holding_cost": 0.05,
        "lead_time": lead_days,
    }
    columns = {name: np.array([float(value)]) for name, value in figures.items()}
    items = Items.unnamed(1, columns, {"order_days": np.array([order_days], object)}, {})
    business = Business.of_items(items, "day", Calendar.of("2027-03-01", working_days, ()))
    sales = Sales.of_table(np.full((1, DAYS), 10.0), "day", MONDAY + np.arange(DAYS + 1))
    return replay_business(replace(business, sales=sales), warm_up=14)[0]


def weekdays_of_deliveries(*arguments, **options):
    """Under our advice, and under the textbook rule."""
    found = replayed(*arguments, **options)

    def weekdays(stock):
        stock_rose = np.flatnonzero(np.diff(stock[0]) > 0) + 1
        return set((stock_rose % 7).tolist())

    return weekdays(found.stock), weekdays(found.textbook_stock)


def test_goods_ordered_on_mondays_come_on_wednesdays():
    assert weekdays_of_deliveries("Mon", lead_days=2) == ({2}, {2})


def test_goods_due_on_saturdays_come_on_mondays():
    assert weekdays_of_deliveries("Thu", lead_days=2, working_days="Mon-Fri") == ({0}, {0})


def test_each_weekly_delivery_is_one_order_and_the_first_comes_in_time():
    found = replayed("Fri", lead_days=2)
    # The 42 days that are replayed hold six Fridays.
    assert (found.orders[0], found.textbook_orders[0]) == (6, 6)
    assert found.textbook_fill_rate[0] == 1
