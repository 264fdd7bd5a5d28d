"""The week's jobs on f8796c3/plan.xlsm, which was in use on 2026-11-30 and 2026-12-07.

On each day the release's macros imported sales and a count, updated the forecast, and saved an
order with one line edited and one struck. Three open orders are ticked off. Settings has a
budget, holidays and a line under Answers. The macros ran in pyOpenVBA's interpreter, and the
release's own patcher wrote their cells into its template.
"""

from datetime import date, timedelta

import pytest
from pyopenvba import ExcelFile

from tests.released.records import FORMAT_2, assert_same_rows, interface_of, printed_for
from tests.support import books
from tests.support.desk import Desk
from tests.support.vba import Excel

PLAN = FORMAT_2 / "plan.xlsm"
THIRD_MONDAY = date(2026, 12, 14)
BUDGET = 3000
HOLIDAYS = {date(2026, 12, 21), date(2026, 12, 25), date(2026, 12, 28)}
EXCELS_DAY_ZERO = date(1899, 12, 30)
FIRST_ROW = 6

# The interpreter has no file dialog, and an opened file would become its active workbook.
STAND_INS = {"Application.GetOpenFilename": "PickFile", "Workbooks.Open ": "LeaveClosed "}
STAND_IN_CODE = """
Public fileToPick As String

Public Function PickFile(filter)
    PickFile = fileToPick
End Function

Public Sub LeaveClosed(path)
End Sub
"""


class Planner:
    """Works in the saved workbook with its own macros, and notes how they call Python."""

    def __init__(self, path, server):
        self.path = path
        self.server = server
        self.argument_counts = {}
        self.excel = Excel(path, self, macros_from=with_stand_ins(path))
        self.excel.app.add_module(STAND_IN_CODE, name="stand_ins")

    def call(self, module, function, *arguments):
        self.argument_counts[function] = len(arguments)
        answer = self.server.call(module, function, *arguments)
        refusal = answer[0][0]
        assert refusal == ""
        return answer

    def click(self, macro):
        self.excel.do(macro)

    def import_file(self, path):
        self.excel.do(f'fileToPick = "{path}"', "XlsolverImport")

    def type(self, sheet, address, number):
        self.excel.do(f'Worksheets("{sheet}").Range("{address}").Value = {number}')

    def save(self):
        return self.excel.app.save(self.path)

    def rows(self, sheet):
        cells = self.excel.get(f'Worksheets("{sheet}").UsedRange.Value2')
        return [row for row in books.records(cells, "SKU") if row["sku"]]

    def column(self, sheet, name):
        return {row["sku"]: row[name] for row in self.rows(sheet)}


def with_stand_ins(path):
    copy = path.with_stem("macros")
    with ExcelFile(path) as book:
        code = book.get_module("xlsolver_tables")
        for member, stand_in in STAND_INS.items():
            code = code.replace(member, stand_in)
        book.set_module("xlsolver_tables", code)
        book.save(copy)
    return copy


@pytest.fixture
def planner(saved, server):
    server.call("", "__today__", THIRD_MONDAY)
    yield Planner(saved(PLAN), server)
    server.call("", "__today__", None)


def test_the_forecast_is_as_released(run, saved):
    done = run("forecast", saved(PLAN), "-o", "-")
    assert_same_rows(done.rows, printed_for(PLAN, "forecast"))


def test_the_order_quantities_are_as_released(run, saved):
    """Better advice may change these on purpose. No other test here depends on them."""

    def quantities(rows):
        return {row["sku"]: float(row["quantity"]) for row in rows if row["quantity"]}

    done = run("order", saved(PLAN), f"--today={THIRD_MONDAY}", "-o", "-")
    assert quantities(done.rows) == quantities(printed_for(PLAN, "order"))


def test_the_old_macros_do_a_third_week(planner, run, write):
    buyers = planner.column("SKUs", "buyer")
    import_sales(planner, write)
    import_count(planner, write)
    update_forecast(planner, run)
    order_today(planner, run)
    edit_and_save_the_order(planner)

    assert planner.column("SKUs", "buyer") == buyers
    released_counts = interface_of(FORMAT_2)["buttons"]
    assert planner.argument_counts.items() <= released_counts.items()


