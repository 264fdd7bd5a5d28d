"""Reads one value from each row of a wide array."""

from typing import Any

import numpy as np

from xlsolver.basics.arrays import Floats


def at(values: Floats, cells: Any) -> Floats:
    """Each row's value in its own cell."""
    places = np.clip(cells, 0, values.shape[1] - 1).astype(np.int64)
    return values[np.arange(len(values)), places]
