"""Workbooks that a release made, edited since as a planner would.

Each has an added column, Buyer, and a Table sorted by unit cost. plan.xlsm also has a sheet and a
macro of the planner's, and a new demand in row 7 that was not recomputed. NAME.csv is what the
release's `solve` printed for NAME.
"""

import csv
import shutil
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pytest
from pyopenvba import ExcelFile

from tests.support import books
from tests.support.calc import without_com
from tests.support.vba import Excel

RELEASE = Path(__file__).with_name("3df33d6")


@pytest.fixture
def saved(tmp_path):
    return lambda name: Path(shutil.copy(RELEASE / name, tmp_path))


def released_rows(name):
    with (RELEASE / f"{name}.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def assert_as_released(cells, name):
    books.assert_same_results(cells, released_rows(name))
    assert [row["buyer"] for row in cells] == [row["Buyer"] for row in released_rows(name)]


def stale_rows(calc):
    return [row for row in range(6, 13) if calc.condition_holds("SKUs", f"Z{row}")]


@pytest.mark.parametrize("name", ["plan.xlsm", "live.xlsx", "solved.xlsx"])
def test_they_solve_as_they_did(run, saved, name):
    assert run("solve", saved(name), "-o", "-").rows == released_rows(name)


@pytest.mark.parametrize(
    ("name", "sheet", "label"), [("plan.xlsm", "SKUs", "SKU"), ("solved.xlsx", "Stock", "sku")]
)
def test_in_place_finds_the_old_columns(run, saved, name, sheet, label):
    path = saved(name)
    width = books.stored(path)[sheet].max_column
    run("solve", path, "--in-place")
    after = books.stored(path)[sheet]
    assert after.max_column == width
    assert_as_released(books.records(after.values, label), name)


def test_the_old_macros_recompute_the_table(saved, server):
    excel = Excel(saved("plan.xlsm"), server)
    excel.do('Worksheets("SKUs").Activate', "XlsolverRecomputeAll")
    assert excel.told() == []
    cells = excel.get('ActiveSheet.ListObjects("SKUs").Range.Value2')
    assert_as_released(books.records(cells, "SKU"), "plan.xlsm")


def test_the_old_button_clears_the_stale_mark(calc, saved, tmp_path):
    calc.open(without_com(saved("plan.xlsm"), tmp_path / "opened.xlsm"))
    assert stale_rows(calc) == [7]
    calc.click("SKUs", "Recompute all")
    assert (calc.told(), stale_rows(calc)) == ([], [])
    assert_as_released(books.records(calc.values("SKUs", "A5:AN12"), "SKU"), "plan.xlsm")


def test_the_command_clears_the_stale_mark(calc, run, saved, tmp_path):
    path = saved("plan.xlsm")
    run("solve", path, "--in-place")
    calc.open(without_com(path, tmp_path / "opened.xlsm"))
    assert stale_rows(calc) == []
    calc.type("SKUs", "C9", 1)
    assert stale_rows(calc) == [9]


def test_upgrade_keeps_the_planners_work(run, saved, server):
    path = saved("plan.xlsm")
    run("upgrade", path)
    assert "up to date" in run("upgrade", path).stderr
    assert books.stored(path)["Notes"]["A1"].value == "Count the stock on Friday"
    with ExcelFile(path) as book:
        assert "Sub Hello()" in book.get_module("Mine")
    excel = Excel(path, server)
    excel.do('Worksheets("SKUs").Activate', "XlsolverRecomputeAll")
    cells = excel.get('ActiveSheet.ListObjects("SKUs").Range.Value2')
    assert_as_released(books.records(cells, "SKU"), "plan.xlsm")


@pytest.mark.parametrize(("name", "status"), [("live.xlsx", 0), ("solved.xlsx", 2)])
def test_upgrade_leaves_a_workbook_without_macros_alone(run, saved, name, status):
    path = saved(name)
    run("upgrade", path, status=status)
    assert path.read_bytes() == (RELEASE / name).read_bytes()


def cells_of(path):
    book = openpyxl.load_workbook(path)
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return {
        (cell.parent.title, cell.coordinate): (
            cell.value,
            cell.number_format,
            cell.fill.fgColor.rgb,
        )
        for cell in cells
        if cell.value is not None
    }


def test_upgrade_changes_only_the_version_and_the_stamps(run, saved):
    path = saved("plan.xlsm")
    before, faults = cells_of(path), books.audit(path)
    run("upgrade", path)
    after, sheet = cells_of(path), books.stored(path)["SKUs"]
    changed = {key for key in before if after[key] != before[key]}
    assert [after[key][0] for key in changed if key[0] == "Settings"] == [2]
    headers = {
        sheet.cell(5, sheet[cell].column).value for name, cell in changed if name != "Settings"
    }
    assert headers <= {"Opt stamp"}
    assert books.audit(path) == faults
    assert (
        path.with_stem("plan before upgrade").read_bytes() == (RELEASE / "plan.xlsm").read_bytes()
    )
    assert_as_released(
        [row | {"buyer": row["Buyer"]} for row in typed(run("solve", path, "-o", "-").rows)],
        "plan.xlsm",
    )


def typed(rows):
    def cell(text):
        return float(text) if text.lstrip("-")[:1].isdecimal() else text

    return [{name: cell(text) for name, text in row.items()} for row in rows]


def test_an_upgraded_workbook_does_the_week_beside_a_sheet_called_sales(calc, run, saved, write):
    path = saved("plan.xlsm")
    books.rewrite(path, {"xl/workbook.xml": lambda xml: xml.replace(b'"Notes"', b'"Sales"')})
    assert "Sales (2)" in run("upgrade", path).stderr
    calc.open(without_com(path, path.with_stem("opened")))
    assert stale_rows(calc) == [7]
    weeks = ",".join(str(date(2026, 3, 2) + timedelta(weeks=week)) for week in range(10))
    for name, text in (
        ("sales.csv", f"sku,{weeks}\nOffice chair,5,7,6,9,4,6,8,5,7,6\n"),
        ("count.csv", "sku,on hand\nOffice chair,-90\n"),
    ):
        calc.will_answer(True, str(write(text, name)))
        calc.click("Start (2)", "Import")
    for caption in ("Update forecast", "Order today"):
        calc.click("Start (2)", caption)
    ordered = [row["sku"] for row in books.records(calc.used("Order today"), "SKU")]
    assert ordered == ["Office chair"], calc.told()
    assert calc.values("Sales", "A1") == (("Count the stock on Friday",),)
    calc.type("One SKU (2)", "B3", "Office chair")
    chair = next(r for r in books.records(calc.used("SKUs"), "SKU") if r["sku"] == "Office chair")
    assert calc.values("One SKU (2)", "F7") == ((chair["opt_order_up_to"],),)
    assert stale_rows(calc) == []
