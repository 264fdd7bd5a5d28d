"""What was counted and when, and what has come and sold since."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Floats, Ints


@dataclass(frozen=True)
class Receipts:
    """An entry for each delivery that has come."""

    item: Ints
    quantity: Floats
    day: Dates

    def since(self, first_days: Dates) -> Floats:
        """For each item, the units that came on its first day or later."""
        is_later = self.day >= first_days[self.item]
        units = np.bincount(self.item[is_later], self.quantity[is_later], len(first_days))
        return units.astype(np.float64)


@dataclass(frozen=True)
class Stock:
    """An entry for each item, in units."""

    # At the start of its day. Negative where customers are waiting, and NaN where nobody has said.
    counted: Floats
    # NaT where that is not known. The count is then taken to be today's.
    counted_on: Dates
    # Since the count.
    received: Floats
    sold: Floats
    # The days since the count whose sales no export has covered.
    unknown_days: Floats
    # As the list of items states it. The open orders may hold the same goods.
    on_order: Floats
    # Promised to customers, and so not ours to sell.
    reserved: Floats

    @classmethod
    def undated(cls, on_hand: Floats, on_order: Floats) -> "Stock":
        nothing = np.zeros(len(on_hand))
        return cls(
            counted=on_hand,
            counted_on=np.full(len(on_hand), NO_DATE),
            received=nothing,
            sold=nothing,
            unknown_days=nothing,
            on_order=on_order,
            reserved=nothing,
        )

    @property
    def oversold(self) -> Floats:
        """What sold beyond all that was there. A count or a receipt must then be missing."""
        return np.maximum(self.sold - np.maximum(self.counted + self.received, 0), 0)

    @property
    def on_shelf(self) -> Floats:
        return self.counted + self.received - self.sold + self.oversold

    @property
    def on_hand(self) -> Floats:
        """What is free to sell."""
        return self.on_shelf - self.reserved
