"""What holds of every order from the projected stock."""

import numpy as np
import pytest

import xlsolver
from tests.support.exact import inputs_of, paper_cases

TODAY = np.datetime64("2027-01-04")
WEEKS = np.arange(60)
SKU = {"unit_cost": 10, "price": 20, "order_cost": 30, "holding_cost": 0.05, "today": str(TODAY)}


def peak_at(week, width=3.0):
    return np.exp(-(((WEEKS - week) / width) ** 2) / 2)


def ahead_of(path, variation=0.25):
    return xlsolver.Forecast.from_path(path, variation * np.asarray(path))


def random_order(rng, stocks):
    """One SKU of any kind, at each of these stocks."""

    def sometimes(value, share=0.3):
        return value if rng.random() < share else None

    level = 10 ** rng.uniform(-0.3, 2.5)
    path = level * (rng.choice([0, 0.1, 1]) + rng.choice([0, 0.3, 8]) * peak_at(rng.uniform(0, 20)))
    waits = rng.choice([None, 0, 0.4, 1])
    count = len(stocks)
    due = TODAY + rng.integers(1, 120)
    return xlsolver.order_today(
        forecast=ahead_of(path, rng.choice([0, 0.1, 0.5, 1.5])),
        on_hand=np.rint(stocks * path[:20].mean()),
        **SKU | {"order_cost": rng.choice([0, 5, 100]), "holding_cost": rng.choice([0.05, 1])},
        lead_time=rng.choice([0, 1, 2.5, 8]),
        backorder_share=waits,
        backorder_cost=None if waits is None else 2,
        pack_size=sometimes(6),
        min_order=sometimes(np.ceil(2 * level)),
        max_order=sometimes(np.ceil(12 * level), 0.15),
        shelf_life=sometimes(rng.integers(2, 9)),
        min_fill_rate=sometimes(0.97, 0.15),
        open_orders=sometimes(xlsolver.OpenOrders(np.arange(count), np.ceil(3 * level), due)),
    )


@pytest.mark.parametrize("seed", range(60))
def test_more_stock_never_gives_a_larger_order(seed):
    today = random_order(np.random.default_rng(seed), np.linspace(0, 4.5, 80) ** 2)
    assert "error" not in today.status
    assert (np.diff(today.quantity) <= 0).all()


def test_a_flat_path_without_spread_carries_out_the_papers_policy():
    checked = 0
    for case in paper_cases():
        inputs = inputs_of(case)
        best = xlsolver.solve(**inputs)
        if not best.quantity:
            continue
        ahead = xlsolver.Forecast.from_path([inputs.pop("demand")] * 52, 0)
        today = xlsolver.order_today(
            **inputs, forecast=ahead, on_hand=-best.backorders, pack_size=1e-3
        )
        assert today.quantity == pytest.approx(best.quantity, abs=2e-3)
        checked += 1
    assert checked > 4


@pytest.mark.parametrize("inputs", [{}, {"backorder_share": 0}, {"min_fill_rate": 0.999}])
def test_orders_do_not_jump_where_steady_demand_starts_to_change(inputs):
    growth = np.linspace(0, 0.02, 200)[:, None]
    ahead = ahead_of(40 * (1 + growth * np.minimum(WEEKS, 30)))
    today = xlsolver.order_today(**SKU, **inputs, forecast=ahead, lead_time=2, on_hand=90)
    steady = xlsolver.order_today(**SKU, **inputs, demand=40, demand_sd=10, lead_time=2, on_hand=90)
    assert today.quantity[0] == steady.quantity
    assert today.quantity[-1] > 1.03 * steady.quantity
    assert np.abs(np.diff(today.quantity)).max() < 0.02 * steady.quantity


def test_nothing_is_bought_to_arrive_after_the_season():
    crackers = ahead_of([300, 200, *[0] * 44, 100, 300, 400, 300, 200, 0])
    today = xlsolver.order_today(**SKU, forecast=crackers, lead_time=[0, 2], on_hand=20)
    assert today.quantity[0] > 400
    assert today.quantity[1] == 0


def test_sales_that_will_be_lost_are_not_made_up():
    inputs = SKU | {"demand": 40, "demand_sd": 10, "lead_time": 12, "backorder_cost": 1}
    lost, waiting = xlsolver.order_today(**inputs, backorder_share=[0, 1], on_hand=0).quantity
    # The classical lot is 219. The lead time's demand is 480.
    assert 219 <= lost < 219 + 4 * 40
    assert waiting > 480 + 219


