"""Sums along time, of arrays with a row for each period and a column for each SKU."""

from itertools import pairwise

import numpy as np

from xlsolver.basics.arrays import Flags, Floats


def running_sums(values: Floats | Flags) -> Floats:
    """The sum of all periods before each period, and in one last row the sum of them all."""
    period_count, sku_count = values.shape
    sums = np.zeros((period_count + 1, sku_count))
    sums[1:] = values
    # Along this axis, a loop is about twice as fast as cumsum.
    for before, after in pairwise(sums):
        after += before
    return sums


def fading_sums(values: Floats, share_kept: Floats) -> Floats:
    """Like `running_sums`, but the past fades.

    Args:
        values: what each period adds to the sum.
        share_kept: the share of the sum so far that outlasts each period, from 0 to 1.
    """
    period_count, sku_count = values.shape
    sums = np.zeros((period_count + 1, sku_count))
    latest = sums[0]
    for period in range(period_count):
        latest = latest * share_kept[period] + values[period]
        sums[period + 1] = latest
    return sums
