import numpy as np
import pytest

import xlsolver

WEEKS = np.arange(156)
SEASON = np.exp(np.cos(2 * np.pi * (WEEKS - 2) / 52))


def noisy(means, seed=0):
    return np.random.default_rng(seed).poisson(means).astype(float)


@pytest.mark.parametrize(
    ("history", "demand", "words"),
    [
        (noisy(np.full(104, 50)), 50, "Steady."),
        (noisy(20 + WEEKS[:80]), 100.5, "Growing"),
        (noisy(40 * SEASON), 40 * SEASON[0], "Seasonal"),
        (noisy(30 * (WEEKS[:104] >= 90)), 30, "New: on sale for 14 weeks"),
        (np.where(WEEKS[:60] > 50, np.nan, noisy(np.full(60, 50))), 50, "unknown: 9 weeks"),
        (np.where(WEEKS[:104] == 90, 5000, noisy(np.full(104, 50))), 50, "freak week of 5,000"),
    ],
)
def test_it_finds_the_demand_ahead_and_says_what_it_saw(history, demand, words):
    ahead = xlsolver.forecast(history)
    assert ahead.demand == pytest.approx(demand, rel=0.1) and words in ahead.note


def test_the_spread_is_that_of_the_sales():
    rng = np.random.default_rng(0)
    ahead = xlsolver.forecast(rng.normal(100, 20, (200, 104)))
    assert (ahead.demand.mean(), ahead.demand_sd.mean()) == pytest.approx((100, 20), rel=0.05)
    assert np.mean([note == "Steady." for note in ahead.note]) > 0.9
    constant = xlsolver.forecast([7.0] * 30)
    assert (constant.demand, constant.demand_sd) == pytest.approx((7, 0), abs=1e-6)


def test_lumpy_sales_keep_their_mean():
    rng = np.random.default_rng(0)
    ahead = xlsolver.forecast(60.0 * (rng.random((200, 104)) < 0.15))
    assert ahead.demand.mean() == pytest.approx(9, rel=0.1)
    assert np.mean(["Lumpy" in note for note in ahead.note]) > 0.95


def test_a_dying_sku_buys_next_to_nothing():
    ahead = xlsolver.forecast(noisy(40 * (WEEKS[:104] < 70)))
    levels = xlsolver.min_max(
        demand=ahead.demand, demand_sd=ahead.demand_sd, order_cost=20, unit_cost=10, price=20,
        holding_rate=0.25, backorder_share=1, backorder_cost=1, lead_time=2,
    )  # fmt: skip
    assert "Dying" in ahead.note and (levels.order_up_to or 0) < 10


def test_the_lead_time_reaches_into_the_season():
    history = noisy(np.tile(40 * SEASON[:143], (2, 1)))
    now, later = xlsolver.forecast(history, lead_time=[0, 16]).demand
    expected = 40 * SEASON[39], 40 * SEASON[39:56].mean()
    assert (now, later) == pytest.approx(expected, rel=0.15)


def test_days_and_months_have_their_own_cycles():
    days = xlsolver.forecast(
        np.tile([[50.0, 10, 10, 10, 10, 10, 0]], (2, 20)), time_unit="day", lead_time=[0, 6]
    )
    assert days.demand == pytest.approx([50, 100 / 7], rel=0.05)
    months = xlsolver.forecast([90.0, *[30] * 11] * 4, time_unit="month")
    assert months.demand == pytest.approx(90, rel=0.05)


def test_short_empty_and_wrong_histories():
    ahead = xlsolver.forecast([[5], [0], [np.nan]])
    assert ahead.demand[:2] == pytest.approx([5, 0]) and np.isnan(ahead.demand[2])
    assert ahead.demand_sd[0] > 0 and ahead.periods.tolist() == [1, 1, 0]
    for history, words in (
        ([], "a row for each SKU"),
        ([["x"]], "numbers"),
        ([np.inf], "too large"),
    ):
        with pytest.raises(ValueError, match=words):
            xlsolver.forecast(history)