def import_sales(planner, write):
    before = planner.rows("Sales")
    last_monday = THIRD_MONDAY - timedelta(weeks=1)
    days = [last_monday + timedelta(days=number) for number in range(7)]
    lines = [f"{day},{row['sku']},9" for row in before for day in days]
    # Only the line under Answers says that Moved is the quantity.
    planner.import_file(write("\n".join(["Day,Item,Moved", *lines]), "till.csv"))
    assert planner.rows("Sales") == [row | {str(last_monday): 63} for row in before]


def import_count(planner, write):
    # So little that the order would exceed the budget.
    stock = dict.fromkeys(planner.column("SKUs", "on_hand"), 2)
    lines = [f"{sku},{units}" for sku, units in stock.items()]
    planner.import_file(write("\n".join(["Item,Counted", *lines]), "count.csv"))
    assert planner.column("SKUs", "on_hand") == stock


def update_forecast(planner, run):
    before = planner.column("SKUs", "demand")
    planner.click("XlsolverUpdateForecast")
    after = planner.column("SKUs", "demand")
    assert all(after[sku] != before[sku] for sku in before)
    path = planner.save()
    books.assert_same_results(planner.rows("SKUs"), run("solve", path, "-o", "-").rows)


def order_today(planner, run):
    planner.click("XlsolverOrderToday")
    lines = planner.rows("Order today")
    path = planner.save()
    printed = run("order", path, f"--today={THIRD_MONDAY}", "-o", "-").rows
    assert [(line["sku"], line["action"], line["quantity"] or 0) for line in lines] == [
        (row["sku"], row["action"], float(row["quantity"] or 0)) for row in printed
    ]
    ordered = [line for line in lines if line["quantity"]]
    assert 0 < sum(line["value"] for line in ordered) <= BUDGET
    arrivals = {EXCELS_DAY_ZERO + timedelta(days=line["arrival_date"]) for line in ordered}
    assert not arrivals & HOLIDAYS


def edit_and_save_the_order(planner):
    earlier_orders = planner.rows("Open orders")
    numbered_lines = enumerate(planner.rows("Order today"), FIRST_ROW)
    edited_row, struck_row, *_ = (row for row, line in numbered_lines if line["quantity"])
    planner.type("Order today", f"D{edited_row}", 600)
    planner.type("Order today", f"D{struck_row}", 0)
    lines = planner.rows("Order today")
    wanted = {line["sku"]: line["quantity"] for line in lines if line["quantity"]}

    planner.click("XlsolverSaveOrders")

    open_orders = planner.rows("Open orders")
    assert open_orders[: len(earlier_orders)] == earlier_orders
    added = open_orders[len(earlier_orders) :]
    assert {row["sku"]: row["quantity"] for row in added} == wanted
    purchase_orders = planner.path.with_name(f"plan purchase orders {THIRD_MONDAY}.xlsx")
    edited = lines[edited_row - FIRST_ROW]
    sheet = books.stored(purchase_orders)[f"PO {edited['supplier']}"]
    sent = {row["item"]: row["quantity"] for row in books.records(sheet.values, "Item")}
    assert sent[edited["sku"]] == 600


def test_a_used_workbook_keeps_its_order_and_its_cells_through_upgrade(run, saved):
    path = saved(PLAN)
    before, old = run("order", path, f"--today={THIRD_MONDAY}", "-o", "-"), Desk(path, THIRD_MONDAY)
    run("upgrade", path)
    assert run("order", path, f"--today={THIRD_MONDAY}", "-o", "-").rows == before.rows

    new = Desk(path, THIRD_MONDAY)
    for name, sheet in old.sheets.items():
        changed = [
            cell for cell, value in sheet.values.items() if new[name].values.get(cell) != value
        ]
        # The number of the format.
        assert len(changed) == (name == "Settings"), (name, changed)
    # The first click moves the ticked lines, and that changes no order either.
    expected = [(row["sku"], float(row["quantity"] or 0)) for row in before.rows]
    for _ in range(2):
        new.click("Order today")
        assert [
            (row["SKU"], row["Quantity"] or 0) for row in new["Order today"].records()
        ] == expected
    assert new["Received"].records()
