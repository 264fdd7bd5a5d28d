from datetime import date

import numpy as np
import pytest

import xlsolver

MONDAY = date(2027, 1, 4)
SKU = {
    "demand": 70, "demand_sd": 20, "order_cost": 10, "unit_cost": 5, "price": 9,
    "holding_cost": 0.05, "lead_time": 2, "pack_size": 12, "today": MONDAY,
}  # fmt: skip


def test_it_orders_whole_packs_up_to_the_maximum_and_says_why():
    levels = xlsolver.min_max(**{name: value for name, value in SKU.items() if name != "today"})
    low, high = levels.reorder_point, levels.order_up_to
    today = xlsolver.order_today(**SKU, on_hand=[60, low, low + 1], on_order=[24, 0, 0])
    packs = np.ceil((high - np.array([84, low])) / 12)
    assert today.quantity.tolist() == [*packs * 12, 0]
    assert today.reason[0].startswith(
        f"60 on hand and 24 due is below the minimum of {low:.0f}; {12 * packs[0]:.0f}"
        f" ({packs[0]:.0f} packs) brings it to {84 + 12 * packs[0]:.0f}."
    )
    assert today.action.tolist() == ["order", "order", ""]


def test_an_open_order_is_not_ordered_again_but_chased():
    orders = xlsolver.OpenOrders([0, 1, 2], 900, ["2027-01-08", "2027-02-01", "2026-12-28"], "PO-7")
    today = xlsolver.order_today(**SKU, on_hand=[100] * 3, on_order=900, open_orders=orders)
    assert today.action.tolist() == ["", "order", "expedite"]
    # That order only bridges the two weeks from its arrival to the large one's.
    assert 2 * SKU["demand"] < today.quantity[1] < 3 * SKU["demand"]
    assert (
        today.expedite[1] == "900 on PO-7 is due only on 2027-02-01; stock runs out on 2027-01-14."
    )
    assert "overdue since 2026-12-28" in today.reason[2]


@pytest.mark.parametrize(
    ("options", "arrival"),
    [
        ({}, "2027-01-11"),
        ({"working_days": "Mon-Sat"}, "2027-01-09"),
        ({"holidays": ["2027-01-11", "2027-01-12"]}, "2027-01-13"),
        ({"order_days": "Thu"}, "2027-01-12"),
    ],
)
def test_goods_arrive_on_working_days(options, arrival):
    item = SKU | {"lead_time": None, "lead_time_days": 5, "on_hand": 0}
    assert str(xlsolver.order_today(**item, **options).arrival_date) == arrival


def test_order_days_lengthen_what_an_order_must_cover():
    item = SKU | {"demand": 10, "demand_sd": 4, "holding_cost": 0.01, "time_unit": "day"}
    today = xlsolver.order_today(**item, on_hand=0, order_days=["", "Mon, Thu", "Mon", "Fri"])
    assert (np.diff(today.reorder_point) > 0).all()
    assert "apart" not in today.reason[0] and "for orders about 7 days apart" in today.reason[2]
    with pytest.raises(ValueError, match="Type weekdays"):
        xlsolver.order_today(**item, order_days="Moon")


def test_customers_who_wait_are_served_although_nothing_sells():
    today = xlsolver.order_today(**SKU | {"demand": 0, "pack_size": 1}, on_hand=[-3, 0])
    assert today.quantity.tolist() == [3, 0]


def test_a_fee_makes_a_supplier_wait_until_enough_is_due():
    item = SKU | {"supplier": "A", "supplier_order_cost": 400}
    low = xlsolver.order_today(**item, on_hand=[0] * 5).reorder_point[0]
    calm = xlsolver.order_today(**item, on_hand=[low, *[2000] * 4])
    urgent = xlsolver.order_today(**item, on_hand=[low, 0, 2000, 2000, 2000])
    assert calm.action[0] == "wait" and "share the supplier's fee" in calm.reason[0]
    assert (urgent.quantity > 0).tolist() == [True, True, False, False, False]
    assert urgent.suppliers[0].fee == 400 and urgent.suppliers[0].rhythm > 1


def test_a_minimum_is_topped_up_with_what_is_due_soonest_or_waited_for():
    low = xlsolver.order_today(**SKU).reorder_point
    urgent = xlsolver.order_today(**SKU, on_hand=[0, low + 5, 2000], min_order_value=3000)
    assert urgent.action.tolist() == ["order", "top up", ""] and urgent.value.sum() >= 3000
    assert "cheaper than waiting" in urgent.reason[1]
    calm = xlsolver.order_today(**SKU, on_hand=[low, 2000, 2000], min_order_value=9000)
    assert calm.action.tolist() == ["wait", "", ""] and "cheaper than topping up" in calm.reason[0]


def test_free_freight_is_taken_only_where_it_costs_less_than_the_fee():
    item = SKU | {"on_hand": 0, "supplier_order_cost": 30}
    value = xlsolver.order_today(**item).value
    near, far = (
        xlsolver.order_today(**item, free_freight_value=value + more) for more in (100, 9000)
    )
    assert (near.suppliers[0].fee, far.suppliers[0].fee, far.value) == (0, 30, value)


def test_terms_that_differ_fail_the_odd_row_alone():
    today = xlsolver.order_today(**SKU, on_hand=0, supplier="A", min_order_value=[50, 50, 60, None])
    assert today.status.tolist() == ["ok", "ok", "error", "ok"] and "60, but 50" in today.note[2]
