"""Sums along a path, against arithmetic by hand."""

import numpy as np
import pytest

from xlsolver.demand.path import DemandPath

MEANS = np.array([[10.0, 0, 30, 20]])


@pytest.mark.parametrize(
    ("options", "time", "units"),
    [
        ({}, 2.5, 25),
        ({}, 6, 100),
        ({"repeating": 4}, 9, 130),
        ({"repeating": 2}, 4.5, 75),
        ({"elapsed": 0.5}, 2, 20),
        ({"period": 7, "elapsed": 14}, 10.5, 40),
        ({"elapsed": 5, "repeating": 4}, 1.5, 15),
    ],
)
def test_units_and_time_agree(options, time, units):
    path = DemandPath(MEANS, 2 * MEANS, **options)
    assert path.mean_until(np.array([time])) == pytest.approx([units])
    assert path.variance_until(np.array([[0, time]]))[0] == pytest.approx([0, 2 * units])
    # Stock lasts through a period that sells nothing.
    lasts = path.time_to_sell(np.array([units]))
    assert path.mean_until(lasts) == pytest.approx([units])
    assert path.mean_until(lasts + 0.01) > units


def test_stock_that_never_sells_lasts_for_ever():
    path = DemandPath(np.array([[5.0, 0]] * 2), np.zeros((2, 2)))
    assert path.time_to_sell(np.array([4.0, 6])).tolist() == [0.8, np.inf]
