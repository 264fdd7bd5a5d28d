"""The rows of one SKU, in one file or in several, come to the right figures."""

import numpy as np
import pytest

from tests.xlsolver.tables.items.test_exports import checks, hints, read, read_clean
from xlsolver.tables.items.joining import Part, joined
from xlsolver.tables.items.merging import MergeRules, merged
from xlsolver.tables.layout.table import Condition

RULES = MergeRules(np.datetime64("2027-03-01"), keeps_locations=False)


def free_stock(table):
    table = merged(table, RULES)
    return list(table.given["on_hand"] - np.nan_to_num(table.figure("reserved")))


NEW_LOTS = "sku,Lot,Qty;2027-02-01,A,L0,90;2027-02-01,B,L0,80;2027-03-01,A,L1,3;2027-03-01,B,L1,5"


def test_the_latest_snapshot_is_taken_though_its_lots_are_new():
    assert free_stock(read_clean(f"Snapshot date,{NEW_LOTS}")) == [3, 5]
    bare = f"Date,{NEW_LOTS}"
    assert free_stock(read(bare)) == [3, 5]
    assert len(checks(read(bare))) == 1
    assert free_stock(read_clean(bare, columns={"counted_on": "Date"})) == [3, 5]
    assert free_stock(read_clean(bare, columns={"counted_on": ""})) == [93, 85]


def test_lots_with_dates_of_their_own_are_added_up():
    text = "sku,Lot,Date,Qty;A,1,2027-01-04,7;A,2,2027-01-19,3;B,3,2027-01-08,4;B,4,2027-02-02,1"
    assert free_stock(read_clean(text)) == [10, 5]


def test_dates_of_snapshots_or_of_receipts_are_asked_about():
    text = "sku,Date,Qty;A,2027-01-11,27;A,2027-02-15,3;B,2027-01-11,47;B,2027-02-15,4"
    (question,) = read(text).questions
    assert hints(question) == [("counted_on", "Date"), ("lot", "Date")]
    assert free_stock(read_clean(text, columns={"counted_on": "Date"})) == [3, 4]
    assert free_stock(read_clean(text, columns={"lot": "Date"})) == [30, 51]


@pytest.mark.parametrize(
    ("header", "place", "quantity"),
    [
        ("Location", "Virtual Locations/Scrap", 100),
        ("Location", "Partners/Vendors", -130),
        ("Warehouse", "Quarantine", 100),
        ("Bin", "DAMAGED-2", 100),
    ],
)
def test_stock_that_lies_where_it_cannot_be_sold(header, place, quantity):
    text = f"sku,{header},On hand;A,Main,30;A,{place},{quantity}"
    assert free_stock(read_clean(text)) == [30]
    counts = Condition(header, place, True, "")
    assert free_stock(read_clean(text, kinds=(counts,))) == [30 + quantity]


def test_a_place_that_may_be_a_customers_is_asked_about():
    (question,) = read("sku,Location,On hand;A,Main,30;A,Customer pickup,4").questions
    assert '"Customer pickup" (1 line)' in str(question)


def join(*texts):
    parts = [Part.of(f"file {number}", read(text)) for number, text in enumerate(texts, 1)]
    return joined(parts, "week", sales_add_skus=False)


@pytest.mark.parametrize(
    ("supplier", "cost", "check_count"), [("Cheap Co", 5, 1), ("ACME", 4, 0), ("V001", 4, 0)]
)
def test_a_price_list_speaks_only_for_its_own_supplier(supplier, cost, check_count):
    table = join("sku,Supplier,Cost,On hand;A,Acme Ltd,5,9", f"sku,Supplier,Cost;A,{supplier},4")
    assert list(table.given["unit_cost"]) == [cost]
    assert len(checks(table)) == check_count


@pytest.mark.parametrize(
    ("text", "stock"),
    [
        ("sku,Lot,Qty;A,L1,27;A,L2,3;A,Total,30;B,L1,47;B,Total,47", [30, 47]),
        ("sku,Lot,Qty;A,,30;A,L1,27;A,L2,3;B,,50;B,L1,47;B,L2,3", [30, 50]),
        ("sku,Location,Qty;A,East,27;A,West,3;A,Total,30", [30]),
        ("sku,Lot,Qty;A,,5;A,L1,2;A,L2,3;B,,9;B,L1,47", [10, 56]),
    ],
)
def test_a_skus_total_is_not_added_to_its_lots(text, stock):
    assert free_stock(read_clean(text)) == stock


@pytest.mark.parametrize(
    ("rows", "check_count"),
    [
        ("A,Acme,2,2025-01-01,2025-12-31;A,Acme,4,2026-01-01,2027-12-31", 0),
        ("A,Acme,2,2025-01-01,;A,Acme,9,2027-06-01,;A,Acme,4,2026-01-01,", 0),
        ("A,Bolt,2,,2025-12-31;A,Acme,4,,", 0),
        ("A,Acme,2,,2025-12-31;A,Acme,4,,2026-12-31", 1),
    ],
)
def test_the_price_that_holds_today(rows, check_count):
    table = merged(read_clean(f"sku,Supplier,Cost,Valid from,Valid to;{rows}"), RULES)
    assert list(table.given["unit_cost"]) == [4]
    assert len(checks(table)) == check_count


def test_skus_that_differ_in_capitals_are_named_and_not_joined():
    table = join("sku,Cost;MUG,5;TEA,2", "sku,On hand;mug,9; TEA ,4")
    (check,) = checks(table)
    assert '"MUG" against "mug"' in check
    assert list(table.labels) == ["TEA", "mug"]
