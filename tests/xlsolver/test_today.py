from datetime import date
from itertools import product

import numpy as np
import pytest

import xlsolver
from xlsolver.ordering import choosing
from xlsolver.ordering.decision import decide
from xlsolver.ordering.suppliers import Suppliers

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
    assert today.reason[0] == (
        f"60 on hand and 24 due is below the minimum of {low:.0f}; {12 * packs[0]:.0f}"
        f" ({packs[0]:.0f} packs) brings it to {84 + 12 * packs[0]:.0f}."
    )
    assert today.action.tolist() == ["order", "order", ""]


def test_an_open_order_is_not_ordered_again_but_chased():
    orders = xlsolver.OpenOrders([0, 1, 2], 900, ["2027-01-08", "2027-02-01", "2026-12-28"], "PO-7")
    today = xlsolver.order_today(**SKU, on_hand=[100] * 3, on_order=900, open_orders=orders)
    assert today.quantity.tolist() == [0, 0, 0]
    assert today.action.tolist() == ["", "expedite", "expedite"]
    assert today.reason[1] == "900 on PO-7 is due only on 2027-02-01; stock runs out on 2027-01-14."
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


def small_list(rng, count):
    demand = rng.integers(3, 12, count) * 1.0
    return {
        "demand": demand, "demand_sd": demand * rng.uniform(0.3, 0.8, count),
        "order_cost": rng.uniform(0, 1, count), "unit_cost": rng.integers(4, 20, count) * 1.0,
        "price": rng.uniform(22, 40, count), "holding_cost": rng.uniform(0.1, 0.3, count),
        "lead_time": np.ones(count), "pack_size": rng.choice([6.0, 10, 12], count),
        "on_hand": np.rint(demand * rng.uniform(0, 4, count)),
    }  # fmt: skip


def decided(columns, suppliers, budget=None):
    terms = Suppliers.of(np.array(suppliers, dtype=object), columns, {})
    return decide(columns, "week", {}, terms, None, budget)


@pytest.mark.parametrize("seed", range(25))
def test_the_budget_goes_where_it_saves_most(seed):
    rng, rows = np.random.default_rng(seed), np.arange(4)
    columns = small_list(rng, 4) | {"min_order_value": np.repeat(rng.integers(0, 250, 2) * 1.0, 2)}
    budget = decided(columns, list("AABB")).value.sum() * rng.uniform(0.2, 0.9)
    found = decided(columns, list("AABB"), budget)
    needs, best = found.needs, 0
    for packs in product(*(range(int(most) + 1) for most in found.planned / needs.pack)):
        quantity = np.array(packs) * needs.pack
        values = (quantity * columns["unit_cost"]).reshape(2, 2).sum(axis=1)
        if (
            values.sum() <= budget
            and ((values == 0) | (values >= columns["min_order_value"][::2])).all()
        ):
            best = max(best, needs.gain(rows, quantity).sum())
    assert needs.gain(rows, found.quantity).sum() == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize("seed", range(25))
def test_the_top_up_is_the_cheapest(seed):
    rng, rows = np.random.default_rng(seed), np.arange(3)
    columns = small_list(rng, 3)
    columns["on_hand"][0], columns["price"][0] = 0, 400
    least = decided(columns, list("AAA")).value.sum() + rng.integers(10, 300)
    found = decided(columns | {"min_order_value": np.full(3, least)}, list("AAA"))
    needs = found.needs
    choices = (needs.wanted + np.array(more) * needs.pack for more in product(range(14), repeat=3))
    best = max(
        needs.gain(rows, one).sum() for one in choices if one @ columns["unit_cost"] >= least
    )
    assert needs.gain(rows, found.quantity).sum() == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize("seed", range(40))
def test_no_budget_minimum_pack_or_limit_is_broken(seed):
    rng = np.random.default_rng(seed)
    count, skus = 30, small_list(rng, 30)

    def sometimes(low, high, size=count):
        return np.where(rng.random(size) < 0.4, rng.integers(low, high, size), np.nan)

    who = rng.integers(4, size=count)
    fee, least, free = (sometimes(*span, 4) for span in ((5, 80), (300, 4000), (1000, 6000)))
    skus |= {
        "min_order": sometimes(5, 40),
        "max_order": sometimes(20, 90),
        "max_stock": sometimes(20, 90),
    }
    skus |= {"break_quantity_1": 48, "break_cost_1": skus["unit_cost"] * 0.97}
    skus["demand_sd"][::5] = np.nan
    budget = rng.choice([None, 0, 900, 5000])
    today = xlsolver.order_today(
        **skus, supplier=who, supplier_order_cost=fee[who], min_order_value=least[who],
        free_freight_value=free[who], budget=budget,
    )  # fmt: skip
    quantity, ordered = today.quantity, today.quantity > 0
    values = np.bincount(who, quantity * skus["unit_cost"] * np.where(quantity >= 48, 0.97, 1), 4)
    assert values.sum() == pytest.approx(today.value.sum())
    fees = np.nansum(fee * ((values > 0) & ~(values >= free - 1e-6)))
    assert budget is None or values.sum() + fees <= budget + 1e-9
    assert (
        not ((values > 0) & (values < least - 1e-6)).any()
        and not (quantity % skus["pack_size"]).any()
    )
    stock = np.maximum(skus["on_hand"] - skus["demand"], 0) + quantity
    for broken in (
        quantity < skus["min_order"],
        quantity > skus["max_order"],
        stock > skus["max_stock"],
    ):
        assert not (broken & ordered).any()
    assert all(today.reason[ordered]) and set(today.action[ordered]) <= {"order", "top up"}


def test_a_search_that_runs_out_of_time_states_its_gap(monkeypatch):
    monkeypatch.setattr(choosing, "TIME_LIMIT_SECONDS", 0.0)
    today = xlsolver.order_today(**small_list(np.random.default_rng(0), 200), budget=9000)
    assert today.gap > 0 and 0 < today.value.sum() <= 9000
