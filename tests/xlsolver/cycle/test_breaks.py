"""Price breaks, against enumeration in fractions."""

import random
from fractions import Fraction as F

import pytest

import xlsolver

ITEM = {"demand": 40, "order_cost": 60, "unit_cost": 8, "price": 12, "holding_cost": 1}


def profit_of(item, tiers, m, n):
    """Equation (9), at the price that this policy's order earns."""
    demand, share, k = item["demand"], item["backorder_share"], n - m
    quantity = (k + share * m) * demand
    cost = min(price for least, price in tiers if quantity >= least)
    holding = item["holding_rate"] * cost / 52
    held = sum(holding * demand * (j - F(1, 2)) for j in range(1, k + 1))
    waited = sum(item["backorder_cost"] * share * demand * (j - F(1, 2)) for j in range(1, m + 1))
    lost = (item["price"] - cost) * (1 - share) * demand * m
    return (item["price"] - cost) * demand - (item["order_cost"] + held + waited + lost) / n, cost


@pytest.mark.parametrize("seed", range(60))
def test_the_optimum_over_all_tiers(seed):
    rng = random.Random(seed)
    item = {
        "demand": rng.randint(10, 60), "order_cost": rng.randint(5, 200), "unit_cost": 20,
        "price": rng.choice([21, 30]), "holding_rate": F(rng.randint(50, 300), 100),
        "backorder_share": rng.choice([F(1, 2), F(9, 10), 1]),
        "backorder_cost": F(rng.randint(4, 20), 4),
    }  # fmt: skip
    least = sorted(rng.sample(range(30, 400), 3))
    prices = sorted((20 - F(rng.randint(0, 200), 100) for _ in least), reverse=True)
    tiers, most = [(0, 20), *zip(least, prices, strict=True)], rng.choice([None, 300])
    inputs = {name: float(value) for name, value in item.items()} | {"max_order": most}
    for tier, (quantity, price) in enumerate(tiers[1:], 1):
        inputs |= {f"break_quantity_{tier}": quantity, f"break_cost_{tier}": float(price)}
    policies = [(m, n) for n in range(1, 46) for m in range(n + 1)]
    profits = {policy: profit_of(item, tiers, *policy)[0] for policy in policies}
    size = {(m, n): (n - m + item["backorder_share"] * m) * item["demand"] for m, n in policies}
    best = max(profit for policy, profit in profits.items() if not most or size[policy] <= most)
    found = xlsolver.solve(**inputs)
    profit, paid = profit_of(item, tiers, found.m, found.n)
    assert profit == best
    assert (found.profit, found.unit_cost) == pytest.approx((float(best), float(paid)))
    assert found.limit_cost == (
        most and pytest.approx(float(max(profits.values()) - best), abs=1e-9)
    )
    assert xlsolver.evaluate(1, 7, **inputs).profit == pytest.approx(float(profits[1, 7]))


@pytest.mark.parametrize(
    ("breaks", "words"),
    [
        ((100, 7, 90, 6), "break_quantity_2 must be above"),
        ((100, 7, 200, 7.5), "break_cost_2 must be at most"),
        ((100, 9, None, None), "break_cost_1 must be at most"),
        ((100, None, None, None), "break_cost_1 is blank"),
    ],
)
def test_breaks_out_of_order_are_named(breaks, words):
    names = ("break_quantity_1", "break_cost_1", "break_quantity_2", "break_cost_2")
    with pytest.raises(ValueError, match=words):
        xlsolver.solve(**ITEM, **dict(zip(names, breaks, strict=True)))


@pytest.mark.parametrize(("price", "is_taken"), [(6, True), (7.99, False)])
def test_the_levels_the_order_and_the_calendar_take_a_break_that_pays(price, is_taken):
    item = ITEM | {"break_quantity_1": 200, "break_cost_1": price}
    paid, levels = price if is_taken else 8, xlsolver.min_max(**item, demand_sd=10)
    assert (levels.unit_cost, levels.order_up_to - levels.reorder_point >= 200) == (paid, is_taken)
    today = xlsolver.order_today(**item, demand_sd=10, on_hand=0)
    orders = xlsolver.schedule(start="2027-01-04", horizon=1, **item)
    assert (today.value, orders.value[0]) == (today.quantity * paid, orders.quantity[0] * paid)


def test_in_the_tornado_a_break_moves_with_the_unit_cost():
    swings = xlsolver.tornado(**ITEM, break_quantity_1=40, break_cost_1=7.5)
    (swing,) = (one for one in swings if one.name == "unit_cost")
    # Two weeks a cycle cost 60/2 + 40 a week, and every order reaches the break.
    profits = [(12 - 7.5 * factor) * 40 - 70 for factor in (0.8, 1.2)]
    assert [swing.at_low.profit, swing.at_high.profit] == pytest.approx(profits)
