"""The best min and max on a lattice, before any limit or pack.

With m(j) visits to the cell j below the top S, a cycle costs this much a period:

    C = (K + Σ m(j)·G(S − j)) / Σ m(j),    summed over j from 0 to span − 1

As in the paper's model, Dinkelbach's method finds the least. For a trial cost z, a position is
worth staying at if its G is at most z. That gives the reorder point, and the best top is the one
with the least Σ m(j)·(G(S − j) − z). Their C is the next trial cost.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.levels.convolution import Spectrum, convolved, spectrum
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.lookup import value_at
from xlsolver.levels.tolerances import SLACK

# Only a guard: the method settles in a few passes.
_MAX_PASSES = 40
# The first trial adds this share of the economic lot's cost √(2Kμh) to the least G. It is under 1
# because G holds some of the cycle's stock already. It is only where the passes start.
_SHARE_OF_LOT_COST = 0.7
# A saving of less than this share is within the rounding of the transforms.
_LEAST_SAVING = 1e-10
# The next trial is raised by this share, so that rounding cannot drop a position that ties with it.
_TIE = 1e-11


class FreeOptimum(NamedTuple):
    """In cells, as in `Choice`."""

    top: Ints
    span: Ints


class _CycleAtTrial(NamedTuple):
    top: Ints
    span: Ints
    # Σ m(j)·(G(S − j) − z), in money per cycle.
    excess: Floats


def free_optimum(lattice: Lattice) -> FreeOptimum:
    """Each SKU's top and span of least cost per period."""
    problem = lattice.problem
    costs = _costs_above_deepest(lattice)
    cheapest = costs.argmin(axis=1)
    visits = spectrum(lattice.visits)
    cycle_periods = np.cumsum(lattice.visits, axis=1)

    sku_count = len(cheapest)
    top = cheapest.copy()
    span = np.ones(sku_count, dtype=np.int64)
    best_cost = np.full(sku_count, np.inf)

    # The SKUs that have not settled yet, and the trial cost of each.
    rows = np.arange(sku_count)
    lot_cost = np.sqrt(2 * problem.order_cost * problem.mean * problem.holding)
    cost_of_cycling = np.minimum(_SHARE_OF_LOT_COST * lot_cost, problem.order_cost)
    trial = value_at(costs, cheapest) + cost_of_cycling

    for _ in range(_MAX_PASSES):
        cycle = _best_cycle_at(costs[rows] - trial[:, None], visits[rows], cheapest[rows])
        periods = cycle_periods[rows, cycle.span - 1]
        cost = trial + (problem.order_cost[rows] + cycle.excess) / periods

        is_cheaper = cost < best_cost[rows] * (1 - _LEAST_SAVING)
        is_first = best_cost[rows] == np.inf
        has_moved = (cycle.top != top[rows]) | (cycle.span != span[rows])

        improved = rows[is_cheaper]
        top[improved] = cycle.top[is_cheaper]
        span[improved] = cycle.span[is_cheaper]
        best_cost[improved] = cost[is_cheaper]

        goes_on = is_cheaper & (has_moved | is_first)
        if not goes_on.any():
            break
        rows = rows[goes_on]
        trial = cost[goes_on] * (1 + _TIE)
    return FreeOptimum(top=top, span=span)


def _costs_above_deepest(lattice: Lattice) -> Floats:
    """G, made infinite up to the lowest reorder point, since a cycle never stays there."""
    lowest_point = np.ceil(lattice.cell_of(lattice.problem.deepest) - SLACK)
    # At least the last cell is left to stay at.
    lowest_point = np.clip(lowest_point, 0, lattice.size - 2)
    return np.where(lattice.cells > lowest_point[:, None], lattice.cost, np.inf)


def _best_cycle_at(excess: Floats, visits: Spectrum, cheapest: Ints) -> _CycleAtTrial:
    """One step of the method: the cycle with the least total excess over the trial cost.

    Args:
        excess: G − z for each SKU and cell, in money per period.
        visits: the spectrum of m.
        cheapest: each SKU's cell of least G, which the cycle includes even if no cell pays.
    """
    first_that_pays = (excess <= 0).argmax(axis=1)
    bottom = np.minimum(first_that_pays, cheapest)
    is_below = np.arange(excess.shape[1]) < bottom[:, None]

    excess_by_top = convolved(visits, np.where(is_below, 0.0, excess))
    excess_by_top = np.where(is_below, np.inf, excess_by_top)
    top = excess_by_top.argmin(axis=1)
    return _CycleAtTrial(top=top, span=top - bottom + 1, excess=value_at(excess_by_top, top))
