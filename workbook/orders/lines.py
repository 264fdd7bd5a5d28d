"""The lines of an order, as advised or as the planner has edited them."""

import re
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from workbook.results.columns import MONEY, Listed, key_columns
from xlsolver.basics.arrays import (
    NO_DATE,
    Dates,
    Floats,
    Ints,
    Texts,
    as_texts,
    blanks,
    fill_blanks,
)
from xlsolver.business.items import Items
from xlsolver.cycle.breaks import unit_cost_of

_OUR_REFERENCE = re.compile(r"PO-(\d{4})(\d\d)(\d\d)-\d+")


@dataclass(frozen=True)
class OrderLines:
    """An entry for each thing to do. Only `order` and `top up` have a quantity."""

    items: Items
    item: Ints
    action: Texts
    quantity: Floats
    order_date: Dates
    arrival_date: Dates
    reason: Texts
    reference: Texts
    supplier: Texts
    # Where the sheet shows one. NaN takes the SKU's.
    shown_cost: Floats | None = None

    def __len__(self) -> int:
        return len(self.item)

    def figure(self, name: str) -> Floats:
        """One of the items' inputs, for each line."""
        return self.items.figure(name)[self.item]

    def text(self, name: str) -> Texts:
        return self.items.text(name)[self.item]

    @property
    def sku(self) -> Texts:
        return self.items.keys.skus[self.item]

    @property
    def unit_cost(self) -> Floats:
        """After price breaks."""
        figures = {"unit_cost": blanks(len(self.items)), **self.items.figures}
        usual = unit_cost_of(figures, self.item, self.quantity)
        return usual if self.shown_cost is None else fill_blanks(self.shown_cost, usual)

    @property
    def value(self) -> Floats:
        return self.quantity * self.unit_cost

    @property
    def quantity_format(self) -> str:
        return MONEY if (self.quantity % 1 > 0).any() else "#,##0"

    def columns(self) -> list[Listed]:
        """Those that the command `order` writes."""
        keys = key_columns(self.items.keys)
        sku, *location = (replace(column, values=column.values[self.item]) for column in keys)
        return [
            Listed("supplier", self.supplier),
            sku,
            Listed("action", self.action),
            Listed("quantity", self.quantity, self.quantity_format),
            Listed("value", self.value, MONEY),
            Listed("arrival_date", self.arrival_date),
            Listed("reason", self.reason, width=80, wraps=True),
            *location,
        ]


def new_references(suppliers: Texts, day: date, taken: set[str]) -> Texts:
    """For each line, its supplier's order number. They count on from the day's last."""
    stem = f"PO-{day:%Y%m%d}-"
    endings = [name.removeprefix(stem) for name in taken if name.startswith(stem)]
    last = max((int(ending) for ending in endings if ending.isdecimal()), default=0)
    distinct = dict.fromkeys(suppliers.tolist())
    numbers = {name: number for number, name in enumerate(distinct, last + 1)}
    return as_texts([f"{stem}{numbers[name]}" for name in suppliers.tolist()])


def is_our_reference(reference: str) -> bool:
    return bool(_OUR_REFERENCE.fullmatch(reference))


def first_day_of(references: Texts) -> np.datetime64:
    """The day on which the earliest of our numbers among these was given out, or NaT."""
    found = filter(None, map(_OUR_REFERENCE.fullmatch, references))
    try:
        return np.datetime64(min("-".join(one.groups()) for one in found), "D")
    except ValueError:
        return NO_DATE
