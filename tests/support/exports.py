"""One made-up business, as clean files and as the untidy exports that a system would give."""

import csv
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

TODAY = date(2026, 12, 21)
HEADERS = {
    "sku": ("SKU", "Item Code", "Product Code", "Artikelnummer"),
    "description": ("Description", "Item Name"),
    "unit_cost": ("Unit Cost", "Purchase Price", "Einkaufspreis"),
    "price": ("Selling Price", "Retail Price"),
    "supplier": ("Supplier", "Vendor", "Lieferant"),
    "supplier_id": ("Supplier ID", "Vendor Code"),
    "on_hand": ("On Hand", "Stock on hand", "Bestand"),
    "reserved": ("Reserved", "Committed", "Allocated"),
    "lot": ("Lot", "Bin"),
    "counted_on": ("Snapshot date", "Count date"),
    "min_order": ("MOQ", "Min order"),
    "lead_time_days": ("Lead time (days)", "Lead Time Days"),
    "date": ("Date", "Order Date", "Datum"),
    "quantity": ("Quantity", "Qty", "Menge"),
    "status": ("Status",),
    "customer": ("Customer",),
    "due_date": ("Due Date", "Expected Date"),
    "reference": ("PO Number",),
    "min_order_value": ("Min order value",),
}
NONSENSE = "Zorp Blenk Quav Mirt Flosk Drell Vunt Skarn Plim Trosk Gwel Hurb Yarn2 Oxel".split()
# Without one of these an order can still be made, so a column that may hold it gets a Check.
OPTIONAL = ("price", "reserved", "min_order", "lead_time_days", "min_order_value", "supplier")


def write_csv(path, rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


@dataclass
class MadeUp:
    seed: int
    # Each header or status word is one that the vocabulary lacks with this chance.
    strangeness: float = 0.0
    # By invented word: the file, and what it stands for.
    invented: dict = field(default_factory=dict)

    def __post_init__(self):
        rng = self.rng = np.random.default_rng(self.seed)
        self.words = iter(
            f"{word}{tail}" for tail in ("", "o", "ix") for word in rng.permutation(NONSENSE)
        )
        self.suppliers = [
            {
                "supplier": name,
                "supplier_id": f"V{number}0{number}",
                "min_order_value": 100 * number,
            }
            for number, name in enumerate(("Alder Works", "Birch Goods"), 1)
        ]
        self.items = [self._item(number) for number in range(8)]
        days = [TODAY - timedelta(back) for back in range(70, 0, -1)]
        self.sales = [
            {"date": day, "sku": item["sku"], "quantity": int(rng.integers(1, 12))}
            for day in days
            for item in self.items
        ]
        self.open_orders = [
            {
                "reference": f"P{700 + n}",
                "sku": item["sku"],
                "quantity": 30 + 7 * n,
                "due_date": TODAY + timedelta(2 + n),
            }
            for n, item in enumerate(self.items[:4])
        ]

    def _item(self, number):
        rng = self.rng
        cost = round(float(rng.uniform(3, 30)), 2)
        return {
            "sku": f"K-{1100 + 37 * number}",
            "description": f"Thing number {number}",
            "supplier": self.suppliers[number % 2]["supplier"],
            "unit_cost": cost,
            "price": round(1.7 * cost, 2),
            "on_hand": int(rng.integers(10, 160)),
            "min_order": int(rng.choice([10, 50, 400])),
            "lead_time_days": int(rng.choice([7, 14, 21])),
        }

    def clean_arguments(self, folder):
        return [
            write_csv(folder / "clean items.csv", self.items),
            f"--sales={write_csv(folder / 'clean sales.csv', self.sales)}",
            f"--open-orders={write_csv(folder / 'clean orders.csv', self.open_orders)}",
            f"--suppliers={write_csv(folder / 'clean suppliers.csv', self.suppliers)}",
        ]

    def exports(self, folder):
        """The paths of its items, stock, prices, sales, open orders and suppliers, by flag."""
        by_code = self.rng.random() < 0.5
        of_items = [
            self._export(folder / "items.csv", self._master(by_code)),
            self._export(folder / "stock.csv", self._stock()),
            self._export(folder / "prices.csv", self._prices(by_code)),
        ]
        sales = self._with_statuses("sales.csv", self.sales, "Completed", "Cancelled")
        sales = [line | {"customer": f"Shop {n % 11}"} for n, line in enumerate(sales)]
        orders = self._with_statuses("orders.csv", self.open_orders, "Open", "Received")
        return {
            "": [of_items[index] for index in self.rng.permutation(3)],
            "--sales": [self._export(folder / "sales.csv", sales)],
            "--open-orders": [self._export(folder / "orders.csv", orders)],
            "--suppliers": [self._export(folder / "vendors.csv", self.suppliers)],
        }

    def _named(self, item, by_code):
        codes = {one["supplier"]: one["supplier_id"] for one in self.suppliers}
        return codes[item["supplier"]] if by_code else item["supplier"]

    def _master(self, by_code):
        names = ("sku", "description", "unit_cost", "price")
        return [
            {n: item[n] for n in names} | {"supplier": self._named(item, by_code)}
            for item in self.items
        ]

    def _prices(self, by_code):
        names = ("sku", "min_order", "lead_time_days")
        rows = [
            {n: item[n] for n in names} | {"supplier": self._named(item, by_code)}
            for item in self.items
        ]
        return [rows[index] for index in self.rng.permutation(len(rows))]

    def _stock(self):
        way = self.rng.choice(["plain", "lots", "reserved", "snapshots"])
        rows = []
        for number, item in enumerate(self.items):
            sku, units = {"sku": item["sku"]}, item["on_hand"]
            if way == "lots":
                rows.append(sku | {"lot": f"L{number}a", "on_hand": units - 4})
                rows.append(sku | {"lot": f"L{number}b", "on_hand": 4})
            elif way == "reserved":
                rows.append(sku | {"on_hand": units + 9 * number, "reserved": 9 * number})
            elif way == "snapshots":
                rows.append(sku | {"counted_on": TODAY - timedelta(7), "on_hand": units + 55})
                rows.append(sku | {"counted_on": TODAY, "on_hand": units})
            else:
                rows.append(sku | {"on_hand": units})
        return rows

    def _word(self, known, file, meaning):
        if self.rng.random() >= self.strangeness:
            return known
        word = next(self.words)
        self.invented[word] = (file, meaning)
        return word

    def _with_statuses(self, file, lines, counts, does_not):
        """With lines that must not count among them."""
        counts, does_not = self._word(counts, file, True), self._word(does_not, file, False)
        mixed = []
        for line in lines:
            mixed.append(line | {"status": counts})
            if self.rng.random() < 0.3 or len(mixed) == 1:
                mixed.append(line | {"status": does_not, "quantity": line["quantity"] + 40})
        return mixed

    def _export(self, path, rows):
        names = [str(name) for name in self.rng.permutation(list(rows[0]))]
        headers = {n: self._word(str(self.rng.choice(HEADERS[n])), path.name, n) for n in names}
        return write_csv(path, [{headers[n]: row[n] for n in names} for row in rows])
