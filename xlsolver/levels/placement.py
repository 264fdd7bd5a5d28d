"""The best top for a given span, within the limits.

A `span` is in cells, with an entry for each SKU. An array "by top" has a row for each SKU, and in
each column the mean per period of a cycle whose top is that cell.
"""

from typing import NamedTuple

import numpy as np
from numpy.fft import irfft, rfft

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.levels.choice import Choice
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.lookup import interpolated_at, value_at
from xlsolver.levels.tolerances import LOOSE_SLACK, SLACK

# A neighbour that costs this many times as much marks a sharp corner, as where demand hardly
# varies. A parabola through it would dip far too low. At a smooth minimum the ratio is near 1.
_SHARP_CORNER = 1.5
# Stands in for 0 as a divisor, where one cell more leaves the shortage as it was.
_LEAST_DROP = 1e-300


class _TopRange(NamedTuple):
    """The tops that the limits allow, in cells. Either end may lie between two cells."""

    lowest: Floats
    highest: Floats


class _CostedTop(NamedTuple):
    top: Floats
    # Money per period, without the order cost.
    cost: Floats


def best_placement(lattice: Lattice, span: Ints) -> Choice:
    """For each SKU's span, the best top that the limits allow. Its cost is infinite if none is."""
    problem = lattice.problem
    visits = lattice.visits_within(span)
    periods = visits.sum(axis=1)

    # These convolutions wrap round, but only for tops below the span, which are barred.
    share_of_reviews = rfft(visits / periods[:, None])
    cost_by_top = irfft(share_of_reviews * rfft(lattice.cost))
    short_by_top = irfft(share_of_reviews * rfft(lattice.short))

    allowed = _allowed_tops(lattice, span, periods, short_by_top)
    is_barred = _barred_cells(lattice, span, allowed)
    best_cell = np.where(is_barred, np.inf, cost_by_top).argmin(axis=1)
    best = _best_unit_near(lattice, cost_by_top, best_cell, span, allowed)

    cost = best.cost + problem.order_cost / periods
    is_infeasible = is_barred.all(axis=1) | (best.top < allowed.lowest - LOOSE_SLACK)
    cost[is_infeasible] = np.inf
    short = np.clip(interpolated_at(short_by_top, best.top), 0, problem.mean)
    return Choice(top=best.top, span=span, cost=cost, short=short, periods=periods)


def splits_a_customer(lattice: Lattice, cell: Ints | int) -> Flags:
    """Where a reorder point in this cell may stand for a fraction of a waiting customer.

    Below 0 the real position falls only by those who wait, and must reach a whole number.
    """
    share = lattice.problem.share
    is_negative = lattice.origin + cell < 0
    only_some_wait = (share > 0) & (share < 1)
    return is_negative & (lattice.step == 1) & only_some_wait


def _allowed_tops(lattice: Lattice, span: Ints, periods: Floats, short_by_top: Floats) -> _TopRange:
    """The tops within the limits on waiting, fill rate and stock, for a cycle of `periods`."""
    problem = lattice.problem
    lowest_point = np.maximum(lattice.cell_of(problem.deepest), 0.0)
    lowest: Floats = lowest_point + span.astype(np.float64)

    # By the next delivery, the position has fallen by this much and by the lead time's demand.
    fall_in_cycle = problem.mean * periods + lattice.below_top * lattice.step
    lowest_for_wait = lattice.cell_of(problem.lead_mean - problem.most_short + fall_in_cycle)
    lowest = np.maximum(lowest, lowest_for_wait)

    has_fill_rate = problem.fill_rate > 0
    if has_fill_rate.any():
        lowest_for_fill_rate = _lowest_top_for_fill_rate(lattice, span, short_by_top)
        lowest = np.maximum(lowest, np.where(has_fill_rate, lowest_for_fill_rate, 0))

    highest_for_stock = lattice.cell_of(problem.lead_mean + problem.most_stock)
    return _TopRange(lowest=lowest, highest=np.minimum(highest_for_stock, lattice.size - 1))


