"""A planner's weeks, clicked through on the workbook's own buttons."""

import random
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.support import books, exports, shop, true_shelf
from tests.support.calc import without_com

MONDAY = date(2027, 1, 4)
ORDER, OPEN = "Order today", "Open orders"


class Planner:
    def __init__(self, calc, run, folder):
        self.calc, self.run, self.folder, self.day = calc, run, folder, MONDAY

    def wait_until(self, day):
        self.day = day
        self.calc.set_today(day)

    def click(self, sheet, caption, agrees=True, file=""):
        """What was said: on Start, then in dialogs."""
        self.calc.will_answer(agrees, str(file))
        self.calc.click(sheet, caption)
        return " ".join([self.calc.values("Start", "A2")[0][0], *self.calc.told()])

    def rows(self, sheet, first="SKU"):
        return [row for row in books.records(self.calc.used(sheet), first) if row["sku"]]

    def command(self, name, *options):
        self.calc.save_as(self.folder / "saved.xlsx", "Calc MS Excel 2007 XML")
        return self.run(name, self.folder / "saved.xlsx", *options, "-o", "-").rows

    def order(self):
        said, lines = self.click("Start", ORDER), self.rows(ORDER)
        printed = self.command("order", f"--today={self.day}")
        assert len(lines) == len(printed), said
        for line, row in zip(lines, printed, strict=True):
            for name in ("supplier", "sku", "action", "reason"):
                assert line[name] == row[name]
            for name in ("quantity", "value"):
                assert line[name] == (row[name] and pytest.approx(float(row[name])))
        return lines

    def purchase_orders(self):
        return sorted(Path(self.calc.folder()).glob(f"{self.folder.name} purchase orders *.xlsx"))


@pytest.fixture
def planner(calc, run, week, tmp_path):
    calc.open(without_com(week, tmp_path / f"{tmp_path.name}.xlsm"))
    calc.set_today(MONDAY)
    return Planner(calc, run, tmp_path)


def test_two_weeks(planner, calc, write):
    events = "Item,Start,End,Type,Uplift\nMatcha 100 g,2027-01-18,2027-01-24,Promo,2"
    assert "1 event (1 new)" in planner.click("Start", "Import", file=write(events, "plan.csv"))
    calc.type("Events", "E6", 30)
    assert "Events!E6: uplift is 30. Type 30%" in planner.click("Start", "Update forecast")
    calc.type("Events", "E6", 3)
    assert "forecast 40 SKUs from 104 weeks" in planner.click("Start", "Update forecast")
    books.assert_same_results(planner.rows("SKUs"), planner.command("solve"))
    lines = planner.order()

    first, second = [row for row, line in enumerate(lines, 6) if line["quantity"]][:2]
    kept, struck = lines[first - 6], lines[second - 6]
    assert kept["supplier"] == struck["supplier"]
    calc.type(ORDER, f"D{first}", 2 * kept["quantity"])
    calc.type(ORDER, f"D{second}", 0)
    total = kept["supplier_total"] + kept["value"] - struck["value"]
    assert planner.rows(ORDER)[first - 6]["supplier_total"] == pytest.approx(total)
    assert "Replace your changes?" in planner.click("Start", ORDER, agrees=False)
    edited = {line["sku"]: line["quantity"] for line in planner.rows(ORDER) if line["quantity"]}
    assert edited[kept["sku"]] == 2 * kept["quantity"] and struck["sku"] not in edited

    assert "saved" in planner.click(ORDER, "Save purchase orders")
    assert "saved already" in planner.click(ORDER, "Save purchase orders")
    assert {row["sku"]: row["quantity"] for row in planner.rows(OPEN)[5:]} == edited
    assert len(planner.rows(OPEN)) == 5 + len(edited)
    (saved,) = planner.purchase_orders()
    sent = books.records(books.stored(saved)[f"PO {kept['supplier']}"].values, "Item")
    assert (sent[0]["quantity"], sent[-1]["amount"]) == (2 * kept["quantity"], pytest.approx(total))
    again = {line["sku"] for line in planner.order() if line["action"] == "order"}
    assert again <= {struck["sku"]} and "Replace" not in " ".join(calc.told())

    planner.wait_until(MONDAY + timedelta(7))
    skus = {row["sku"]: row for row in planner.rows("SKUs")}
    sold = {sku: min(round(row["demand"]), row["on_hand"]) for sku, row in skus.items()}
    days = [MONDAY + timedelta(day) for day in range(7)]
    export = [f"{day},{sku},{units / 7}" for sku, units in sold.items() for day in days]
    sales = write("\n".join(["Date,Item,Qty", *export]), "till.csv")
    assert "105 weeks in all" in planner.click("Start", "Import", file=sales)
    stock = {sku: row["on_hand"] - sold[sku] for sku, row in skus.items()}
    on_order = dict.fromkeys(skus, 0)
    for number, row in enumerate(planner.rows(OPEN), 6):
        has_come = row["due_date"] <= (planner.day - date(1899, 12, 30)).days
        calc.type(OPEN, f"D{number}", "x" * has_come)
        (stock if has_come else on_order)[row["sku"]] += row["quantity"]
    count = [("Item", "Counted"), *stock.items(), ("Unheard of", 3)]
    calc.paste("Stock count", f"A5:B{4 + len(count)}", count)
    assert '(1): "Unheard of"' in planner.click("Stock count", "Import count")
    assert {row["sku"]: row["on_hand"] for row in planner.rows("SKUs")} == stock
    assert [row["sku"] for row in planner.rows("Stock count")] == ["Unheard of"]

    assert "from 105 weeks" in planner.click("Sales", "Update forecast")
    forecast = planner.command("forecast")
    assert [row["forecast_note"] != "" for row in planner.rows("SKUs")] == [True] * len(forecast)
    second_week = [line for line in planner.order() if line["action"] == "order"]
    assert second_week
    for line in second_week:
        due = on_order[line["sku"]]
        standing = f"{stock[line['sku']]:,.0f} on hand" + f" and {due:,.0f} due" * bool(due)
        assert line["reason"].startswith(f"{standing} is")
    assert calc.calls().count("order_today") == 4


