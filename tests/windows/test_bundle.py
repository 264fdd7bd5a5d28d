"""The built bundle on Windows Python, with xlwings' real DLL. They share one installation."""

import shutil
import time
import zipfile

import pytest

from tests.support import books
from tests.support.windows_xlwings import com_error
from tests.support.wine import ROOT
from udfs.formulas import FORMULAS

pytestmark = [pytest.mark.wine, pytest.mark.xdist_group("wine")]

EXAMPLE_1 = "1, 40, 0.5, 600, 8, 18, 1, 0.9, 10, 2"
ADDIN = "AppData/Roaming/Microsoft/Excel/XLSTART/xlsolver.xlam"
SETTINGS = ".xlsolver/xlsolver.conf"


def state_of(wine):
    files = [*wine.installed.rglob("*"), wine.home / ADDIN, wine.home / SETTINGS]
    return {
        path: path.stat().st_mtime_ns
        for path in files
        if "__pycache__" not in path.parts and path.is_file()
    }


def test_the_zip_is_small_and_carries_its_licences(bundle):
    assert bundle.stat().st_size < 90e6
    with zipfile.ZipFile(bundle) as archive:
        text = archive.read("Licences.txt").decode()
        libraries = {name.split("/")[3] for name in archive.namelist() if ".dist-info/" in name}
    assert len(libraries) > 10
    for name in ("Python", *(library.partition("-")[0] for library in libraries)):
        assert f"\n{name} ".lower().replace("_", "-") in text.lower().replace("_", "-")


def test_install_checks_itself_and_says_what_to_do(wine):
    for words in ("ok    Server: INV_OPT_N answered", "click New template", "Press any key"):
        assert words in wine.said_on_install
    assert (wine.home / ADDIN).exists()


def test_from_inside_the_zip_it_says_to_unzip(wine, folder):
    shutil.copy(wine.unzipped / "Install.cmd", folder)
    assert "Extract All" in wine.run("cmd", "/c", "Install.cmd", cwd=folder, status=2)


def test_each_command(wine, xlsolver, folder):
    shutil.copytree(ROOT / "examples", folder, dirs_exist_ok=True)
    xlsolver("template", "plan żółć.xlsm", "--from", "skus.csv")
    xlsolver("fit", "sales.csv", "--into", "plan żółć.xlsm")
    xlsolver("solve", "plan żółć.xlsm", "--in-place")
    xlsolver("report", "plan żółć.xlsm", "-o", "茶.xlsx")
    xlsolver("schedule", "plan żółć.xlsm", "--start=2027-01-04", "--horizon=4", "-o", "o.xlsx")
    xlsolver("template", "week.xlsm")
    assert "lines worth" in xlsolver("order", "week.xlsm", "--budget=9000", "-o", "order.xlsx")
    assert "textbook rule" in xlsolver("replay", "week.xlsm", "--warm-up=100")
    xlsolver("forecast", "week.xlsm", "--into", "week.xlsm")
    shutil.copy(ROOT / "tests/released/3df33d6/plan.xlsm", folder)
    assert "Upgraded" in xlsolver("upgrade", "plan.xlsm")
    assert books.stored(folder / "茶.xlsx")["Summary"]["A2"].value.startswith(
        "10 SKUs from plan żółć"
    )
    assert not list(folder.glob(".xlsolver*"))
    assert "xlsolver, version" in wine.run(
        "cmd", "/c", "xlsolver.cmd", "--version", cwd=wine.installed
    )


def test_names_and_letters(xlsolver, folder):
    text = books.PLAIN.replace("A,", "Żółć 茶,")
    for name in ("stock[1].csv", "stock1.csv"):
        (folder / name).write_text(text)
    assert "Żółć 茶" in xlsolver("solve", "stock1.csv")
    xlsolver("solve", "stock[1].csv", "--in-place")
    assert "opt_n" in (folder / "stock[1].csv").read_text()
    assert (folder / "stock1.csv").read_text() == text
    assert "cannot hold ':'" in xlsolver("solve", "stock1.csv", "-o", "rep 10:30.xlsx", status=2)


def test_a_locked_file_stays_whole(wine, xlsolver, folder):
    before = books.workbook_of(folder / "a.xlsx", Mine=books.ROWS).read_bytes()
    holder = wine.start(
        wine.python, "-c", "f = open('a.xlsx'); print(flush=True); input()", cwd=folder
    )
    holder.stdout.readline()
    said = xlsolver("solve", "a.xlsx", "--in-place", status=2)
    holder.communicate(b"\n")
    assert "a.xlsx is unchanged: it is open in Excel" in said
    assert [path.read_bytes() for path in folder.iterdir()] == [before]


def test_nothing_is_left_to_kill_excel_at_exit(wine):
    code = "import subprocess, {}; subprocess.run = lambda *a, **k: print('ran', a)"
    assert "tasklist" in wine.run(wine.python, "-c", code.format("xlwings"))
    for module in ("udfs.registration", "workbook.excel.buttons"):
        assert wine.run(wine.python, "-c", code.format(module)) == ""


