"""The best span and top of each SKU on its lattice, in whole packs and within the limits.

The search starts from the free optimum's span. Where a limit or a pack keeps it from that optimum,
it tries other spans, each with its own best top.
"""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Ints
from xlsolver.levels.choice import Choice
from xlsolver.levels.free_optimum import free_optimum
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.placement import best_placement, splits_a_customer
from xlsolver.levels.problem import Problem
from xlsolver.levels.tolerances import LOOSE_SLACK, SLACK

# Below this backorder share, the negative reorder points that can be reached are more than three
# cells apart: too far for steps of one cell to get from one to the next.
_FEW_WAIT = 0.3
# The scan only has to land near the best span, and each span that it tries costs five transforms.
_SPANS_SCANNED = 8
# It reaches a few times the free span, and some cells more for the sake of very short spans.
_SCAN_MULTIPLE = 3
_SCAN_EXTRA_CELLS = 4
# A power above 1 puts more of its spans at the short end, where cost changes fastest.
_SCAN_POWER = 1.5
# After a scan the first stride is a quarter of the span, about half the gap between spans scanned.
_FIRST_STRIDES_IN_SPAN = 4
# Only a guard: a stride halves to nothing in a dozen passes that bring no gain.
_MAX_PASSES = 40


class BestChoice(NamedTuple):
    choice: Choice
    # Where a limit rules out the choice that would be best.
    is_limited: Flags


class _SpanRange(NamedTuple):
    """The fewest and the most cells between the two levels. Both are whole packs."""

    least: Ints
    most: Ints


def best_choice(lattice: Lattice) -> BestChoice:
    """Each SKU's choice of least cost per period. That is infinite where the limits allow none."""
    problem = lattice.problem
    free = free_optimum(lattice)
    spans = _allowed_spans(lattice)
    free_packs = np.rint(free.span / lattice.pack).astype(np.int64)
    first_span = np.clip(free_packs * lattice.pack, spans.least, spans.most)
    choice = best_placement(lattice, first_span)

    is_near_free_top = np.abs(choice.top - free.top) < lattice.pack
    is_moved = ~is_near_free_top | (choice.cost == np.inf)
    is_moved_by_limit = is_moved & _limits_the_top(problem)
    is_moved_by_split = is_moved & splits_a_customer(lattice, free.top - free.span)

    needs_scan = is_moved_by_limit | (is_moved_by_split & (problem.share < _FEW_WAIT))
    _scan_spans(lattice, choice, np.flatnonzero(needs_scan), first_span, spans)

    needs_single_steps = is_moved_by_split | (lattice.pack > 1)
    stride_after_scan = np.maximum(choice.span // lattice.pack // _FIRST_STRIDES_IN_SPAN, 1)
    stride = np.where(needs_single_steps, 1, 0)
    stride = np.where(needs_scan, stride_after_scan, stride)
    _refine_spans(lattice, choice, stride, spans)

    no_order_fits = problem.least_packed > problem.most_order * (1 + SLACK)
    must_never_run_out = problem.fill_rate == 1
    choice.cost[no_order_fits | must_never_run_out] = np.inf

    is_below_least_order = (free.span < spans.least) & (problem.least_order > problem.pack)
    is_above_most = free.span > spans.most + lattice.pack
    is_limited = is_below_least_order | is_above_most | is_moved_by_limit
    return BestChoice(choice=choice, is_limited=is_limited)


def _allowed_spans(lattice: Lattice) -> _SpanRange:
    """The spans within the limits on the size of an order and on the time between orders."""
    problem = lattice.problem
    step = lattice.step
    pack = lattice.pack

    # Between coarse cells, the reorder point lies half a cell up.
    point_raised_by = np.where((pack == 1) & (problem.least_order > 1), (step - 1) / 2, 0)
    least_packs = np.ceil((problem.least_order + point_raised_by) / (step * pack) - SLACK)
    least_packs = np.maximum(least_packs, 1)

    most_periods = np.minimum(problem.most_periods, problem.most_order / problem.mean)
    most_periods = most_periods * (1 + LOOSE_SLACK)
    periods_by_span = np.cumsum(lattice.visits, axis=1)
    most_cells = (periods_by_span <= most_periods[:, None]).sum(axis=1)
    most_cells = np.minimum(most_cells, problem.most_order / step + SLACK)
    most_packs = np.floor(most_cells / pack)

    packs_on_grid = np.maximum((lattice.size - 1) // pack, 1)
    least_packs = np.minimum(least_packs, packs_on_grid)
    most_packs = np.clip(most_packs, least_packs, packs_on_grid)
    return _SpanRange(
        least=(least_packs * pack).astype(np.int64),
        most=(most_packs * pack).astype(np.int64),
    )


def _limits_the_top(problem: Problem) -> Flags:
    """Where a limit bears on how high the levels are, and not only on how far apart."""
    limits_stock_or_wait = np.minimum(problem.most_stock, problem.most_short) < np.inf
    return (problem.fill_rate > 0) | limits_stock_or_wait


def _scan_spans(
    lattice: Lattice, choice: Choice, rows: Ints, first_span: Ints, spans: _SpanRange
) -> None:
    """Improve the `choice` of these rows with spans from the least to well past `first_span`."""
    if not len(rows):
        return
    scanned = lattice.take(rows)
    shortest = spans.least[rows]
    longest = np.minimum(spans.most[rows], _SCAN_MULTIPLE * first_span[rows] + _SCAN_EXTRA_CELLS)
    for progress in np.linspace(0, 1, _SPANS_SCANNED):
        cells = shortest + progress**_SCAN_POWER * (longest - shortest)
        packs = np.rint(cells / scanned.pack).astype(np.int64)
        choice.improve(rows, best_placement(scanned, packs * scanned.pack))


def _refine_spans(lattice: Lattice, choice: Choice, stride: Ints, spans: _SpanRange) -> None:
    """Improve the `choice` with the spans a stride to either side, until the stride is used up.

    Args:
        lattice: the SKUs.
        choice: the best so far, which is changed in place.
        stride: in packs, and 0 to leave a SKU alone. It is halved whenever neither side is better.
        spans: those that are allowed.
    """
    for _ in range(_MAX_PASSES):
        rows = np.flatnonzero(stride)
        if not len(rows):
            return
        unsettled = lattice.take(rows)
        stride_in_cells = stride[rows] * unsettled.pack
        shorter = choice.span[rows] - stride_in_cells
        longer = choice.span[rows] + stride_in_cells

        has_improved = np.zeros(len(rows), dtype=bool)
        for span in (shorter, longer):
            allowed_span = np.clip(span, spans.least[rows], spans.most[rows])
            has_improved |= choice.improve(rows, best_placement(unsettled, allowed_span))
        stride[rows[~has_improved]] //= 2
