"""Stock positions on an even grid, with the cost that each leads to and how often it is met.

A position here counts all unmet demand as if it waited. `real_levels` takes the lost part out.
"""

from typing import Any, NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.levels.convolution import convolved, spectrum
from xlsolver.levels.distributions import chances
from xlsolver.levels.period_cost import share_lasting
from xlsolver.levels.problem import Problem
from xlsolver.levels.visits import pack_offsets, renewals

# Fitted to simulations of made-up SKUs.
_RELIEF = 0.17


class Lattice(NamedTuple):
    """The wide arrays have a row for each SKU, and a column for each cell."""

    problem: Problem
    origin: Floats
    step: Floats
    # A pack in cells, and by how many cells whole packs leave an order short of the top.
    pack: Ints
    below_top: Floats
    # For the period that begins a lead time after this position: G, and the units short.
    cost: Floats
    short: Floats
    # The units served in one period, from this many cells of stock.
    served: Floats
    # How many reviews of a cycle find the position this many cells below the top.
    visits: Floats

    @classmethod
    def of(cls, problem: Problem, origin: Floats, step: Floats, size: int) -> "Lattice":
        cells, width = np.arange(size), step[:, None]
        demand = chances(problem.mean, problem.variance, np.zeros(len(step)), step, size)
        up_to, sold = np.cumsum(demand, axis=1), np.cumsum(demand * cells, axis=1)
        beyond = np.maximum(1 - up_to, 0)
        served = (sold + cells * beyond) * width
        left_after = 1 / (problem.pattern[:, None] + 1)
        lasting = share_lasting(demand, beyond[:, -1], problem.mean / step - sold[:, -1], problem)
        held = (cells * (up_to + (1 - left_after) * lasting) - left_after * sold) * width

        lead = spectrum(chances(problem.lead_mean, problem.lead_variance, origin, step, size))
        held, short = convolved(lead, held), problem.mean[:, None] - convolved(lead, served)
        # With several orders on their way, a lost sale leaves more for the periods after it.
        relief = 1 - 1 / (1 + _RELIEF * (1 - problem.share) * problem.earlier_orders(problem.eoq))
        short *= 1 - relief[:, None] * (1 - short / problem.mean[:, None])
        net = (origin - problem.lead_mean - left_after[:, 0] * problem.mean)[
            :, None
        ] + cells * width
        cost = problem.holding[:, None] * held + problem.waiting[:, None] * (held - net)
        cost += problem.losing[:, None] * short

        pack = np.maximum(np.rint(problem.pack / step), 1).astype(np.int64)
        visits, below_top = renewals(beyond), np.zeros(len(step))
        if (packed := pack > 1).any():
            offsets = pack_offsets(beyond[packed], (problem.mean / step)[packed], pack[packed])
            visits[packed] = convolved(spectrum(offsets), visits[packed])
            below_top[packed] = (offsets * cells).sum(axis=1)
        return cls(problem, origin, step, pack, below_top, cost, short, served, visits)

    @property
    def size(self) -> int:
        return self.cost.shape[1]

    def take(self, rows: Ints | Flags) -> "Lattice":
        parts: list[Any] = [part[rows] for part in self[1:]]
        return Lattice(self.problem.take(rows), *parts)

    def cell_of(self, position: Floats) -> Floats:
        return (position - self.origin) / self.step
