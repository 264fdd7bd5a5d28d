"""What it is expected to cost to leave a SKU at some position today, beside its usual cost.

With C the usual cost of a period and m(j) the visits to the cell j below, a position y above the
reorder point costs Σ m(j)·(G(y − j) − C) until the next order. One at or below it costs G(y) − C.
"""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.levels.choice import Choice
from xlsolver.levels.convolution import convolved, spectrum
from xlsolver.levels.lattice import Lattice, lattice_position
from xlsolver.levels.lookup import value_at

# A SKU without a curve reads this flat one. A line needs two points.
_FLAT_CURVE_CELLS = 2
# Stands in for 0 as a divisor, where the reorder point runs no shorter than the cycle's mean.
_LEAST_EXTRA_SHORT = 1e-9


class Curves:
    """Each SKU's curve is 0 at its reorder point, and about −order_cost at its best top.

    Attributes:
        implied: for each SKU, the cost of a unit short that a limit implies, in money.
        usual: for each SKU, the mean cost of a period with that cost included, in money.
    """

    def __init__(self, size: int) -> None:
        """Room for `size` SKUs, none of which has a curve yet."""
        self.implied = np.zeros(size)
        self.usual = np.zeros(size)

        # Curves differ in length, so their values lie end to end, in pieces that are joined when
        # they are first read. A SKU's values are the `_cell_count` from `_start`.
        self._pieces = [np.zeros(_FLAT_CURVE_CELLS)]
        self._start = np.zeros(size, dtype=np.int64)
        self._cell_count = np.full(size, _FLAT_CURVE_CELLS, dtype=np.int64)
        # As in the SKU's lattice and problem.
        self._origin = np.ones(size)
        self._step = np.ones(size)
        self._share = np.ones(size)
        # The curve's second derivative above its grid: holding cost over mean demand.
        self._bend = np.ones(size)

    def add(self, rows: Ints, lattice: Lattice, choice: Choice, is_wanted: Flags) -> None:
        """Work out and keep the curves of a lattice's SKUs.

        Args:
            rows: for each SKU of the lattice, its row here.
            lattice: the SKUs.
            choice: their best levels. A SKU without feasible levels gets no curve.
            is_wanted: which SKUs of the lattice to keep.
        """
        is_kept = is_wanted & (choice.cost < np.inf)
        point = np.floor(choice.top) - choice.span.astype(np.float64)
        implied = np.where(is_kept, _implied_shortage_cost(lattice, choice, point), 0)
        values = _curve_values(lattice, choice, point, implied)
        usual = choice.cost + implied * choice.short

        kept_rows = rows[is_kept]
        problem = lattice.problem.take(is_kept)
        self.implied[kept_rows] = implied[is_kept]
        self.usual[kept_rows] = usual[is_kept]
        self._start[kept_rows] = self._value_count() + np.arange(len(kept_rows)) * lattice.size
        self._cell_count[kept_rows] = lattice.size
        self._origin[kept_rows] = lattice.origin[is_kept]
        self._step[kept_rows] = lattice.step[is_kept]
        self._share[kept_rows] = problem.share
        self._bend[kept_rows] = problem.holding / problem.mean
        self._pieces.append(values[is_kept].ravel())

    def put(self, rows: Ints, source: "Curves", is_taken: Flags) -> None:
        """Give these rows the curves of the SKUs of `source` that are taken, in their order."""
        self.implied[rows] = source.implied[is_taken]
        self.usual[rows] = source.usual[is_taken]
        self._start[rows] = source._start[is_taken] + self._value_count()
        self._cell_count[rows] = source._cell_count[is_taken]
        self._origin[rows] = source._origin[is_taken]
        self._step[rows] = source._step[is_taken]
        self._share[rows] = source._share[is_taken]
        self._bend[rows] = source._bend[is_taken]
        self._pieces.extend(source._pieces)

    def from_parts(self, parts: Floats) -> None:
        """Restate in units the curves that were added in so many parts of a unit."""
        self.implied *= parts
        self._origin /= parts
        self._step /= parts
        self._bend *= parts**2

    def cost_at(self, rows: Ints, position: Floats) -> Floats:
        """The curves' values in money, for these rows at these real positions in units.

        A curve is straight between its cells, and goes on straight below its grid. Above the grid
        it bends upwards, as each unit more is held for longer.
        """
        values = self._joined_values()
        step = self._step[rows]
        cell = (lattice_position(position, self._share[rows]) - self._origin[rows]) / step
        last_with_a_next = self._cell_count[rows] - 2
        cell_below = np.clip(np.floor(cell), 0, last_with_a_next).astype(np.int64)

        place = self._start[rows] + cell_below
        below = values[place]
        above = values[place + 1]
        on_line = below + (cell - cell_below) * (above - below)
        units_above_grid = np.maximum(cell - cell_below - 1, 0) * step
        return on_line + self._bend[rows] * units_above_grid**2 / 2

    def _value_count(self) -> int:
        return sum(len(piece) for piece in self._pieces)

    def _joined_values(self) -> Floats:
        if len(self._pieces) > 1:
            self._pieces = [np.concatenate(self._pieces)]
        return self._pieces[0]


def _implied_shortage_cost(lattice: Lattice, choice: Choice, point: Floats) -> Floats:
    """Where a limit holds the reorder point up: the cost of a unit short that would do the same.

    At that cost, staying at the reorder point (the cell `point`) is as dear as the mean period.
    """
    problem = lattice.problem
    extra_cost = value_at(lattice.cost, point) - choice.cost
    extra_short = value_at(lattice.short, point) - choice.short
    implied = np.fmax(-extra_cost / np.maximum(extra_short, _LEAST_EXTRA_SHORT), 0)
    limits_shortage = (problem.fill_rate > 0) | (problem.most_short < np.inf)
    return np.where(limits_shortage, implied, 0)


def _curve_values(lattice: Lattice, choice: Choice, point: Floats, implied: Floats) -> Floats:
    """The curve at each cell, given the reorder `point` in cells and the `implied` cost."""
    excess = lattice.cost - choice.cost[:, None]
    excess += implied[:, None] * (lattice.short - choice.short[:, None])
    is_above_point = lattice.cells > point[:, None]
    until_next_order = convolved(spectrum(lattice.visits), np.where(is_above_point, excess, 0))
    return np.where(is_above_point, until_next_order, excess)
