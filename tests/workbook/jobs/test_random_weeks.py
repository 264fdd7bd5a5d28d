"""Random weeks beside a true shelf. XLSOLVER_SEEDS=500 plays more of them."""

import os

import pytest

from tests.support.true_shelf import Weeks

WEEKS = 6


@pytest.mark.parametrize("seed", range(int(os.environ.get("XLSOLVER_SEEDS", "8"))))
def test_stock_and_orders_are_the_truths_or_the_planner_is_told(empty, write, seed):
    weeks = Weeks(empty, write, seed)
    weeks.play(WEEKS)
    assert weeks.right >= 1
    assert weeks.right + weeks.told == WEEKS
