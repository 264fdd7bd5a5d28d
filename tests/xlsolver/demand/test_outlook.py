"""The outlook under events and the planner's own figures, mostly on sales without noise."""

from dataclasses import replace

import numpy as np
import pytest

import xlsolver
from xlsolver.business.business import Business
from xlsolver.business.calendar import Calendar
from xlsolver.business.events import Events, Extras, Promotions
from xlsolver.business.items import Items
from xlsolver.business.sales import Sales
from xlsolver.demand.outlook import outlook_of
from xlsolver.past.past import Past

MONDAY = np.datetime64("2027-01-04")
NAN = np.nan
ONE_PEAK = np.array([10.0] * 2 + [100.0] * 8 + [10.0] * 42)


def items_of(size, **figures):
    columns = {name: np.broadcast_to(one, size).astype(float) for name, one in figures.items()}
    return Items.unnamed(size, columns, {}, {})


def business_of(units, today=MONDAY, events=None, **figures):
    """Weekly sales that end on the day before MONDAY."""
    units = np.atleast_2d(np.array(units, dtype=float))
    starts = MONDAY + 7 * np.arange(-units.shape[1], 1)
    business = Business.of_items(items_of(len(units), **figures), "week", Calendar(today))
    return replace(business, sales=Sales.of_table(units, "week", starts), events=events or Events())


def outlook_for(*arguments, **options):
    return outlook_of(business_of(*arguments, **options))


def spans(*lines):
    """Each line is a row, its first and last day as days after MONDAY, and a figure."""
    row, first, last, figure = np.array(lines).T
    return row.astype(int), MONDAY + first.astype(int), MONDAY + last.astype(int), figure


def promotions(*lines):
    return Events(promotions=Promotions(*spans(*lines)))


def extras(*lines):
    return Events(extras=Extras(*spans(*lines)))


def in_weeks(until, count, row=0):
    """The differences of a path's `mean_until` or `variance_until` over the next weeks."""
    sums = until(np.tile(np.arange(count + 1.0), (len(until.__self__.mean), 1)))
    return np.diff(sums[row])


def test_the_path_is_read_from_today_where_the_sales_ended_before():
    # Ten days on, four days of the second week are left before the peak.
    outlook = outlook_for(np.tile(ONE_PEAK, 3), today=MONDAY + 10, lead_time=1)
    expected = 10 * 4 / 7 + 100 * 10 / 7
    assert outlook.path.mean_until(np.array([2.0])) == pytest.approx(expected, rel=0.02)
    assert outlook.demand == pytest.approx(expected / 2, rel=0.02)


def test_demand_and_its_spread_agree_with_the_path():
    sales = np.random.default_rng(0).poisson(np.tile(ONE_PEAK, (2, 3)))
    lead_time = np.array([0.5, 11])
    outlook = outlook_for(sales, MONDAY + 3, extras((1, 9, 9, 70)), lead_time=lead_time)
    cover = lead_time + 1
    assert outlook.demand * cover == pytest.approx(outlook.path.mean_until(cover))
    assert outlook.demand_sd**2 * cover == pytest.approx(outlook.path.variance_until(cover))


def test_months_elapse_by_the_calendar():
    starts = np.arange("2026-01", "2027-02", dtype="datetime64[M]").astype("datetime64[D]")
    history = Sales.of_table(np.ones((1, 12)), "month", starts).by_series
    assert history.periods_until(np.datetime64("2027-02-08")) == pytest.approx(1 + 7 / 28)
    assert history.periods_until(np.datetime64("2026-12-08")) == 0


def test_a_new_sku_moves_from_its_typed_demand_to_its_sales_within_a_quarter():
    weeks_on_sale = np.array([0, 1, 4, 8, 13, 20])
    sales = np.where(np.arange(26, 0, -1) <= weeks_on_sale[:, None], 100.0, NAN)
    outlook = outlook_for(sales, demand=40, demand_sd=7)
    assert (outlook.demand[0], outlook.demand_sd[0]) == (40, 7)
    assert (np.diff(outlook.demand[:5]) > 0).all()
    assert outlook.demand[4:] == pytest.approx(100)
    assert outlook.leans_on_typed.tolist() == [True] * 4 + [False] * 2


