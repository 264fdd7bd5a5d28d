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


@pytest.mark.parametrize(
    ("time_unit", "year"), [("day", 365), ("week", 52), ("month", 12), ("year", 1)]
)
def test_the_path_is_a_year_long_and_exactly_flat_without_a_season(time_unit, year):
    ahead = xlsolver.forecast([9.0, 11, 10, 12, 8], time_unit=time_unit)
    assert ahead.path.tolist() == [ahead.demand] * year
    assert ahead.path_sd == pytest.approx([ahead.demand_sd] * year)


def test_a_forecast_by_the_week_serves_an_order_by_the_day():
    outlook = xlsolver.forecast([70.0] * 20).outlook("day")
    assert outlook.demand == pytest.approx(10)
    assert outlook.path.mean_until(np.array([3.0])) == pytest.approx(30)


def test_promotions_leave_the_past_and_come_as_planned_and_then_as_usual():
    promoted = np.array([0, 0, 0, 1] * 13 + [0, 0.5, 1, 0, 0, 0, 0])
    ahead = xlsolver.forecast(20 + 40 * promoted[:52], lead_time=1, promoted=promoted)
    assert ahead.path[:9] == pytest.approx([20, 40, 60, 20, 20, 20, 20, 30, 30])
    assert ahead.demand == pytest.approx(30)
    assert ahead.note == "Steady. On promotion it sells about 3 times the usual."


def test_a_skus_uplift_is_drawn_towards_its_lists_the_less_it_has_shown():
    promoted = np.tile([0.0, 0, 0, 1], (12, 13))
    promoted[0, :-1] = 0
    uplift = np.array([6, 6] + [2] * 10)[:, None]
    sales = 100 * uplift**promoted
    # A promotion is planned for the first week, and none for the second.
    path = xlsolver.forecast(sales, promoted=np.hstack([promoted, [[1, 0]] * 12])).path
    once, often = path[:2, 0] / path[:2, 1]
    assert 2.5 < once < 4.5 < often < 6


@pytest.mark.parametrize(
    ("promoted", "words"),
    [
        ([0, 1], "has 2 periods, but must have the history's 3"),
        ([[0, 0, 0]] * 3, "has 3 rows, but history has 2"),
        ([0, 50, 0], "not between 0 and 1 in row 0, period 1"),
    ],
)
def test_promotions_that_do_not_fit_are_refused(promoted, words):
    with pytest.raises(ValueError, match=words):
        xlsolver.forecast([[1, 2, 3], [4, 5, 6]], promoted=promoted)


def test_the_last_period_of_ones_own_path_holds_from_then_on():
    own = xlsolver.Forecast.from_path([10, 80, 5], path_sd=[1, np.nan, 2])
    assert (own.demand, own.demand_sd, own.path_sd.tolist()) == (10, 1, [1, 0, 2])
    path = own.outlook("month").path
    assert path.mean_until(np.array([6.0])) == pytest.approx(110)
    assert path.variance_until(np.array([6.0])) == pytest.approx(17)


def test_a_forecast_of_four_figures_has_a_flat_path():
    own = xlsolver.Forecast(np.array([40.0, np.nan]), np.array([5.0, np.nan]), 0, "")
    assert own.outlook("week").path.mean_until(np.full(2, 3.0)) == pytest.approx(
        [120, np.nan], nan_ok=True
    )


@pytest.mark.parametrize(
    ("path", "path_sd", "words"),
    [
        ([], None, "path must have a row for each SKU"),
        ([5, -1], None, "path is negative in row 0, period 1"),
        ([[1, 2], [3, np.nan]], None, "path is blank in row 1, period 1"),
        ([1, 2], [1, 2, 3], "path_sd is 1 by 3, but path is 1 by 2"),
        ([1, 2], -1, "path_sd is negative"),
        ([1, np.inf], 0, "path is too large"),
    ],
)
def test_a_wrong_path_is_refused(path, path_sd, words):
    with pytest.raises(ValueError, match=words):
        xlsolver.Forecast.from_path(path, path_sd)


def test_an_empty_off_season_is_neither_dying_nor_slow():
    history = ([0.0] * 20 + [100.0] * 8 + [0.0] * 24) * 3 + [0.0] * 17
    assert xlsolver.forecast(history, lead_time=3).note.split(":")[0] == "Seasonal"


def test_by_the_day_a_peak_keeps_its_date():
    day_of_year = np.arange(3 * 365) % 365
    ahead = xlsolver.forecast(
        np.where((day_of_year >= 41) & (day_of_year <= 44), 100, 5), time_unit="day"
    )
    above_usual = np.maximum(ahead.path[:90] - 6, 0)
    assert above_usual @ np.arange(90) / above_usual.sum() == pytest.approx(42.5, abs=0.5)
