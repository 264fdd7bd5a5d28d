"""The empty workbook, the columns that format 3 adds, and upgrading to it."""

import shutil
from dataclasses import replace

import openpyxl
import pytest

from tests.released.records import FORMAT_2
from tests.support import books
from tests.support.calc import without_com
from workbook.excel import buttons
from workbook.side_tables import SIDE_TABLES, SUPPLIERS
from workbook.template.files_sheet import LIST_NAMES
from xlsolver.tables.side.columns import SideColumn


@pytest.fixture
def empty(tmp_path):
    buttons.new_template(str(tmp_path / "empty.xlsm"), True)
    return tmp_path / "empty.xlsm"


@pytest.fixture
def format_2(tmp_path):
    return shutil.copyfile(FORMAT_2 / "plan.xlsm", tmp_path / "plan.xlsm")


def errors_in(rows):
    return [cell for row in rows for cell in row if str(cell).startswith(("#", "Err:"))]


def test_the_empty_workbook_has_nothing_of_the_example(empty):
    book = books.stored(empty)
    for name in ("SKUs", "Sales", "Suppliers", "Open orders", "Files"):
        assert not any(map(any, book[name].iter_rows(min_row=6, values_only=True))), name
    assert "made up" not in str(list(book["Start"].values))
    assert book["SKUs"]["A1000"].number_format == "@"
    assert book.sheetnames.index("Files") + 1 == book.sheetnames.index("One SKU")
    assert errors_in(book["One SKU"].values) == []


def test_the_empty_workbook_shows_no_error_and_no_stale_row(calc, empty):
    calc.open(without_com(empty, empty.with_stem("opened")))
    calc.recalculate()
    sheet = books.stored(empty)["SKUs"]
    status = next(cell.column_letter for cell in sheet[5] if cell.value == "Opt status")
    assert not calc.condition_holds("SKUs", f"{status}7")
    for label in ("", "0010"):
        calc.type("SKUs", "A6", label)
        calc.save_as(empty.with_name("saved.xlsx"), "Calc MS Excel 2007 XML")
        assert errors_in(books.stored(empty.with_name("saved.xlsx"))["One SKU"].values) == []


def test_no_hidden_column_lies_among_those_to_fill(empty):
    sheet = openpyxl.load_workbook(empty)["SKUs"]
    headers = [cell.value for cell in sheet[5]]
    first_hidden = min(column.min for column in sheet.column_dimensions.values() if column.hidden)
    assert headers[: first_hidden - 1] == [
        *("SKU", "Description", "Demand", "Order cost", "Unit cost", "Price", "Holding rate"),
        *("Supplier", "Lead time", "Pack size", "On hand", "Counted on", "Reserved", "Demand sd"),
    ]
    assert {"Holding cost", "Discontinued", "Replaced by", "Supplier sku"} <= set(headers)
    assert not {"Currency", "Exchange rate"} & set(headers)


def test_upgrade_adds_the_sheet_and_a_setting_that_is_read(run, format_2):
    order = run("order", format_2, "--today=2026-12-14", "-o", "-").rows
    assert "4 sheets: Received, Events, Stock today and Files" in run("upgrade", format_2).stderr
    assert run("order", format_2, "--today=2026-12-14", "-o", "-").rows == order

    book = openpyxl.load_workbook(format_2, keep_vba=True)
    assert {"xlsolver_files", *LIST_NAMES} <= set(book.defined_names)
    (label,) = (cell for cell in book["Settings"]["A"] if cell.value == "Usual cycle")
    label.offset(0, 1).value = -1
    book.save(format_2)
    assert f"Settings!B{label.row}: usual_cycle" in run("solve", format_2, status=2).stderr


def test_upgrade_adds_a_newly_declared_column_right_of_the_planners(run, template, monkeypatch):
    book = openpyxl.load_workbook(template, keep_vba=True)
    place = book["Suppliers"].max_column + 1
    book["Suppliers"].cell(9, place, "mine")
    book.save(template)
    declared = SIDE_TABLES[SUPPLIERS]
    columns = (*declared.columns, SideColumn("sku", place=99))
    monkeypatch.setitem(SIDE_TABLES, SUPPLIERS, replace(declared, columns=columns))
    run("upgrade", template)
    sheet = books.stored(template)["Suppliers"]
    assert (sheet.cell(9, place).value, sheet.cell(5, place + 1).value) == ("mine", "SKU")
    assert "up to date" in run("upgrade", template).stderr
