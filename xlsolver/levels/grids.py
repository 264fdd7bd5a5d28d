"""Chooses each SKU's grid of positions."""

from collections.abc import Iterator

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.cycle.cost import Terms
from xlsolver.cycle.optimum import best_policy
from xlsolver.levels.choice import Choice
from xlsolver.levels.distributions import upper_quantile
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.problem import Problem

_SIZES = np.array([16, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 2048, 4096])
# Cells: any SKU gets whole units up to the first count, and one that is nearly Poisson to the last.
_WHOLE_UNITS, _FEWEST, _MOST_COARSE = 192, 60, 1000
_SLOW_MOVER = 150
# Small enough for the working arrays to stay in the processor's cache.
_CELLS_AT_ONCE = 40_000


def likely_range(problem: Problem) -> tuple[Floats, Floats]:
    """From the paper's optimum and the spread of demand. A range that proves short is widened."""
    mean, left_after = problem.mean, 1 / (problem.pattern + 1)
    costs = problem.holding * mean, problem.waiting * mean, problem.losing * mean
    terms = Terms(problem.order_cost, *costs, 1 - left_after, left_after)
    k, m = best_policy(terms, problem.waiting > 0)
    order = np.fmax(np.minimum(k * mean, problem.most_order), problem.least_packed)
    kept = problem.holding * np.clip(order / (mean + problem.variance / mean), 1, None) / 2
    tail = kept / (kept + problem.losing + problem.waiting)
    tail = np.clip(np.minimum(tail, 1 - problem.fill_rate), 1e-9, 0.2)
    covered, variance = problem.lead_mean + mean, problem.lead_variance + problem.variance
    spread = np.sqrt(variance)
    high = np.fmax(upper_quantile(covered, variance, tail), covered) + 1.15 * order + spread / 2
    high = np.minimum(high - mean / 2, problem.lead_mean + problem.most_stock + order) + 3
    low = np.maximum(problem.lead_mean - 1.3 * np.nan_to_num(m) * mean - spread, problem.deepest)
    return np.minimum(low, least_lead_demand(problem)), high


def least_lead_demand(problem: Problem) -> Floats:
    return np.maximum(problem.lead_mean - 5.5 * np.sqrt(problem.lead_variance) - 1, 0)


def lattices(
    problem: Problem, rows: Ints, low: Floats, high: Floats
) -> Iterator[tuple[Ints, Lattice]]:
    own = problem.take(rows)
    low = np.maximum(low[rows], own.deepest)
    width = high[rows] - low
    is_slow = (own.variance < 2 * own.mean) & (own.mean < _SLOW_MOVER) & (width < _SIZES[-1] - 4)
    step = np.clip(np.sqrt(own.variance) / 2, width / _MOST_COARSE, width / _FEWEST)
    step = np.where(is_slow | (width <= _WHOLE_UNITS - 4) | (step < 1), 1.0, step)
    step = np.where(own.pack > step, own.pack / np.ceil(own.pack / step - 1e-9), step)
    origin = np.floor(low / step) * step
    sizes = np.minimum(np.searchsorted(_SIZES, width / step + 3), len(_SIZES) - 1)
    for size in np.unique(sizes).tolist():
        alike, count = np.flatnonzero(sizes == size), _CELLS_AT_ONCE // int(_SIZES[size])
        for start in range(0, len(alike), count):
            part = alike[start : start + count]
            yield rows[part], Lattice.of(own.take(part), origin[part], step[part], _SIZES[size])


def cut_off(lattice: Lattice, choice: Choice) -> tuple[Flags, Flags]:
    """Where the best levels may lie below the grid, and where above it."""
    problem, last = lattice.problem, lattice.size - 1
    below = (choice.top - choice.span < 1) & (lattice.origin > problem.deepest)
    may_rise = lattice.cell_of(problem.lead_mean + problem.most_stock) > last
    # No best top costs more than the mean (Zheng and Federgruen, 1991).
    open_ended = (lattice.cost[:, -1] < choice.cost) & (choice.top > 0.85 * last)
    none = choice.cost == np.inf
    possible = (problem.least_packed <= problem.most_order) & (problem.fill_rate < 1)
    above = may_rise & np.where(none, possible, open_ended | (choice.top > last - 1))
    return below & possible, above
