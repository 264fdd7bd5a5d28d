"""Workbooks that a release made, edited since as a planner would.

Each has an added column, Buyer, and those of 3df33d6 have a Table sorted by unit cost. Each
plan.xlsm also has a sheet and a macro of the planner's, and a new figure in row 7 that was not
recomputed. NAME.csv is what the release's `solve` printed for NAME, and NAME.COMMAND.csv is what
another of its commands printed.
"""

from datetime import date, timedelta

import openpyxl
import pytest
from pyopenvba import ExcelFile

from tests.released.records import (
    FORMAT_1,
    RELEASES,
    assert_same_rows,
    file_id,
    printed_for,
    typed,
)
from tests.support import books
from tests.support.calc import without_com
from tests.support.vba import Excel

PLANS = [release / "plan.xlsm" for release in RELEASES]
LIVE, SOLVED = FORMAT_1 / "live.xlsx", FORMAT_1 / "solved.xlsx"

each_plan = pytest.mark.parametrize("plan", PLANS, ids=file_id)


def assert_as_released(cells, file):
    released = printed_for(file)
    books.assert_same_results(cells, released)
    assert [row["buyer"] for row in cells] == [row["Buyer"] for row in released]


def stale_rows(calc):
    rows = calc.used("SKUs")
    headers = rows[4]
    letter = openpyxl.utils.get_column_letter(headers.index("Opt m") + 1)
    numbers = range(6, len(rows) + 1)
    return [number for number in numbers if calc.condition_holds("SKUs", f"{letter}{number}")]


def recomputed_by_its_macros(path, server):
    excel = Excel(path, server)
    excel.do('Worksheets("SKUs").Activate', "XlsolverRecomputeAll")
    assert excel.told() == []
    return books.records(excel.get('ActiveSheet.ListObjects("SKUs").Range.Value2'), "SKU")


@pytest.mark.parametrize("file", [*PLANS, LIVE, SOLVED], ids=file_id)
def test_they_solve_as_they_did(run, saved, file):
    assert_same_rows(run("solve", saved(file), "-o", "-").rows, printed_for(file))


@pytest.mark.parametrize(
    ("file", "sheet", "label"),
    [*((plan, "SKUs", "SKU") for plan in PLANS), (SOLVED, "Stock", "sku")],
    ids=file_id,
)
def test_in_place_finds_the_old_columns(run, saved, file, sheet, label):
    path = saved(file)
    width = books.stored(path)[sheet].max_column
    run("solve", path, "--in-place")
    after = books.stored(path)[sheet]
    assert after.max_column == width
    assert_as_released(books.records(after.values, label), file)


@each_plan
def test_the_old_macros_recompute_the_table(saved, server, plan):
    assert_as_released(recomputed_by_its_macros(saved(plan), server), plan)


@each_plan
def test_the_old_button_clears_the_stale_mark(calc, saved, tmp_path, plan):
    calc.open(without_com(saved(plan), tmp_path / "opened.xlsm"))
    assert stale_rows(calc) == [7]
    calc.click("SKUs", "Recompute all")
    assert (calc.told(), stale_rows(calc)) == ([], [])
    rows = books.records(calc.used("SKUs"), "SKU")
    assert_as_released(rows, plan)

    # One SKU has the saved formulas that call Python.
    calc.type("One SKU", "B3", rows[1]["sku"])
    assert calc.values("One SKU", "B8") == ((pytest.approx(rows[1]["opt_quantity"]),),)


def test_the_command_clears_the_stale_mark(calc, run, saved, tmp_path):
    path = saved(FORMAT_1 / "plan.xlsm")
    run("solve", path, "--in-place")
    calc.open(without_com(path, tmp_path / "opened.xlsm"))
    assert stale_rows(calc) == []
    calc.type("SKUs", "C9", 1)
    assert stale_rows(calc) == [9]


@each_plan
def test_upgrade_keeps_the_planners_work(run, saved, server, plan):
    path = saved(plan)
    run("upgrade", path)
    assert "up to date" in run("upgrade", path).stderr
    assert books.stored(path)["Notes"]["A1"].value == "Count the stock on Friday"
    with ExcelFile(path) as book:
        assert "Sub Hello()" in book.get_module("Mine")
    assert_as_released(recomputed_by_its_macros(path, server), plan)


@pytest.mark.parametrize(("file", "status"), [(LIVE, 0), (SOLVED, 2)], ids=file_id)
def test_upgrade_leaves_a_workbook_without_macros_alone(run, saved, file, status):
    path = saved(file)
    run("upgrade", path, status=status)
    assert path.read_bytes() == file.read_bytes()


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


def label_of(book, sheet, address):
    """A setting is named on its left, and a column in row 5."""
    cell = book[sheet][address]
    row, column = (cell.row, 1) if sheet == "Settings" else (5, cell.column)
    return sheet, book[sheet].cell(row, column).value


def format_version(path):
    settings = books.stored(path)["Settings"].values
    return next(value for label, value, *_ in settings if label == "Format version")


@pytest.fixture(scope="module")
def new_template(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("new")
    (folder / "skus.csv").write_text(books.PLAIN)
    run("template", folder / "new.xlsm", "--from", folder / "skus.csv")
    return folder / "new.xlsm"


@each_plan
def test_upgrade_keeps_every_cell_but_the_version_and_the_stamps(run, saved, plan, new_template):
    path = saved(plan)
    run("upgrade", path)
    before, after = cells_of(plan), cells_of(path)
    book = books.stored(plan)
    changed = {label_of(book, *key) for key in before if after.get(key) != before[key]}
    assert changed <= {("Settings", "Format version"), ("SKUs", "Opt stamp")}
    assert books.audit(path) == books.audit(plan)
    assert format_version(path) == format_version(new_template)

    # A workbook that is up to date is left alone, and needs no copy.
    backup = path.with_stem("plan before upgrade")
    original = backup if backup.exists() else path
    assert original.read_bytes() == plan.read_bytes()

    solved = typed(run("solve", path, "-o", "-").rows)
    assert_as_released([row | {"buyer": row["Buyer"]} for row in solved], plan)


def test_an_upgraded_workbook_does_the_week_beside_a_sheet_called_sales(calc, run, saved, write):
    path = saved(FORMAT_1 / "plan.xlsm")
    books.rewrite(path, {"xl/workbook.xml": lambda xml: xml.replace(b'"Notes"', b'"Sales"')})
    assert "Sales (2)" in run("upgrade", path).stderr
    calc.open(without_com(path, path.with_stem("opened")))
    assert stale_rows(calc) == [7]
    weeks = ",".join(str(date(2026, 3, 2) + timedelta(weeks=week)) for week in range(15))
    for name, text in (
        ("sales.csv", f"sku,{weeks}\nOffice chair,5,7,6,9,4,6,8,5,7,6,5,8,6,7,6\n"),
        ("count.csv", "sku,on hand\nOffice chair,-90\n"),
    ):
        calc.will_answer(True, str(write(text, name)))
        calc.click("Start (2)", "Import")
    calc.click("Start (2)", "Update forecast")
    calc.type("One SKU (2)", "B3", "Office chair")
    chair = next(r for r in books.records(calc.used("SKUs"), "SKU") if r["sku"] == "Office chair")
    assert calc.values("One SKU (2)", "F7") == ((chair["opt_order_up_to"],),) != (("",),)
    calc.click("Start (2)", "Order today")
    ordered = [row["sku"] for row in books.records(calc.used("Order today"), "SKU")]
    assert ordered == ["Office chair"], calc.told()
    assert calc.values("Sales", "A1") == (("Count the stock on Friday",),)
    assert stale_rows(calc) == []
