import random

import numpy as np
import pytest

import xlsolver
from tests.support import exact
from tests.support.exact import EXAMPLE_1, EXAMPLE_3
from xlsolver.inputs.declared import LIMITS

MOST_N = 26


def limited_item(rng):
    item = exact.round_item(rng)
    kind = rng.random()
    if kind < 0.15:
        item["backorder_share"] = item["backorder_cost"] = None
    elif kind < 0.35:
        item["backorder_share"] = 0
    per_period = item["period"] * item["demand"]
    for name in rng.sample(LIMITS, rng.randint(1, 4)):
        if name == "min_fill_rate":
            item[name] = rng.choice([0, 0.3, 0.5, 0.75, 0.8, 0.9, 1])
        else:
            step = per_period if name in ("min_order", "max_order", "max_stock") else item["period"]
            item[name] = round(step * rng.choice([0, 0.5, 1, 1.1, 2, 2.9, 3, 4.5, 6, 8]), 6)
    return item


def without(item, names):
    return {name: value for name, value in item.items() if name not in names}


@pytest.mark.parametrize("seed", range(4))
def test_matches_enumeration(seed):
    rng = random.Random(seed)
    items = [limited_item(rng) for _ in range(250)]
    policies = xlsolver.solve(**exact.as_columns(items))
    free = xlsolver.solve(**without(exact.as_columns(items), LIMITS))
    assert {"ok", "unprofitable", "infeasible", "do not stock"} == set(policies.status)
    for row, item in enumerate(items):
        typed, status, note = exact.as_typed(item), policies.status[row], policies.note[row]
        reach = MOST_N if np.isnan(policies.n[row]) else max(int(policies.n[row]) + 6, 14)
        ranking = exact.ranked(typed, reach)
        if status == "infeasible":
            unnamed = [name for name in LIMITS if name not in note]
            assert not exact.ranked(without(typed, unnamed), MOST_N), (item, note)
        elif status == "do not stock":
            never = (typed["lost_sale_cost"] + typed["price"] - typed["unit_cost"]) * typed[
                "demand"
            ]
            assert all(cost > never or m for cost, m, _ in ranking), item
            assert any(exact.allowed(typed, 10**6, 10**6 + k) for k in range(10)), item
        else:
            assert (policies.m[row], policies.n[row]) == ranking[0][1:], item
            given_up = float(ranking[0][0]) - free.cost[row]
            assert policies.limit_cost[row] == pytest.approx(given_up, abs=1e-9)
            assert ("Limited by" in note) or given_up < 1e-9, item


def test_the_limits_named_in_a_clash_are_all_needed():
    rng = random.Random(9)
    items = [limited_item(rng) for _ in range(1500)]
    policies = xlsolver.solve(**exact.as_columns(items))
    clashes = np.flatnonzero(policies.status == "infeasible")
    assert len(clashes) > 100
    for row in clashes:
        unnamed = [name for name in LIMITS if name not in policies.note[row]]
        for name in set(LIMITS) - set(unnamed):
            assert xlsolver.solve(**without(items[row], [*unnamed, name])).status != "infeasible"


def test_long_cycles_match_a_full_grid():
    rng = np.random.default_rng(4)
    k, m = np.meshgrid(np.arange(700.0), np.arange(700.0))
    n = np.maximum(k + m, 1)
    for _ in range(40):
        share = rng.choice([0.37, 0.9, 1])
        item = EXAMPLE_3 | {"period": 0.02, "backorder_share": share}
        least, fill = rng.uniform(50, 400), rng.uniform(0.3, 0.95)
        limits = {"min_order": least, "max_order": least + rng.choice([0.05, 30]), "max_cycle": 13}
        quantity = (k + share * m) * 0.8
        allowed = (quantity >= least) & (quantity <= limits["max_order"]) & (n <= 650)
        allowed &= k >= fill * n
        costs = xlsolver.evaluate(m=m[allowed], n=n[allowed], **item).cost
        policy = xlsolver.solve(**item, **limits, min_fill_rate=fill)
        assert policy.cost == (pytest.approx(costs.min(), rel=1e-13) if len(costs) else None)


@pytest.mark.parametrize(
    "limit", [{"max_cycle": 0.3}, {"shelf_life": 0.3}, {"max_stock": 12}, {"max_order": 12}]
)
def test_a_bound_met_exactly_is_met(limit):
    item = without(EXAMPLE_1, ["backorder_share", "backorder_cost"]) | {"period": 0.1}
    assert xlsolver.solve(**item, **limit).n == 3


def test_only_the_limits_that_bind_are_named():
    policy = xlsolver.solve(**EXAMPLE_1, min_order=300, max_cycle=52, max_stock=1000)
    assert policy.note == "Limited by min_order."
    # Shelf life binds only because the minimum order has pushed the cycle out.
    policy = xlsolver.solve(**EXAMPLE_1, min_order=400, shelf_life=6)
    assert "Limited by shelf_life and min_order." in policy.note
    slack = xlsolver.solve(**EXAMPLE_1, max_cycle=52)
    assert (slack.note, slack.limit_cost) == ("", 0)


def test_a_limit_gives_a_policy_to_a_sku_not_worth_stocking():
    item = EXAMPLE_1 | {"backorder_share": 0, "price": 9}
    assert xlsolver.solve(**item).status == "do not stock"
    policy = xlsolver.solve(**item, min_fill_rate=1)
    assert (policy.m, policy.n, policy.status) == (0, 5, "unprofitable")
    assert policy.limit_cost == pytest.approx(640 / 3 - 120)


def test_a_search_beyond_the_stated_size_is_refused():
    item = EXAMPLE_3 | {"period": 1e-6, "backorder_share": 1e-9}
    with pytest.raises(ValueError, match="more than 200,000"):
        xlsolver.solve(**item, min_order=200.00002, max_order=200.00002, max_wait=5)
