"""What it is expected to cost to leave a SKU at some position today, beside its usual cost."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.levels.choice import Choice
from xlsolver.levels.convolution import convolved, spectrum
from xlsolver.levels.lattice import Lattice
from xlsolver.levels.lookup import value_at


class Curves:
    """Each SKU's curve is 0 at its reorder point, and about −order_cost at its best top."""

    def __init__(self, size: int) -> None:
        self.start, self.cells = np.zeros((2, size), dtype=np.int64)
        self.origin, self.step, self.bend, self.share = np.ones((4, size))
        # The cost of a unit short that a limit implies, and the mean cost of a period with it.
        self.implied, self.usual = np.zeros((2, size))
        self.parts = [np.zeros(2)]
        self.cells += 2

    def add(self, rows: Ints, lattice: Lattice, choice: Choice, wanted: Flags) -> None:
        wanted = wanted & (choice.cost < np.inf)
        point = np.floor(choice.top) - choice.span
        excess = lattice.cost - choice.cost[:, None]
        more_short = lattice.short - choice.short[:, None]
        # Where a limit holds the reorder point up, it implies a cost for each unit short.
        implied = np.fmax(
            -value_at(excess, point) / np.maximum(value_at(more_short, point), 1e-9), 0
        )
        is_held = (lattice.problem.fill_rate > 0) | (lattice.problem.most_short < np.inf)
        implied = np.where(is_held & wanted, implied, 0)
        excess += implied[:, None] * more_short
        above = np.arange(lattice.size) > point[:, None]
        sums = convolved(spectrum(lattice.visits), np.where(above & wanted[:, None], excess, 0))
        rows, problem = rows[wanted], lattice.problem.take(wanted)
        self.start[rows] = sum(map(len, self.parts)) + np.arange(len(rows)) * lattice.size
        self.cells[rows], self.origin[rows] = lattice.size, lattice.origin[wanted]
        self.step[rows], self.bend[rows] = lattice.step[wanted], problem.holding / problem.mean
        self.share[rows], self.implied[rows] = problem.share, implied[wanted]
        self.usual[rows] = (choice.cost + implied * choice.short)[wanted]
        self.parts.append(np.where(above, sums, excess)[wanted].ravel())

    def put(self, rows: Ints, other: "Curves", part: Flags) -> None:
        self.start[rows] = other.start[part] + sum(map(len, self.parts))
        for name in ("cells", "origin", "step", "bend", "share", "implied", "usual"):
            getattr(self, name)[rows] = getattr(other, name)[part]
        self.parts += other.parts

    def cost_at(self, rows: Ints, position: Floats) -> Floats:
        """Straight below the grid. Above it, each unit more is held for longer."""
        self.parts = [np.concatenate(self.parts)] if len(self.parts) > 1 else self.parts
        position = np.where(position < 0, position / np.maximum(self.share[rows], 1e-3), position)
        cell = (position - self.origin[rows]) / self.step[rows]
        low = np.clip(np.floor(cell), 0, self.cells[rows] - 2).astype(np.int64)
        here, after = (self.parts[0][self.start[rows] + low + shift] for shift in (0, 1))
        over = np.maximum(cell - low - 1, 0) * self.step[rows]
        return here + (cell - low) * (after - here) + self.bend[rows] * over**2 / 2
