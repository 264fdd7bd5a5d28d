"""Orders that are on their way."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Floats, Ints, Texts, no_texts


@dataclass(frozen=True)
class OpenOrders:
    """Orders on their way, as a caller gives them: a list for each field, or one value for all.

    Attributes:
        row: the place of the order's SKU among the inputs, counting from 0.
        quantity: the units that are still to come.
        due_date: a date, or its text as 2027-01-04. None where it is not known.
        reference: what to call the order in a message.
    """

    row: ArrayLike
    quantity: ArrayLike
    due_date: Any
    reference: ArrayLike = ""

    def checked(self, size: int) -> "OpenOrders":
        """The same as arrays of one length, for a list of `size` SKUs."""
        item, quantity, due_date, reference = np.broadcast_arrays(
            np.atleast_1d(np.asarray(self.row, dtype=np.int64)),
            np.asarray(self.quantity, dtype=np.float64),
            np.asarray(self.due_date, dtype="datetime64[D]"),
            np.asarray(self.reference, dtype=object),
        )
        is_among_skus = (item >= 0) & (item < size)
        is_quantity = (quantity >= 0) & (quantity < np.inf)
        if not (is_among_skus & is_quantity).all():
            raise ValueError("Each open order needs a row among the SKUs, and 0 units or more.")
        return OpenOrders(item, quantity, due_date, reference)

    def on_order(self, stated: Floats) -> Floats:
        """For each SKU, the larger of their units and its `stated` ones, which may be the same."""
        return np.fmax(stated, Deliveries.of(self, len(stated)).by_item(len(stated)))


@dataclass(frozen=True)
class Deliveries:
    """An entry for each line of an open order."""

    item: Ints
    quantity: Floats
    # NaT where it is not known.
    due_date: Dates
    reference: Texts

    @classmethod
    def of(cls, orders: OpenOrders, size: int) -> "Deliveries":
        orders = orders.checked(size)
        return cls(
            item=np.asarray(orders.row),
            quantity=np.asarray(orders.quantity),
            due_date=np.asarray(orders.due_date),
            reference=np.asarray(orders.reference),
        )

    @classmethod
    def none(cls) -> "Deliveries":
        return cls(np.zeros(0, dtype=np.int64), np.zeros(0), np.full(0, NO_DATE), no_texts(0))

    def take(self, chosen: Flags) -> "Deliveries":
        return Deliveries(**{name: values[chosen] for name, values in vars(self).items()})

    def joined(self, more: "Deliveries") -> "Deliveries":
        names = vars(self)
        return Deliveries(**{name: np.append(names[name], vars(more)[name]) for name in names})

    def by_item(self, size: int) -> Floats:
        """The units that are coming for each of `size` items."""
        return np.bincount(self.item, self.quantity, size).astype(np.float64)
