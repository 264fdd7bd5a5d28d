"""One export of items, stock or prices gives the right figures, or a question."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

from xlsolver.basics.notices import Hint, Level
from xlsolver.cells.grid import Grid
from xlsolver.inputs.declared import ORDER_INPUTS
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.missing_columns import how_to_give
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.layout.table import Condition

EXPORT = SkuOptions(used=ORDER_INPUTS, required=(), as_business=True)
EXAMPLES = Path(__file__).parents[4] / "examples"


def read(text, **options):
    """Rows are lines, or are parted by semicolons."""
    rows = list(csv.reader(text.replace(";", "\n").splitlines()))
    width = max(map(len, rows))
    grid = Grid.of([row + [""] * (width - len(row)) for row in rows])
    return read_table(grid, replace(EXPORT, **options))


def checks(table):
    return [str(notice.words) for notice in table.notices.of(Level.CHECK)]


def read_clean(text, **options):
    table = read(text, **options)
    assert (list(map(str, table.questions)), checks(table), table.faults) == ([], [], {})
    return table


def hints(words):
    return [(part.name, part.value) for part in words.parts if isinstance(part, Hint)]


AMAZON = (
    "sku,afn-warehouse-quantity,afn-fulfillable-quantity,afn-unsellable-quantity,"
    "afn-reserved-quantity,afn-total-quantity,afn-inbound-working-quantity,"
    "afn-inbound-shipped-quantity,afn-inbound-receiving-quantity;A,30,20,3,7,140,50,50,10"
)
SHOPIFY = (
    "Handle,SKU,Incoming (not editable),Unavailable (not editable),Committed (not editable),"
    "Available (not editable),On hand (current),On hand (new);a,A,5,2,8,30,40,"
)


@pytest.mark.parametrize(
    ("text", "on_hand", "reserved", "on_order"),
    [
        ("sku,On Hand,Committed,Available;A,400,390,10", 400, 390, None),
        ("sku,On Hand,Available;A,400,10", 400, 390, None),
        ("sku,On Hand,Damaged,Available;A,400,5,10", 400, 390, None),
        ("sku,Available,Reserved;A,10,390", 10, None, None),
        ("sku,On Hand,On PO,Available;A,40,100,130", 40, 10, 100),
        ("sku,On Hand,Allocated,Damaged;A,40,5,3", 40, 8, None),
        ("Material,Unrestricted,Blocked;A,40,1", 40, None, None),
        ("sku,Stock,Qty. on Sales Order,Incoming;A,40,-,-", 40, 0, 0),
        ("sku,Inventory,Inbound,Inbound working,Inbound shipped;A,4,30,10,20", 4, None, 30),
        ("Item,Qty,unit_cost;A,20,10", 20, None, None),
        ("sku,Lot,Status,Qty;A,L1,Quarantine,20", 20, 20, None),
        ("sku,Total on hand,Total available;A,4,3", 4, 1, None),
        ("sku,Available,Reserved (cases),Pack size;A,40,2,6", 40, None, None),
        (AMAZON, 30, 10, 110),
        (SHOPIFY, 40, 10, 5),
    ],
)
def test_stock(text, on_hand, reserved, on_order):
    given = read_clean(text).given
    figures = [given.get(name, [None])[0] for name in ("on_hand", "reserved", "on_order")]
    assert figures == [on_hand, reserved, on_order]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("sku,On hand,On order,In transit;A,4,30,10", "In transit"),
        ("sku,On hand,Committed,Available;A,40,5,10", "Available"),
        ("sku,On hand,Available;A,40,90", "Available"),
        ("sku,On hand,Zorp;A,40,35;B,10,0", "Zorp"),
        ("sku,On hand,Held for web shop;A,4000,3", "Held for web shop"),
        ("sku,On hand,Zorp;A,40,Active;B,10,Dormant", "Zorp"),
        ("sku,On hand,Discontinued date;A,40,2026-01-01;B,10,", "Discontinued date"),
        ("sku,On hand,Notes;A,40,DISCONTINUED - do not reorder;B,10,", "Notes"),
        ("sku,On hand,Description;A,40,Mug (obsolete);B,10,Geology set", "Description"),
        ("sku,On hand,Zorp;A,40,Y;B,10,N", "Zorp"),
        ("sku,On hand,Zorp;A,40,blip;B,10,blop;C,7,blip", "Zorp"),
        ("sku,supplier,moq,Qty,Cost;A,Acme,5,100,3", "Qty"),
    ],
)
def test_a_column_in_doubt_gets_one_check_until_it_is_ignored(text, named):
    (check,) = checks(read(text))
    assert named in check
    read_clean(text, ignored=(named,))


def test_harmless_columns_get_no_check():
    read_clean(
        "sku,On hand,Category,Brand,Weight,Barcode,Taxable,Bin,Reorder point,Min,Max,Stock value;"
        "A,40,Tea,X,30,4001,Yes,12,20,5,50,80;B,9,Tea,Z,25,4002,No,13,20,5,50,18;"
        "C,3,Pots,X,25,4003,No,13,20,5,50,6"
    )


@pytest.mark.parametrize("name", ["skus.csv", "business/skus.csv"])
def test_the_examples_are_clean(name):
    read_clean((EXAMPLES / name).read_text("utf-8-sig"))


def test_not_stocked_is_left_out():
    table = read_clean("SKU,Location,Available (not editable);A,Shop,20;B,Shop,not stocked")
    assert list(table.labels) == ["A"]


@pytest.mark.parametrize(
    ("header", "ordered", "not_ordered", "reason"),
    [
        ("Discontinued", "", "Yes", "discontinued"),
        ("Discontinued", "no", "a kit", "a kit"),
        ("Blocked", "0", "1", "discontinued"),
        ("Can be Purchased", "TRUE", "FALSE", "discontinued"),
        ("Is Stock Item", "1", "0", "a service"),
        ("Item status", "Active", "Archived", "discontinued"),
        ("Type", "Inventory", "Service", "a service"),
        ("Zorp", "Active", "Obsolete", "discontinued"),
    ],
)
def test_why_an_item_is_not_ordered(header, ordered, not_ordered, reason):
    table = read_clean(f"sku,on_hand,{header};A,5,{ordered};B,7,{not_ordered}")
    assert list(table.texts["discontinued"]) == ["", reason]
    assert len(table.roles) == 3


def test_an_unknown_status_is_asked_about_once():
    text = "sku,on_hand,Status;A,5,Active;B,7,Dormant"
    (question,) = read(text).questions
    assert '"Dormant" (1 line)' in str(question)
    table = read_clean(text, kinds=(Condition("Status", "Dormant", False, ""),))
    assert list(table.texts["discontinued"]) == ["", "discontinued"]


def test_a_bare_number_is_the_key_unless_it_counts_the_rows():
    table = read_clean("No.,Description,Inventory,Vendor No.,Vendor Name;1001,Bag,4,V1,Acme")
    assert list(table.labels) == ["1001"]
    assert (table.texts["description"][0], table.texts["supplier"][0]) == ("Bag", "Acme")
    table = read_clean("No.,Description,Inventory;1,Bag,4;2,Box,9")
    assert list(table.labels) == ["Bag", "Box"]
    assert "description" not in table.texts


def test_a_price_list():
    table = read_clean("sku,Vendor,Vendor Item No.,Price,Preferred;A,Acme,X1,3,Y;A,Bolt,7,4,N")
    assert list(table.given) == ["unit_cost"]
    assert list(table.texts["supplier_sku"]) == ["X1", "7"]
    assert list(table.texts["preferred"]) == ["yes", ""]
    assert "price" in read_clean("sku,Vendor,moq,Price,On hand;A,Acme,5,3,9").given


@pytest.mark.parametrize(
    ("text", "currencies"),
    [
        ("sku,Cost,Currency;A,1,usd;B,2,€", ["USD", "EUR"]),
        ("sku,Cost (EUR),Price (GBP);A,1,2", ["EUR"]),
        ("sku,Cost (EUR),Price (€);A,1,2", []),
        ("sku,Cost;A,$1;B,£2", ["USD", "GBP"]),
        ("sku,Cost;A,$1;B,$2", []),
    ],
)
def test_currency(text, currencies):
    assert list(read_clean(text).texts.get("currency", [])) == currencies


@pytest.mark.parametrize(
    ("text", "name", "dates"),
    [
        ("sku,Qty,Best before;A,1,2027-01-05;B,2,", "expiry_date", ["2027-01-05", "NaT"]),
        ("As of 2026-12-18;sku,Qty;A,1", "counted_on", ["2026-12-18"]),
        ('"As of December 18, 2026";sku,Qty;A,1', "counted_on", ["2026-12-18"]),
        ("sku,Qty,Date;A,1,2026-12-01;A,2,2026-12-08", "counted_on", ["2026-12-01", "2026-12-08"]),
        ("sku,Qty,Date;A,1,2026-12-01;B,2,2026-12-08", "counted_on", []),
        ("sku,Qty,Last modified;A,1,2026-12-01", "counted_on", []),
    ],
)
def test_dates(text, name, dates):
    assert list(map(str, read_clean(text).dates.get(name, []))) == dates


def test_an_unclear_date_is_a_question():
    text = "sku,Qty,Expiry;A,1,01/02/2027"
    assert read(text).questions
    assert str(read_clean(text, date_order="dmy").dates["expiry_date"][0]) == "2027-02-01"


@pytest.mark.parametrize("header", ["Sales (Qty.)", "Qty sold", "Units sold YTD"])
def test_a_total_with_no_period_is_no_demand(header):
    text = f"sku,{header},on_hand;A,3640,400"
    assert "demand" not in read_clean(text).given
    (question,) = read(text, required=("demand",)).questions
    assert hints(question) == [("annual_demand", header), ("demand", header)]


def test_a_total_of_one_year():
    table = read("sku,Units Sold 2025;A,3640", required=("demand",))
    assert (table.given["annual_demand"][0], table.questions, len(checks(table))) == (3640, [], 1)


def test_words_are_no_figure():
    assert "demand" not in read_clean("Item Name,Usage unit,on_hand;A,pcs,20;B,kg,20").given


@pytest.mark.parametrize("caption", ["Tea Total", "Total Tea", ""])
def test_a_subtotal_of_one_row(caption):
    table = read_clean(f"sku,Category,on_hand;A,Tea,5;{caption},,5;Total Care,Soap,5")
    assert list(table.labels) == ["A", "Total Care"]


def test_all_questions_are_gathered():
    text = "sku,Purchase price,Cost price,Status;A,1,2,Active;B,3,4,Odd"
    assert len(read(text, required=("demand",)).questions) == 3


def test_columns_are_offered_by_cue_and_then_by_content():
    table = read("sku,Zorp,Blip,Weight,Buy at;A,12,1.25,3,7.5;B,40,2.5,4,8")
    offered = [header for _, header in hints(how_to_give(table, "unit_cost"))]
    assert offered == ["Buy at", "Blip", "Zorp"]
    assert how_to_give(read("sku,on_hand;A,1"), "unit_cost") is None


def test_each_name_may_be_given_a_column_or_none():
    columns = {"available": "Zorp", "discontinued": "Blip", "on_order": "", "status": ""}
    table = read_clean("sku,Zorp,Blip,Incoming,Status;A,4,x,9,Odd;B,5,,9,Even", columns=columns)
    assert list(table.given) == ["on_hand"]
    assert list(table.texts["discontinued"]) == ["discontinued", ""]


def test_a_planners_own_columns_on_our_sheet_are_left_alone():
    table = read_clean("Sku,On hand,Discontinued,Status,Available,Opt stamp;A,5,a kit,Odd,2,")
    assert (list(table.given), list(table.texts["discontinued"])) == (["on_hand"], ["a kit"])


@pytest.mark.parametrize(
    ("header", "cells", "is_doubted"),
    [
        ("Lead time", ("14", "21"), True),
        ("Lead time", ("2", "7"), False),
        ("Lead time", ("8", "12"), False),
        ("Lead time", ("14 weeks", "21 weeks"), False),
        ("Lead time (weeks)", ("14", "21"), False),
    ],
)
def test_lead_times_that_look_like_days(header, cells, is_doubted):
    table = read(f"sku,{header};A,{cells[0]};B,{cells[1]}")
    assert table.given["lead_time"][0] == float(cells[0].split()[0])
    assert len(checks(table)) == is_doubted


@pytest.mark.parametrize(
    ("text", "currencies"),
    [("sku,Cost (USD),Price (EUR);A,1,2", ["EUR"]), ("sku,Cost,Currency,Price;A,1,CAD,$2", [])],
)
def test_the_currency_of_the_prices(text, currencies):
    assert list(read_clean(text).texts.get("price_currency", [])) == currencies


def test_the_check_on_an_unused_column_shows_how_to_name_it():
    (check,) = read("sku,On hand,Held for web shop;A,40,3").notices.of(Level.CHECK)
    assert hints(check.words) == [("reserved", "Held for web shop"), ("", "Held for web shop")]


def test_spanish_and_german_headers():
    table = read_clean(
        "sku,Precio de coste,Existencias,Pendiente de servir,Pendiente de recibir,Lieferantennr.;"
        "A,4.5,55,25,60,70001"
    )
    figures = {name: values[0] for name, values in table.given.items()}
    assert figures == {"unit_cost": 4.5, "on_hand": 55, "reserved": 25, "on_order": 60}
    assert list(table.suppliers) == ["70001"]


def test_stock_whose_unit_is_a_case():
    text = "sku,On hand,UoM,Units per case;A,30,Each,10;B,{},Case,10"
    (check,) = checks(read(text.format("90")))
    assert check.startswith('"B"')
    assert list(read_clean(text.format("90 cases")).given["on_hand"]) == [30, 900]
