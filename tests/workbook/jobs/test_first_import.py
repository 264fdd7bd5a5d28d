"""From an empty workbook and a business's own exports to its first order."""

import pytest

from tests.support import books
from tests.support.desk import Desk
from tests.support.exports import TODAY, MadeUp

ON_TODAY = f"--today={TODAY}"


@pytest.fixture
def new_desk(empty):
    return Desk(empty, TODAY)


def exports_of(business, folder):
    return [path for paths in business.exports(folder).values() for path in paths]


def clean_order(run, business, folder):
    return printed_order(run, *business.clean_arguments(folder))


def printed_order(run, *arguments):
    rows = run("order", *arguments, ON_TODAY, "-o", "-").rows
    return {row["sku"]: float(row["quantity"]) for row in rows if row["quantity"]}


def ordered(desk):
    desk.click("Order today")
    lines = desk["Order today"].records()
    return {line["SKU"]: line["Quantity"] for line in lines if line["Quantity"]}


@pytest.mark.parametrize("seed", range(6))
def test_the_exports_give_the_clean_order_without_a_question(new_desk, run, tmp_path, seed):
    business = MadeUp(seed)
    new_desk.agrees = False
    said = new_desk.click("Import", *exports_of(business, tmp_path))
    assert "8 SKUs (8 new)" in said
    assert ordered(new_desk) == clean_order(run, business, tmp_path) != {}
    assert "Usual cycle on Settings" in new_desk["Order today"].values[2, 1]
    assert new_desk.told == []


def test_the_same_files_again_change_nothing(new_desk, tmp_path):
    paths = exports_of(MadeUp(1), tmp_path)
    new_desk.click("Import", *paths)
    names = ("SKUs", "Sales", "Open orders", "Suppliers", "Files")
    before = [new_desk[name].rows()[4:] for name in names]
    new_desk.click("Import", *paths)
    assert [new_desk[name].rows()[4:] for name in names] == before


def test_an_unknown_status_is_settled_once_on_files(new_desk, run, tmp_path):
    business = MadeUp(2)
    paths = exports_of(business, tmp_path)
    orders = tmp_path / "orders.csv"
    orders.write_text(orders.read_text().replace("Received", "Zorp"))
    assert "Nothing was imported yet" in new_desk.click("Import", *paths)
    assert new_desk["SKUs"].records() == []

    files = new_desk["Files"]
    ((row, place),) = [cell for cell, value in files.values.items() if value == "?"][:1]
    assert "Zorp" in str(files.rows()[row - 1])
    files.put(row, place, "does not count")
    new_desk.click("Import")
    assert ordered(new_desk) == clean_order(run, business, tmp_path)
    assert "Nothing was imported" not in new_desk.click("Import", orders)


def test_the_command_does_the_same(empty, run, tmp_path):
    business = MadeUp(3)
    done = run("import", empty, *exports_of(business, tmp_path), ON_TODAY)
    assert "from sales.csv, which makes" in done.stderr
    assert printed_order(run, empty) == clean_order(run, business, tmp_path)
    assert books.audit(empty) == []


def test_a_question_stops_the_command_until_yes(empty, run, write):
    items = write("sku,unit_cost,demand,lead_time\n0010,5,70,1\n=A1,5,70,1\n", "items.csv")
    stock = write("sku,on_hand\n0010,3\n", "stock.csv")
    before = empty.read_bytes()
    assert "--yes" in run("import", empty, items, stock, ON_TODAY, status=2).stderr
    assert empty.read_bytes() == before
    run("import", empty, items, stock, ON_TODAY, "--yes")
    # In a CSV file, the apostrophe keeps Excel from taking it for a formula.
    assert set(printed_order(run, empty)) == {"0010", "'=A1"}


def test_a_purchase_order_is_in_its_suppliers_currency(new_desk, write, tmp_path):
    items = "sku,supplier,unit_cost,demand,lead_time,on_hand\nA,Kyoto,1500,70,1,0\n"
    suppliers = "supplier,currency,exchange_rate,min_order_value\nKyoto,JPY,0.01,0\n"
    new_desk.click("Import", write(items, "items.csv"), write(suppliers, "suppliers.csv"))
    quantity = ordered(new_desk)["A"]
    assert f"worth {quantity * 15:,.2f}" in new_desk.click("Save purchase orders")
    (saved,) = tmp_path.glob("*purchase orders*.xlsx")
    (page,) = books.stored(saved)
    assert books.records(page.values, "Item")[0]["amount"] == pytest.approx(quantity * 1500)
    assert "Currency: JPY" in [row[0] for row in page.values]