def test_every_button_works_at_the_first_click(calc, run, tmp_path):
    run("template", tmp_path / "new.xlsm")
    assert books.audit(tmp_path / "new.xlsm") == []
    calc.open(without_com(tmp_path / "new.xlsm", tmp_path / "first.xlsm"))
    planner = Planner(calc, run, tmp_path)
    for caption, words in (
        ("Update forecast", "forecast 40 SKUs"),
        (ORDER, "lines worth"),
        ("Save purchase orders", "and on Open orders"),
    ):
        assert words in planner.click("Start", caption)
    planner.click("Start", "Build report")
    (report,) = Path(calc.folder()).glob("first report *.xlsx")
    assert {"Order today", "Replay"} <= set(books.stored(report).sheetnames)
    calc.recalculate()
    sales = list(planner.rows("Sales")[0].values())
    assert [cell for (cell,) in calc.values("One SKU", "K9:K60")] == sales[-52:]
    levels = [planner.rows("SKUs")[0][f"opt_{name}"] for name in ("reorder_point", "order_up_to")]
    assert [cell for (cell,) in calc.values("One SKU", "F6:F7")] == levels


def test_from_an_empty_workbook_to_a_first_order_without_typing(calc, run, empty, tmp_path):
    """Three clicks: Import, Open in its dialog, and Order today."""
    business = exports.MadeUp(4)
    paths = [str(path) for paths in business.exports(tmp_path).values() for path in paths]
    calc.open(without_com(empty, tmp_path / "first hour.xlsm"))
    planner = Planner(calc, run, tmp_path)
    planner.wait_until(exports.TODAY)
    assert "8 SKUs (8 new)" in planner.click("Start", "Import", agrees=False, file="\n".join(paths))
    assert calc.told() == []
    lines = {line["sku"]: line["quantity"] for line in planner.order() if line["quantity"]}
    clean = run("order", *business.clean_arguments(tmp_path), f"--today={planner.day}", "-o", "-")
    assert lines == {row["sku"]: float(row["quantity"]) for row in clean.rows if row["quantity"]}


def test_a_no_adds_another_branchs_sales_and_the_old_workbook_is_kept(planner, calc, write):
    headers, first, *_ = calc.values("Sales", "A5:DA6")
    assert headers[-1] == "2026-12-28"
    rows = calc.values("Sales", "A6:A45")
    lines = [f'"{sku}",900,1000' for (sku,) in rows]
    export = write("\n".join(["sku,2026-12-21,2026-12-28", *lines]), "sales.csv")
    assert "No: add them" in planner.click("Start", "Import", agrees=False, file=export)
    assert calc.values("Sales", "DA6")[0][0] == first[-1] + 1000
    assert list(Path(calc.folder()).glob(f"{planner.folder.name} (before last import).*"))


def test_a_wednesday_is_the_same_by_button_by_command_and_from_files(
    calc, run, empty, write, tmp_path
):
    shelf = true_shelf.Business(random.Random(1))
    shelf.sell()
    shelf.sell()
    wednesday, today = shop.day(2), f"--today={shop.day(2)}"
    items = ["SKU,Unit cost,Price,Lead time,Supplier,On hand,Counted on"]
    items += [f"{sku},5,9,2,Acme,{units},{shop.START}" for sku, units in shelf.shelves[0].items()]
    files = write("\n".join(items), "items.csv"), write(shelf.sales_text(-63, 1), "sales.csv")

    calc.open(without_com(empty, tmp_path / f"{tmp_path.name}.xlsm"))
    planner = Planner(calc, run, tmp_path)
    planner.wait_until(wednesday)
    planner.click("Start", "Import", file="\n".join(map(str, files)))
    lines = [
        (line["sku"], line["action"], line["quantity"], line["reason"]) for line in planner.order()
    ]
    assert [row[7] for row in calc.used("Stock today")[5:]] == list(shelf.shelf.values())

    run("import", empty, *files, today)
    by_command = run("order", empty, "--save", today, "-o", "-").rows
    from_files = run("order", files[0], "--sales", files[1], today, "-o", "-").rows
    for rows in (by_command, from_files):
        assert lines == [(r["sku"], r["action"], float(r["quantity"]), r["reason"]) for r in rows]
    assert len(lines) > 2

    # A typed cost is saved, and the goods are received and cancelled with the buttons.
    calc.type(ORDER, "E6", "4")
    total = calc.values(ORDER, "G6")[0][0]
    assert f"worth {total:,.2f}" in planner.click(ORDER, "Save purchase orders")
    planner.wait_until(shop.day(3))
    calc.select("Open orders", "A6")
    said = planner.click("Open orders", "Receive", agrees=False)
    assert f'received {lines[0][2]:g} of "{lines[0][0]}"' in said
    assert [row["sku"] for row in planner.rows("Open orders")] == [line[0] for line in lines[1:]]
    planner.click("Open orders", "Cancel")
    assert planner.rows("Open orders") == []
    assert [row["sku"] for row in planner.rows("Received")] == [line[0] for line in lines]
