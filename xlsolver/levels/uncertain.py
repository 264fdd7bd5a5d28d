"""Lays a lattice under each SKU, searches it, and turns the best cells into real levels."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.progress import Progress
from xlsolver.levels.curves import Curves
from xlsolver.levels.grids import cut_off, lattices, least_lead_demand, likely_range
from xlsolver.levels.lookup import value_at
from xlsolver.levels.problem import Problem
from xlsolver.levels.real_levels import real_levels
from xlsolver.levels.search import best_choice
from xlsolver.levels.stock_levels import Found

_MAX_WIDENINGS = 6


def best_levels(problem: Problem, curves: Curves | None = None) -> Found:
    """With `curves`, also notes what each position is worth."""
    found, rows = Found.empty(len(problem.mean)), np.arange(len(problem.mean))
    low, high = likely_range(problem)
    with Progress("Finding levels", len(rows)) as progress:
        for widening in range(_MAX_WIDENINGS + 1):
            again = [rows[:0]]
            for part, lattice in lattices(problem, rows, low, high):
                choice, limited = best_choice(lattice)
                too_high, too_low = cut_off(lattice, choice)
                width = (high - low)[part]
                low[part], high[part] = (
                    low[part] - too_high * width,
                    high[part] + 2 * too_low * width,
                )
                done = ~(too_high | too_low) | (widening == _MAX_WIDENINGS)
                found.put(part[done], real_levels(lattice, choice, limited), done)
                if curves is not None:
                    curves.add(part, lattice, choice, done)
                again.append(part[~done])
                progress.advance(int(done.sum()))
            rows = np.concatenate(again)
    return found


def period_costs(problem: Problem, position: Floats) -> Floats:
    """G: the expected cost of the period that begins a lead time after this position."""
    position = np.where(position < 0, position / np.maximum(problem.share, 1e-3), position)
    problem = problem._replace(pack=np.ones(len(position)), deepest=np.zeros(len(position)))
    low, costs = least_lead_demand(problem), np.zeros(len(position))
    reached = np.maximum(position, low)
    for part, lattice in lattices(problem, np.arange(len(low)), low, reached + problem.mean + 1):
        cell = lattice.cell_of(reached[part])
        here, after = (value_at(lattice.cost, np.floor(cell) + shift) for shift in (0, 1))
        costs[part] = here + cell % 1 * (after - here)
    return costs + problem.waiting * (reached - position)
