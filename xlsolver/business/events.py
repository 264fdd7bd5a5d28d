"""What is not usual demand: time out of stock, promotions, and extra orders."""

from dataclasses import dataclass, field, replace
from typing import TypeVar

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
    # In place of dated promotions, from a caller in Python: the share of each period that is on
    # promotion, by row of the sales and period, past and then planned.
    promoted: Floats | None = None

    def planned_for(self, rows: Ints) -> "Events":
        """The promotions and extras of these rows, in ascending order, which are numbered anew."""
        return Events(
            promotions=_of_rows(self.promotions, rows),
            extras=_of_rows(self.extras, rows),
            promoted=None if self.promoted is None else self.promoted[rows],
        )


_Planned = TypeVar("_Planned", Promotions, Extras)


def _of_rows(events: _Planned, rows: Ints) -> _Planned:
    is_kept = np.isin(events.row, rows)
    kept = {name: values[is_kept] for name, values in vars(events).items()}
    return replace(events, **kept | {"row": np.searchsorted(rows, kept["row"])})
