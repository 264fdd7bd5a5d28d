"""What a forecast must not take at face value. Sales have a row for each period, oldest first."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats

_UNLIKELY = 0.01
# The largest sale counts for at most so many times the next, and the mean of the others.
_TIMES_NEXT, _TIMES_USUAL = 2.5, 10


def before_launch(sales: Floats) -> Flags:
    """The zeros at the start, where there are too many for a SKU that sells as often as this."""
    sold, known = sales > 0, ~np.isnan(sales)
    before = np.arange(len(sales))[:, None] < sold.argmax(axis=0)
    often = (sold.sum(axis=0) - 1) / ((known & ~before).sum(axis=0) + 1)
    return before & known & ((1 - often) ** (before & known).sum(axis=0) < _UNLIKELY)


def largest_believable(units: Floats) -> Floats:
    count = (units > 0).sum(axis=0)
    if len(units) < 2:
        return np.full(len(count), np.inf)
    second, first = np.partition(units, len(units) - 2, axis=0)[-2:]
    usual = (units.sum(axis=0) - first) / np.maximum(count - 1, 1)
    cap = np.minimum(np.where(count > 3, _TIMES_NEXT * second, np.inf), _TIMES_USUAL * usual)
    return np.where(count > 1, np.maximum(cap, second), np.inf)
