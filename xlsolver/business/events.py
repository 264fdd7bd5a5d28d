"""What is not usual demand: time out of stock, promotions, and extra orders."""

from dataclasses import dataclass, field

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Floats, Ints


def _no_places() -> Ints:
    return np.zeros(0, dtype=np.int64)


def _no_days() -> Dates:
    return np.full(0, NO_DATE)


def _no_figures() -> Floats:
    return np.zeros(0)


@dataclass(frozen=True)
class StockOuts:
    """An entry for each time out of stock. Both days count."""

    # The place among the sales' own keys, as one item may be sold at several locations.
    series: Ints = field(default_factory=_no_places)
    first_day: Dates = field(default_factory=_no_days)
    last_day: Dates = field(default_factory=_no_days)


@dataclass(frozen=True)
class Promotions:
    """An entry for each promotion of one SKU, past or planned. Both days count."""

    # The place among the rows of the sales, of which the first are the items.
    row: Ints = field(default_factory=_no_places)
    first_day: Dates = field(default_factory=_no_days)
    last_day: Dates = field(default_factory=_no_days)
    # It sells so many times the usual. NaN where that is to be learnt.
    uplift: Floats = field(default_factory=_no_figures)


@dataclass(frozen=True)
class Extras:
    """An entry for each known order on top of the usual demand, spread over its days."""

    # As for promotions.
    row: Ints = field(default_factory=_no_places)
    first_day: Dates = field(default_factory=_no_days)
    last_day: Dates = field(default_factory=_no_days)
    quantity: Floats = field(default_factory=_no_figures)


@dataclass(frozen=True)
class Events:
    stock_outs: StockOuts = field(default_factory=StockOuts)
    promotions: Promotions = field(default_factory=Promotions)
    extras: Extras = field(default_factory=Extras)
