"""The cheapest way to bring a supplier's order up to a value."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.ordering.integer_program import Candidates, OrderRules, candidates_per_line, choose
from xlsolver.ordering.needs import SLACK, Needs

# A first look at every line, with few quantities each, picks the lines that the program gets.
_QUANTITIES_AT_FIRST_LOOK = 8
_FEWEST_LINES = 25
# A top-up is sought for many suppliers, so each gets a third of a program's usual size.
_SHARE_OF_USUAL_SIZE = 3
_PAST_ALL_BREAKS = 1e12
_NO_LIMIT = 1e15


@dataclass(frozen=True)
class TopUp:
    # For each of the supplier's SKUs, what was due included.
    quantity: Floats
    # What the added goods are expected to cost by coming early. Not their price.
    cost: float


def top_up(needs: Needs, rows: Ints, target: float, worth: float) -> TopUp | None:
    """Brings the order of these SKUs to the `target` value, if that can cost less than `worth`."""
    search = _TopUpSearch(needs, rows, target)
    lines = search.promising_lines(worth)
    if not lines.any():
        return None
    count = candidates_per_line(int(lines.sum()) * _SHARE_OF_USUAL_SIZE)
    rules = OrderRules(
        minimum=np.array([search.gap]),
        free_from=np.array([np.inf]),
        fee=np.zeros(1),
        fee_cost=np.zeros(1),
        must_order=True,
    )
    chosen = choose(search.candidates(lines, count), rules).chosen
    if chosen is None:
        return None
    quantity = needs.wanted[rows]
    quantity[np.searchsorted(rows, chosen.row)] = chosen.quantity
    return TopUp(quantity, cost=-float(chosen.gain.sum()))


class _TopUpSearch:
    def __init__(self, needs: Needs, rows: Ints, target: float) -> None:
        self.needs = needs
        self.rows = rows
        self.target = target
        due, pack = needs.wanted[rows], needs.pack[rows]
        value_due = needs.value(rows, due)
        self.gap = target - value_due.sum()
        lowest_pack_price = needs.value(rows, pack * _PAST_ALL_BREAKS) / _PAST_ALL_BREAKS
        enough_alone = np.ceil((value_due + self.gap) / lowest_pack_price - SLACK) * pack
        # For each line, the quantities worth trying.
        self.low = np.maximum(due + pack, needs.least[rows])
        self.high = np.minimum(np.maximum(enough_alone, self.low), needs.most[rows])

    def candidates(self, lines: Flags, count: int) -> Candidates:
        """Their value and gain are those beyond what is due."""
        needs = self.needs
        row, quantity = needs.quantities(self.rows[lines], self.low[lines], self.high[lines], count)
        due = needs.wanted[row]
        candidates = Candidates(
            row=row,
            supplier=np.zeros_like(row),
            quantity=quantity,
            value=needs.value(row, quantity) - needs.value(row, due),
            gain=needs.gain(row, quantity) - needs.gain(row, due),
        )
        return candidates.take(candidates.value > 0)

    def promising_lines(self, worth: float) -> Flags:
        """Those that close the gap most cheaply: twice as many as it takes, or more."""
        can_grow = (self.low <= self.high) & (self.high < np.inf)
        rough = self.candidates(can_grow, _QUANTITIES_AT_FIRST_LOOK)
        cost_per_value = -rough.gain / np.minimum(rough.value, self.gap)
        if not len(rough) or cost_per_value.min() * self.gap >= worth:
            return np.zeros(len(self.rows), dtype=bool)
        cheapest_first = rough.row[np.argsort(cost_per_value, kind="stable")]
        ranked = np.array(list(dict.fromkeys(cheapest_first.tolist())))
        largest_orders = np.minimum(self.needs.most[ranked], _NO_LIMIT)
        reachable = np.cumsum(self.needs.value(ranked, largest_orders))
        lines_needed = int(np.searchsorted(reachable, self.target)) + 1
        return np.isin(self.rows, ranked[: max(_FEWEST_LINES, 2 * lines_needed)])
