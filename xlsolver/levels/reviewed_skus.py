"""SKUs as a caller gives them, with how often each is reviewed."""

from typing import NamedTuple

from xlsolver.basics.arrays import Columns, Floats, Ints


class ReviewedSkus(NamedTuple):
    # The inputs, by the time unit.
    columns: Columns
    time_unit: str
    # For each SKU: every how many of its periods it is reviewed.
    every: Floats

    @property
    def size(self) -> int:
        """The number of SKUs."""
        return len(self.every)

    def take(self, rows: Ints) -> "ReviewedSkus":
        """A copy with only these SKUs."""
        return ReviewedSkus(
            columns={name: column[rows] for name, column in self.columns.items()},
            time_unit=self.time_unit,
            every=self.every[rows],
        )