def test_each_formula_through_the_dll(hop, template):
    excel = hop.open(template)
    expected = {
        f"INV_OPT_M({EXAMPLE_1})": 0,
        f"INV_OPT_N({EXAMPLE_1})": 5,
        f"INV_OPT_Q({EXAMPLE_1})": 200,
        f"INV_PROFIT({EXAMPLE_1})": pytest.approx(560 / 3),
        f"INV_CHECK({EXAMPLE_1})": "ok",
        "INV_MIN(1, 10, 1E-9, 64, 1, , 1, 1, 9, 0, Sqr(10))": 6,
        "INV_MAX(1, 10, 1E-9, 64, 1, , 1, 1, 9, 0, Sqr(10))": 40,
        'INV_OPT_N(, "lots", , 600, 8, , 1)': com_error(2015),
    }
    assert {call: excel.get(call) for call in expected} == expected
    excel.do('Range("J1:M1").Value = Array("demand", "order_cost", "unit_cost", "holding_cost")')
    excel.do('Range("J2:M2").Value = Array(40, 600, 8, 1)')
    assert excel.get('INV_POLICY(Range("J1:M2"))')[1][:2] == (0, 5)
    excel.do('Range("J3:U3").Value = 7')
    assert excel.get('INV_FORECAST(Range("J3:U3"))')[0] == pytest.approx((7, 0), abs=1e-6)
    assert set(excel.python.calls) == {formula.name for formula in FORMULAS}
    assert excel.windows.folder == "C:\\"


def test_each_button_through_the_dll(wine, hop, template, run, tmp_path):
    excel = hop.open(template, wine.home / ADDIN)
    excel.do('Worksheets("SKUs").Activate', 'Range("C6").Value = 80', 'Range("B6").Select')
    excel.do("XlsolverRibbonRecompute Nothing")
    printed = run("solve", excel.app.save(tmp_path / "saved.xlsm"), "-o", "-").rows
    cells = excel.get('ActiveSheet.ListObjects("SKUs").Range.Value2')
    books.assert_same_results(books.records(cells, "SKU"), printed)
    excel.do("XlsolverRibbonReport Nothing", f'Ask "new_template", Array("{tmp_path}/new.xlsm")')
    assert excel.told() == []
    assert (tmp_path / "new.xlsm").exists() and len(list(tmp_path.glob("* report *.xlsx"))) == 1


def test_the_week_through_the_dll(wine, hop, week, run, write, tmp_path):
    excel = hop.open(week, wine.home / ADDIN)
    count = write("sku,on hand\nKnock box,0\n", "count.csv")
    kinds = '"start,sales,stock count,memory"'
    excel.do(f'RunJob "import_file", TemplateAnchor(ActiveWorkbook), "{count}", {kinds}')
    excel.do("XlsolverRibbonUpdateForecast Nothing", "XlsolverRibbonOrderToday Nothing")
    printed = run("order", excel.app.save(tmp_path / "saved.xlsm"), "-o", "-").rows
    lines = books.records(excel.get('Worksheets("Order today").UsedRange.Value2'), "SKU")
    assert [line["reason"] for line in lines] == [row["reason"] for row in printed]
    assert any(line["reason"].startswith("0 on hand") for line in lines)
    excel.do("XlsolverRibbonSaveOrders Nothing")
    assert len(list(tmp_path.glob("* purchase orders *.xlsx"))) == 1
    old = shutil.copy(ROOT / "tests/released/3df33d6/plan.xlsm", tmp_path)
    excel.do(f'Ask "upgraded_copy", Array("{old}")')
    assert "Order today" in books.stored(tmp_path / "plan upgraded.xlsm").sheetnames
    assert excel.python.calls[:4] == [
        "import_file",
        "update_forecast",
        "order_today",
        "save_orders",
    ]


def test_a_server_that_cannot_start(wine, hop, xlsolver, template):
    part = wine.installed / "program/Lib/site-packages/win32/win32event.pyd"
    part.rename(part.with_suffix(".gone"))
    try:
        excel, start = hop.open(template), time.monotonic()
        said = [excel.get(f"INV_CHECK({EXAMPLE_1})") for _ in range(3)]
        seconds = time.monotonic() - start
        doctor = xlsolver("doctor", status=1)
    finally:
        part.with_suffix(".gone").rename(part)
    assert "No module named 'win32event'" in said[2] and "win32event" in doctor
    # The DLL gives up after 600 polls. It must have seen the exit instead.
    assert (len(excel.python.calls), seconds < 60) == (1, True)


def test_with_excel_open_install_and_uninstall_change_nothing(wine):
    before = state_of(wine)
    program = wine.unzipped / "program"
    excel = wine.start(
        shutil.copy(program / "python.exe", program / "EXCEL.EXE"),
        "-c",
        "print(flush=True); input()",
    )
    excel.stdout.readline()
    said = [
        wine.run("cmd", "/c", name, cwd=wine.unzipped, status=2)
        for name in ("Install.cmd", "Uninstall.cmd")
    ]
    excel.communicate(b"\n")
    (program / "EXCEL.EXE").unlink()
    assert all("Excel is open" in words for words in said)
    assert state_of(wine) == before


def test_a_second_install_upgrades_and_uninstall_spares_the_rest(wine):
    by_hand = wine.drive / "xlsolver" / "Scripts" / "python.exe"
    by_hand.parent.mkdir(parents=True)
    by_hand.touch()
    (wine.home / SETTINGS).write_text('"INTERPRETER_WIN","C:\\xlsolver\\Scripts\\python.exe"')
    (wine.home / ADDIN).write_text("the old add-in")
    (wine.installed / "program" / "outdated.py").touch()
    mine = [wine.installed / "mine.xlsx", (wine.home / ADDIN).with_name("PERSONAL.XLSB"), by_hand]
    for path in mine:
        path.touch()
    said = wine.run("cmd", "/c", "Install.cmd", cwd=wine.unzipped)
    assert "FAULT" not in said and "no longer uses the earlier xlsolver" in said
    assert not (wine.installed / "program" / "outdated.py").exists()

    assert "is removed" in wine.run("cmd", "/c", "Uninstall.cmd", cwd=wine.installed)
    assert list(wine.installed.iterdir()) == mine[:1]
    assert all(path.exists() for path in mine)
    assert not (wine.home / ADDIN).exists() and not (wine.home / SETTINGS).parent.exists()