def test_a_sku_that_never_sold_keeps_its_annual_demand_and_gets_a_spread():
    outlook = outlook_for(np.zeros((2, 26)), annual_demand=[2080, NAN])
    assert outlook.demand.tolist() == [40, 0]
    assert 40**0.5 <= outlook.demand_sd[0] < 40


def test_a_typed_zero_does_not_hold_a_new_sku_back():
    assert outlook_for([NAN] * 20 + [50] * 2, demand=0).demand == pytest.approx(50)


def test_an_override_scales_the_spread_and_is_not_shown_as_the_forecast():
    sales = np.random.default_rng(0).poisson(4, 26)
    plain, business = outlook_for(sales), business_of(sales, demand_override=400)
    outlook = outlook_of(business)
    assert outlook.demand[0] == 400
    assert outlook.demand_sd == pytest.approx(plain.demand_sd * 400 / plain.demand)
    figures = outlook.in_place_of_demand(business.items).figures
    assert (figures["demand"][0], figures["demand_override"][0]) == (plain.demand[0], 400)


def test_an_override_is_the_years_average_and_keeps_the_season():
    doubled = 2 * ONE_PEAK.mean()
    outlook = outlook_for(np.tile(ONE_PEAK, 3), demand_override=doubled)
    assert in_weeks(outlook.path.mean_until, 52) == pytest.approx(2 * ONE_PEAK, rel=0.03)


def test_a_forecast_in_python_gives_the_same_outlook():
    sales = np.random.default_rng(0).poisson(np.tile(ONE_PEAK, (3, 3))).astype(float)
    sales[2, :-3] = NAN
    figures = {"lead_time": [1, 2.5, 4], "demand_override": [80, NAN, NAN], "demand": 30}
    business = business_of(sales, **figures)
    ours = xlsolver.forecast(sales, lead_time=figures["lead_time"]).outlook("week", business.items)
    theirs = outlook_of(business)
    assert ours.demand.tolist() == theirs.demand.tolist()
    assert ours.path.variance.tolist() == theirs.path.variance.tolist()


def test_an_extra_leaves_the_past_and_joins_the_path_without_variance():
    usual = np.random.default_rng(0).poisson(40, 52).astype(float)
    sales = usual.copy()
    sales[-2] += 500
    # The second has two days in the second week ahead, and one in the third.
    outlook = outlook_for(sales, events=extras((0, -10, -10, 500), (0, 12, 14, 300)))
    plain = outlook_for(usual)
    expected = np.full(110, plain.demand[0])
    expected[1:3] += [200, 100]
    assert in_weeks(outlook.path.mean_until, 110) == pytest.approx(expected)
    assert in_weeks(outlook.path.variance_until, 110) == pytest.approx(plain.demand_sd[0] ** 2)


def test_an_extra_later_this_week_counts_in_full_and_one_that_is_over_does_not():
    outlook = outlook_for([70] * 20, MONDAY + 3, extras((0, 1, 1, 900), (0, 5, 5, 200)))
    assert outlook.path.mean_until(np.array([1.0])) == pytest.approx(70 + 200)


def promoted_every_13_weeks(uplift):
    sales = np.full(52, 40.0)
    sales[12::13] *= uplift
    return sales, [(0, 7 * (week - 52), 7 * (week - 52) + 6, NAN) for week in range(12, 52, 13)]


def test_marked_promotions_leave_the_base_and_none_is_expected_before_the_shortest_gap():
    sales, lines = promoted_every_13_weeks(uplift=4)
    path = outlook_for(sales, events=promotions(*lines)).path
    # After the gap, each week has one chance in 13 of selling 120 more.
    assert in_weeks(path.mean_until, 120) == pytest.approx([40] * 12 + [40 + 120 / 13] * 108)
    usual_variance = 120**2 * (1 / 13) * (12 / 13)
    assert in_weeks(path.variance_until, 13)[-2:] == pytest.approx([0, usual_variance], abs=1e-3)


