"""The cost of a policy: equation (9) of San-José et al. (2021), in separated form.

A cycle is k periods served from stock, then m periods out of stock.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.inputs.paper import PaperInputs

TIE = 1e-13
"""Costs this close, relatively, are equal: decimal inputs are not exact in floating point."""

MAX_PERIODS = 1e9


class Terms(NamedTuple):
    """The coefficients of the cost, named as in docs/model.md."""

    ordering: Floats  # A = K/τ
    holding: Floats  # H = hλτ
    waiting: Floats  # W = ωρλτ
    losing: Floats  # L = (π + p − c)(1 − ρ)λ
    sold_at: Floats  # 1 − e = δ/(δ + 1): how far through its period the average unit sells
    left_after: Floats  # e = 1/(δ + 1), kept apart because 1 − e cancels for small δ

    @classmethod
    def of(cls, items: PaperInputs) -> "Terms":
        per_period = items.demand * items.period
        left_after = 1 / (items.pattern + 1)
        share = items.backorder_share
        lost_unit = items.lost_sale_cost + (items.price - items.unit_cost)
        # fmax turns the NaN of an absent price or backorder input into "no such cost".
        return cls(
            items.order_cost / items.period,
            items.holding_cost * per_period,
            np.fmax(items.backorder_cost * share * per_period, 0.0),
            np.fmax(lost_unit * (1 - share) * items.demand, 0.0),
            items.pattern * left_after,
            left_after,
        )

    def take(self, rows: Ints | Flags) -> "Terms":
        return Terms(*[column[rows] for column in self])

    def held(self, k: Floats) -> Floats:
        """Holding cost of k periods in stock, divided by τ."""
        return _rising_sum(self.holding, k, self.sold_at)

    def waited(self, m: Floats) -> Floats:
        """Backorder cost of m periods out of stock, divided by τ."""
        return _rising_sum(self.waiting, m, self.left_after)

    def cost(self, k: Floats, m: Floats) -> Floats:
        """C, per time unit."""
        return (self.held(k) + self.ordering + self.waited(m) + self.losing * m) / (k + m)


def _rising_sum(step: Floats, count: Floats, first: Floats) -> Floats:
    """step · (first + (first + 1) + …) over `count` terms."""
    return ((count - 1) * 0.5 + first) * count * step


def best_whole_cycle(square: Floats) -> Floats:
    """The least whole n with n(n + 1) ≥ `square`: equations (13) and (30)."""
    return np.ceil(np.sqrt(square * (1 - TIE) + 0.25) - 0.5)
