"""The spread under a list's own errors, judged on made-up sales that the forecast never saw."""

import numpy as np
import pytest
from scipy import stats

import xlsolver
from xlsolver.business.items import Items
from xlsolver.demand.blend import PARTS, blend
from xlsolver.demand.parts import ForecastPart

SKUS = 1000
WEEKS = 80
LEAD_TIME = 3


def uncorrected_sd(sales):
    lead_time = np.full(len(sales), float(LEAD_TIME))
    return blend(sales, "week", lead_time, PARTS - {ForecastPart.CALIBRATION})[0].demand_sd


def drifting_sales():
    """Their level wanders, which errors of single weeks hardly show."""
    rng = np.random.default_rng(0)
    level = 100 * np.exp(rng.normal(0, 0.1, (SKUS, WEEKS + LEAD_TIME + 1)).cumsum(axis=1))
    return rng.poisson(level).astype(float)


def shortage_by_promise(demand, demand_sd, sold, safety_factor):
    """Over the cover, with a stock of so many deviations above the mean."""
    mean, deviation = demand * sold.shape[1], demand_sd * np.sqrt(sold.shape[1])
    stock = mean + safety_factor * deviation
    chances = (np.arange(400)[:, None] + 0.5) / 400
    expected = stats.gamma.ppf(chances, (mean / deviation) ** 2, scale=deviation**2 / mean)
    promised = np.maximum(expected - stock, 0).mean(axis=0)
    return (np.maximum(sold.sum(axis=1) - stock, 0) / mean).sum() / (promised / mean).sum()


def test_the_shortage_of_later_weeks_is_about_as_promised():
    past, later = np.split(drifting_sales(), [WEEKS], axis=1)
    ahead = xlsolver.forecast(past, lead_time=LEAD_TIME)
    assert shortage_by_promise(ahead.demand, uncorrected_sd(past), later, 1) > 1.5
    assert shortage_by_promise(ahead.demand, ahead.demand_sd, later, 1) == pytest.approx(1, abs=0.4)


def test_sales_that_are_as_the_model_assumes_keep_their_spread():
    sales = np.random.default_rng(0).gamma(9, 10, (SKUS, WEEKS))
    ahead = xlsolver.forecast(sales, lead_time=LEAD_TIME)
    assert ahead.demand_sd.mean() == pytest.approx(30, rel=0.07)


def test_a_short_list_is_no_evidence():
    sales = drifting_sales()[:10]
    ahead = xlsolver.forecast(sales, lead_time=LEAD_TIME)
    assert ahead.demand_sd == pytest.approx(uncorrected_sd(sales))


def test_rare_large_sales_widen_the_spread_most_for_a_high_fill_rate():
    rng = np.random.default_rng(0)
    sales = rng.poisson(50, (300, WEEKS)) * np.where(rng.random((300, WEEKS)) < 0.01, 3, 1)
    ahead = xlsolver.forecast(sales)
    items = Items.unnamed(300, {"min_fill_rate": np.tile([np.nan, 0.9, 0.99], 100)}, {}, {})
    none, low, high = (ahead.outlook("week", items).demand_sd / ahead.demand_sd)[:3]
    assert none == 1 < low < high


def test_the_unit_that_one_sku_is_counted_in_does_not_move_the_others():
    sales = drifting_sales()[:100]
    in_grams = sales * np.where(np.arange(100) == 0, 1000, 1)[:, None]
    spreads = [xlsolver.forecast(one, lead_time=LEAD_TIME).demand_sd for one in (sales, in_grams)]
    assert spreads[1][1:] == pytest.approx(spreads[0][1:], rel=1e-3)
