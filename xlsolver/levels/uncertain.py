"""Lays a lattice under each SKU, searches it, and turns the best cells into real levels."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, blanks
from xlsolver.basics.progress import Progress
from xlsolver.cycle.cost import Terms
from xlsolver.cycle.optimum import best_policy
from xlsolver.levels.curves import Curves
from xlsolver.levels.distributions import upper_quantile
from xlsolver.levels.lattice import Lattice, at
from xlsolver.levels.problem import Problem
from xlsolver.levels.search import Choice, best_choice

_SIZES = np.array([16, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 2048, 4096])
# Cells: any SKU gets whole units up to the first count, and one that is nearly Poisson to the last.
_WHOLE_UNITS, _FEWEST, _MOST_COARSE = 192, 60, 1000
_SLOW_MOVER = 150
# Small enough for the working arrays to stay in the processor's cache.
_CELLS_AT_ONCE = 40_000
_MAX_WIDENINGS = 6


class Found(NamedTuple):
    """NaN where no levels meet the limits. The cost is by the period."""

    reorder_point: Floats
    order_up_to: Floats
    safety_stock: Floats
    fill_rate: Floats
    cost: Floats
    limited: Flags

    @classmethod
    def empty(cls, size: int) -> "Found":
        return cls._make([*(blanks(size) for _ in range(5)), np.zeros(size, dtype=bool)])

    def put(self, rows: Ints | Flags, other: "Found", part: Flags | slice = slice(None)) -> None:
        for own, new in zip(self, other, strict=True):
            own[rows] = new[part]


def best_levels(problem: Problem, curves: Curves | None = None) -> Found:
    """With `curves`, also notes what each position is worth."""
    found, rows = Found.empty(len(problem.mean)), np.arange(len(problem.mean))
    low, high = _likely_range(problem)
    with Progress("Finding levels", len(rows)) as progress:
        for widening in range(_MAX_WIDENINGS + 1):
            again = [rows[:0]]
            for part, lattice in _lattices(problem, rows, low, high):
                choice, limited = best_choice(lattice)
                too_high, too_low = _cut_off(lattice, choice)
                width = (high - low)[part]
                low[part], high[part] = (
                    low[part] - too_high * width,
                    high[part] + 2 * too_low * width,
                )
                done = ~(too_high | too_low) | (widening == _MAX_WIDENINGS)
                found.put(part[done], _real_levels(lattice, choice, limited), done)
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
    low, costs = _least_lead_demand(problem), np.zeros(len(position))
    reached = np.maximum(position, low)
    for part, lattice in _lattices(problem, np.arange(len(low)), low, reached + problem.mean + 1):
        cell = lattice.cell_of(reached[part])
        here, after = (at(lattice.cost, np.floor(cell) + shift) for shift in (0, 1))
        costs[part] = here + cell % 1 * (after - here)
    return costs + problem.waiting * (reached - position)


def _likely_range(problem: Problem) -> tuple[Floats, Floats]:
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
    return np.minimum(low, _least_lead_demand(problem)), high


def _least_lead_demand(problem: Problem) -> Floats:
    return np.maximum(problem.lead_mean - 5.5 * np.sqrt(problem.lead_variance) - 1, 0)


def _lattices(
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


def _cut_off(lattice: Lattice, choice: Choice) -> tuple[Flags, Flags]:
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


def _real_levels(lattice: Lattice, choice: Choice, limited: Flags) -> Found:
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
