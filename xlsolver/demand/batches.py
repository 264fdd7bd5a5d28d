"""A list's sales, cleaned and handed out a few hundred SKUs at a time, to bound the memory used."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.units import PER_YEAR
from xlsolver.demand.cleaning import before_launch, first_off_season, largest_believable
from xlsolver.demand.parts import ForecastPart
from xlsolver.demand.seasons import YEAR_LENGTH

# These two are a matter of speed and memory, not of method. Batches stay small, but have enough
# SKUs to be worth a loop over the periods.
_CELLS_IN_BATCH = 30_000
_FEWEST_SKUS_IN_BATCH = 250


@dataclass(frozen=True)
class SalesBatch:
    """Some SKUs' cleaned sales.

    Attributes:
        time_unit: the length of a period.
        units: units sold, with a row for each period, oldest first, and a column for each SKU.
            Unknown periods and net returns are 0, and a freak period is capped.
        uncapped_units: the same with the freak as it was.
        known: where `units` tells of demand. Not out of stock, nor before the launch.
        exact_cover: for each SKU, the periods that an order must cover.
        cover: the same in whole periods, and at most a year.
        periods_before_launch: for each SKU, how many zeros at the start were left out.
        freak_cap: for each SKU, the most units that one period counts for.
    """

    time_unit: str
    units: Floats
    uncapped_units: Floats
    known: Flags
    exact_cover: Floats
    cover: Ints
    periods_before_launch: Ints
    freak_cap: Floats

    @property
    def period_count(self) -> int:
        return len(self.units)

    @property
    def sku_count(self) -> int:
        return len(self.cover)

    @property
    def periods_per_step(self) -> int:
        """Rates and counts of errors are by the step: a week for daily sales, else one period."""
        return 7 if self.time_unit == "day" else 1


@dataclass(frozen=True)
class BatchedSales:
    """A whole list. Each loop over it gives the same batches, in the order of the SKUs.

    Attributes:
        history: units sold, with a row for each SKU and a column for each period. NaN is unknown.
        time_unit: the length of a period.
        lead_time: for each SKU, in periods.
        parts: the parts of the forecast that are in use.
    """

    history: Floats
    time_unit: str
    lead_time: Floats
    parts: frozenset[str]

    @property
    def period_count(self) -> int:
        return self.history.shape[1]

    @property
    def periods_with_future(self) -> int:
        """The periods of the history, and a year after them."""
        return self.period_count + YEAR_LENGTH[self.time_unit]

    @property
    def selling_count(self) -> int:
        """How many SKUs have sold."""
        return int((self.history > 0).any(axis=1).sum())

    def __iter__(self) -> Iterator[SalesBatch]:
        batch_size = max(_CELLS_IN_BATCH // self.period_count, _FEWEST_SKUS_IN_BATCH)
        for start in range(0, len(self.history), batch_size):
            yield self._cleaned(slice(start, start + batch_size))

    def _cleaned(self, skus: slice) -> SalesBatch:
        sales = np.ascontiguousarray(self.history[skus].T)
        if ForecastPart.LAUNCH in self.parts:
            unlaunched = before_launch(sales)
            year = YEAR_LENGTH[self.time_unit]
            if self.period_count >= 2 * year:
                unlaunched &= ~first_off_season(sales, unlaunched, year)
        else:
            unlaunched = np.zeros(sales.shape, dtype=np.bool_)
        known = ~np.isnan(sales) & ~unlaunched
        units = np.where(known, np.maximum(sales, 0), 0)

        if ForecastPart.FREAK in self.parts:
            freak_cap = largest_believable(units)
        else:
            freak_cap = np.full(units.shape[1], np.inf)

        exact_cover = self.lead_time[skus] + 1
        cover = np.minimum(np.rint(exact_cover), PER_YEAR[self.time_unit])
        return SalesBatch(
            time_unit=self.time_unit,
            units=np.minimum(units, freak_cap),
            uncapped_units=units,
            known=known,
            exact_cover=exact_cover,
            cover=cover.astype(np.int64),
            periods_before_launch=unlaunched.sum(axis=0),
            freak_cap=freak_cap,
        )
