"""Orders that are on their way: what they add to the position, and which come too late."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Floats, Texts, no_texts
from xlsolver.basics.words import rounded

# An expected shortage below this many units is not worth a call.
_NOTICEABLE = 0.5


@dataclass(frozen=True)
class OpenOrders:
    """An entry for each order. `row` is its SKU's place among the inputs, counting from 0."""

    row: Any
    quantity: Any
    due_date: Any
    reference: Any = ""

    def checked(self, size: int) -> "OpenOrders":
        row, quantity, due, reference = np.broadcast_arrays(
            np.atleast_1d(np.asarray(self.row, dtype=np.int64)),
            np.asarray(self.quantity, dtype=np.float64),
            np.asarray(self.due_date, dtype="datetime64[D]"),
            np.asarray(self.reference, dtype=object),
        )
        if not ((row >= 0) & (row < size) & (quantity >= 0) & (quantity < np.inf)).all():
            raise ValueError("Each open order needs a row among the SKUs, and 0 units or more.")
        return OpenOrders(row, quantity, due, reference)

    def on_order(self, stated: Floats) -> Floats:
        """The larger of their sum and the stated figure, which may be the same orders."""
        return np.fmax(stated, np.bincount(self.row, self.quantity, len(stated)))


def to_expedite(
    orders: OpenOrders, today: np.datetime64, on_hand: Floats, daily: Floats
) -> tuple[Texts, Dates]:
    """For each SKU: why to chase an open order, if one should, and when its stock runs out."""
    reasons, runs_out = no_texts(len(daily)), np.full(len(daily), NO_DATE)
    dated = np.flatnonzero(~np.isnat(orders.due_date) & (orders.quantity > 0))
    dated = dated[np.lexsort((orders.due_date[dated], orders.row[dated]))]
    days = (orders.due_date - today).astype(np.int64).tolist()
    for row, entries in groupby(dated.tolist(), orders.row.__getitem__):
        stock, rate, said = on_hand[row], daily[row], []
        for entry in entries:
            reference = f" on {orders.reference[entry]}" if orders.reference[entry] else ""
            named, due = f"{rounded(orders.quantity[entry])}{reference}", orders.due_date[entry]
            if days[entry] < 0:
                said.append(f"{named} is overdue since {due}")
            elif days[entry] > 0 and rate * days[entry] - stock >= _NOTICEABLE:
                said.append(f"{named} is due only on {due}")
                break
            else:
                stock += orders.quantity[entry]
        if said:
            if stock <= 0 or stock < rate * 3650:
                runs_out[row] = today + int(stock / rate + 1e-9 if stock > 0 else 0)
                said.append(f"stock runs out on {runs_out[row]}")
            reasons[row] = f"{'; '.join(said)}."
    return reasons, runs_out
