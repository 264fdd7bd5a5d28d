"""What a plan starts from: each SKU's costs and limits, its demand ahead, and what is coming."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, blanks, fill_blanks
from xlsolver.basics.units import PER_YEAR
from xlsolver.demand.path import DemandPath
from xlsolver.inputs.lead_time import lead_time_of
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.problem import Problem, selling_periods


class Arrivals(NamedTuple):
    """An entry for each open order."""

    row: Ints
    # In time units from today.
    time: Floats
    quantity: Floats

    def among(self, chosen: Flags) -> "Arrivals":
        return Arrivals._make([column[chosen] for column in self])

    def of_rows(self, rows: Ints, size: int) -> "Arrivals":
        """Those of these rows, out of `size`, numbered by their places in `rows`."""
        place = np.full(size, -1)
        place[rows] = np.arange(len(rows))
        renumbered = self._replace(row=place[self.row])
        return renumbered.among(renumbered.row >= 0)

    def total(self, size: int) -> Floats:
        return np.bincount(self.row, self.quantity, size).astype(np.float64)


@dataclass(frozen=True)
class Situation:
    """An entry for each SKU. Times are in the business's time unit.

    The stock on hand is no part of it. That is why more stock cannot lead to a larger order.
    """

    figures: Columns
    time_unit: str
    # Every how many of its periods a SKU is reviewed.
    every: Floats
    path: DemandPath
    # The open orders that come only after today's would.
    late: Arrivals
    # The cost of a unit short that a limit on shortages implies.
    implied: Floats

    # The rest follows from those.
    skus: PaperInputs
    # By the interval between two reviews.
    problem: Problem
    # Until today's order would arrive, as a time of even selling.
    lead_time: Floats

    @classmethod
    def of(
        cls,
        figures: Columns,
        time_unit: str,
        every: Floats,
        path: DemandPath,
        late: Arrivals,
        implied: Floats,
    ) -> "Situation":
        size = len(every)
        skus = PaperInputs.from_columns(figures, size, time_unit)
        problem = Problem.of(figures, skus, time_unit).every(every)
        lead_periods = lead_time_of(figures, size, time_unit) / skus.period
        lead_time = selling_periods(lead_periods, skus.pattern) * skus.period
        return cls(figures, time_unit, every, path, late, implied, skus, problem, lead_time)

    @property
    def size(self) -> int:
        return len(self.every)

    @property
    def interval(self) -> Floats:
        """The time between two reviews."""
        return self.skus.period * self.every

    @property
    def year(self) -> float:
        return PER_YEAR[self.time_unit]

    @cached_property
    def years_demand(self) -> Floats:
        """In units, from today on."""
        return self.path.mean_until(np.full(self.size, self.year))

    def given(self, name: str, otherwise: float) -> Floats:
        return fill_blanks(self.figures.get(name, blanks(self.size)), otherwise)

    def take(self, rows: Ints) -> "Situation":
        return replace(
            self,
            figures={name: column[rows] for name, column in self.figures.items()},
            every=self.every[rows],
            path=self.path.take(rows),
            late=self.late.of_rows(rows, self.size),
            implied=self.implied[rows],
            skus=self.skus.take(rows),
            problem=self.problem.take(rows),
            lead_time=self.lead_time[rows],
        )

    def with_figures(self, figures: Columns) -> "Situation":
        return Situation.of(figures, self.time_unit, self.every, self.path, self.late, self.implied)
