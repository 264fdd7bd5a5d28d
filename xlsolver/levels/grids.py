"""Chooses each SKU's grid of positions: its range, its step and its number of cells.

The range is only an estimate. `widened` stretches it where the best levels come out at an edge, so
its margins trade the size of a grid against the need for a second one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.cycle.cost import Terms
from xlsolver.cycle.optimum import best_policy
from xlsolver.levels.choice import Choice
from xlsolver.levels.distributions import upper_quantile
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.problem import Problem
from xlsolver.levels.tolerances import SLACK

# The numbers of cells. Their factors are 2 and 3, for fast transforms, and there are few of them,
# so that many SKUs can share a batch.
_SIZES = np.array([16, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 2048, 4096])
# A grid has these cells beyond its range: for both ends, and for rounding its origin down.
_SPARE_CELLS = 3
# Any SKU gets whole units if its range fits 192 cells, since so small a grid is cheap.
_WIDEST_IN_WHOLE_UNITS = 188
# A slow mover's cost turns on single units, so it gets them if its range fits the largest grid.
_WIDEST_FOR_SLOW_MOVER = 4092
# A slow mover is nearly Poisson, and sells fewer units a period than this. From there on, a cell
# of half a deviation is six units or more, and a gamma is close.
_SLOW_MOVER_MEAN = 150
_SLOW_MOVER_VARIANCE_OVER_MEAN = 2
# A coarse grid resolves demand with two cells to a deviation, if that fits the sizes 64 to 1024.
_CELLS_PER_DEVIATION = 2
_FEWEST_COARSE_CELLS = 60
_MOST_COARSE_CELLS = 1000
# Small enough for the working arrays to stay in the processor's cache.
_CELLS_AT_ONCE = 40_000

# The range allows for a cycle and a stock-out somewhat longer than those of known demand, and for
# a few units more, which count for the slowest movers.
_ORDER_MARGIN = 1.15
_STOCK_OUT_MARGIN = 1.3
_SPARE_UNITS = 3
# Bounds on the estimated risk of a stock-out. The first keeps its quantile finite, and the second
# leaves room for safety stock even where shortages are cheap.
_LEAST_RISK = 1e-9
_MOST_RISK = 0.2
# The grid must hold all likely demand of the lead time. 2e-8 of a normal lies further below.
_DEVIATIONS_BELOW_LEAD_MEAN = 5.5
# A top in the last 15% of the grid is near enough to the edge for a better one to lie past it.
_NEAR_THE_EDGE = 0.85
# A range grows upwards by twice its width, since nothing like `deepest` bounds the top.
_WIDTHS_ADDED_ABOVE = 2


class PositionRange(NamedTuple):
    """The lowest and the highest position to put on each SKU's grid, in units."""

    low: Floats
    high: Floats

    def take(self, rows: Ints) -> "PositionRange":
        """A copy with only these SKUs."""
        return PositionRange(low=self.low[rows], high=self.high[rows])

    def put(self, rows: Ints, positions: "PositionRange") -> None:
        """Overwrite these SKUs with `positions`, which has an entry for each of them."""
        self.low[rows] = positions.low
        self.high[rows] = positions.high


class LatticeBatch(NamedTuple):
    """A lattice for some of a problem's SKUs, and which rows of the problem those are."""

    rows: Ints
    lattice: Lattice


class CutOff(NamedTuple):
    """Where the best levels may lie below a SKU's grid, and where above it."""

    below: Flags
    above: Flags


def likely_range(problem: Problem) -> PositionRange:
    """The positions that should hold the best levels, from the paper's optimum and the spread."""
    mean = problem.mean
    periods_in_stock, periods_out = best_policy(_paper_terms(problem), problem.waiting > 0)
    order = np.minimum(periods_in_stock * mean, problem.most_order)
    order = np.fmax(order, problem.least_packed)

    # An order has to cover the exposure: the demand of the lead time and one period.
    exposure = problem.lead_mean + mean
    deviation = np.sqrt(problem.exposure_variance)
    risk = _stock_out_risk(problem, order)
    safe_cover = np.fmax(upper_quantile(exposure, problem.exposure_variance, risk), exposure)

    high = safe_cover + _ORDER_MARGIN * order + deviation / 2 - mean / 2
    high = np.minimum(high, problem.lead_mean + problem.most_stock + order)
    high = high + _SPARE_UNITS

    planned_shortage = _STOCK_OUT_MARGIN * np.nan_to_num(periods_out) * mean
    low = np.maximum(problem.lead_mean - planned_shortage - deviation, problem.deepest)
    low = np.minimum(low, least_lead_demand(problem))
    return PositionRange(low=low, high=high)


def least_lead_demand(problem: Problem) -> Floats:
    """The units that the lead time's demand is all but sure to reach."""
    reach = _DEVIATIONS_BELOW_LEAD_MEAN * np.sqrt(problem.lead_variance)
    return np.maximum(problem.lead_mean - reach - 1, 0)


