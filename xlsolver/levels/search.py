"""The best reorder point and top of each SKU on its lattice, without and with limits."""

import numpy as np

from xlsolver.basics.arrays import Flags, Ints
from xlsolver.levels.choice import Choice
from xlsolver.levels.free_optimum import free_optimum
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.placement import placed, splits_a_customer
from xlsolver.levels.tolerances import SLACK

_MAX_PASSES = 40
_SPANS_TRIED = 8


def best_choice(lattice: Lattice) -> tuple[Choice, Flags]:
    """Also says where a limit rules out the choice that would be best."""
    problem = lattice.problem
    free_top, span = free_optimum(lattice)
    least, most = _span_range(lattice)
    start = np.clip(np.rint(span / lattice.pack).astype(np.int64) * lattice.pack, least, most)
    choice = placed(lattice, start)
    moved = ~(np.abs(choice.top - free_top) < lattice.pack) | (choice.cost == np.inf)
    outside = (span < least) & (problem.least_order > problem.pack) | (span > most + lattice.pack)
    split = moved & splits_a_customer(lattice, free_top - span)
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
    too_small = problem.least_packed > problem.most_order * (1 + SLACK)
    choice.cost[too_small | (problem.fill_rate == 1)] = np.inf
    return choice, outside | moved & _has_level_limits(lattice)


def _span_range(lattice: Lattice) -> tuple[Ints, Ints]:
    """The fewest and the most cells between the two levels, in whole packs."""
    problem, step, pack = lattice.problem, lattice.step, lattice.pack
    # Between coarse cells, the reorder point lies half a cell up.
    gap = np.where((pack == 1) & (problem.least_order > 1), (step - 1) / 2, 0)
    least = np.maximum(np.ceil((problem.least_order + gap) / (step * pack) - SLACK), 1)
    periods = np.minimum(problem.most_periods, problem.most_order / problem.mean) * (1 + 1e-6)
    most = (np.cumsum(lattice.visits, axis=1) <= periods[:, None]).sum(axis=1)
    most = np.floor(np.minimum(most, problem.most_order / step + SLACK) / pack)
    room = np.maximum((lattice.size - 1) // pack, 1)
    least = np.minimum(least, room)
    return (least * pack).astype(np.int64), (np.clip(most, least, room) * pack).astype(np.int64)


def _has_level_limits(lattice: Lattice) -> Flags:
    problem = lattice.problem
    return (problem.fill_rate > 0) | (np.minimum(problem.most_stock, problem.most_short) < np.inf)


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
