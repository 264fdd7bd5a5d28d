"""Min and max in units, with what they are expected to bring."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, blanks


class StockLevels(NamedTuple):
    """Each field has an entry for each SKU. The figures are NaN where it has no levels."""

    # In units: s, S, and the mean stock that is left when a delivery comes.
    reorder_point: Floats
    order_up_to: Floats
    safety_stock: Floats
    # The share of demand that is served at once from stock.
    fill_rate: Floats
    # Money per period.
    cost: Floats
    # Where a limit rules out the levels that would be best.
    is_limited: Flags

    @classmethod
    def empty(cls, size: int) -> "StockLevels":
        """`size` SKUs without levels."""
        return cls(
            reorder_point=blanks(size),
            order_up_to=blanks(size),
            safety_stock=blanks(size),
            fill_rate=blanks(size),
            cost=blanks(size),
            is_limited=np.zeros(size, dtype=bool),
        )

    def take(self, rows: Ints | Flags) -> "StockLevels":
        """A copy with only these SKUs."""
        return StockLevels._make([column[rows] for column in self])

    def put(self, rows: Ints | Flags, levels: "StockLevels") -> None:
        """Overwrite these SKUs with `levels`, which has an entry for each of them."""
        for column, new_column in zip(self, levels, strict=True):
            column[rows] = new_column

    def clear(self, is_cleared: Flags) -> None:
        """Leave these SKUs without levels."""
        self.put(is_cleared, StockLevels.empty(int(is_cleared.sum())))

    def from_parts(self, parts: Floats) -> "StockLevels":
        """In units, where these levels count so many parts of a unit."""
        return self._replace(
            reorder_point=self.reorder_point / parts,
            order_up_to=self.order_up_to / parts,
            safety_stock=self.safety_stock / parts,
        )
