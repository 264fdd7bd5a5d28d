"""Random weeks beside a true shelf. XLSOLVER_SEEDS=500 plays more of them."""

import os

import pytest

from tests.support.desk import Desk
from tests.support.shop import START
from tests.support.true_shelf import Weeks

WEEKS = 6


@pytest.fixture(scope="module")
def empty_desk(_templates):
    return Desk(_templates / "empty.xlsm", START)


@pytest.mark.parametrize("seed", range(int(os.environ.get("XLSOLVER_SEEDS", "8"))))
def test_stock_and_orders_are_the_truths_or_the_planner_is_told(empty_desk, write, tmp_path, seed):
    empty_desk.path = tmp_path / "plan.xlsm"
    weeks = Weeks(empty_desk, write, seed)
    weeks.play(WEEKS)
    assert weeks.right >= 1
    assert weeks.right + weeks.told == WEEKS
