"""A stock count, and a list of times out of stock."""

import numpy as np

from xlsolver.basics.arrays import Dates, Floats
from xlsolver.tables.side.entries import Entries

NO_END = np.datetime64("2999-01-01")
"""The last day of a stock-out that still lasts."""


def read_stock_count(entries: Entries) -> Floats:
    """Each line's units, with NaN where they cannot be read."""
    stock, _ = entries.numbers("on_hand")
    entries.blame(np.isnan(stock), "on_hand", "which is no number of units")
    return stock


def read_stock_outs(entries: Entries) -> tuple[Dates, Dates]:
    """Each line's first and last day. A blank `to` is a stock-out that still lasts."""
    first, is_first_wrong = entries.days("from")
    last, is_last_wrong = entries.days("to")
    entries.blame(np.isnat(first) & ~is_first_wrong, "from", "")
    entries.blame(last < first, "to", "which is before the stock-out began")
    still_lasts = np.isnat(last) & ~is_last_wrong
    return first, np.where(still_lasts, NO_END, last)
