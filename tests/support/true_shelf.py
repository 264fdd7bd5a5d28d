"""Plays random weeks beside a true shelf, with a planner who makes ordinary slips.

The shelf is kept in plain whole numbers, day by day, and owes nothing to the product's code.
"""

import pickle
import random
from dataclasses import dataclass
from datetime import timedelta

from tests.support.desk import EXCELS_DAY_ZERO
from tests.support.shop import START, count_text, day, orders_text

RATES = {"Beans": 10, "Cups": 4, "Lids": 7, "Milk": 15, "Tea": 2}
SUPPLIERS = dict(zip(RATES, "ABBCA", strict=True))
HISTORY = 63


@dataclass
class Line:
    reference: str
    sku: str
    units: int
    due: int
    # When the next part comes, which may be never.
    comes: int


class Business:
    """What really happens. Days are numbered from START."""

    def __init__(self, chance):
        self.chance = chance
        self.today = 0
        self.shelf = {sku: rate * chance.randint(8, 25) for sku, rate in RATES.items()}
        self.sales = {number: self._demand() for number in range(-HISTORY, 0)}
        # At the start of each day.
        self.shelves = {0: dict(self.shelf)}
        self.lines = []

    def _demand(self):
        return {sku: self.chance.randint(rate // 2, 3 * rate // 2) for sku, rate in RATES.items()}

    def deliver(self):
        """Returns each line that comes today, with its units."""
        arrivals = []
        for line in [line for line in self.lines if line.comes == self.today]:
            is_short = line.units > 1 and self.chance.random() < 0.2
            units = self.chance.randint(1, line.units - 1) if is_short else line.units
            line.units -= units
            line.comes += self.chance.randint(1, 5)
            self.shelf[line.sku] += units
            arrivals.append((line, units))
        self.lines = [line for line in self.lines if line.units]
        return arrivals

    def sell(self):
        sold = {sku: min(units, self.shelf[sku]) for sku, units in self._demand().items()}
        self.sales[self.today] = sold
        self.shelf = {sku: units - sold[sku] for sku, units in self.shelf.items()}
        self.today += 1
        self.shelves[self.today] = dict(self.shelf)

    def sales_text(self, first, last):
        days = range(first, last + 1)
        lines = [
            f"{day(one)},{sku},{units}" for one in days for sku, units in self.sales[one].items()
        ]
        return "\n".join(["date,sku,units sold", *lines])


class Weeks:
    def __init__(self, empty, write, seed):
        """`empty` is a Desk, left as it is. `write` makes a file from a text and a name."""
        self.chance = random.Random(seed)
        self.business = Business(self.chance)
        self.empty, self.write = empty, write
        self.desk = _copy_of(empty)
        self.desk.click("Import", *self._all_files())
        self.sales_end = -1
        # Of the orders that were compared: those equal to the truth's, and those told to be unsure.
        self.right = self.told = 0

    def _all_files(self):
        """The truth, as tidy exports."""
        business = self.business
        items = [f"{sku},5,9,1,{SUPPLIERS[sku]},{units}" for sku, units in business.shelf.items()]
        header = "SKU,Unit cost,Price,Lead time,Supplier,On hand"
        files = [
            self.write("\n".join([header, *items]), "items.csv"),
            self.write(business.sales_text(-HISTORY, business.today - 1), "past sales.csv"),
        ]
        lines = [(one.sku, one.units, day(one.due), one.reference) for one in business.lines]
        return files + ([self.write(orders_text(lines), "open orders.csv")] if lines else [])

    def play(self, weeks):
        for _ in range(weeks):
            order_day = self.chance.choice([0, 0, 0, 1, 2, 4])
            for weekday in range(7):
                self.desk.today = day(self.business.today)
                for line, units in self.business.deliver():
                    self._receive(line, units)
                if weekday == order_day:
                    self._bring_in_sales()
                    self._count()
                    self._cancel()
                    self._order()
                self.business.sell()

    def _slips(self, share):
        return self.chance.random() < share

    def _row_of(self, line):
        rows = self.desk["Open orders"].records()
        return next(r for r in rows if (r["Reference"], r["SKU"]) == (line.reference, line.sku))

    def _receive(self, line, units):
        sheet = self.desk["Open orders"]
        if self._row_of(line)["Arrived"]:
            # The earlier part has not been taken up yet.
            self.desk.click("Update forecast")
        row = self._row_of(line)["row"]
        sheet.type(row, "Arrived", units if line.units or self._slips(0.5) else "x")
        if self._slips(0.5):
            sheet.type(row, "Arrived on", self.desk.today)
        else:
            # Only this line, and it is in no count of the morning.
            self.desk.reply = "no"
            self.desk.click("Receive", f"{row}:{row}")

    def _bring_in_sales(self):
        yesterday = self.business.today - 1
        if yesterday == self.sales_end or self._slips(0.15):
            return
        first = self.sales_end + 1 - self.chance.choice([0, 0, 3, 10])
        middle = self.chance.randint(first, yesterday) if self._slips(0.3) else yesterday
        self.desk.reply = "yes"
        for span in ((first, middle), (middle + 1, yesterday)):
            if span[0] <= span[1]:
                said = self.desk.click(
                    "Import", self.write(self.business.sales_text(*span), "sales.csv")
                )
                assert "took the sales" in said, said
        self.sales_end = yesterday

    def _count(self):
        business = self.business
        way = self.chance.choice(["whole", "whole", "old", "no zeros", "one", "typed", "none"])
        counted_on = max(business.today - (3 if way == "old" else 0), 0)
        counts = dict(business.shelves[counted_on])
        self.desk.reply = "no"
        if way in ("one", "typed"):
            sku = self.chance.choice(list(RATES))
            counts = {sku: counts[sku]}
        if way == "typed":
            row = self.desk["SKUs"].records()[list(RATES).index(sku)]
            self.desk["SKUs"].type(row["row"], "On hand", counts[sku])
            if row["On hand"] == counts[sku]:
                self.desk["SKUs"].type(row["row"], "Counted on", self.desk.today)
        elif way != "none":
            if way == "no zeros":
                counts = {sku: units for sku, units in counts.items() if units} or counts
            text = count_text(counts, day(counted_on) if way == "old" else None)
            self.desk.reply = {"whole-count": "yes", "in-count": "no"}
            self.desk.click("Import", self.write(text, "stock.csv"))

    def _cancel(self):
        for line in list(self.business.lines):
            if line.due < self.business.today - 10 or self._slips(0.03):
                row = self._row_of(line)["row"]
                self.desk.reply = "no"
                self.desk.click("Cancel", f"{row}:{row}")
                self.business.lines.remove(line)

    def _order(self):
        desk, business = self.desk, self.business
        desk.reply = "no"
        said = desk.click("Order today")
        self._check_open_orders()
        shown = {row["SKU"]: row for row in desk["Stock today"].records()}
        if self.sales_end < business.today - 1:
            for sku, row in shown.items():
                is_told = "may be too high" in said and "not known" in (row["Note"] or "")
                assert row["Stock today"] == business.shelf[sku] or is_told, (row, said)
            self.told += 1
        else:
            assert {sku: row["Stock today"] for sku, row in shown.items()} == business.shelf, said
            self._check_order()
            self.right += 1
        self._save()

    def _check_open_orders(self):
        rows = self.desk["Open orders"].records()
        shown = sorted((row["Reference"], row["SKU"], row["Quantity"]) for row in rows)
        assert shown == sorted((one.reference, one.sku, one.units) for one in self.business.lines)

    def _check_order(self):
        """Against a new workbook that is given the truth."""
        fresh = _copy_of(self.empty)
        fresh.today = self.desk.today
        fresh.click("Import", *self._all_files())
        fresh.click("Order today")
        assert _lines(self.desk) == _lines(fresh)

    def _save(self):
        desk, sheet = self.desk, self.desk["Order today"]
        for _ in range(self.chance.choice([1, 1, 2])):
            for row in sheet.records():
                if row["Quantity"] and self._slips(0.2):
                    sheet.type(row["row"], "Quantity", self.chance.choice([0, 25, 60]))
            desk.click("Save purchase orders")
        for row in sheet.records():
            if row["Quantity"]:
                due = ((EXCELS_DAY_ZERO + timedelta(row["Arrival date"])).date() - START).days
                comes = due + self.chance.choice([0, 0, 0, -3, 1, 2, 6, 999])
                self.business.lines.append(
                    Line(row["Reference"], row["SKU"], int(row["Quantity"]), due, comes)
                )
        self._check_open_orders()


def _copy_of(desk):
    return pickle.loads(pickle.dumps(desk))


def _lines(desk):
    return sorted(
        (row["SKU"], row["Action"], row["Quantity"] or 0) for row in desk["Order today"].records()
    )
