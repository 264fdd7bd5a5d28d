"""Each supplier's terms."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, as_texts, factorise
from xlsolver.basics.words import typed
from xlsolver.business.items import Items
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.declared import names_in

TERMS = names_in("supplier")
NEARLY = 1 - 1e-12
"""A value that is this share of a threshold has reached it, but for rounding."""


@dataclass(frozen=True)
class Suppliers:
    """`of_item` has an entry for each item, and the rest for each supplier. Terms are money."""

    names: Texts
    of_item: Ints
    # Paid once for each order.
    fee: Floats
    # The least value that it takes, and the value from which it waives the fee.
    minimum: Floats
    free_from: Floats

    def __len__(self) -> int:
        return len(self.names)

    def total(self, by_item: Floats | Flags) -> Floats:
        """The sum over each supplier's items."""
        return np.bincount(self.of_item, np.nan_to_num(by_item), len(self)).astype(np.float64)

    def largest(self, by_item: Floats, at_least: float) -> Floats:
        found = np.full(len(self), at_least, dtype=np.float64)
        np.maximum.at(found, self.of_item, by_item)
        return found

    def items_of_each(self) -> list[Ints]:
        by_supplier = np.argsort(self.of_item, kind="stable")
        return np.split(by_supplier, np.cumsum(np.bincount(self.of_item))[:-1])

    def fee_on(self, value: Floats) -> Floats:
        """What each charges for an order of this value."""
        return self.fee * ((value > 0) & (value < self.free_from * NEARLY))

    @property
    def has_threshold(self) -> Flags:
        """Where an order's value matters, so that its lines cannot be judged one by one."""
        return (self.minimum > 0) | (self.free_from < np.inf)

    def of_items(self, chosen: Ints) -> "Suppliers":
        return replace(self, of_item=self.of_item[chosen])


def suppliers_of(items: Items) -> tuple[Suppliers, Faults]:
    """The terms that the items state, and a fault for each item that differs from most."""
    names, of_item = factorise(items.text("supplier").tolist())
    faults: Faults = {}

    def agreed(term: str, if_absent: float) -> Floats:
        stated = items.figure(term)
        giving = np.flatnonzero((stated >= 0) & (stated < np.inf))
        votes = Counter(zip(of_item[giving].tolist(), stated[giving].tolist(), strict=True))
        terms = np.full(len(names), if_absent)
        for (supplier, value), _ in reversed(votes.most_common()):
            terms[supplier] = value
        for item in giving[stated[giving] != terms[of_item[giving]]].tolist():
            supplier = of_item[item]
            words = (
                f"{term} is {typed(stated[item])}, but {typed(terms[supplier])} on another row of"
                f" {names[supplier] or 'the same supplier'}. Make them agree."
            )
            faults.setdefault(item, []).append(Fault(term, Cause.RANGE, words))
        return terms

    suppliers = Suppliers(
        names=as_texts(names),
        of_item=of_item,
        fee=agreed("supplier_order_cost", if_absent=0.0),
        minimum=agreed("min_order_value", if_absent=0.0),
        free_from=agreed("free_freight_value", if_absent=np.inf),
    )
    return suppliers, faults
