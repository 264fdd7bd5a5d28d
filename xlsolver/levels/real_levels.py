"""Turns a choice of cells into levels in units."""

import numpy as np

from xlsolver.basics.arrays import Flags
from xlsolver.levels.choice import Choice
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.stock_levels import Found


def real_levels(lattice: Lattice, choice: Choice, limited: Flags) -> Found:
    """A sale that is lost does not lower the real position, so the real levels lie lower."""
    problem, step, cells = lattice.problem, lattice.step, np.arange(lattice.size)
    top = lattice.origin + choice.top * step
    point = top - choice.span * step + (step - 1) / 2
    before_delivery = top - lattice.below_top * step - problem.mean * choice.periods
    before_delivery -= problem.lead_mean

    stock = np.clip(np.rint(top / step)[:, None] - cells, 0, lattice.size - 1).astype(np.int64)
    unserved = problem.mean[:, None] - np.take_along_axis(lattice.served, stock, axis=1)
    early = (unserved * lattice.visits * (cells < choice.span[:, None])).sum(axis=1)
    lost = (1 - problem.share) * choice.short * choice.periods
    in_lead_time = np.maximum(lost - (1 - problem.share) * early, 0) * (problem.lead_periods > 0)
    # Each earlier order that is still on its way has such a loss before it too.
    shift = np.minimum(lost * problem.earlier_orders(choice.periods), np.maximum(point, 0))
    point = np.where(point < 0, np.ceil(point * problem.share - 1e-9), np.rint(point - shift))
    top = np.rint(top - shift - in_lead_time)

    # An order is rounded up to whole packs, so the level to reach is the lowest that it can have.
    packs = np.maximum(np.rint((top - point) / problem.pack) * problem.pack, problem.least_packed)
    in_packs = np.floor(point + packs - problem.pack + 1e-9) + 1
    spare = np.floor(np.maximum(problem.pack - 1, 0) / 2)
    up_to = np.maximum(top - spare, point + np.ceil(np.maximum(problem.least_order, 1)))
    up_to = np.where(lattice.pack > 1, in_packs, up_to)
    figures = point, up_to, np.maximum(before_delivery, 0), 1 - choice.short / problem.mean
    known = [np.where(choice.cost < np.inf, one + 0.0, np.nan) for one in (*figures, choice.cost)]
    return Found._make([*known, limited])
