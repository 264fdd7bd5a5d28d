from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest

from xlsolver.business.business import Business
from xlsolver.business.calendar import Calendar
from xlsolver.business.events import StockOuts
from xlsolver.business.items import Items
from xlsolver.business.sales import Sales
from xlsolver.business.stock import Receipts, Stock


def days(*texts):
    return np.array(texts, dtype="datetime64[D]")


def test_a_business_cannot_be_changed():
    items = Items.unnamed(1, {"unit_cost": np.ones(1)}, {}, {})
    business = Business.of_items(items, "week", Calendar(np.datetime64("2027-01-04")))
    with pytest.raises(FrozenInstanceError):
        business.time_unit = "day"
    with pytest.raises(TypeError):
        business.items.figures["price"] = np.ones(1)


def test_only_what_came_after_an_items_own_count_is_added_to_it():
    receipts = Receipts(np.array([0, 1]), np.array([5.0, 7.0]), days("2027-01-06", "2027-01-06"))
    assert receipts.since(days("2027-01-06", "2027-01-07")).tolist() == [5, 0]


def test_sales_beyond_the_stock_leave_none_but_waiting_customers_stay():
    stock = Stock.undated(np.array([10.0, 10.0, -4.0]), np.zeros(3))
    stock = replace(stock, received=np.array([5.0, 0, 1]), sold=np.array([12.0, 12, 2]))
    assert stock.on_hand.tolist() == [3, 0, -3]


def test_a_week_partly_out_of_stock_is_scaled_up_and_one_mostly_out_is_unknown():
    starts = days("2027-01-04", "2027-01-11", "2027-01-18", "2027-01-25")
    sales = Sales.of_table(np.array([[50.0, 10.0, 70.0]]), "week", starts)
    out = StockOuts(np.array([0]), days("2027-01-09"), days("2027-01-16"))
    assert sales.by_row(out).units[0] == pytest.approx([70, np.nan, 70], nan_ok=True)
    assert sales.by_series.units[0].tolist() == [50, 10, 70]
