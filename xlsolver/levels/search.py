"""The best reorder point and top of each SKU on its lattice, without and with limits."""

from typing import NamedTuple

import numpy as np
from numpy.fft import irfft, rfft

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.levels.lattice import Lattice, at, convolved, spectrum

_MAX_PASSES = 40
_SPANS_TRIED = 8
_SLACK = 1e-9


class Choice(NamedTuple):
    """Order up to the cell `top`, once the position is `span` cells below it or more."""

    top: Floats
    span: Ints
    # By the period. The cost is infinite where the limits allow nothing.
    cost: Floats
    short: Floats
    # The mean time between orders.
    periods: Floats

    def improve(self, rows: Ints, other: "Choice") -> Flags:
        better = other.cost < self.cost[rows] * (1 - 1e-12)
        for own, new in zip(self, other, strict=True):
            own[rows[better]] = new[better]
        return better


def best_choice(lattice: Lattice) -> tuple[Choice, Flags]:
    """Also says where a limit rules out the choice that would be best."""
    problem = lattice.problem
    free_top, span = _free_optimum(lattice)
    least, most = _span_range(lattice)
    start = np.clip(np.rint(span / lattice.pack).astype(np.int64) * lattice.pack, least, most)
    choice = placed(lattice, start)
    moved = ~(np.abs(choice.top - free_top) < lattice.pack) | (choice.cost == np.inf)
    outside = (span < least) & (problem.least_order > problem.pack) | (span > most + lattice.pack)
    split = moved & _splits_a_customer(lattice, free_top - span)
    # Where few customers wait, the reorder points that can be reached lie far apart.
    bound = moved & _has_level_limits(lattice) | split & (problem.share < 0.3)
    rows = np.flatnonzero(bound)
    if len(rows):
        part, high = lattice.take(rows), np.minimum(most[rows], 3 * start[rows] + 4)
        for share in np.linspace(0, 1, _SPANS_TRIED):
            packs = np.rint((least[rows] + share**1.5 * (high - least[rows])) / part.pack)
            choice.improve(rows, placed(part, packs.astype(np.int64) * part.pack))
    stride = np.where(
        bound, np.maximum(choice.span // lattice.pack // 4, 1), split | (lattice.pack > 1)
    )
    _refine(lattice, choice, stride, least, most)
    too_small = problem.least_packed > problem.most_order * (1 + _SLACK)
    choice.cost[too_small | (problem.fill_rate == 1)] = np.inf
    return choice, outside | moved & _has_level_limits(lattice)


def _free_optimum(lattice: Lattice) -> tuple[Ints, Ints]:
    """Dinkelbach's method, as in the paper's model: a position pays if it costs below the mean."""
    problem, cells = lattice.problem, np.arange(lattice.size)
    lowest = np.clip(np.ceil(lattice.cell_of(problem.deepest) - _SLACK), 0, lattice.size - 2)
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


def _span_range(lattice: Lattice) -> tuple[Ints, Ints]:
    """The fewest and the most cells between the two levels, in whole packs."""
    problem, step, pack = lattice.problem, lattice.step, lattice.pack
    # Between coarse cells, the reorder point lies half a cell up.
    gap = np.where((pack == 1) & (problem.least_order > 1), (step - 1) / 2, 0)
    least = np.maximum(np.ceil((problem.least_order + gap) / (step * pack) - _SLACK), 1)
    periods = np.minimum(problem.most_periods, problem.most_order / problem.mean) * (1 + 1e-6)
    most = (np.cumsum(lattice.visits, axis=1) <= periods[:, None]).sum(axis=1)
    most = np.floor(np.minimum(most, problem.most_order / step + _SLACK) / pack)
    room = np.maximum((lattice.size - 1) // pack, 1)
    least = np.minimum(least, room)
    return (least * pack).astype(np.int64), (np.clip(most, least, room) * pack).astype(np.int64)


def _has_level_limits(lattice: Lattice) -> Flags:
    problem = lattice.problem
    return (problem.fill_rate > 0) | (np.minimum(problem.most_stock, problem.most_short) < np.inf)


def _splits_a_customer(lattice: Lattice, cell: Ints) -> Flags:
    """Below 0 the real position falls only by those who wait, and must reach a whole number."""
    share = lattice.problem.share
    return (lattice.origin + cell < 0) & (lattice.step == 1) & (share > 0) & (share < 1)


def _refine(lattice: Lattice, choice: Choice, stride: Ints, least: Ints, most: Ints) -> None:
    """Try spans to either side, with a stride in packs that halves whenever neither is better."""
    for _ in range(_MAX_PASSES):
        rows = np.flatnonzero(stride)
        if not len(rows):
            return
        part, centre = lattice.take(rows), choice.span[rows]
        moved = np.zeros(len(rows), dtype=bool)
        for sign in (-1, 1):
            span = np.clip(centre + sign * stride[rows] * part.pack, least[rows], most[rows])
            moved |= choice.improve(rows, placed(part, span))
        stride[rows[~moved]] //= 2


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
    allowed = (1 - problem.fill_rate + _SLACK) * problem.mean
    if (problem.fill_rate > 0).any():
        enough = (shorts <= allowed[:, None]) & (cells >= span[:, None])
        first = enough.argmax(axis=1)
        before, after = at(shorts, first - 1), at(shorts, first)
        crossing = first - np.fmin((allowed - after) / np.maximum(before - after, 1e-300), 1)
        crossing = np.where(enough.any(axis=1), crossing, np.inf)
        lowest = np.maximum(lowest, np.where(problem.fill_rate > 0, crossing, 0))
    highest = np.minimum(lattice.cell_of(problem.lead_mean + problem.most_stock), lattice.size - 1)

    barred = cells < span[:, None]
    if (split := np.flatnonzero(_splits_a_customer(lattice, np.zeros_like(span)))).size:
        point, share = (lattice.origin - span)[split, None] + cells, problem.share[split, None]
        falls = np.ceil(point * share - _SLACK) < np.ceil((point + 1) * share - _SLACK)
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
