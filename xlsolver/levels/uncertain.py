"""Levels and costs where demand varies: lays a lattice under each SKU, and reads them from it."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.progress import Progress
from xlsolver.levels.curves import Curves
from xlsolver.levels.grids import (
    PositionRange,
    cut_off,
    lattice_batches,
    least_lead_demand,
    likely_range,
    widened,
)
from xlsolver.levels.lattice import lattice_position
from xlsolver.levels.lookup import interpolated_at
from xlsolver.levels.problem import Problem
from xlsolver.levels.real_levels import real_levels
from xlsolver.levels.search import best_choice
from xlsolver.levels.stock_levels import StockLevels

# Each widening at least doubles a range. Limits that 64 times the estimate cannot meet are taken
# to be impossible.
_MAX_WIDENINGS = 6


def best_levels(problem: Problem, curves: Curves | None = None) -> StockLevels:
    """Each SKU's min and max of least expected cost, within its limits.

    A SKU whose best levels lie at the edge of its grid is searched again on a wider one.

    Args:
        problem: the SKUs.
        curves: if given, is filled in with what each position is worth to each SKU.
    """
    parts = problem.parts_of_unit
    problem = problem.in_parts(parts)
    size = len(problem.mean)
    levels = StockLevels.empty(size)
    positions = likely_range(problem)
    unsettled = np.arange(size)
    with Progress("Finding levels", size) as progress:
        for widening in range(_MAX_WIDENINGS + 1):
            if not len(unsettled):
                break
            to_search_again = []
            for batch in lattice_batches(problem, unsettled, positions):
                best = best_choice(batch.lattice)
                cut = cut_off(batch.lattice, best.choice)
                positions.put(batch.rows, widened(positions.take(batch.rows), cut))

                is_final = ~(cut.below | cut.above) | (widening == _MAX_WIDENINGS)
                batch_levels = real_levels(batch.lattice, best.choice, best.is_limited)
                levels.put(batch.rows[is_final], batch_levels.take(is_final))
                if curves is not None:
                    curves.add(batch.rows, batch.lattice, best.choice, is_final)
                to_search_again.append(batch.rows[~is_final])
                progress.advance(int(is_final.sum()))
            unsettled = np.concatenate(to_search_again)
    if curves is not None:
        curves.from_parts(parts)
    return levels.from_parts(parts)


def period_costs(problem: Problem, position: Floats) -> Floats:
    """G: the expected cost, in money, of the period that begins a lead time after this position.

    Args:
        problem: the SKUs.
        position: each SKU's real position, in units.
    """
    size = len(position)
    parts = problem.parts_of_unit
    problem = problem.in_parts(parts)
    position = lattice_position(position * parts, problem.share)
    # Packs and the bound on the reorder point must not shape this grid.
    problem = problem._replace(pack=np.ones(size), deepest=np.zeros(size))

    low = least_lead_demand(problem)
    on_grid = np.maximum(position, low)
    positions = PositionRange(low=low, high=on_grid + problem.mean + 1)
    costs = np.zeros(size)
    for batch in lattice_batches(problem, np.arange(size), positions):
        cell = batch.lattice.cell_of(on_grid[batch.rows])
        costs[batch.rows] = interpolated_at(batch.lattice.cost, cell)

    # Below the grid the shelf is sure to be empty, and each unit less only lengthens the queue.
    units_below_grid = on_grid - position
    return costs + problem.waiting * units_below_grid