def lattice_batches(
    problem: Problem, rows: Ints, positions: PositionRange
) -> Iterator[LatticeBatch]:
    """Lattices for these rows of the problem, in batches of the same number of cells.

    Args:
        problem: all the SKUs.
        rows: those that need a lattice.
        positions: the range to cover, for all the SKUs. It is read before the first batch.
    """
    skus = problem.take(rows)
    low = np.maximum(positions.low[rows], skus.deepest)
    width = positions.high[rows] - low
    step = _step(skus, width)
    origin = np.floor(low / step) * step
    sizes = _size_for(width / step + _SPARE_CELLS)

    for size in np.unique(sizes).tolist():
        of_this_size = np.flatnonzero(sizes == size)
        batch_length = _CELLS_AT_ONCE // size
        for start in range(0, len(of_this_size), batch_length):
            batch = of_this_size[start : start + batch_length]
            lattice = Lattice.of(skus.take(batch), origin[batch], step[batch], size)
            yield LatticeBatch(rows=rows[batch], lattice=lattice)


def cut_off(lattice: Lattice, choice: Choice) -> CutOff:
    """Where the best `choice` on the lattice suggests that a better one lies off it."""
    problem = lattice.problem
    last_cell = lattice.size - 1
    may_be_feasible = (problem.least_packed <= problem.most_order) & (problem.fill_rate < 1)

    is_at_bottom = choice.top - choice.span < 1
    may_fall = lattice.origin > problem.deepest

    # No best top costs more than the mean (Zheng and Federgruen, 1991).
    last_cell_pays = lattice.cost[:, -1] < choice.cost
    is_near_end = choice.top > _NEAR_THE_EDGE * last_cell
    is_at_end = choice.top > last_cell - 1
    would_rise = is_at_end | (is_near_end & last_cell_pays)
    # Where nothing on the grid meets the limits, something above it might.
    would_rise = np.where(choice.cost == np.inf, may_be_feasible, would_rise)
    may_rise = lattice.cell_of(problem.lead_mean + problem.most_stock) > last_cell

    return CutOff(below=is_at_bottom & may_fall & may_be_feasible, above=would_rise & may_rise)


def widened(positions: PositionRange, cut: CutOff) -> PositionRange:
    """The ranges, stretched on each side where they were cut off."""
    width = positions.high - positions.low
    return PositionRange(
        low=np.where(cut.below, positions.low - width, positions.low),
        high=np.where(cut.above, positions.high + _WIDTHS_ADDED_ABOVE * width, positions.high),
    )


def _paper_terms(problem: Problem) -> Terms:
    """The paper's costs at the mean demand, with the period as the time unit."""
    left_after = 1 / (problem.pattern + 1)
    return Terms(
        ordering=problem.order_cost,
        holding=problem.holding * problem.mean,
        waiting=problem.waiting * problem.mean,
        losing=problem.losing * problem.mean,
        sold_at=1 - left_after,
        left_after=left_after,
    )


def _stock_out_risk(problem: Problem, order: Floats) -> Floats:
    """Roughly, the best probability of running out in a cycle, with orders of `order` units.

    It is the newsvendor's: the cost of a unit too many, over that and the cost of one too few.
    """
    # E[D²]/E[D]: the demand of the period in which the average unit sells.
    typical_demand = problem.mean + problem.variance / problem.mean
    cycle = np.maximum(order / typical_demand, 1)
    cost_of_spare_unit = problem.holding * cycle / 2
    risk = cost_of_spare_unit / (cost_of_spare_unit + problem.losing + problem.waiting)
    risk = np.minimum(risk, 1 - problem.fill_rate)
    return np.clip(risk, _LEAST_RISK, _MOST_RISK)


def _step(problem: Problem, width: Floats) -> Floats:
    """The units in a cell, for a range that is `width` units wide."""
    coarse_step = np.clip(
        np.sqrt(problem.variance) / _CELLS_PER_DEVIATION,
        width / _MOST_COARSE_CELLS,
        width / _FEWEST_COARSE_CELLS,
    )
    is_nearly_poisson = problem.variance < _SLOW_MOVER_VARIANCE_OVER_MEAN * problem.mean
    is_slow_mover = is_nearly_poisson & (problem.mean < _SLOW_MOVER_MEAN)
    in_whole_units = is_slow_mover & (width < _WIDEST_FOR_SLOW_MOVER)
    in_whole_units |= width <= _WIDEST_IN_WHOLE_UNITS
    in_whole_units |= coarse_step < 1
    step = np.where(in_whole_units, 1.0, coarse_step)

    # A pack that is larger than a cell must be a whole number of cells.
    cells_in_pack = np.ceil(problem.pack / step - SLACK)
    return np.where(problem.pack > step, problem.pack / cells_in_pack, step)


def _size_for(cells: Floats) -> Ints:
    """The least of the sizes that has this many cells, or else the largest."""
    place = np.searchsorted(_SIZES, cells)
    return _SIZES[np.minimum(place, len(_SIZES) - 1)]
