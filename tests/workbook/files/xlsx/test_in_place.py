"""Results go into the planner's own workbook, and nothing else changes."""

import errno
import os
import re
import subprocess
import sys

import openpyxl
import pytest
import xlsxwriter

from tests.support import books
from tests.support.books import ROWS
from workbook.files import saving
from workbook.files.xlsx.package import Package

SAMPLES = ["charts_ex", "cond_formats", "inventory_table", "sparklines", "table_slicer"]
CELL = re.compile(rb"<c [^>]*?(?:/>|>.*?</c>)", re.DOTALL)


def assert_nothing_lost(before, after, sheet):
    assert list(before) == list(after)
    changed = {name for name in before if before[name] != after[name]}
    followers = {name for name in changed if name.startswith("xl/tables/")}
    assert changed - followers <= {sheet, "xl/styles.xml", "xl/workbook.xml"}
    assert set(CELL.findall(before[sheet])) <= set(CELL.findall(after[sheet]))
    assert before[sheet].partition(b"</sheetData>")[2] == after[sheet].partition(b"</sheetData>")[2]
    assert b'fullCalcOnLoad="1"' in after["xl/workbook.xml"]


def with_sku_table(path):
    """Adds the rows far below what the first sheet holds, leaving every other byte."""
    name, entry = next(iter(Package(path.read_bytes()).sheets.items()))
    rows = ""
    for number, row in enumerate(ROWS, 3000):
        cells = (
            f'<c r="{letter}{number}" t="inlineStr"><is><t>{cell}</t></is></c>'
            if isinstance(cell, str)
            else f'<c r="{letter}{number}"><v>{cell}</v></c>'
            for letter, cell in zip("ABCDE", row, strict=True)
        )
        rows += f'<row r="{number}">{"".join(cells)}</row>'

    def add(xml):
        xml = xml.replace(b"<sheetData/>", b"<sheetData></sheetData>")
        return xml.replace(b"</sheetData>", rows.encode() + b"</sheetData>")

    books.rewrite(path, {entry.part: add})
    return name, entry.part


@pytest.mark.parametrize("name", SAMPLES)
def test_workbooks_saved_by_excel(run, sample, calc, name):
    path = sample(f"wb_{name}.xlsx")
    sheet, part = with_sku_table(path)
    before, faults, sheets = books.parts_of(path), books.audit(path), calc.open(path)
    calc.close()
    run("solve", path, "--in-place", "--sheet", sheet)
    assert_nothing_lost(before, books.parts_of(path), part)
    assert (books.audit(path), calc.open(path)) == (faults, sheets)
    assert calc.values(sheet, "G3000:G3002") == (("opt_n",), (5,), (3,))


@pytest.fixture
def rich(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "rich.xlsx") as book:
        sheet = book.add_worksheet("My SKUs")
        sheet.write("A1", "Plan")
        columns = [{"header": header} for header in ROWS[0]]
        sheet.add_table("A3:E6", {"data": ROWS[1:], "columns": columns, "total_row": True})
        sheet.write_formula("B5", "=B4*4", None, 160)
        sheet.write_comment("B4", "From sales")
        sheet.insert_button("H10", {"macro": "Mine", "caption": "Go"})
        sheet.add_sparkline("B9", {"range": "B4:B5"})
        sheet.merge_range("A11:C11", "Merged")
        sheet.data_validation("C4:C5", {"validate": "integer", "criteria": ">", "value": 0})
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "='My SKUs'!$B$4:$B$5"})
        sheet.insert_chart("A14", chart)
        book.add_worksheet("Other").write_formula("A1", "=SUM('My SKUs'!I4:I5)", None, 1)
    return tmp_path / "rich.xlsx"


def test_sparklines_button_comments_and_table(run, rich):
    before, faults = books.parts_of(rich), books.audit(rich)
    run("solve", rich, "--in-place")
    first = books.parts_of(rich)
    assert_nothing_lost(before, first, "xl/worksheets/sheet1.xml")
    assert books.audit(rich) == faults
    sheet = books.stored(rich)["My SKUs"]
    (table,) = sheet.tables.values()
    assert (table.ref, table.autoFilter.ref) == ("A3:R6", "A3:R5")
    assert [column.name for column in table.tableColumns] == [cell.value for cell in sheet[3]]
    run("solve", rich, "--in-place")
    assert books.parts_of(rich) == first


def test_libreoffice_opens_it(run, rich, calc):
    run("solve", rich, "--in-place")
    calc.open(rich)
    calc.recalculate()
    assert calc.values("Other", "A1") == ((680,),)


@pytest.fixture
def solved(run, tmp_path):
    path = books.workbook_of(tmp_path / "own.xlsx", Mine=ROWS)
    run("solve", path, "--in-place")
    return path


def test_moved_columns_are_found_and_stale_results_cleared(run, solved):
    book = openpyxl.load_workbook(solved)
    book.active.move_range("G1:G3", cols=20)
    book.active["G1"], book.active["G2"], book.active["B2"] = "Mine", "keep", 160
    for cell in book.active[3][:5]:
        cell.value = None
    book.save(solved)
    run("solve", solved, "--in-place")
    sheet = books.stored(solved).active
    assert (sheet["G2"].value, sheet["AA2"].value, sheet.max_column) == ("keep", 3, 27)
    assert {cell.value for cell in sheet[3]} == {None}


@pytest.mark.parametrize("entry", ["=1+1", "ask Sam"])
def test_a_planners_entry_is_never_overwritten(run, solved, entry):
    book = openpyxl.load_workbook(solved)
    book.active["G3"] = entry
    book.save(solved)
    before = solved.read_bytes()
    assert "Mine!G3" in run("solve", solved, "--in-place", status=2).stderr
    assert solved.read_bytes() == before


def test_notes_beside_the_table_stay(run, tmp_path):
    rows = [ROWS[0], (*ROWS[1], None, "call supplier"), ROWS[2]]
    path = books.workbook_of(tmp_path / "own.xlsx", Mine=rows)
    run("solve", path, "--in-place")
    assert [cell.value for cell in books.stored(path).active[2][6:9]] == ["call supplier", 0, 5]


@pytest.mark.parametrize(
    ("function", "error", "words"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space"), "the disk is full"),
        ("replace", PermissionError(errno.EACCES, "Denied"), "open in Excel"),
    ],
)
def test_a_failed_save_leaves_the_original(run, rich, monkeypatch, function, error, words):
    def fail(*_):
        raise error

    before = rich.read_bytes()
    monkeypatch.setattr(os, function, fail)
    if function == "replace":
        # Windows has its own way to put a file in another's place.
        monkeypatch.setattr(saving, "_replace_on_windows", fail)
    assert words in run("solve", rich, "--in-place", status=2).stderr
    assert (rich.read_bytes(), list(rich.parent.iterdir())) == (before, [rich])


def test_a_kill_leaves_the_original(rich):
    before = rich.read_bytes()
    code = "import os, workbook.cli; os.fsync = lambda _: os._exit(9); workbook.cli.main()"
    done = subprocess.run([sys.executable, "-c", code, "solve", rich, "--in-place"])
    assert (done.returncode, rich.read_bytes()) == (9, before)


def test_a_workbook_open_in_excel(run, rich):
    rich.with_name("~$rich.xlsx").touch()
    assert "Close it" in run("solve", rich, "--in-place", status=2).stderr
