"""What happened to the sales that was not demand."""

from dataclasses import dataclass, field

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Ints


@dataclass(frozen=True)
class StockOuts:
    """An entry for each time out of stock. Both days count."""

    # The place among the sales' own keys, as one item may be sold at several locations.
    series: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    first_day: Dates = field(default_factory=lambda: np.full(0, NO_DATE))
    last_day: Dates = field(default_factory=lambda: np.full(0, NO_DATE))


@dataclass(frozen=True)
class Events:
    stock_outs: StockOuts = field(default_factory=StockOuts)