def test_a_planned_promotion_has_the_learnt_uplift_unless_one_is_given():
    sales, lines = promoted_every_13_weeks(uplift=4)
    events = promotions(*lines, (0, 7, 13, NAN), (0, 21, 27, 1.5), (0, 28, 28, 8))
    path = outlook_for(sales, events=events).path
    assert in_weeks(path.mean_until, 5) == pytest.approx([40, 160, 40, 60, 80])


def test_promotions_that_overlap_count_once_and_the_given_uplift_wins():
    events = promotions((0, 0, 6, 3), (0, 0, 6, 3), (0, 2, 4, NAN), (1, 0, 2, 8), (1, 1, 3, 8))
    assert outlook_for(np.full((2, 20), 70), events=events).demand == pytest.approx([210, 350])


def test_a_sku_without_promotions_of_its_own_gets_the_lists_uplift():
    sales, lines = promoted_every_13_weeks(uplift=3)
    events = promotions(*lines, (1, 0, 6, NAN))
    assert outlook_for([sales, np.full(52, 10)], events=events).demand[1] == pytest.approx(30)


def test_a_promotion_whose_uplift_nothing_tells_is_flagged():
    outlook = outlook_for(np.full((2, 20), 10), events=promotions((1, 0, 6, NAN)))
    assert outlook.lacks_uplift.tolist() == [False, True]
    assert outlook.demand == pytest.approx(10)


def test_events_count_for_an_item_that_the_sales_do_not_list():
    events = replace(promotions((1, 0, 6, 2)), extras=Extras(*spans((1, 7, 7, 5))))
    business = business_of(np.full((2, 20), 10), events=events, demand=40)
    sales = replace(business.sales, has_lines=np.array([True, False]))
    path = outlook_of(replace(business, sales=sales)).path
    assert in_weeks(path.mean_until, 3, row=1) == pytest.approx([80, 45, 40])


def test_the_replay_sees_planned_events_and_no_later_sales():
    sales = np.full((2, 30), 10.0)
    sales[:, 20:] = 999
    events = replace(promotions((1, -63, -57, 3)), extras=Extras(*spans((0, -70, -70, 50))))
    business = business_of(sales, events=events, order_cost=1, unit_cost=1, holding_cost=1)
    then = Past.of(business, np.array([1]), warm_up=10).at(20, np.zeros(1), np.zeros(1))
    assert in_weeks(outlook_of(then).path.mean_until, 3) == pytest.approx([10, 30, 10])


def test_a_good_seller_that_stops_dead_is_doubted_but_no_other():
    silence = [0] * 6
    stopped = [40] * 98 + silence
    faded = [40] * 93 + [20, 10, 5, 2, 1] + silence
    seldom = [40, 0] * 49 + silence
    off_season = ([40] * 46 + silence) * 2
    marked = [40] * 98 + [NAN] * 6
    doubts = outlook_for([stopped, faded, seldom, off_season, marked]).doubts()
    assert doubts.stopped_periods.tolist() == [6, 0, 0, 0, 0]
    assert doubts.stopped_on[0] == MONDAY - 42


def test_spikes_that_recur_are_doubted_until_an_event_or_the_season_explains_them():
    sales, lines = promoted_every_13_weeks(uplift=4)
    first_days = [MONDAY + first for _, first, _, _ in lines]
    assert list(outlook_for(sales).doubts().spike_days[0]) == first_days
    assert not outlook_for(sales, events=promotions(*lines)).doubts().has_spikes[0]
    assert not outlook_for(np.tile(sales, 2)).doubts().has_spikes[0]
    assert outlook_for([*np.roll(sales, 5), *sales]).doubts().has_spikes[0]


def test_daily_sales_are_doubted_by_the_week():
    week = [10, 10, 10, 10, 10, 90, 0]
    units = np.array([week * 30, week * 25 + [10] + [0] * 34], dtype=float)
    business = Business.of_items(items_of(2), "day", Calendar(MONDAY))
    sales = Sales.of_table(units, "day", MONDAY + np.arange(-210, 1))
    doubts = outlook_of(replace(business, sales=sales)).doubts()
    assert doubts.stopped_periods.tolist() == [0, 34]
    assert not doubts.has_spikes.any()