def test_the_reason_has_dates_that_can_be_checked_by_hand():
    ahead = xlsolver.Forecast.from_path([30, 50, 70, 70, 35, 0], 0)
    coming = xlsolver.OpenOrders(0, 24, "2027-01-11")
    today = xlsolver.order_today(**SKU, forecast=ahead, lead_time=2, on_hand=20, open_orders=coming)
    # Of the first week's 30, 10 are lost. The 24 then meet a demand of 50.
    assert (today.stock_on_arrival, today.quantity) == (0, 70 + 70 + 35)
    today = xlsolver.order_today(
        **SKU, forecast=ahead, lead_time=2, on_hand=60, open_orders=coming, max_stock=109
    )
    assert today.stock_on_arrival == 60 + 24 - 30 - 50
    assert today.reason.endswith(
        " Demand of about 80 leaves 4 when it arrives on 2027-01-18, and it lasts until"
        f" {TODAY + 14 + int((4 + today.quantity) / 10)}."
    )


def test_the_min_and_max_given_are_those_that_the_order_follows():
    stocks = np.arange(0, 900, 7)
    today = xlsolver.order_today(
        **SKU, forecast=ahead_of(10 + 90 * peak_at(6)), lead_time=4, on_hand=stocks
    )
    is_due = stocks <= today.reorder_point
    assert is_due.any() and not is_due.all()
    assert today.quantity.tolist() == np.where(is_due, today.order_up_to - stocks, 0).tolist()


def test_a_break_is_taken_early_in_the_season_and_not_at_its_end():
    ahead = ahead_of(np.array([100 * peak_at(2), 100 * peak_at(-2)]))
    today = xlsolver.order_today(**SKU, forecast=ahead, break_quantity_1=500, break_cost_1=9.5)
    assert today.quantity[0] >= 500
    assert 0 < today.quantity[1] < 400


def test_stock_is_built_up_where_orders_are_capped():
    ahead = ahead_of([10, 10, 10, 10, 300, 300, 10], 0.05)
    today = xlsolver.order_today(**SKU, forecast=ahead, on_hand=40, max_order=[np.nan, 100])
    assert today.quantity.tolist() == [0, 100]


def test_a_budget_goes_to_the_sku_whose_season_is_coming():
    ahead = ahead_of(np.array([[40] * 3 + [200] * 6 + [5], [40] * 3 + [5] * 7]))
    inputs = SKU | {"forecast": ahead, "lead_time": 2, "on_hand": 80, "period": 3}
    free = xlsolver.order_today(**inputs)
    cut = xlsolver.order_today(**inputs, budget=3000)
    assert (free.quantity > 0).all()
    assert cut.value.sum() <= 3000 < free.value.sum()
    assert cut.quantity[0] >= 250


def test_a_suppliers_minimum_is_made_up_with_what_will_sell():
    ahead = ahead_of(np.array([[40] * 9, [40] * 9, [40] * 4 + [0] * 5]))
    today = xlsolver.order_today(
        **SKU, forecast=ahead, on_hand=[0, 200, 200], supplier="Leaf", min_order_value=5000
    )
    assert today.value.sum() >= 5000
    assert today.quantity[2] == 0


def cost_with_spoiling(orders_by_stock, shelf_life, weeks=4000):
    """A week's mean cost under each rule, selling the oldest first, with a lead time of a week."""
    rules = np.arange(len(orders_by_stock))
    by_age = np.zeros((shelf_life, len(rules)))
    cost = coming = np.zeros(len(rules))
    for demand in np.random.default_rng(0).gamma((40 / 17.2) ** 2, 17.2**2 / 40, weeks).round():
        by_age = np.vstack([by_age[1:], coming])
        stock = by_age.sum(axis=0)
        coming = orders_by_stock[rules, stock.astype(int)]
        by_age = np.diff(np.maximum(by_age.cumsum(axis=0) - demand, 0), axis=0, prepend=0)
        lost = np.maximum(demand - stock, 0)
        cost = cost + 5 * (coming > 0) + 4 * lost + 10 * by_age[0] + 0.05 * by_age.sum(axis=0)
    return cost / weeks


@pytest.mark.parametrize("shelf_life", [2, 4])
def test_with_a_shelf_life_no_min_and_max_cost_much_less(shelf_life):
    stocks = np.arange(200)
    today = xlsolver.order_today(
        **SKU | {"price": 14, "order_cost": 5},
        demand=40, demand_sd=17.2, lead_time=1, on_hand=stocks, shelf_life=shelf_life,
    )  # fmt: skip
    others = [
        np.where(stocks <= top - span, top - stocks, 0)
        for top in range(60, 160, 4)
        for span in (1, 10, 20, 30, 40)
    ]
    costs = cost_with_spoiling(np.array([today.quantity, *others]), shelf_life)
    assert costs[0] < 1.03 * costs[1:].min()


