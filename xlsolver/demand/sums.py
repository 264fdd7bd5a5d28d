"""Sums along time, of arrays with a row for each period and a column for each SKU."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats


def running(values: Floats | Flags) -> Floats:
    """The sum of all periods before each, and of them all."""
    sums = np.zeros((len(values) + 1, values.shape[1]))
    np.cumsum(values, axis=0, out=sums[1:])
    return sums
