"""A min and max for each SKU, in the cells of its lattice."""

from typing import NamedTuple

from xlsolver.basics.arrays import Flags, Floats, Ints


class Choice(NamedTuple):
    """Order up to the cell `top`, once the position is `span` cells below it or more."""

    top: Floats
    span: Ints
    # By the period. The cost is infinite where the limits allow nothing.
    cost: Floats
    short: Floats
    # The mean time between orders.
    periods: Floats

    def improve(self, rows: Ints, other: "Choice") -> Flags:
        better = other.cost < self.cost[rows] * (1 - 1e-12)
        for own, new in zip(self, other, strict=True):
            own[rows[better]] = new[better]
        return better
