"""Each run takes a scratch folder, and returns all that it printed or wrote."""

from datetime import date, timedelta

from click.testing import CliRunner

from tests.conftest import BUSINESS
from tests.support import books
from tests.support.desk import Desk
from workbook.cli import main

MONDAY = date(2027, 1, 4)
TODAY = f"--today={MONDAY}"
SKUS = BUSINESS / "skus.csv"
SALES = ("--sales", BUSINESS / "sales.csv")
SUPPLIERS = ("--suppliers", BUSINESS / "suppliers.csv")
OPEN_ORDERS = ("--open-orders", BUSINESS / "open_orders.csv")
ORDER = ("order", SKUS, *SALES, *SUPPLIERS, *OPEN_ORDERS)


def command(*arguments):
    done = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    said = done.stderr.splitlines()
    return "\n".join([done.stdout, *said, f"Exit status {done.exit_code}\n"])


def as_text(name, rows):
    lines = ["|".join("" if cell is None else str(cell) for cell in row) for row in rows]
    return "\n".join([f"[{name}]", *(line.rstrip("|") for line in lines), ""])


def two_weeks_of_buttons(folder):
    path = folder / "plan.xlsm"
    command("template", path, "--from", SKUS, *SALES, *SUPPLIERS, *OPEN_ORDERS, TODAY)
    desk = Desk(path, MONDAY)
    desk["Start"].put(11, 2, MONDAY)
    said = [desk.click("Update forecast"), desk.click("Order today")]
    first, second = [line for line in desk["Order today"].records() if line["Quantity"]][:2]
    desk["Order today"].type(first["row"], "Quantity", 2 * first["Quantity"])
    desk["Order today"].type(second["row"], "Quantity", 0)
    said.append(desk.click("Save purchase orders"))

    desk.today = MONDAY + timedelta(9)
    skus = desk["SKUs"].records()
    days = [MONDAY + timedelta(day) for day in range(7)]
    sold = [f"{day},{sku['SKU']},{round(sku['Demand'] / 7)}" for sku in skus for day in days]
    (folder / "till.csv").write_text("\n".join(["Date,Item,Qty", *sold]))
    said.append(desk.click("Import", folder / "till.csv"))
    desk["Open orders"].type(6, "Arrived", "x")
    said.append(desk.click("Order today"))
    counted = [f"{sku['SKU']},{round(sku['On hand'] / 2)}" for sku in skus[1:]]
    (folder / "count.csv").write_text("\n".join(["Item,Counted", *counted, "Unheard of,3"]))
    said.append(desk.click("Import", folder / "count.csv"))
    said += [desk.click("Update forecast"), desk.click("Order today")]

    names = ("Stock count", "Open orders", "Order today")
    sheets = [as_text(name, desk[name].rows()) for name in names]
    sheets += [as_text(name, desk[name].rows()[4:]) for name in ("SKUs", "Sales")]
    sheets.append(as_text("Formulas", sorted(desk["Order today"].formulas.items())[:8]))
    for saved in sorted(folder.rglob("*.xlsx")):
        sheets += [as_text(sheet.title, sheet.values) for sheet in books.stored(saved)]
    return "\n\n".join([*said, *sheets])


def printing(*arguments):
    return lambda folder: command(*arguments, "-o", "-")


RUNS = {
    "order": printing(*ORDER, "--today=2027-01-04"),
    "order_on_a_budget": printing(*ORDER, "--today=2027-01-05", "--budget=5000"),
    "forecast": printing("forecast", BUSINESS / "sales.csv", TODAY),
    "forecast_of_lines": printing("forecast", BUSINESS.parent / "sales.csv", TODAY),
    "replay": printing("replay", SKUS, *SALES, TODAY),
    "replay_with_suppliers": printing("replay", SKUS, *SALES, *SUPPLIERS, TODAY, "--warm-up=92"),
    "buttons": two_weeks_of_buttons,
}
