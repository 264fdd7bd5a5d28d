"""What was counted and when, and what has come since."""

from dataclasses import dataclass, field

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Floats, Ints


@dataclass(frozen=True)
class Receipts:
    """An entry for each delivery that has come."""

    item: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    quantity: Floats = field(default_factory=lambda: np.zeros(0))
    day: Dates = field(default_factory=lambda: np.full(0, NO_DATE))


@dataclass(frozen=True)
class Stock:
    """An entry for each item, in units."""

    # Negative where customers are waiting, and NaN where nobody has said.
    counted: Floats
    # NaT where that is not known. The count is then taken to be today's.
    counted_on: Dates
    # As the list of items states it. The open orders may hold the same goods.
    on_order: Floats
    # Promised to customers, and so not ours to sell.
    reserved: Floats
    receipts: Receipts = field(default_factory=Receipts)

    @classmethod
    def undated(cls, on_hand: Floats, on_order: Floats) -> "Stock":
        return cls(on_hand, np.full(len(on_hand), NO_DATE), on_order, np.zeros(len(on_hand)))

    @property
    def received_since_count(self) -> Floats:
        receipts = self.receipts
        is_later = receipts.day > self.counted_on[receipts.item]
        units = np.bincount(receipts.item[is_later], receipts.quantity[is_later], len(self.counted))
        return units.astype(np.float64)

    @property
    def on_hand(self) -> Floats:
        """What is free to sell."""
        return self.counted + self.received_since_count - self.reserved
