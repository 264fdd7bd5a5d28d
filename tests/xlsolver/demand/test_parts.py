"""Each part of the forecast, on made-up sales that cannot be forecast well without it.

Every expected value comes from the truth that generated the sales. The tests call the public
`forecast`, so they also fail if a part is merely not switched on.
"""

import numpy as np
import pytest

import xlsolver


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def poisson_sales(rng, true_demand, sku_count):
    """A row for each SKU, all with the same true demand in each week."""
    return rng.poisson(true_demand, (sku_count, len(true_demand))).astype(float)


def root_mean_square(errors):
    return np.sqrt(np.mean(errors**2))


def test_weeks_before_a_launch_are_not_weeks_without_demand(rng):
    true_demand = np.zeros(52)
    true_demand[-4:] = 300
    sales = poisson_sales(rng, true_demand, sku_count=10)

    ahead = xlsolver.forecast(sales, lead_time=2)

    assert ahead.periods.tolist() == [4] * 10
    assert ahead.demand.mean() == pytest.approx(300, rel=0.03)


def test_one_freak_week_does_not_lift_the_demand(rng):
    sales = poisson_sales(rng, np.full(52, 50), sku_count=10)
    sales[:, 40] = 5000

    ahead = xlsolver.forecast(sales, lead_time=2)

    assert ahead.demand == pytest.approx(50, rel=0.15)


def test_a_skus_own_season_foretells_its_peak(rng):
    weeks = np.arange(156 + 13)
    true_demand = 40 + 32 * np.sin(2 * np.pi * weeks / 52)
    sales = poisson_sales(rng, true_demand[:156], sku_count=10)

    ahead = xlsolver.forecast(sales, lead_time=12)

    assert ahead.demand == pytest.approx(true_demand[156:].mean(), rel=0.15)


def test_slow_movers_follow_a_rise_that_only_the_whole_list_shows(rng):
    true_demand = np.full(60, 0.3)
    true_demand[-15:] = 0.6
    sales = poisson_sales(rng, true_demand, sku_count=400)

    ahead = xlsolver.forecast(sales, lead_time=2)

    assert ahead.demand.mean() == pytest.approx(0.6, rel=0.1)


def test_the_lists_errors_keep_lumpy_skus_from_chasing_their_own_luck(rng):
    order_size = 20
    chance_of_order = 0.2
    week_count = 40
    sales = order_size * rng.binomial(1, chance_of_order, (1000, week_count))
    true_demand = order_size * chance_of_order
    true_sd = order_size * np.sqrt(chance_of_order * (1 - chance_of_order))
    # Demand never changes, so no unbiased forecast from a SKU's own sales beats their plain mean.
    error_of_plain_mean = true_sd / np.sqrt(week_count)

    ahead = xlsolver.forecast(sales, lead_time=8)

    assert root_mean_square(ahead.demand - true_demand) < 1.2 * error_of_plain_mean


def test_growth_goes_on_through_the_lead_time(rng):
    true_demand = 20 + 3 * np.arange(52 + 13)
    sales = poisson_sales(rng, true_demand[:52], sku_count=10)

    ahead = xlsolver.forecast(sales, lead_time=12)

    assert ahead.demand.mean() == pytest.approx(true_demand[52:].mean(), rel=0.04)


def test_errors_that_come_in_runs_widen_the_spread(rng):
    """Good weeks follow good ones, so a lead time is less certain than its weeks suggest."""
    weekly_sd = 20
    weeks_in_run = 4
    cover = 8
    runs = rng.normal(100, weekly_sd, (200, 26))
    sales = np.repeat(runs, weeks_in_run, axis=1)
    # The time to cover holds two whole runs. Independent weeks would need this deviation to match.
    sd_over_cover = np.sqrt(2) * weeks_in_run * weekly_sd
    matching_weekly_sd = sd_over_cover / np.sqrt(cover)

    ahead = xlsolver.forecast(sales, lead_time=cover - 1)

    assert 1.1 * weekly_sd < ahead.demand_sd.mean() < matching_weekly_sd


def test_a_sku_that_stopped_selling_loses_its_spread(rng):
    true_demand = np.full(104, 40)
    true_demand[-24:] = 0
    sales = poisson_sales(rng, true_demand, sku_count=10)

    ahead = xlsolver.forecast(sales, lead_time=2)

    assert ahead.demand == pytest.approx(0, abs=0.5)
    assert ahead.demand_sd == pytest.approx(0, abs=0.5)


def one_peak(weeks, centre=25, deviation=2):
    from_centre = (np.arange(weeks) - centre + 26) % 52 - 26
    return np.where(
        np.abs(from_centre) < 4 * deviation, np.exp(-((from_centre / deviation) ** 2) / 2), 0
    )


@pytest.mark.parametrize("weeks", [104, 126, 156])
def test_a_sharp_peak_stays_sharp_and_an_empty_off_season_empty(rng, weeks):
    true_demand = 500 * one_peak(weeks + 52)
    sales = poisson_sales(rng, true_demand[:weeks], sku_count=10)

    path = xlsolver.forecast(sales).path.mean(axis=0)

    assert path.max() == pytest.approx(500, rel=0.05)
    assert path[true_demand[weeks:] == 0].sum() < 0.005 * path.sum()


def test_a_single_week_that_peaks_every_year_is_no_freak():
    year = [5.0] * 30 + [900.0] + [5.0] * 21
    assert xlsolver.forecast(year * 3).path == pytest.approx(year, rel=0.02)


def test_the_spread_follows_the_season(rng):
    true_demand = 20 + 200 * one_peak(156, deviation=5)
    sales = rng.gamma(25, true_demand / 25, (10, 156))

    path_sd = xlsolver.forecast(sales).path_sd.mean(axis=0)

    # Each week's true deviation is a fifth of its mean.
    assert path_sd[25] == pytest.approx(220 / 5, rel=0.25)
    assert path_sd[0] < 2 * 20 / 5


def test_skus_without_a_season_get_a_flat_path_beside_those_with_one(rng):
    seasonal = [rng.poisson(100 * one_peak(104, centre)) for centre in rng.integers(52, size=100)]
    steady = poisson_sales(rng, np.full(104, 30), sku_count=200)

    is_flat = np.ptp(xlsolver.forecast(np.vstack([seasonal, steady])).path, axis=1) == 0

    assert not is_flat[:100].any()
    assert is_flat[100:].mean() > 0.95


def test_the_lists_season_counts_from_its_second_year(rng):
    true_demand = np.full(60 + 52, 5.0)
    true_demand[20::52] = 20
    sales = poisson_sales(rng, true_demand[:60], sku_count=200)

    path = xlsolver.forecast(sales).path.mean(axis=0)

    assert path == pytest.approx(true_demand[60:], rel=0.15)


def test_one_skus_freak_is_not_the_lists_season(rng):
    sales = poisson_sales(rng, np.full(60, 50), sku_count=25)
    sales[0, 20] = 400

    path = xlsolver.forecast(sales).path

    assert path[1:].max() < 55
