"""Which lines of an export are still coming, and how many of our units they hold."""

import numpy as np
import pytest

from workbook.results.listings import open_order_columns
from workbook.side_tables import OPEN_ORDERS, SIDE_TABLES
from xlsolver.basics.notices import Level
from xlsolver.cells.grid import Grid
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.layout.table import Unclear
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.open_orders import read_open_orders


def read(text, **options):
    """Rows are parted by semicolons. Each gets a due date."""
    header, *rows = text.split(";")
    cells = [[*header.split(","), "Due"], *([*row.split(","), "2027-01-05"] for row in rows)]
    layout = SIDE_TABLES[OPEN_ORDERS].layout
    return read_open_orders(Entries(Grid.of(cells, ""), layout, LineOptions(**options), "po.csv"))


def warnings(lines):
    return [str(one.words) for one in lines.entries.notices.of(Level.CHECK, Level.ERROR)]


@pytest.mark.parametrize(
    ("text", "coming"),
    [
        ("sku,qty,Zork;A,5,Open;A,6,Billed;A,7,RFQ;A,8,Partially Received", [5, 0, 0, 8]),
        ("sku,qty,Status;A,5,10 - Open;A,6,Cancelled by vendor;A,7,Not received", [5, 0, 7]),
        ("sku,qty,Document Type,Status;A,5,Order,Open;A,6,Quote,Open;A,7,Order,Closed", [5, 0, 0]),
        ("sku,qty,Status,Type;A,5,Open,Order;A,6,Cancelled,Zork", [5, 0]),
        ("sku,qty,State;A,5,Ohio;A,6,Texas;A,7,Ohio", [5, 6, 7]),
        ("sku,qty,Buyer,Ship Via;A,5,Ann,Air;A,6,Bob,Sea;A,7,Ann,Air", [5, 6, 7]),
        ("sku,qty,Shipment,Carrier;A,5,Freight,Freight;B,6,Freight,Standard", [5, 6]),
        ("sku,qty,Approval;A,5,Approved;A,6,Rejected", [5, 0]),
        ("sku,qty,Received;A,5,Not received;A,6,Received", [5, 0]),
        ("sku,qty,Date Received;A,5,0000-00-00;A,6,1/2/26", [5, 0]),
        ("sku,qty,Payment Status;A,5,Paid;A,6,Unpaid", [5, 6]),
        ("sku,qty,Billing Status,Receipt Status;A,5,Fully Billed,Not Received", [5]),
        ("sku,qty,Zork" + ";A,1,Red;B,2,Blue" * 4, [1, 2] * 4),
        ("sku,qty,Is Closed;A,5,Yes;A,6,No", [0, 6]),
        ("sku,qty,Delivery Completed;A,5,X;A,6,", [0, 6]),
        ("sku,qty,Cancelled;A,5,1;A,6,0", [0, 6]),
        ("sku,qty,Goods Received On;A,5,2026-12-01;A,6,", [0, 6]),
        ("sku,qty,Received,Date Received;A,5,2,2026-12-01", [3]),
        ("sku,qty,Units Rcvd,Canceled Units;A,10,2,3", [5]),
        ("sku,qty,Qty Billed;A,10,4", [6]),
        ("sku,Quantity,Outstanding Quantity,Quantity Received;A,10,4,6", [4]),
        ("sku,qty;A,-5;A,6", [0, 6]),
        ("sku,qty,Type;A,5,Item;8450,1,G/L Account;,,Comment;Freight,1,Item", [5, 0, 0]),
        ("sku,qty,Description;A,5,Bag;,1,Freight;,,Call first", [5]),
        ("PO,Status,sku,qty;P1,Cancelled,A,5;,,B,6;P2,Open,A,7;,,B,8", [0, 0, 7, 8]),
        ("PO,Status,sku,qty;P1,Cancelled,A,5;P1,,B,6;P2,Open,A,7", [0, 0, 7]),
        ("sku,qty,Received,UOM,Conversion Factor;A,20,5,Box,24", [360]),
        ("sku,Quantity,Outstanding Quantity,Quantity (Base);A,10,4,120", [48]),
        ("sku,qty,UOM;A,2,Box of 12;B,2,Dozen;C,2,kg;D,2,EA", [24, 24, 2, 2]),
        ("sku,qty,UOM,Stock UOM;A,2,Box,Box", [2]),
        ("sku,Cases Ordered,Units per Case;A,2,6", [12]),
        ("sku,qty,Pack Size;A,12,6", [12]),
        ("sku,qty,Line No,Unit Price,Order Date;A,5,1,2.5,2026-12-01", [5]),
    ],
)
def test_what_is_coming_is_read_without_a_warning(text, coming):
    lines = read(text)
    assert lines.quantity.tolist() == coming
    assert not lines.in_packs.any()
    assert warnings(lines) == []


