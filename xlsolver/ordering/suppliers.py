"""Each supplier's terms, and the rhythm on which its SKUs are best ordered together."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, Texts, as_texts, factorise
from xlsolver.basics.words import typed
from xlsolver.cycle.policies import solve_columns
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.declared import names_in
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.policies import level_columns

RHYTHMS = (1, 2, 3, 4, 6, 8, 13, 18, 26, 39, 52)
"""In periods."""
TERMS = names_in("supplier")
_RULED_OUT = 1e13


class Suppliers(NamedTuple):
    """`of_row` has an entry for each SKU, and the rest for each supplier."""

    names: Texts
    of_row: Ints
    fee: Floats
    minimum: Floats
    free_from: Floats

    @classmethod
    def of(cls, labels: Texts, columns: Columns, faults: Faults) -> "Suppliers":
        """A row whose terms differ from most of its supplier's gets a fault."""
        names, codes = factorise(labels.tolist())
        terms = np.zeros((len(TERMS), len(names)))
        terms[TERMS.index("free_freight_value")] = np.inf
        for agreed, term in zip(terms, TERMS, strict=True):
            values = columns.get(term, np.zeros(0))
            rows = np.flatnonzero((values >= 0) & (values < np.inf))
            pairs = Counter(zip(codes[rows].tolist(), values[rows].tolist(), strict=True))
            for (code, value), _ in pairs.most_common()[::-1]:
                agreed[code] = value
            for row in rows[values[rows] != agreed[codes[rows]]].tolist():
                words = (
                    f"{term} is {typed(values[row])}, but {typed(agreed[codes[row]])} on another"
                    f" row of {labels[row] or 'the same supplier'}. Make them agree."
                )
                faults.setdefault(row, []).append(Fault(term, Cause.RANGE, words))
        return cls(as_texts(names), codes, *terms)

    def total(self, values: Floats | Flags) -> Floats:
        return np.bincount(self.of_row, np.nan_to_num(values), len(self.names)).astype(np.float64)

    def fee_on(self, value: Floats) -> Floats:
        return self.fee * ((value > 0) & (value < self.free_from * (1 - 1e-12)))


def best_rhythm(
    suppliers: Suppliers, columns: Columns, time_unit: str, faults: Faults, least: Floats
) -> Floats:
    """For each SKU, every how many of its periods its supplier's fee is best paid.

    It walks from an estimate to the rhythm whose neighbours cost more. `least` is the shortest.
    """
    size, every = len(least), least.copy()
    if not suppliers.fee.any():
        return every
    items = PaperInputs.from_columns(columns, size, time_unit)
    is_sound = solve_columns(columns, size, time_unit, faults).fields["cost"] > 0
    shortest = np.full(len(suppliers.names), np.inf)
    np.minimum.at(shortest, suppliers.of_row[is_sound], (items.period * least)[is_sound])
    spend = suppliers.total(items.demand * items.unit_cost * is_sound)
    lengths = shortest[:, None] * RHYTHMS
    costs = np.full(lengths.shape, np.nan)

    def counts(step: Ints) -> Floats:
        length = lengths[np.arange(len(step)), step][suppliers.of_row]
        return np.where(is_sound, np.fmax(length / items.period, least), least)

    def cost_of(step: Ints, wanted: np.ndarray) -> None:
        rows = np.flatnonzero(wanted[suppliers.of_row] & is_sound)
        own = {name: column[rows] for name, column in columns.items()}
        found = level_columns(own, len(rows), time_unit, None, counts(step)[rows]).fields
        cost = np.zeros(size)
        # The fewer SKUs whose limits rule a rhythm out, the better.
        cost[rows] = np.nan_to_num(
            found["cost"] + found["unit_cost"] * items.demand[rows], nan=_RULED_OUT
        )
        length = lengths[np.arange(len(step)), step]
        total = suppliers.total(cost) + suppliers.fee_on(spend * length) / length
        costs[wanted, step[wanted]] = total[wanted]

    pays = (suppliers.fee > 0) & (shortest < np.inf)
    # Each period more between reviews costs about a third of a period's stock.
    guess = np.sqrt(
        3 * suppliers.fee / suppliers.total(items.demand * items.holding_cost * is_sound)
    )
    step = np.abs(np.log(np.nan_to_num(guess[:, None] / lengths, nan=1) + 1e-300)).argmin(axis=1)
    cost_of(step, pays)
    for direction in (-1, 1):
        walking = pays.copy()
        while True:
            near = np.clip(step + direction, 0, len(RHYTHMS) - 1)
            places = np.arange(len(step))
            walking &= (near != step) & np.isnan(costs[places, near])
            if not walking.any():
                break
            cost_of(near, walking)
            here = costs[places, step]
            walking &= (costs[places, near] < here) | ((here >= _RULED_OUT) & (direction < 0))
            step = np.where(walking, near, step)
    return np.where(pays[suppliers.of_row], counts(step), every)
