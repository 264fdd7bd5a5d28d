"""The best top for a given span, within the limits."""

import numpy as np
from numpy.fft import irfft, rfft

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.levels.choice import Choice
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.lookup import at
from xlsolver.levels.tolerances import SLACK


def splits_a_customer(lattice: Lattice, cell: Ints) -> Flags:
    """Below 0 the real position falls only by those who wait, and must reach a whole number."""
    share = lattice.problem.share
    return (lattice.origin + cell < 0) & (lattice.step == 1) & (share > 0) & (share < 1)


def placed(lattice: Lattice, span: Ints) -> Choice:
    """For each SKU's span, the best top that the limits allow."""
    problem, step, cells = lattice.problem, lattice.step, np.arange(lattice.size)
    weights = lattice.visits * (cells < span[:, None])
    periods = weights.sum(axis=1)
    kernel = rfft(weights / periods[:, None])
    costs, shorts = (irfft(kernel * rfft(one)) for one in (lattice.cost, lattice.short))

    order = problem.mean * periods + lattice.below_top * step
    lowest: Floats = np.maximum(lattice.cell_of(problem.deepest), 0.0) + span.astype(np.float64)
    lowest = np.maximum(lowest, lattice.cell_of(problem.lead_mean - problem.most_short + order))
    allowed = (1 - problem.fill_rate + SLACK) * problem.mean
    if (problem.fill_rate > 0).any():
        enough = (shorts <= allowed[:, None]) & (cells >= span[:, None])
        first = enough.argmax(axis=1)
        before, after = at(shorts, first - 1), at(shorts, first)
        crossing = first - np.fmin((allowed - after) / np.maximum(before - after, 1e-300), 1)
        crossing = np.where(enough.any(axis=1), crossing, np.inf)
        lowest = np.maximum(lowest, np.where(problem.fill_rate > 0, crossing, 0))
    highest = np.minimum(lattice.cell_of(problem.lead_mean + problem.most_stock), lattice.size - 1)

    barred = cells < span[:, None]
    if (split := np.flatnonzero(splits_a_customer(lattice, np.zeros_like(span)))).size:
        point, share = (lattice.origin - span)[split, None] + cells, problem.share[split, None]
        falls = np.ceil(point * share - SLACK) < np.ceil((point + 1) * share - SLACK)
        barred[split] |= (point < 0) & ~falls
    barred |= (cells <= lowest[:, None] - 1) | (cells >= highest[:, None] + 1)
    barred |= (step == 1)[:, None] & (
        (cells < lowest[:, None] - 1e-6) | (cells > highest[:, None] + 1e-6)
    )
    cell = np.where(barred, np.inf, costs).argmin(axis=1)
    top, cost = _between_cells(lattice, costs, cell, span, lowest, highest)
    cost += problem.order_cost / periods
    cost[barred.all(axis=1) | (top < lowest - 1e-6)] = np.inf
    low = np.floor(top)
    short = at(shorts, low) + (top - low) * (at(shorts, low + 1) - at(shorts, low))
    return Choice(top, span, cost, np.clip(short, 0, problem.mean), periods)


def _between_cells(
    lattice: Lattice, costs: Floats, cell: Ints, span: Ints, lowest: Floats, highest: Floats
) -> tuple[Floats, Floats]:
    """The best whole unit near this cell, on the parabola through its neighbours."""
    step, origin = lattice.step, lattice.origin
    middle = np.minimum(np.maximum(cell, span), lattice.size - 2)
    before, here, after = (at(costs, middle + shift) for shift in (-1, 0, 1))
    slope, bend = (after - before) / 2, after - 2 * here + before
    # At a sharp corner, as where demand hardly varies, a parabola would dip far too low.
    is_smooth = np.maximum(before, after) < 1.5 * (here + lattice.problem.order_cost / span)
    best = np.where(
        is_smooth & (bend > 0), np.clip(middle - slope / bend, cell - 1, cell + 1), cell
    )
    units = np.maximum(np.rint(origin + best * step), np.ceil(origin + lowest * step - 1e-6))
    units = np.minimum(units, np.floor(origin + highest * step + 1e-6))
    top = np.where(step == 1, cell, lattice.cell_of(units))
    shift = top - middle
    curved = here + shift * (slope + shift * bend / 2)
    straight = here + np.abs(shift) * (np.where(shift > 0, after, before) - here)
    return top, np.where(step == 1, at(costs, cell), np.where(is_smooth, curved, straight))
