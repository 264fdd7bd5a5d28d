"""Reads one value from each row of a wide array."""

import numpy as np

from xlsolver.basics.arrays import Floats, Ints


def value_at(values: Floats, cell: Ints | Floats) -> Floats:
    """Each row's value in its own whole cell. A cell beyond either end reads that end."""
    last = values.shape[1] - 1
    columns = np.clip(cell, 0, last).astype(np.int64)
    return values[np.arange(len(values)), columns]


def interpolated_at(values: Floats, cell: Floats) -> Floats:
    """Each row's value at its own place, on the straight line between the cells beside it."""
    cell_below = np.floor(cell)
    below = value_at(values, cell_below)
    above = value_at(values, cell_below + 1)
    return below + (cell - cell_below) * (above - below)
