import numpy as np
import pandas as pd
import pytest

import xlsolver
from tests.support import uncertain
from xlsolver.past.advice import AdviceRule

COSTS = {
    "order_cost": 30, "unit_cost": 10, "price": 17, "holding_cost": 0.08, "backorder_share": 0.5,
    "backorder_cost": 0.9, "lead_time": np.array([0, 1, 2, 3, 1, 2]),
}  # fmt: skip
SALES = np.random.default_rng(0).negative_binomial(3, 0.15, (6, 50)).astype(float)


@pytest.mark.parametrize(
    ("name", "warm_up", "cost", "fill"),
    [
        ("giftware", 20, 1603.67, 0.9432), ("manufacturer", 52, 2010.60, 0.9411),
        ("car_parts", 24, 1824.71, 0.9727), ("hospital", 36, 49508.88, 0.9981),
    ],
)  # fmt: skip
def test_the_textbook_costs_to_the_cent(history, monkeypatch, name, warm_up, cost, fill):
    skus, sales, unit = history(name)
    # Our own advice takes most of the time, and is not looked at here.
    monkeypatch.setattr(AdviceRule, "__call__", lambda rule, now, net_stock, coming: 0 * net_stock)
    found = xlsolver.replay(
        pd.read_csv(sales, index_col=0), warm_up=warm_up, time_unit=unit, **pd.read_csv(skus)
    )
    assert round(found.overall("textbook_cost"), 2) == cost
    assert round(found.overall("textbook_fill_rate"), 4) == fill


@pytest.mark.parametrize("terms", [{}, {"supplier_order_cost": 90, "min_order_value": 900}])
def test_changing_the_future_leaves_the_past_as_it_was(terms):
    later = SALES.copy()
    later[:, 35:] = 3 * SALES[::-1, 35:]
    one, other = (xlsolver.replay(sales, warm_up=10, **COSTS, **terms) for sales in (SALES, later))
    assert np.array_equal(one.stock[:, 10:35], other.stock[:, 10:35])
    assert np.array_equal(one.forecast[:, 10:36], other.forecast[:, 10:36])
    assert not np.array_equal(one.stock[:, 35:], other.stock[:, 35:])


@pytest.mark.parametrize("terms", [{}, {"supplier_order_cost": 90, "min_order_value": 900}])
def test_it_is_the_public_functions_followed_week_by_week(terms):
    lead, skus = COSTS["lead_time"], np.arange(6)
    net, due, cost = np.ceil(SALES[:, :10].mean(axis=1) * (lead + 1)), np.zeros((60, 6)), 0
    for week in range(10, 50):
        ahead = xlsolver.forecast(SALES[:, :week], lead_time=lead)
        net = net + due[week]
        quantity = xlsolver.order_today(
            demand=ahead.demand, demand_sd=ahead.demand_sd, on_hand=net,
            on_order=due[week + 1 :].sum(axis=0), **COSTS, **terms,
        ).quantity  # fmt: skip
        due[week + lead, skus] += quantity
        net, demand = net + quantity * (lead == 0), SALES[:, week]
        held, unmet = uncertain.period_costs(np.maximum(net, 0), demand, 1)
        short = np.maximum(demand - np.maximum(net, 0), 0)
        own = (
            30 * (quantity > 0)
            + 0.08 * held
            + 0.9 * (np.maximum(-net, 0) + unmet / 2)
            + 3.5 * short
        )
        cost += own.sum() + terms.get("supplier_order_cost", 0) * quantity.any()
        net = net - demand + short / 2
    found = xlsolver.replay(SALES, warm_up=10, **COSTS, **terms)
    assert found.overall("cost") == pytest.approx(cost / 40)
    assert found.stock[:, -1] == pytest.approx(net)


def test_a_bad_row_stops_no_other_and_a_bad_warm_up_is_named():
    found = xlsolver.replay(SALES, **COSTS | {"price": [17, 1, 17, 17, 17, 17]})
    assert found.status.tolist() == ["ok", "error", *["ok"] * 4]
    assert np.isnan(found.cost).tolist() == [False, True, *[False] * 4]
    with pytest.raises(ValueError, match="warm-up is 50 of"):
        xlsolver.replay(SALES, warm_up=50, **COSTS)


def test_a_replay_that_is_told_of_promotions_has_stock_for_them():
    promoted = np.isin(np.arange(60), [4, 11, 15, 27, 33, 46, 52])
    sales = np.where(promoted, 100.0, 20.0)
    costs = {"unit_cost": 1, "price": 3, "order_cost": 0, "holding_cost": 0.1, "backorder_share": 0}
    found = xlsolver.replay(sales, warm_up=20, lead_time=2, promoted=promoted, **costs)
    assert found.fill_rate[0] > 0.99
    # Left after the opening stock has gone: nothing, as each week's demand is known.
    assert found.stock[0, 25:57] == pytest.approx(0, abs=1.5)
