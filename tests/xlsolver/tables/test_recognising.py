"""A table's kind is given alone only where it is sure."""

from datetime import date, timedelta

import pytest

from xlsolver.cells.grid import Grid
from xlsolver.tables.layout.heading import find_heading
from xlsolver.tables.recognising import any_names_in, is_price_list, likely_kinds

NOISE = (7, 3, 9, 4, 8, 2, 6, 5)
FALLING = (90, 80, 70, 60, 50, 95, 85, 75)


def grid_of(*lines):
    return Grid.of([line.split(",") for line in lines])


def history(headers, more="", figures=NOISE):
    days = [date(2026, 3, 2) + timedelta(weeks=week) for week in range(len(figures))]
    pairs = zip(days, figures, strict=True)
    return grid_of(headers, *(f"{day},{sku},{n}{more}" for day, n in pairs for sku in "AB"))


@pytest.mark.parametrize(
    ("grid", "kind"),
    [
        (history("Date,SKU,Qty"), "sales"),
        (history("Date,SKU,Qty,Customer", ",Ann"), "sales"),
        (history("Date,SKU,Qty,Order", ",SO-17"), "sales"),
        (history("Date,SKU,Stock Qty,Invoice,Customer", ",X7,Ann"), "sales"),
        (history("InvoiceDate,InventoryItemCode,Quantity,Type", ",Sales invoice"), "sales"),
        (grid_of("SKU,Expiry,Stock,Zub", "A,2028-01-01,5,1", "A,2028-02-01,6,0"), "stock count"),
        (grid_of("SKU,Warehouse,Actual Qty,Reserved Qty,Ordered Qty", "A,N,9,1,5"), "stock count"),
        (grid_of("SKU,2026-01,2026-02", "A,3,4"), "sales"),
        (history("Date,SKU,On hand"), "stock count"),
        (history("Date,SKU,Qty,Type,Customer", ",Promo,Ann"), "sales"),
        (history("Date,SKU,Qty,Event,Customer", ",Spring fair,Ann"), "sales"),
        (grid_of("SKU,Date,Event,Qty", "A,2027-01-04,extra,5"), "events"),
        (grid_of("Item,Start,End,Why", ",2027-01-04,2027-01-09,OOS"), "events"),
        (grid_of("Item,Bin,Stock,Reserved,Value", "A,X1,5,1,50"), "stock count"),
        (history("Date,SKU,Qty,Vendor,ETA", ",Acme,2026-07-01"), "open orders"),
        (grid_of("No.,Name,Vendor name,Email", "V1,Jo,Acme,a@b.example"), "suppliers"),
        (grid_of("SKU,Supplier,Cost,MOQ", "A,Acme,3,50", "B,Bolt,4,50"), "skus"),
        (grid_of("SKU,Expiry,Demand,Lead time,On hand", "A,2027-01-01,3,2,9"), "skus"),
    ],
)
def test_a_clear_table_has_one_kind(grid, kind):
    assert likely_kinds(grid) == [kind]


@pytest.mark.parametrize(
    ("grid", "kind"),
    [
        (history("Date,SKU,Qty,Vendor", ",Acme"), "open orders"),
        (history("Date,SKU,Qty,Partner", ",Acme"), "open orders"),
        (history("Date,SKU,Qty,Number", ",PO-17"), "open orders"),
        (history("Date,SKU,Qty,Order", ",X17"), "open orders"),
        (history("InvoiceDate,InventoryItemCode,Quantity,Type", ",Bill"), "open orders"),
        (history("Order date,SKU,Qty"), "open orders"),
        (history("Date,SKU,Qty", figures=FALLING), "stock count"),
        (history("Zib,Zob,Zub"), "sales"),
        (grid_of("SKU,Qty", "A,3", "B,4"), "sales"),
        (grid_of("SKU,From,To", "A,2027-01-04,2027-01-09"), "events"),
        (grid_of("Zib,Zob", "Acme,a@b.example", "Bolt,c@d.example"), "suppliers"),
    ],
)
def test_a_table_that_could_be_another_is_a_question(grid, kind):
    kinds = likely_kinds(grid)
    assert kind in kinds
    assert len(kinds) > 1


def test_the_header_row_is_found_below_a_title():
    grid = grid_of("Stock,,", "Vendor,Order days,Fee", "Acme,Mon,5")
    assert find_heading(grid, any_names_in).row == 2


@pytest.mark.parametrize(
    "grid",
    [
        grid_of("No.,Name,Lead time (days)", "V1,Acme,14", "V2,Bolt,21"),
        grid_of("No.,Name,Balance (LCY),Currency Code", "V1,Acme,120,", "V2,Bolt,0,"),
        grid_of("Name,Email,Lead time", "Acme,a@b.example,2", "Bolt,c@d.example,3"),
    ],
)
def test_suppliers_under_plain_headers_are_no_items(grid):
    assert likely_kinds(grid)[0] == "suppliers"
    assert not is_price_list(grid)


def test_a_price_list_has_skus_beside_a_supplier_or_a_cost():
    assert is_price_list(grid_of("SKU,Supplier,Lead time", "A,Acme,2", "B,Bolt,3"))
    assert is_price_list(grid_of("Code,Cost,MOQ", "A,3,50", "B,4,50"))
