"""Budgets and top-ups, against enumeration."""

from datetime import date
from itertools import product

import numpy as np
import pytest

import xlsolver
from xlsolver.business.business import Business
from xlsolver.business.calendar import Calendar
from xlsolver.business.items import Items
from xlsolver.ordering import integer_program
from xlsolver.ordering.decision import decide

MONDAY = date(2027, 1, 4)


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
    items = Items.unnamed(len(suppliers), columns, {"supplier": np.array(suppliers, object)}, {})
    return decide(Business.of_items(items, "week", Calendar(np.datetime64(MONDAY))), None, budget)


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
    is_said = np.array(["limits clash" in warning for warning in today.warning])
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
        assert not (broken & ordered & ~is_said).any()
    assert all(today.reason[ordered]) and set(today.action[ordered]) <= {"order", "top up"}


def test_a_search_that_runs_out_of_time_states_its_gap(monkeypatch):
    monkeypatch.setattr(integer_program, "TIME_LIMIT_SECONDS", 0.0)
    today = xlsolver.order_today(**small_list(np.random.default_rng(0), 200), budget=9000)
    assert today.gap > 0 and 0 < today.value.sum() <= 9000
