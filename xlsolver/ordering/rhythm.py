"""The rhythm on which a supplier's SKUs are best ordered together, so that they share its fee."""

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints
from xlsolver.business.suppliers import Suppliers
from xlsolver.cycle.policies import solve_columns
from xlsolver.inputs.checks import Faults
from xlsolver.inputs.paper import PaperInputs
from xlsolver.levels.policies import level_columns

RHYTHMS = (1, 2, 3, 4, 6, 8, 13, 18, 26, 39, 52)
"""Those that are tried, in chances to order."""
# The cost of a SKU whose limits rule a rhythm out. The fewer there are of those, the better.
_RULED_OUT = 1e13
# Each period more between reviews costs about a third of a period's stock.
_PERIODS_PER_PERIOD_OF_STOCK = 3
_SHORTER, _LONGER = -1, 1


def best_rhythm(
    suppliers: Suppliers, figures: Columns, time_unit: str, faults: Faults, shortest: Floats
) -> Floats:
    """For each SKU, every how many of its periods its supplier's fee is best paid.

    `shortest` holds the periods between each SKU's chances to order.
    """
    if not suppliers.fee.any():
        return shortest.copy()
    search = _RhythmSearch(suppliers, figures, time_unit, faults, shortest)
    rhythm = search.first_guess()
    search.find_costs(rhythm, search.has_choice)
    for direction in (_SHORTER, _LONGER):
        rhythm = search.walk(rhythm, direction)
    return np.where(search.has_choice[suppliers.of_item], search.periods_of(rhythm), shortest)


class _RhythmSearch:
    """Here a rhythm is a place in RHYTHMS, and an array of them has one for each supplier."""

    def __init__(
        self,
        suppliers: Suppliers,
        figures: Columns,
        time_unit: str,
        faults: Faults,
        shortest: Floats,
    ) -> None:
        size = len(shortest)
        self.suppliers = suppliers
        self.figures = figures
        self.time_unit = time_unit
        self.shortest = shortest
        self.skus = PaperInputs.from_columns(figures, size, time_unit)
        self.is_sound = solve_columns(figures, size, time_unit, faults).fields["cost"] > 0
        self.spend = suppliers.total(self.skus.demand * self.skus.unit_cost * self.is_sound)

        between_chances = np.full(len(suppliers), np.inf)
        of_each_sku = (self.skus.period * shortest)[self.is_sound]
        np.minimum.at(between_chances, suppliers.of_item[self.is_sound], of_each_sku)
        self.has_choice = (suppliers.fee > 0) & (between_chances < np.inf)
        # By supplier and rhythm: its length in time units, and its cost once that is known.
        self.lengths = between_chances[:, None] * RHYTHMS
        self.costs = np.full(self.lengths.shape, np.nan)
        self.all_suppliers = np.arange(len(suppliers))

    def first_guess(self) -> Ints:
        """The nearest to the square root that balances the fee with the stock."""
        holding = self.suppliers.total(self.skus.demand * self.skus.holding_cost * self.is_sound)
        ideal = np.sqrt(_PERIODS_PER_PERIOD_OF_STOCK * self.suppliers.fee / holding)
        ratios = np.nan_to_num(ideal[:, None] / self.lengths, nan=1)
        return np.abs(np.log(ratios + 1e-300)).argmin(axis=1)

    def periods_of(self, rhythm: Ints) -> Floats:
        """For each SKU, the periods between its orders."""
        length = self.lengths[self.all_suppliers, rhythm][self.suppliers.of_item]
        periods = np.fmax(length / self.skus.period, self.shortest)
        return np.where(self.is_sound, periods, self.shortest)

    def find_costs(self, rhythm: Ints, wanted: Flags) -> None:
        """Per time unit: the fee, and the SKUs' own costs with their purchases."""
        rows = np.flatnonzero(wanted[self.suppliers.of_item] & self.is_sound)
        figures = {name: values[rows] for name, values in self.figures.items()}
        periods = self.periods_of(rhythm)[rows]
        levels = level_columns(figures, len(rows), self.time_unit, None, periods).fields
        purchases = levels["unit_cost"] * self.skus.demand[rows]
        by_sku = np.zeros(len(self.shortest))
        by_sku[rows] = np.nan_to_num(levels["cost"] + purchases, nan=_RULED_OUT)
        length = self.lengths[self.all_suppliers, rhythm]
        fees = self.suppliers.fee_on(self.spend * length) / length
        self.costs[wanted, rhythm[wanted]] = (self.suppliers.total(by_sku) + fees)[wanted]

    def walk(self, rhythm: Ints, direction: int) -> Ints:
        """Step to the neighbouring rhythm for as long as that costs less."""
        is_walking = self.has_choice.copy()
        while True:
            neighbour = np.clip(rhythm + direction, 0, len(RHYTHMS) - 1)
            is_untried = np.isnan(self.costs[self.all_suppliers, neighbour])
            is_walking &= (neighbour != rhythm) & is_untried
            if not is_walking.any():
                return rhythm
            self.find_costs(neighbour, is_walking)
            cost_here = self.costs[self.all_suppliers, rhythm]
            is_better = self.costs[self.all_suppliers, neighbour] < cost_here
            if direction == _SHORTER:
                # Limits that rule out a rhythm may still allow a much shorter one.
                is_better |= cost_here >= _RULED_OUT
            is_walking &= is_better
            rhythm = np.where(is_walking, neighbour, rhythm)
