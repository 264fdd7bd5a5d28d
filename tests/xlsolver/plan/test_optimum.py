"""The plan over time against exact optima."""

import numpy as np
import pytest

import xlsolver
from tests.support.exact_plan import YEAR, Season, wagner_whitin

# The example of Wagner and Whitin (1958), here with one order cost for all months.
THEIR_DEMAND = [69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56]


def paths_week_by_week(values, weeks):
    """A row for each week: the path as it then lies ahead."""
    padded = np.pad(values, (0, weeks), mode="edge")
    return np.lib.stride_tricks.sliding_window_view(padded, len(values))[:weeks]


def cost_against_best(season):
    ahead = xlsolver.Forecast.from_path(
        paths_week_by_week(season.mean, YEAR), paths_week_by_week(season.variance**0.5, YEAR)
    )
    costs = {
        name: getattr(season, name) for name in ("order_cost", "holding_cost", "backorder_cost")
    }
    levels = xlsolver.order_today(
        forecast=ahead, unit_cost=10, backorder_share=1, lead_time=season.lead_time, **costs
    )
    return season.cost_against_best(levels.reorder_point, levels.order_up_to)


def test_told_the_true_path_it_is_within_two_percent_of_the_best():
    rng = np.random.default_rng(0)
    shares = [cost_against_best(Season.made_up(rng)) for _ in range(20)]
    assert min(shares) >= 1 - 1e-9
    assert np.mean(shares) < 1.02
    assert max(shares) < 1.05


def lost_sales_against_best(season, most_stock=400):
    mean, variance = (paths_week_by_week(one, YEAR) for one in (season.mean, season.variance))
    today = xlsolver.order_today(
        forecast=xlsolver.Forecast.from_path(
            mean.repeat(most_stock, axis=0), variance.repeat(most_stock, axis=0) ** 0.5
        ),
        on_hand=np.tile(np.arange(most_stock), YEAR),
        unit_cost=10,
        price=10 + season.backorder_cost,
        order_cost=season.order_cost,
        holding_cost=season.holding_cost,
        backorder_share=0,
        lead_time=1,
    )
    return season.lost_sales_against_best(today.quantity.reshape(YEAR, -1).astype(int))


def test_so_it_is_where_sales_are_lost():
    rng = np.random.default_rng(0)
    shares = [lost_sales_against_best(Season.made_up(rng)) for _ in range(2)]
    assert min(shares) >= 1 - 1e-9
    assert np.mean(shares) < 1.02


def orders_along(demand, lead_time=0, **inputs):
    """What is ordered week by week, where demand is known and nothing sells after it."""
    path = [*[0] * lead_time, *demand, 0]
    position, orders = 0.0, []
    for week in range(len(demand)):
        ahead = xlsolver.Forecast.from_path(path[week:], 0)
        inputs |= {"on_hand": position, "lead_time": lead_time, "unit_cost": 10}
        orders.append(xlsolver.order_today(forecast=ahead, **inputs).quantity)
        position += orders[-1] - path[week]
    return np.array(orders)


@pytest.mark.parametrize("seed", range(12))
def test_known_demand_that_changes_gets_the_optimum_of_wagner_and_whitin(seed):
    rng = np.random.default_rng(seed)
    demand = rng.integers(0, 90, 16) * (rng.random(16) < 0.8) if seed else np.array(THEIR_DEMAND)
    order_cost = rng.uniform(40, 400)
    shortage = [{}, {"price": 20}, {"backorder_share": 1, "backorder_cost": 1e6}][seed % 3]
    orders = orders_along(demand, seed % 4, order_cost=order_cost, holding_cost=1, **shortage)
    left = np.cumsum(orders - demand)
    assert left.min() >= 0
    cost = order_cost * np.count_nonzero(orders) + left.sum()
    assert cost == pytest.approx(wagner_whitin(demand.tolist(), order_cost, 1))


def test_a_stock_out_is_planned_where_waiting_is_cheaper_than_holding():
    # The first 10 wait for 1.5 weeks at 2, which costs 30. Their own order would cost 100.
    inputs = {"order_cost": 100, "holding_cost": 1, "backorder_share": 1, "backorder_cost": 2}
    assert orders_along([10, 0, 200, 20], **inputs).tolist() == [0, 0, 230, 0]
