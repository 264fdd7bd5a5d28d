"""The rule that docs/model.md derives, by hand and on a made-up supplier."""

from dataclasses import replace

import numpy as np
import pytest

import xlsolver
from xlsolver.ordering.send_or_wait import DueOrder, cost_of_ordering_early

ORDER = DueOrder(
    rows=np.arange(1),
    value=600,
    fee=0,
    minimum=1000,
    free_from=np.inf,
    urgency=0,
    chances=4,
    spend=100,
    growth=0,
)


def test_a_fee_is_shared_among_the_chances_of_the_rhythm():
    assert cost_of_ordering_early(ORDER, fee=80, top_up_cost=0, gap=1e-9) == 80 / 4


def test_a_top_up_that_will_not_shrink_is_shared_among_the_chances_that_it_lasts():
    # 1,000 worth of goods lasts ten chances, at 100 each.
    assert cost_of_ordering_early(ORDER, fee=0, top_up_cost=50, gap=400) == pytest.approx(50 / 10)


def test_a_gap_that_halves_saves_three_quarters_of_the_top_up():
    order = replace(ORDER, growth=200)
    assert cost_of_ordering_early(order, fee=0, top_up_cost=50, gap=400) == pytest.approx(37.5)


def test_a_gap_that_closes_saves_it_all():
    order = replace(ORDER, growth=900)
    assert cost_of_ordering_early(order, fee=80, top_up_cost=50, gap=400) == pytest.approx(70)


def test_a_top_up_that_pays_for_itself_is_no_reason_to_wait():
    assert cost_of_ordering_early(ORDER, fee=0, top_up_cost=-5, gap=400) == 0


def test_an_empty_shelf_does_not_wait_for_a_gap_that_will_never_close():
    """Its sales are lost, so next week's order would be no larger than today's."""
    sku = {"demand": 10, "demand_sd": 3, "order_cost": 1, "unit_cost": 10, "price": 14}
    order = xlsolver.order_today(**sku, holding_cost=0.1, on_hand=0, min_order_value=1500)
    # A week's margin of 40 is lost by waiting. Holding 150 units costs 7.5 a week on average.
    assert order.quantity == 150
