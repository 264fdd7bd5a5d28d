"""The best min and max on a lattice, before any limit."""

import numpy as np

from xlsolver.basics.arrays import Ints
from xlsolver.levels.convolution import convolved, spectrum
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.lookup import at
from xlsolver.levels.tolerances import SLACK

_MAX_PASSES = 40


def free_optimum(lattice: Lattice) -> tuple[Ints, Ints]:
    """Dinkelbach's method, as in the paper's model: a position pays if it costs below the mean."""
    problem, cells = lattice.problem, np.arange(lattice.size)
    lowest = np.clip(np.ceil(lattice.cell_of(problem.deepest) - SLACK), 0, lattice.size - 2)
    costs = np.where(cells > lowest[:, None], lattice.cost, np.inf)
    cheapest = costs.argmin(axis=1)
    cycling = np.sqrt(2 * problem.order_cost * problem.mean * problem.holding)
    trial = at(costs, cheapest) + np.minimum(0.7 * cycling, problem.order_cost)
    visits, periods = spectrum(lattice.visits), np.cumsum(lattice.visits, axis=1)
    top, span = cheapest.copy(), np.ones(len(trial), dtype=np.int64)
    best, rows = np.full(len(trial), np.inf), np.arange(len(trial))
    for _ in range(_MAX_PASSES):
        excess = costs[rows] - trial[:, None]
        low = np.minimum((excess <= 0).argmax(axis=1), cheapest[rows])
        excess[cells < low[:, None]] = 0
        sums = np.where(cells < low[:, None], np.inf, convolved(visits[rows], excess))
        new_top = sums.argmin(axis=1)
        cycle = periods[rows, new_top - low]
        cost = trial + (problem.order_cost[rows] + at(sums, new_top)) / cycle
        better = cost < best[rows] * (1 - 1e-10)
        changed = better & ((new_top != top[rows]) | (new_top - low + 1 != span[rows]))
        again = changed | (best[rows] == np.inf)
        top[rows[better]], span[rows[better]] = new_top[better], (new_top - low + 1)[better]
        best[rows[better]] = cost[better]
        rows, trial = rows[again & better], cost[again & better] * (1 + 1e-11)
        if not len(rows):
            break
    return top, span
