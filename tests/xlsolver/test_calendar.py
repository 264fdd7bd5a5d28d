"""The order calendar, confirmed by replaying it period by period."""

import random
from collections import Counter
from dataclasses import dataclass
from datetime import date

import pytest

import xlsolver
from tests.support import exact

START = date(2027, 1, 4)
SIMPLE = {"demand": 40, "order_cost": 600, "unit_cost": 8, "holding_cost": 1}


@dataclass
class Period:
    delivered: float
    opening_stock: float
    short: float
    cost: float
    cash: float


def replay(item, orders, count):
    """What happens in each period, from the deliveries alone. The time unit is the day."""
    deliveries = Counter()
    for day, quantity in zip(orders.arrival_date.tolist(), orders.quantity, strict=True):
        period, rest = divmod((day - START).days, item["period"])
        assert rest == 0
        deliveries[period] += quantity
    tau, delta, share = item["period"], item["pattern"], item["backorder_share"]
    wanted = item["demand"] * tau
    stock, waiting, periods = item.get("on_hand", 0) + item.get("on_order", 0), 0, []
    for delivered in (deliveries[period] for period in range(count)):
        served = min(waiting, delivered)
        opening, waiting = stock + delivered - served, waiting - served
        sold = min(opening, wanted)
        short, stock = wanted - sold, opening - sold
        # Demand so far is wanted · x^δ, so the shelf is empty from this share of the period on.
        empty = (sold / wanted) ** (1 / delta)
        held = opening * empty - wanted * empty ** (delta + 1) / (delta + 1)
        unmet = wanted * (1 - empty ** (delta + 1)) / (delta + 1) - opening * (1 - empty)
        paid = item["order_cost"] * (delivered > 0) + tau * item["holding_cost"] * held
        paid += tau * item["backorder_cost"] * (waiting + share * unmet)
        paid += item["lost_sale_cost"] * (1 - share) * short
        margin = (item["price"] - item["unit_cost"]) * (1 - share) * short
        cash = item["price"] * (sold + served) - item["unit_cost"] * delivered - paid
        periods.append(Period(delivered, opening, short, paid + margin, cash))
        waiting += share * short
    return periods


def random_case(seed):
    rng = random.Random(seed)
    item = exact.round_item(rng) | {"period": rng.choice([1, 2, 7])}
    item |= {"order_cost": rng.choice([3, 30, 600]), "lead_time": rng.choice([0, 0, 3, 45])}
    item |= {"on_hand": rng.choice([0, 17.5, 300]), "on_order": rng.choice([0, 40])}
    return rng, item


def planned(item, **options):
    policy = xlsolver.solve(**item)
    # Far enough for any opening stock to be gone, and six cycles more.
    settled = int(340 / item["demand"] + 45) // item["period"] + 2 * policy.n + 2
    count = settled + 6 * policy.n
    orders = xlsolver.schedule(
        start=START, horizon=count * item["period"], time_unit="day", **item, **options
    )
    lead = (orders.arrival_date - orders.order_date).astype(int)
    assert (lead[1:] == item["lead_time"]).all() and lead[0] >= item["lead_time"]
    assert orders.order_date[0] >= START
    return policy, orders, replay(item, orders, count), settled


@pytest.mark.parametrize("seed", range(150))
def test_unrounded_orders_reach_the_models_cost_and_profit(seed):
    _, item = random_case(seed)
    policy, _, periods, settled = planned(item, whole_packs=False)
    cycles, time = periods[settled:], 6 * policy.cycle
    assert sum(period.cost for period in cycles) / time == pytest.approx(policy.cost)
    assert sum(period.cash for period in cycles) / time == pytest.approx(policy.profit, abs=1e-6)


@pytest.mark.parametrize("seed", range(150))
def test_packs_add_no_shortage_and_no_creeping_stock(seed):
    rng, item = random_case(seed)
    item |= {"pack_size": rng.choice([1, 1.27, 12, 500]), "min_order": rng.choice([0, 0, 25, 130])}
    policy, orders, periods, _ = planned(item)
    packs = orders.quantity / item["pack_size"]
    assert packs == pytest.approx(packs.round())
    assert (orders.quantity >= item["min_order"] - 1e-9).all()
    first = next(index for index, period in enumerate(periods) if period.delivered)
    allowed = policy.m * item["demand"] * item["period"] + 1e-6
    for start in range(first, len(periods), policy.n):
        assert sum(period.short for period in periods[start : start + policy.n]) <= allowed
    least = -(-item["min_order"] // item["pack_size"]) * item["pack_size"]
    surplus = [p.opening_stock - policy.max_stock for p in periods if p.delivered]
    assert max(surplus) < max(item["pack_size"], least)
    if not orders.note[0].startswith("Late"):
        assert sum(period.short for period in periods[:first]) <= allowed


def test_an_exact_number_of_packs_is_not_rounded_up():
    item = SIMPLE | {"demand": 62.23, "order_cost": 0, "pack_size": 1.27}
    assert set(xlsolver.schedule(start=START, horizon=500, **item).quantity) == {62.23}


def test_a_late_order_goes_out_at_the_start():
    orders = xlsolver.schedule(start=START, horizon=1, **SIMPLE, on_hand=50, lead_time=3)
    assert (orders.order_date[0], orders.arrival_date[0]) == (START, date(2027, 1, 25))
    assert orders.note[0].startswith("Late: 70 units short")


def test_packs_that_break_a_limit_say_so():
    orders = xlsolver.schedule(start=START, horizon=1, **SIMPLE, max_order=200, pack_size=300)
    assert "breaks max_order: 300 against 200" in orders.note[0]


@pytest.mark.parametrize("limit", [{"max_order": 200}, {"max_stock": 200}, {"shelf_life": 5}])
def test_a_pack_less_is_ordered_where_that_keeps_a_limit(limit):
    orders = xlsolver.schedule(start=START, horizon=30, **SIMPLE, **limit, pack_size=150)
    assert set(orders.quantity) == {150}
    assert set(orders.note) == {f"Rounded down to keep {next(iter(limit))}."}


def test_months_follow_the_calendar():
    item = SIMPLE | {"order_cost": 0}
    orders = xlsolver.schedule(start="2027-01-31", horizon=3, time_unit="month", **item)
    assert orders.arrival_date.astype(str).tolist() == ["2027-01-31", "2027-02-28", "2027-03-31"]
    assert orders.monthly_spend()[1].tolist() == [320] * 3
