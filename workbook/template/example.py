"""A made-up coffee and tea wholesaler, for the example workbook and the files in examples/."""

from datetime import date, timedelta
from typing import Any

import numpy as np

from workbook.side_tables import OPEN_ORDERS, SALES, SKUS, SUPPLIERS

_WEEKS = 104
# Name, lead time in weeks, order days, fee, minimum value, and the value for free freight.
_SUPPLIERS = (
    ("Harbour Roasters", 1, "Mon, Thu", 35, 400, 1500),
    ("Leaf and Kettle", 2, "Mon", 25, 250, None),
    ("Northgate Packaging", 3, None, 60, 600, 2500),
    ("Alder Equipment", 4, None, 90, None, None),
)
# Name, unit cost, pack size, units a week, and how it sells.
_RANGES = (
    """Espresso beans 1 kg, 12.25, 6, 140; House blend 1 kg, 9.8, 6, 95;
    Decaf beans 1 kg, 13.4, 6, 22; Filter roast 250 g, 3.6, 12, 60;
    Single origin 250 g, 5.1, 12, 28, growing;
    Cold brew 1 l, 2.9, 12, 45, summer; Christmas blend 250 g, 4.2, 12, 25, winter;
    Coffee pods x50, 8.7, 8, 38, growing; Instant sachets x100, 6.3, 10, 14, dying;
    Oat drink 1 l, 1.15, 24, 210, launched""",
    """Breakfast tea x250, 7.4, 6, 48; Earl Grey x100, 4.6, 6, 30; Green tea x100, 4.9, 6, 21;
    Peppermint x100, 3.8, 6, 17; Chai powder 1 kg, 11.2, 4, 13, winter;
    Matcha 100 g, 9.5, 6, 9, growing; Iced tea syrup 1 l, 4.4, 6, 16, summer;
    Hot chocolate 2 kg, 10.6, 4, 24, winter;
    Vanilla syrup 1 l, 4.1, 6, 26, out; Caramel syrup 1 l, 4.1, 6, 31""",
    """Cups 8 oz x500, 21.5, 2, 26; Cups 12 oz x500, 25.9, 2, 34; Lids x1000, 17.2, 2, 27;
    Cup sleeves x1000, 19.8, 1, 8; Cold cups x500, 28.4, 2, 11, summer; Stirrers x1000, 2.7, 10, 15;
    Napkins x2000, 11.3, 4, 19; Sugar sticks x1000, 7.9, 4, 23; Carry trays x200, 14.6, 1, 7, lumpy;
    Gift boxes x50, 16.5, 1, 5, winter""",
    """Filter papers x1000, 9.2, 5, 12; Cleaning tablets x100, 14.8, 6, 10; Descaler 1 l, 6.7, 6, 7;
    Water filter, 46, 1, 3.5; Milk jug 600 ml, 5.9, 6, 4, lumpy; Tamper 58 mm, 13.5, 1, 1.2;
    Group gasket, 1.9, 10, 6, lumpy; Knock box, 15.4, 1, 0.8; Grinder burrs, 38, 1, 0.6;
    Bench grinder, 310, 1, 0.4""",
)
_EXTRA: dict[str, dict[str, float]] = {
    "Espresso beans 1 kg": {"break_quantity_1": 360, "break_cost_1": 11.9},
    "Cups 12 oz x500": {"max_stock": 260},
    "Cold brew 1 l": {"shelf_life": 6},
    "Stirrers x1000": {"min_order": 100},
    "Grinder burrs": {"backorder_share": 0.9, "backorder_cost": 4},
    "Bench grinder": {"backorder_share": 0.8, "backorder_cost": 20},
}
_ON_THEIR_WAY = (("House blend 1 kg", 240, 3), ("Lids x1000", 120, 10), ("Water filter", 20, 17),
                 ("Earl Grey x100", 120, 24), ("Napkins x2000", 80, -4))  # fmt: skip

Rows = list[list[Any]]


def business(today: date) -> dict[str, Rows]:
    """Each table with its header row. The sales end on the Sunday before today."""
    rng, monday = np.random.default_rng(2021), today - timedelta(today.weekday())
    starts = [monday - timedelta(weeks=back) for back in range(_WEEKS, 0, -1)]
    extra = list(dict.fromkeys(name for figures in _EXTRA.values() for name in figures))
    names = "sku supplier unit_cost price order_cost holding_rate pack_size on_hand".split()
    skus: Rows = [names + extra]
    sales: Rows = [["sku", *map(str, starts)]]
    supplier_of = {}
    for (supplier, lead, *_), text in zip(_SUPPLIERS, _RANGES, strict=True):
        for name, cost, pack, level, *kind in (one.strip().split(", ") for one in text.split(";")):
            markup, cover = rng.uniform(1.35, 1.8), rng.uniform(lead + 0.8, lead + 5.5)
            means = float(level) * _shape(starts, "".join(kind))
            sales.append([name, *_sold(np.random.default_rng(len(skus)), means, "".join(kind))])
            cover = 1.5 if any(name == sku for sku, *_ in _ON_THEIR_WAY) else cover
            figures = [float(cost), round(float(cost) * markup, 2), 4, 0.25, int(pack)]
            others = [_EXTRA.get(name, {}).get(column) for column in extra]
            skus.append([name, supplier, *figures, round(means[-1] * cover), *others])
            supplier_of[name] = supplier
    terms = "supplier lead_time order_days supplier_order_cost min_order_value free_freight_value"
    orders: Rows = []
    for number, (sku, units, days) in enumerate(_ON_THEIR_WAY, 1041):
        due = np.busday_offset(today + timedelta(days), 0, "forward")
        orders.append([sku, units, str(due), supplier_of[sku], f"PO-{number}"])
    return {
        SKUS: skus,
        SALES: sales,
        OPEN_ORDERS: [["sku", "quantity", "due_date", "supplier", "reference"], *orders],
        SUPPLIERS: [terms.split(), *map(list, _SUPPLIERS)],
    }


def _shape(starts: list[date], kind: str) -> np.ndarray:
    time = np.linspace(0, 1, len(starts))
    winter = np.cos(2 * np.pi * (np.array([day.timetuple().tm_yday for day in starts]) - 345) / 365)
    return {
        "winter": np.exp(0.9 * winter),
        "summer": np.exp(-0.8 * winter),
        "growing": 0.5 + time,
        "dying": np.clip(2 - 2.4 * time, 0, 1),
        "launched": (time > 0.8) * 1.0,
    }.get(kind, np.ones(len(starts)))


def _sold(rng: np.random.Generator, means: np.ndarray, kind: str) -> list[Any]:
    units = rng.poisson(means * rng.gamma(25, 1 / 25, len(means)))
    if kind == "lumpy":
        units = 6 * units * (rng.random(len(means)) < 1 / 6)
    return [
        "OOS" if kind == "out" and 88 <= week < 92 else n for week, n in enumerate(units.tolist())
    ]