def test_an_open_order_counts_from_its_day_within_a_long_interval():
    coming = xlsolver.OpenOrders(0, 900, TODAY + 7 * 7)
    today = xlsolver.order_today(
        **SKU, demand=40, demand_sd=1, lead_time=1, period=10, on_hand=40, open_orders=coming
    )
    assert today.quantity == pytest.approx(6 * 40, abs=15)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(6))
def test_any_legal_input_gives_a_sound_order(seed):
    rng = np.random.default_rng(seed)
    count = 200

    def wild(low, high, share=1.0):
        return np.where(rng.random(count) < share, 10 ** rng.uniform(low, high, count), np.nan)

    level = wild(-2, 6)
    shape = rng.choice([0, 0.1, 1], (count, 1)) + peak_at(rng.uniform(-30, 70, (count, 1)))
    path = level[:, None] * shape
    today = xlsolver.order_today(
        forecast=xlsolver.Forecast.from_path(path, path * np.nan_to_num(wild(-4, 1, 0.8))[:, None]),
        on_hand=np.rint(level * rng.uniform(-1, 6, count)),
        order_cost=np.nan_to_num(wild(-2, 4, 0.8)),
        unit_cost=1,
        price=1 + wild(-2, 2),
        holding_cost=wild(-4, 0),
        backorder_share=rng.choice([0, 0.01, 0.5, 1], count),
        backorder_cost=wild(-3, 2),
        lead_time=np.nan_to_num(wild(-1, 1.9, 0.8)),
        period=wild(-1, 1),
        pattern=wild(-3, 3),
        pack_size=wild(-1, 3, 0.3),
        min_order=wild(0, 4, 0.2),
        max_order=wild(0, 6, 0.1),
        max_stock=wild(0, 6, 0.2),
        shelf_life=wild(-1, 2, 0.2),
        min_fill_rate=1 - wild(-4, 0, 0.2),
        max_wait=wild(-1, 1, 0.1),
        max_cycle=wild(0, 2, 0.1),
    )
    assert "error" not in today.status
    is_infeasible = today.status == "infeasible"
    assert is_infeasible.mean() < 0.03 and all(today.warning[is_infeasible])
    assert (today.quantity >= 0).all()
    has_levels = today.status == "ok"
    assert (today.order_up_to >= today.reorder_point)[has_levels].all()
    assert "nan" not in " ".join([*today.reason, *today.warning]).lower()
    is_many_years = today.quantity + np.fmin(today.stock_on_arrival, 0) > 3 * 60 * path.max(axis=1)
    assert all(today.warning[is_many_years])


def test_a_minimum_order_above_a_years_sales_is_bought_once_and_in_time():
    # It sells 1,200 a year, from week 2 to week 7.
    season = np.tile([0, 0, *[200] * 6, *[0] * 44], 4)
    ahead = ahead_of(np.array([season[:150]] * 3 + [season[7:157]]))
    today = xlsolver.order_today(
        **SKU | {"holding_cost": 0.02}, forecast=ahead, lead_time=2, min_order=2000,
        on_hand=[0, 1600, 2500, 0],
    )  # fmt: skip
    assert today.quantity[0] == pytest.approx(2300, abs=300)
    assert today.quantity[1:].tolist() == [0, 0, 0]


def test_a_break_beyond_the_shelf_life_changes_nothing():
    inputs = SKU | {"demand": 100, "demand_sd": 25, "shelf_life": 2, "lead_time": 2, "on_hand": 150}
    plain = xlsolver.order_today(**inputs).quantity
    assert plain <= 200
    with_break = xlsolver.order_today(**inputs, break_quantity_1=1000, break_cost_1=4)
    assert with_break.quantity == pytest.approx(plain, rel=0.05)


def test_a_smallest_order_that_would_mostly_spoil_is_not_bought():
    today = xlsolver.order_today(
        **SKU, demand=100, demand_sd=10, shelf_life=2, lead_time=1, min_order=[220, 1000]
    )
    assert today.quantity.tolist() == [220, 0]
    assert today.lasts_until[0] == TODAY + 3 * 7
    assert "misses shelf_life" in today.warning[0]
    assert today.warning[1].startswith("Not ordered")


def test_an_order_that_mostly_makes_up_missed_sales_asks_whether_customers_wait():
    inputs = SKU | {"demand": 100, "demand_sd": 10, "lead_time": 8}
    empty, stocked = xlsolver.order_today(**inputs, on_hand=[0, 800]).warning
    assert "backorder_share" in empty and not stocked
    assert not xlsolver.order_today(**inputs, backorder_share=0).warning