@pytest.mark.parametrize(
    "text",
    [
        "sku,qty,Zork;A,5,Blip;B,6,Flum;C,7,Blip",
        "sku,qty,Zork;A,5,Blip;A,6,Flum",
        "sku,qty,State;A,5,Blip;B,6,Flum",
        "sku,qty,Zork;A,5,Blip;B,6,;C,7,",
    ],
)
def test_unknown_kinds_are_asked_about(text):
    with pytest.raises(Unclear, match='"Blip"'):
        read(text)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("sku,qty,Status;A,5,Blip;B,6,Blip", '"Blip"'),
        ("sku,qty,Zork;A,5,3;B,6,0", '"Zork"'),
        ("sku,qty,Zork;A,5,2026-12-01;B,6,", '"Zork"'),
        ("sku,qty,Notes;A,5,cancelled;B,6,call Ann", '"Notes"'),
        ("sku,qty,UOM;A,5,Pallet", '"Pallet"'),
        ("sku,qty,Pack Size;A,5,24", "no whole packs"),
        ("sku,qty;A,5;,6", "sku is blank"),
    ],
)
def test_what_may_change_the_answer_is_named(text, named):
    [warning] = warnings(read(text))
    assert named in warning


def test_a_column_of_ones_can_be_named_as_the_status():
    text = "sku,qty,Received;A,5,1;B,6,0"
    assert "is read as one unit" in warnings(read(text))[0]
    assert read(text, columns={"status": "Received"}).quantity.tolist() == [0, 6]


def test_all_questions_come_at_once_and_offer_only_quantities():
    with pytest.raises(Unclear) as stop:
        read(
            "Inv No,SKU,HSN,Quantity Requested,Accepted quantity,Status;"
            "25260001,A,92090000,500,480,Blip;25260002,B,92090000,50,48,Open"
        )
    columns, kinds = map(str, stop.value.table.questions)
    assert 'If "Quantity Requested" (500, 50)' in columns and 'If "Accepted quantity"' in columns
    assert 'If "Inv No"' not in columns and 'If "HSN"' not in columns
    assert '"Blip"' in kinds


def test_the_own_sheet_takes_nothing_from_the_line_above():
    rows = [
        ["SKU", "Quantity", "Due date", "Arrived", "Supplier", "Reference", "Mine"],
        ["A", "5", "2027-01-05", "", "Acme", "P1", "Blip"],
        ["A", "6", "", "", "", "", "Flum"],
    ]
    layout = SIDE_TABLES[OPEN_ORDERS].layout
    lines = read_open_orders(Entries(Grid.of(rows, ""), layout, LineOptions(), "the sheet"))
    assert np.isnat(lines.due_date[1])
    assert warnings(lines) == []


def test_the_listing_is_in_our_units_or_says_that_it_is_not():
    lines = read("sku,qty,UOM;A,20,Case;B,3,Case;C,4,Each")
    listed = open_order_columns(lines, np.array([24, np.nan, 6]))
    assert listed[1].values.tolist() == [480, "3 packs", 4]


@pytest.mark.parametrize(
    "text",
    [
        "sku,qty,CardCode;A,5,Acme Ltd;B,6,Brandt GmbH;C,7,Acme Ltd",
        "sku,qty,Auftragsnr.;A,5,B1;B,6,B1;C,7,B2",
        "sku,qty,Kreditorennr.;A,5,70001;B,6,70002;C,7,70001",
    ],
)
def test_companies_and_numbers_say_nothing_of_what_is_coming(text):
    assert not warnings(read(text))
