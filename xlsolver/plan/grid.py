"""The stocks at which a step's costs are worked out. They lie closest around an empty shelf."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats, Ints

# Single precision is ample for a grid this coarse, and twice as fast.
PRECISION = np.float32


class StockGrid(NamedTuple):
    """Values on it have a row for each point and a column for each SKU."""

    # By SKU, both above 0: the most customers waiting and the most stock, in units.
    deepest: Floats
    highest: Floats
    # The points below and above a stock of 0.
    below: int
    above: int

    @property
    def stock(self) -> Floats:
        waiting = np.linspace(1, 0, self.below, endpoint=False)[:, None] ** 2 * self.deepest
        held = np.linspace(0, 1, self.above + 1)[:, None] ** 2 * self.highest
        return np.vstack([-waiting, held]).astype(PRECISION)

    def lookup(self, values: Floats) -> "Lookup":
        stock = self.stock
        slope = np.diff(values, axis=0) / np.diff(stock, axis=0)
        # Large orders make values rise and fall, but beyond the top more stock is never a gain.
        slope = np.vstack([slope, np.abs(slope[-1])])
        return Lookup(self, at_zero=values - slope * stock, slope=slope)


class Lookup(NamedTuple):
    """Values that are straight between a grid's points and beyond its top, and flat below it."""

    grid: StockGrid
    # Each piece's line.
    at_zero: Floats
    slope: Floats

    def at(self, stock: Floats) -> Floats:
        """`stock` has a column for each SKU."""
        return self.of_skus(np.arange(len(self.grid.highest)), stock)

    def of_skus(self, skus: Ints, stock: Floats) -> Floats:
        """`stock` has a column for each of these SKUs."""
        grid = self.grid
        deepest, highest = (
            grid.deepest[skus].astype(PRECISION),
            grid.highest[skus].astype(PRECISION),
        )
        stock = np.maximum(stock, -deepest)
        squared = np.maximum(
            stock * (grid.above**2 / highest), stock * (-(grid.below**2) / deepest)
        )
        point = np.copysign(np.sqrt(squared), stock) + grid.below
        # fmin and fmax also turn NaN into a place.
        place = np.fmin(np.fmax(point, 0), grid.below + grid.above).astype(np.intp)
        place *= len(grid.highest)
        place += skus
        return self.at_zero.take(place) + self.slope.take(place) * stock