def _lowest_top_for_fill_rate(lattice: Lattice, span: Ints, short_by_top: Floats) -> Floats:
    """Where, in cells, the units short fall to those allowed. Infinite if off the grid."""
    problem = lattice.problem
    most_short = (1 - problem.fill_rate + SLACK) * problem.mean
    is_enough = (short_by_top <= most_short[:, None]) & (lattice.cells >= span[:, None])
    first_enough = is_enough.argmax(axis=1)

    # The limit is met on the straight line from the cell before that one.
    short_before = value_at(short_by_top, first_enough - 1)
    short_there = value_at(short_by_top, first_enough)
    drop = np.maximum(short_before - short_there, _LEAST_DROP)
    cells_to_spare = np.fmin((most_short - short_there) / drop, 1)
    return np.where(is_enough.any(axis=1), first_enough - cells_to_spare, np.inf)


def _barred_cells(lattice: Lattice, span: Ints, allowed: _TopRange) -> Flags:
    """For each SKU and cell: whether it cannot be the top."""
    cells = lattice.cells
    is_barred = cells < span[:, None]

    rows = np.flatnonzero(splits_a_customer(lattice, cell=0))
    if len(rows):
        is_barred[rows] |= _has_unreachable_point(lattice, span, rows)

    # On a coarse grid a cell just outside the range stays, as units beside it may be inside.
    lowest = allowed.lowest[:, None]
    highest = allowed.highest[:, None]
    is_barred |= (cells <= lowest - 1) | (cells >= highest + 1)

    is_outside = (cells < lowest - LOOSE_SLACK) | (cells > highest + LOOSE_SLACK)
    in_whole_units = lattice.step == 1
    is_barred |= in_whole_units[:, None] & is_outside
    return is_barred


def _has_unreachable_point(lattice: Lattice, span: Ints, rows: Ints) -> Flags:
    """For these SKUs and each top: whether no real reorder point matches the lattice's.

    A negative point y is really ⌈ρy⌉. If y + 1 gives the same, the order would go out before y.
    """
    share = lattice.problem.share[rows, None]
    point = (lattice.origin - span)[rows, None] + lattice.cells
    real_point = np.ceil(point * share - SLACK)
    real_point_above = np.ceil((point + 1) * share - SLACK)
    falls_here = real_point < real_point_above
    return (point < 0) & ~falls_here


def _best_unit_near(
    lattice: Lattice, cost_by_top: Floats, cell: Ints, span: Ints, allowed: _TopRange
) -> _CostedTop:
    """The best whole unit near the best `cell`, on the parabola through it and its neighbours.

    Where the cells are whole units, that is the cell itself.
    """
    # The parabola needs a cell on each side of its middle.
    middle = np.minimum(np.maximum(cell, span), lattice.size - 2)
    cost_below = value_at(cost_by_top, middle - 1)
    cost_middle = value_at(cost_by_top, middle)
    cost_above = value_at(cost_by_top, middle + 1)
    slope = (cost_above - cost_below) / 2
    bend = cost_above - 2 * cost_middle + cost_below

    rough_total_cost = cost_middle + lattice.problem.order_cost / span
    is_smooth = np.maximum(cost_below, cost_above) < _SHARP_CORNER * rough_total_cost
    vertex = np.clip(middle - slope / bend, cell - 1, cell + 1)
    best_place = np.where(is_smooth & (bend > 0), vertex, cell)

    in_whole_units = lattice.step == 1
    top = np.where(in_whole_units, cell, _nearest_allowed_unit(lattice, best_place, allowed))

    shift = top - middle
    on_parabola = cost_middle + shift * (slope + shift * bend / 2)
    cost_neighbour = np.where(shift > 0, cost_above, cost_below)
    on_line = cost_middle + np.abs(shift) * (cost_neighbour - cost_middle)
    cost_between_cells = np.where(is_smooth, on_parabola, on_line)
    cost = np.where(in_whole_units, value_at(cost_by_top, cell), cost_between_cells)
    return _CostedTop(top=top, cost=cost)


def _nearest_allowed_unit(lattice: Lattice, place: Floats, allowed: _TopRange) -> Floats:
    """Move a `place` to the nearest whole unit in range. It is given and returned in cells."""
    origin = lattice.origin
    step = lattice.step
    fewest_units = np.ceil(origin + allowed.lowest * step - LOOSE_SLACK)
    most_units = np.floor(origin + allowed.highest * step + LOOSE_SLACK)
    units = np.rint(origin + place * step)
    units = np.maximum(units, fewest_units)
    units = np.minimum(units, most_units)
    return lattice.cell_of(units)
