"""The whole week without Excel."""

import csv
from io import StringIO

import pytest

from tests.support.desk import Desk
from tests.support.shop import START, column, count_text, day, items_text, sales_text, stock

TODAY = f"--today={START}"
PACKER = "PO-20270104-1"


@pytest.fixture
def book(empty, run, write):
    files = write(items_text([20, 20, 20]), "items.csv"), write(sales_text(-70, -1), "past.csv")
    run("import", empty, *files, TODAY)
    return empty


def lines_of(result):
    return {row["sku"]: row for row in csv.DictReader(StringIO(result.stdout))}


@pytest.fixture
def saved(book, run):
    return lines_of(run("order", book, "--save", "-o", "-", TODAY))


def test_order_saves_once(book, run, saved):
    desk = Desk(book, START)
    assert column(desk, "Open orders", "Reference") == [row["reference"] for row in saved.values()]
    assert column(desk, "Open orders", "Quantity") == [
        float(row["quantity"]) for row in saved.values()
    ]
    assert "nothing to save" in run("order", book, "--save", TODAY).stderr
    assert len(list(book.parent.glob("*purchase orders 2027-01-04*.xlsx"))) == 1


def test_an_order_is_received_in_parts_and_the_rest_cancelled(book, run, saved):
    run("receive", book, PACKER, "--sku=cups", "--quantity=5", f"--on={START}")
    run("receive", book, PACKER, "--sku=Lids", f"--on={day(-1)}")
    run("receive", book, PACKER, "--cancel")
    desk = Desk(book, START)
    assert column(desk, "Open orders", "SKU") == ["Beans"]
    assert stock(desk) == [20, 25, 20]
    assert "is still open" in run("receive", book, PACKER, status=2).stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["PO-1"], "There is no open order"),
        ([PACKER, "--quantity=3"], "Say with --sku"),
        ([PACKER, "--sku=Beans"], "has no open line"),
        ([PACKER, "--sku=Cups", "--quantity=nan"], "above 0"),
        ([PACKER, "--sku=Cups", "--quantity=1e6", "--cancel"], "are open"),
    ],
)
def test_a_wrong_receipt_changes_nothing(book, run, saved, arguments, words):
    before = book.read_bytes()
    assert words in run("receive", book, *arguments, status=2).stderr
    assert book.read_bytes() == before


@pytest.mark.parametrize(("flag", "cups"), [("--yes", 0), ("--partial", 20)])
def test_a_count_that_lacks_a_sku_needs_a_flag(book, run, write, flag, cups):
    count = write(count_text({"Beans": 15, "Lids": 15}), "stock.csv")
    assert flag in run("import", book, count, f"--today={day(1)}", status=2).stderr
    run("import", book, count, f"--today={day(1)}", flag)
    assert column(Desk(book, START), "SKUs", "On hand") == [15, cups, 15]


def test_forecast_into_a_workbook_uses_its_own_sales(book, run):
    run("forecast", "--into", book, TODAY)
    assert column(Desk(book, START), "SKUs", "Demand") == pytest.approx([70, 28, 49])


def test_sales_given_twice_are_joined_and_come_off_the_count(book, run, write):
    halves = [f"--sales={write(sales_text(number, number), f'{number}.csv')}" for number in (0, 1)]
    items = write(items_text([0, 12, 6]), "now.csv")
    whole = write(sales_text(-70, 1), "all.csv")
    wednesday = ("-o", "-", f"--today={day(2)}")
    expected = lines_of(run("order", items, "--sales", whole, *wednesday))
    assert lines_of(run("order", book, *halves, *wednesday)) == expected


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        ("Item,Qty\nBeans,70\nCups,28\nLids,49", 2, "does not show whether"),
        ("PO number,Date,Item,Qty\nP1,2026-12-22,Beans,500", 2, "open-orders or sales"),
    ],
)
def test_a_file_of_another_kind_replaces_no_stock_and_no_sales(
    book, run, write, text, status, words
):
    def figures():
        desk = Desk(book, START)
        return column(desk, "SKUs", "On hand"), desk["Sales"].records()

    before = figures()
    assert words in run("import", book, write(text, "export.csv"), TODAY, status=status).stderr
    assert figures() == before


def test_a_receipt_without_a_day_on_that_of_a_count_is_told(book, run, saved):
    assert "added to the count of 2027-01-04" in run("receive", book, PACKER, TODAY).stderr
    late = run("receive", book, "PO-20270104-2", TODAY, f"--on={day(1)}", status=2)
    assert "is after --today" in late.stderr
