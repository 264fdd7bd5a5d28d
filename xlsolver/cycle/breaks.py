"""All-units price breaks. Each tier is the same SKU with a lower cost and a minimum order.

A tier needs no upper end: an order that reaches the next one is cheaper there.
"""

from collections.abc import Iterator

import numpy as np

from xlsolver.basics.arrays import Columns, Floats, Ints, blanks
from xlsolver.inputs.declared import BREAKS, names_in

_NAMES = frozenset(names_in("break"))


def has_breaks(columns: Columns) -> bool:
    return not _NAMES.isdisjoint(columns)


def without_breaks(columns: Columns) -> Columns:
    return {name: column for name, column in columns.items() if name not in _NAMES}


def _given(columns: Columns) -> list[tuple[Floats, Floats]]:
    return [(columns[q], columns[c]) for q, c in BREAKS if q in columns and c in columns]


def tiers(columns: Columns, among: Ints) -> Iterator[tuple[Ints, Columns]]:
    """For each break: which of these rows have it, and their inputs at it."""
    for quantity, cost in _given(columns):
        rows = among[quantity[among] > 0]
        if len(rows):
            tier = {name: column[rows] for name, column in without_breaks(columns).items()}
            least = np.fmax(tier.get("min_order", quantity[rows]), quantity[rows])
            yield rows, tier | {"unit_cost": cost[rows], "min_order": least}


def at_price_paid(columns: Columns, paid: Floats) -> Columns:
    """The inputs of the tier that was chosen."""
    least = blanks(len(paid))
    for quantity, cost in _given(columns)[::-1]:
        least = np.where((cost == paid) & (paid < columns["unit_cost"]), quantity, least)
    return without_breaks(columns) | {
        "unit_cost": np.fmin(paid, columns["unit_cost"]),
        "min_order": np.fmax(columns.get("min_order", least), least),
    }


def unit_cost_of(columns: Columns, rows: Ints, quantity: Floats) -> Floats:
    """What each unit costs in an order of this size."""
    paid = columns["unit_cost"][rows]
    for least, cost in _given(columns):
        paid = np.where(quantity >= least[rows] * (1 - 1e-12), cost[rows], paid)
    return paid
