"""A min and max for each SKU, in the cells of its lattice."""

from typing import NamedTuple

from xlsolver.basics.arrays import Flags, Floats, Ints

# A saving of less than this share is rounding, and the choice that was found first stays.
_LEAST_SAVING = 1e-12


class Choice(NamedTuple):
    """Order up to the cell `top`, once the position is `span` cells below it or more."""

    # On a coarse grid, the top may lie between two cells.
    top: Floats
    span: Ints
    # Money per period, with the order cost. Infinite where the limits allow nothing.
    cost: Floats
    # Units per period.
    short: Floats
    # The mean time between orders.
    periods: Floats

    def improve(self, rows: Ints, candidate: "Choice") -> Flags:
        """Take over the candidate where it is cheaper, and say for which of `rows` it was.

        Args:
            rows: the SKUs that the candidate is for.
            candidate: has an entry for each of `rows`.
        """
        is_cheaper = candidate.cost < self.cost[rows] * (1 - _LEAST_SAVING)
        improved = rows[is_cheaper]
        for column, candidate_column in zip(self, candidate, strict=True):
            column[improved] = candidate_column[is_cheaper]
        return is_cheaper
