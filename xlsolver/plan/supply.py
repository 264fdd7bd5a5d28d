"""What a SKU has to sell until today's order arrives."""

from typing import NamedTuple

from xlsolver.basics.arrays import Floats, Ints
from xlsolver.plan.projection import StockAhead, project
from xlsolver.plan.situation import Arrivals, Situation


class Supply(NamedTuple):
    """An entry for each SKU."""

    # With what is on order without a date.
    on_hand: Floats
    receipts: Arrivals

    def take(self, rows: Ints) -> "Supply":
        return Supply(self.on_hand[rows], self.receipts.of_rows(rows, len(self.on_hand)))

    @property
    def position(self) -> Floats:
        return self.on_hand + self.receipts.total(len(self.on_hand))

    def on_arrival(self, situation: Situation, with_spread: bool) -> StockAhead:
        path, share = situation.path, situation.problem.share
        return project(path, self.on_hand, self.receipts, situation.lead_time, share, with_spread)
