"""One clean history and one clean SKU list, dressed at random in the forms that exports take.

Each must give the clean result, or a stop whose own hint leads to it.
"""

import csv
import io
import random
import re
import shlex
from datetime import date, timedelta

import openpyxl
import pytest
from click.testing import CliRunner

import xlsolver
from workbook.cli import main

MONDAY = date(2026, 3, 2)
SKUS = ("0010", "Total Care paste", "Cap (2)", "Żółć")


def saved(rng, folder, rows, merged=()):
    if rng.random() < 0.3:
        rows, merged = [["Export of today"], [], *rows], [(a + 2, b + 2, c) for a, b, c in merged]
    if merged or rng.random() < 0.25:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([None if cell == "" else cell for cell in row])
        for top, bottom, place in merged:
            book.active.merge_cells(None, top, place, bottom, place)
        book.save(folder / "file.xlsx")
        return folder / "file.xlsx"
    wrap = rng.random() < 0.3
    with (folder / "file.csv").open("w", encoding="utf-8", newline="") as file:
        cells = [['="0010"' if wrap and cell == "0010" else cell for cell in row] for row in rows]
        csv.writer(file, delimiter=rng.choice(",;\t")).writerows(cells)
    return folder / "file.csv"


def answer(*arguments):
    """The rows printed, after following the first hint of each stop."""
    for _ in range(4):
        done = CliRunner().invoke(main, [*map(str, arguments), "-o", "-"], catch_exceptions=False)
        if done.exit_code != 2:
            assert done.exit_code == 0, done.stderr
            return list(csv.DictReader(io.StringIO(done.stdout)))
        hint = re.search(r'add (--\S+ (?:"[^"]*"|[^\s".])+)', done.stderr)
        assert hint, done.stderr
        arguments = (*arguments, *shlex.split(hint[1]))
    raise AssertionError(done.stderr)


def as_lines(rng, sales):
    headers = rng.choice(
        [
            ("Date", "SKU", "Qty"), ("Datum", "Artikelnummer", "Menge"),
            ("Fecha", "Producto", "Cantidad"), ("Posting Date", "Item No.", "Net quantity"),
            ("Order Date", "Order Lines/Product", "Order Lines/Quantity"),
            ("When", "Thing", "Moved"),
        ]
    )  # fmt: skip
    spelling = rng.choice(["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%b %d, %Y 10:15:00 AM PST"])
    ledger, orders, status, money = (rng.random() < 0.4 for _ in range(4))
    first_line, totals, pieces = (rng.random() < 0.3 for _ in range(3))
    rows = [["Id", *headers, "Status", "Net sales"]]
    for number, day in enumerate(sorted({day for day, _, _ in sales})):
        lines = [(sku, units) for when, sku, units in sales if when == day]
        for line, (sku, units) in enumerate(lines):
            shown = [5500 + number, day.strftime(spelling)]
            shown = ["", ""] if line and first_line else shown
            signed = -units if ledger else units
            rows.append([*shown, sku, f"{signed} pcs" if pieces else signed, "Sale", units * 9.95])
        if totals and len(lines) > 1:
            total = sum(units for _, units in lines)
            rows.append(
                ["", "", rng.choice(["Subtotal", "Day total"]), -total if ledger else total]
            )
        if number % 7 == 3 and (status or ledger):
            kind = "Purchase" if ledger else rng.choice(["Cancelled", "refunded", "Void"])
            rows.append([9500 + number, day.strftime(spelling), SKUS[0], 200, kind, 0])
    shown = [orders, True, True, True, status, money]
    return [[cell for cell, show in zip(row, shown, strict=False) if show] for row in rows]


def as_weeks(rng, sales):
    weeks = [MONDAY + timedelta(weeks=week) for week in range(8)]
    spelling = rng.choice(["%Y-%m-%d", "%G-W%V", "Week %V", "Qty %d.%m.%Y", "%d %b %Y"])
    nothing = rng.choice([0, "", "-"])
    weeks = weeks[:: rng.choice([1, -1])]
    sums = {
        sku: [sum(u for d, s, u in sales if s == sku and 0 <= (d - w).days < 7) for w in weeks]
        for sku in SKUS
    }
    if rng.random() < 0.4 and spelling != "Week %V":
        spelling = spelling.removeprefix("Qty ")
        lines = [
            [w.strftime(spelling), s, u[i]] for s, u in sums.items() for i, w in enumerate(weeks)
        ]
        return [["Week", "Item", "Units sold"], *lines]
    rows = [["SKU", *(week.strftime(spelling) for week in weeks), "Total"]]
    rows += [[sku, *(one or nothing for one in units), sum(units)] for sku, units in sums.items()]
    return [*rows, ["Grand Total", *map(sum, zip(*sums.values(), strict=True))]]


