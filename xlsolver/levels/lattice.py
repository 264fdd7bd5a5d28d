"""Stock positions on an even grid, with the cost that each leads to and how often it is met.

A position here counts all unmet demand as if it waited. `real_levels` takes the lost part out.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.levels.distributions import GridDemand
from xlsolver.levels.period_cost import expected_period_cost, units_served
from xlsolver.levels.problem import Problem
from xlsolver.levels.visits import cycle_visits

# Stands in for a backorder share of 0, where a planner may still report customers waiting.
_LEAST_SHARE = 1e-3


class Lattice(NamedTuple):
    """A grid for each of several SKUs, all with the same number of cells."""

    problem: Problem
    # In units: the position of the first cell, and the width of a cell.
    origin: Floats
    step: Floats
    # In cells: a pack, and how far whole packs leave an order short of the top on average.
    pack: Ints
    below_top: Floats

    # The rest have a row for each SKU, and a column for each cell.
    # For the period that begins a lead time after this position: its cost G, and the units short.
    cost: Floats
    short: Floats
    # The units served in one period, from this many cells of stock.
    served: Floats
    # How many reviews of a cycle find the position this many cells below the top.
    visits: Floats

    @classmethod
    def of(cls, problem: Problem, origin: Floats, step: Floats, size: int) -> "Lattice":
        """Work out `size` positions for each SKU, from `origin` units up, `step` units apart."""
        demand = GridDemand.of(problem.mean, problem.variance, step, size)
        served = units_served(demand, step)
        period = expected_period_cost(problem, demand, served, origin, step)
        pack = np.maximum(np.rint(problem.pack / step), 1).astype(np.int64)
        cycle = cycle_visits(demand.more_than, problem.mean / step, pack)
        return cls(
            problem=problem,
            origin=origin,
            step=step,
            pack=pack,
            below_top=cycle.below_top,
            cost=period.cost,
            short=period.short,
            served=served,
            visits=cycle.visits,
        )

    @property
    def size(self) -> int:
        """The number of cells."""
        return self.cost.shape[1]

    @property
    def cells(self) -> Ints:
        """0, 1, 2… up to the last cell."""
        return np.arange(self.size)

    def take(self, rows: Ints | Flags) -> "Lattice":
        """A copy with only these SKUs."""
        return Lattice(
            problem=self.problem.take(rows),
            origin=self.origin[rows],
            step=self.step[rows],
            pack=self.pack[rows],
            below_top=self.below_top[rows],
            cost=self.cost[rows],
            short=self.short[rows],
            served=self.served[rows],
            visits=self.visits[rows],
        )

    def cell_of(self, position: Floats) -> Floats:
        """Where a position in units lies on each SKU's grid. It may be between cells, or off it."""
        return (position - self.origin) / self.step

    def visits_within(self, span: Ints) -> Floats:
        """The `visits` of a cycle that ends once the position is `span` cells below the top."""
        return np.where(self.cells < span[:, None], self.visits, 0.0)


def lattice_position(position: Floats, share: Floats) -> Floats:
    """A real position in units, as a lattice counts it.

    Only the `share` ρ of unmet demand waits, so each customer waiting stands for 1/ρ units unmet.
    """
    return np.where(position < 0, position / np.maximum(share, _LEAST_SHARE), position)
