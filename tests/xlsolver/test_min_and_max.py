import csv

import numpy as np
import pytest
from scipy import stats

import xlsolver
from tests.support import exact, uncertain

WAITING = {"unit_cost": 1, "holding_cost": 1, "backorder_share": 1}
SKU = {
    "demand": 20,
    "demand_sd": 9,
    "order_cost": 40,
    "unit_cost": 10,
    "price": 16,
    "holding_cost": 0.1,
    "backorder_share": 0.5,
    "backorder_cost": 1,
    "lead_time": 2,
}


def simulated(sku, levels, seed=0):
    demands = uncertain.draw(
        np.random.default_rng(seed), sku["demand"], sku["demand_sd"], (2000, 40)
    )
    cost, fill = uncertain.simulate(
        sku, levels.reorder_point, levels.order_up_to, demands, skip=100
    )
    return cost.mean(), fill.mean()


def test_the_optima_of_zheng_and_federgruen():
    with (exact.DATA / "zheng_federgruen.csv").open() as file:
        rows = [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
    assert len(rows) == 24
    for row in rows:
        levels = xlsolver.min_max(
            demand=row["mean"],
            demand_sd=row["mean"] ** 0.5,
            pattern=1e-9,
            order_cost=64,
            backorder_cost=9,
            **WAITING,
        )
        assert row["s_lowest"] <= levels.reorder_point <= row["s_highest"]
        assert (levels.order_up_to, levels.cost) == (row["S"], pytest.approx(row["cost"], abs=6e-4))


@pytest.mark.parametrize("seed", range(60))
def test_poisson_demand_against_an_exact_search(seed):
    rng = np.random.default_rng(seed)
    mean = np.exp(rng.uniform(np.log(0.3), np.log(100)))
    lead = int(rng.integers(0, 5))
    pattern = rng.choice([1e-6, 0.01, 0.3, 1, 4])
    order_cost = rng.choice([0, 3, 30, 300])
    waiting = rng.choice([2, 9, 99])
    levels = xlsolver.min_max(
        demand=mean,
        demand_sd=mean**0.5,
        pattern=pattern,
        order_cost=order_cost,
        backorder_cost=waiting,
        lead_time=lead,
        **WAITING,
    )
    low = int(min(levels.reorder_point, 0) * 1.3 - 30)
    high = int(levels.order_up_to * 1.5 + mean + 30)
    laws = stats.poisson(mean), stats.poisson(mean * lead + 1e-300)
    costs = uncertain.exact_costs(*laws, pattern, order_cost, 1, waiting, low, high)
    chosen = costs[int(levels.reorder_point) - low, int(levels.order_up_to) - low]
    assert (chosen, levels.cost) == pytest.approx((costs.min(), costs.min()), rel=1e-6)


@pytest.mark.parametrize("packs", [[1], [2, 6, 12, 48]])
def test_lost_sales_and_lead_times_against_a_simulation(packs):
    rng = np.random.default_rng(1)
    skus = uncertain.random_skus(rng, 30) | {"pack_size": rng.choice(packs, 30)}
    stocked = xlsolver.min_max(**skus).status != "do not stock"
    skus = {name: values[stocked] for name, values in skus.items()}
    levels = xlsolver.min_max(**skus)
    over_best, cost, fill = uncertain.against_nearby(skus, levels, rng, 3000, 24)
    assert over_best.mean() < 1.005 and over_best.max() < 1.04
    assert np.abs(levels.cost / cost - 1).mean() < 0.03
    assert np.abs(levels.fill_rate - fill).mean() < 0.01
    assert not (levels.reorder_point % 1).any() and not (levels.order_up_to % 1).any()


@pytest.mark.parametrize("lead_time", [0, 1, 3, 8])
@pytest.mark.parametrize("example", [exact.EXAMPLE_3, exact.EXAMPLE_3 | {"backorder_cost": 50}])
def test_without_spread_the_levels_carry_out_the_papers_policy(example, lead_time):
    sku = {name: float(value) for name, value in example.items()} | {"lead_time": lead_time}
    policy = xlsolver.solve(**sku)
    levels = xlsolver.min_max(**sku, demand_sd=0)
    start = policy.max_stock + lead_time * 40
    cost, fill = uncertain.simulate(
        sku,
        levels.reorder_point,
        levels.order_up_to,
        np.full(policy.n * 200, 40.0),
        start,
        policy.n * 100,
    )
    assert (cost, fill) == pytest.approx((policy.cost, policy.fill_rate))
    assert (levels.cost, levels.profit) == pytest.approx((policy.cost, policy.profit))


def test_a_fractional_or_uncertain_lead_time_lies_where_it_should():
    points = xlsolver.min_max(**SKU | {"lead_time": [1, 1.5, 2]}).reorder_point
    assert points[0] < points[1] < points[2]
    assert (
        xlsolver.min_max(**SKU, lead_time_sd=1).safety_stock > xlsolver.min_max(**SKU).safety_stock
    )
    in_days = SKU | {"lead_time": None, "lead_time_days": 14}
    assert xlsolver.min_max(**in_days) == xlsolver.min_max(**SKU)


def test_a_period_of_two_weeks_is_a_fortnights_problem():
    fortnight = {"demand": 40, "demand_sd": 9 * 2**0.5, "holding_cost": 0.2, "backorder_cost": 2}
    weekly = xlsolver.min_max(**SKU, period=2)
    other = xlsolver.min_max(**SKU | fortnight | {"lead_time": 1})
    assert (weekly.order_up_to, 2 * weekly.cost) == pytest.approx((other.order_up_to, other.cost))


def test_without_a_price_it_aims_at_98_percent():
    bare = SKU | dict.fromkeys(("price", "backorder_share", "backorder_cost"))
    levels = xlsolver.min_max(**bare)
    assert 0.98 <= levels.fill_rate < 0.983 and "98%" in levels.note and levels.profit is None
    cost, fill = simulated(SKU | {"price": 10, "backorder_share": 0, "backorder_cost": 0}, levels)
    assert (cost, fill) == pytest.approx((levels.cost, 0.98), rel=0.02)


def test_without_backorder_inputs_a_shortage_loses_its_margin():
    lost = xlsolver.min_max(**SKU | {"backorder_share": 0})
    assert xlsolver.min_max(**SKU | {"backorder_share": None, "backorder_cost": None}) == lost


@pytest.mark.parametrize(
    ("limit", "holds"),
    [
        ({"min_order": 300}, lambda low, high, fill: high - low >= 300),
        ({"max_order": 60}, lambda low, high, fill: high - low <= 60),
        ({"max_stock": 70}, lambda low, high, fill: high - 40 <= 70),
        ({"shelf_life": 3}, lambda low, high, fill: high - 40 <= 60),
        ({"max_cycle": 3}, lambda low, high, fill: high - low <= 60),
        ({"min_fill_rate": 0.999}, lambda low, high, fill: fill > 0.9985),
    ],
)
def test_each_limit_holds_and_its_cost_is_borne_out(limit, holds):
    levels = xlsolver.min_max(**SKU, **limit)
    cost, fill = simulated(SKU, levels)
    assert (
        holds(levels.reorder_point, levels.order_up_to, fill) and next(iter(limit)) in levels.note
    )
    assert xlsolver.min_max(**SKU).cost < levels.cost == pytest.approx(cost, rel=0.04)


def test_limits_that_clash_and_a_sku_not_worth_stocking():
    assert xlsolver.min_max(**SKU, min_order=100, max_order=50).status == "infeasible"
    assert xlsolver.min_max(**SKU, min_fill_rate=1).status == "infeasible"
    assert xlsolver.min_max(**SKU, min_fill_rate=0.99, max_stock=10).status == "infeasible"
    never = xlsolver.min_max(**SKU | {"backorder_share": 0, "price": 10.1})
    assert (never.status, never.order_up_to, never.cost) == ("do not stock", None, pytest.approx(2))


def test_a_customer_of_a_dying_sku_is_not_kept_waiting():
    dying = {"demand": 0.02, "demand_sd": 0.5, "order_cost": 500, "backorder_cost": 0.01}
    assert xlsolver.min_max(**dying, **WAITING).reorder_point == -1


def test_a_row_gives_the_same_alone_as_in_a_list():
    skus = uncertain.random_skus(np.random.default_rng(2), 40)
    together = xlsolver.min_max(**skus)
    for row in range(40):
        alone = xlsolver.min_max(**{name: values[row] for name, values in skus.items()})
        assert alone.cost == pytest.approx(together.cost[row], rel=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_any_legal_input_gives_levels_or_a_status(seed):
    rng = np.random.default_rng(seed)
    count = 150

    def wild(low, high, share=1.0):
        return np.where(rng.random(count) < share, 10 ** rng.uniform(low, high, count), np.nan)

    demand = wild(-4, 6)
    skus = {
        "demand": demand,
        "demand_sd": demand * wild(-4, 1.5),
        "order_cost": wild(-2, 4),
        "unit_cost": 1,
        "price": 1 + wild(-2, 2),
        "holding_cost": wild(-4, 0),
        "backorder_share": rng.choice([0, 0.01, 0.5, 1], count),
        "backorder_cost": wild(-3, 2),
        "lead_time": wild(-1, 1.7, 0.8),
        "period": wild(-1, 1),
        "pattern": wild(-3, 3),
        "pack_size": wild(-1, 3, 0.3),
        "min_order": wild(0, 4, 0.2),
        "max_stock": wild(0, 6, 0.2),
        "min_fill_rate": 1 - wild(-4, 0, 0.2),
        "max_wait": wild(-1, 1, 0.1),
    }
    levels = xlsolver.min_max(**skus)
    fine = np.isin(levels.status, ("ok", "unprofitable"))
    assert fine.mean() > 0.6 and all(levels.note[~fine])
    assert (levels.order_up_to > levels.reorder_point)[fine].all()
    assert ((levels.cost > 0) & (levels.fill_rate >= 0) & (levels.fill_rate <= 1))[fine].all()
    unlimited = np.isnan(skus["min_order"]) & np.isnan(skus["max_stock"])
    assert not (levels.status[unlimited] == "infeasible").any()


def test_solve_gives_the_levels_beside_the_papers_policy():
    known = {name: value for name, value in SKU.items() if name != "demand_sd"}
    policy = xlsolver.solve(**SKU)
    levels = xlsolver.min_max(**SKU)
    assert (policy.n, policy.cost) == (xlsolver.solve(**known).n, xlsolver.solve(**known).cost)
    assert (policy.reorder_point, policy.expected_cost) == (levels.reorder_point, levels.cost)
    assert xlsolver.min_max(**SKU | {"demand": 5, "demand_override": 20}) == levels
    with pytest.raises(ValueError, match="demand_sd is -1"):
        xlsolver.solve(**SKU | {"demand_sd": -1})


def test_solve_adds_the_note_on_the_levels_only_if_it_is_new():
    unstocked = SKU | {"backorder_share": 0, "price": 10.1}
    assert xlsolver.solve(**unstocked).note == xlsolver.min_max(**unstocked).note

    stocked_only_if_known = SKU | {"backorder_share": 0, "price": 10.7, "demand_sd": 40}
    policy = xlsolver.solve(**stocked_only_if_known)
    levels = xlsolver.min_max(**stocked_only_if_known)
    assert policy.status == "ok"
    assert policy.note == f"No min and max. {levels.note}"


def test_a_spread_out_of_scale_makes_its_own_row_an_error():
    policy = xlsolver.solve(**SKU | {"demand_sd": [None, 1e14, 9]})
    assert policy.status.tolist() == ["ok", "error", "ok"]
    assert "too large or too small" in policy.note[1]
    assert np.isnan(policy.reorder_point).tolist() == [True, True, False]
