"""Min and max in units, with what they are expected to bring."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, blanks


class Found(NamedTuple):
    """NaN where no levels meet the limits. The cost is by the period."""

    reorder_point: Floats
    order_up_to: Floats
    safety_stock: Floats
    fill_rate: Floats
    cost: Floats
    limited: Flags

    @classmethod
    def empty(cls, size: int) -> "Found":
        return cls._make([*(blanks(size) for _ in range(5)), np.zeros(size, dtype=bool)])

    def put(self, rows: Ints | Flags, other: "Found", part: Flags | slice = slice(None)) -> None:
        for own, new in zip(self, other, strict=True):
            own[rows] = new[part]