@pytest.mark.parametrize("seed", range(150))
def test_a_dressed_history(tmp_path, seed):
    rng = random.Random(seed)
    days = [
        MONDAY + timedelta(days=day) for day in range(56) if day in (0, 55) or rng.random() < 0.6
    ]
    sales = [
        (day, sku, rng.randint(1, 9))
        for day in days
        for sku, chance in zip(SKUS, (1, 0.7, 0.5, 0.2), strict=True)
        if rng.random() < chance or day == MONDAY
    ]
    rows = rng.choice([as_lines, as_lines, as_weeks])(rng, sales)
    found = {row["sku"]: float(row["demand"]) for row in answer("fit", saved(rng, tmp_path, rows))}
    assert found == {sku: sum(u for _, s, u in sales if s == sku) / 8 for sku in SKUS}


@pytest.mark.parametrize("seed", range(150))
def test_a_dressed_sku_list(tmp_path, seed):
    rng = random.Random(seed)
    demand = [rng.randint(1, 60) * 21 for _ in SKUS]
    cost, stock = [rng.randint(2, 90) for _ in SKUS], [rng.randint(0, 90) * 12 for _ in SKUS]
    lead = [2, 2, 1, 1]
    months = rng.choice([("Jan", "Feb", "Mär"), ("2026-03", "2026-02", "2026-01")])
    columns = [
        (rng.choice(["SKU", "Artikelnummer", "Variant SKU", "Product"]), SKUS),
        *rng.choice(
            [
                [("demand", demand)],
                [("Jahresbedarf", [52 * one for one in demand])],
                [("Units sold (last 30 days)", [one * 30 / 7 for one in demand])],
                [("Demand", [f"{one // 7} per day" for one in demand])],
                [(month, [one * 52 / 12 for one in demand]) for month in months]
                + [("Q1 Total", [one * 13 for one in demand])],
                [(quarter, [one * 13 for one in demand]) for quarter in ("Q3", "Q4", "Q1")],
            ]
        ),
        *rng.choice(
            [
                [("Unit cost", [f"{rng.choice(['R', 'Rs. ', 'AED ', '€'])}{c}.00" for c in cost])],
                [("Standard cost", [100 * one for one in cost]), ("Price unit", [100] * 4)],
                [("Prix d'achat", cost)],
                [("Cost per case", [12 * one for one in cost])],
            ]
        ),
        *rng.choice(
            [
                [("In stock?", [1] * 4), ("Stock", stock)],
                [("Stock value", [9.5] * 4), ("Whse stock bal", stock)],
                [("On hand (cases)", [one // 12 for one in stock])],
                [("Lagerbestand", [one or "-" for one in stock])],
            ]
        ),
        ("Case pack", [rng.choice([12, "12 pcs"]) for _ in SKUS]),
        rng.choice(
            [
                ("Lead time", lead),
                ("Lead time", [rng.choice([f"{one} weeks", f"{7 * one} days"]) for one in lead]),
                ("Lead time (working days)", [5 * one for one in lead]),
                ("Lieferzeit in Tagen", [7 * one for one in lead]),
            ]
        ),
    ]
    rows = [
        [header for header, _ in columns],
        *map(list, zip(*(c for _, c in columns), strict=True)),
    ]
    merged = []

    def total(label, members):
        cells = list(zip(*members, strict=True))[1:]
        return [label, *(sum(c) if all(type(n) is not str for n in c) else "" for c in cells)]

    form = rng.choice(["plain", "merged", "subtotals", "groups", "two rows"])
    if form == "merged":
        merged = [(2, 3, len(columns)), (4, 5, len(columns))]
    elif form == "subtotals":
        rows[1:] = [
            *rows[1:3],
            total("Dry Total", rows[1:3]),
            *rows[3:],
            total("Wet Total", rows[3:]),
        ]
    elif form == "groups":
        rows[1:] = [total("Dry (2)", rows[1:3]), *rows[1:3], total("Wet (2)", rows[3:]), *rows[3:]]
    elif form == "two rows" and rows[0][-1].endswith("(working days)"):
        rows[0][-1] = "Lead time"
        rows.insert(1, [""] * (len(columns) - 2) + ["pcs", "working days"])
    options = "--set=order_cost=50", "--set=holding_rate=25%", "--time-unit=week"
    path = saved(rng, tmp_path, rows, merged)
    found = answer("schedule", path, *options, "--start=2027-01-04", "--horizon=30")
    clean = xlsolver.schedule(
        start="2027-01-04", horizon=30, demand=demand, unit_cost=cost, on_hand=stock, pack_size=12,
        lead_time=lead, order_cost=50, holding_rate=0.25,
    )  # fmt: skip
    assert [(row["sku"], row["order_date"], float(row["quantity"])) for row in found] == [
        (SKUS[row], str(day), quantity)
        for row, day, quantity in zip(clean.row, clean.order_date, clean.quantity, strict=True)
    ]
