"""What LibreOffice cannot run: Tables, filters, real errors and the add-in's ribbon."""

import openpyxl
import pytest

from tests.support import books
from tests.support.vba import Excel
from tests.support.windows_xlwings import com_error
from workbook.excel.addin import addin_bytes

STATE = "Array(Application.ScreenUpdating, Application.Calculation, Application.EnableEvents)"
EXITED = (1000, "Python process exited")
TABLE = 'ActiveSheet.ListObjects("SKUs")'


@pytest.fixture
def excel(template, server):
    excel = Excel(template, server)
    excel.do('Worksheets("SKUs").Activate')
    return excel


def rows_of(excel):
    return books.records(excel.get(f"{TABLE}.Range.Value2"), "SKU")


@pytest.fixture
def check(excel, run, tmp_path):
    def check(status=0):
        assert (excel.told(), excel.python.calls) == ([], ["recompute"])
        saved = excel.app.save(tmp_path / "saved.xlsm")
        printed = run("solve", saved, "-o", "-", status=status).rows
        books.assert_same_results(rows_of(excel)[: len(printed)], printed)

    return check


def test_sorted_filtered_and_with_totals(excel, check):
    excel.do(
        'Range("C6:C12").Value = 77',
        f'{TABLE}.Range.Sort Key1:=Range("E5"), Order1:=xlDescending, Header:=xlYes',
        f"{TABLE}.ShowTotals = True",
        f'{TABLE}.Range.AutoFilter 4, ">250"',
    )
    assert excel.get("Rows(6).Hidden")
    excel.do("XlsolverRecomputeAll")
    check()
    assert excel.get("Rows(6).Hidden")
    assert rows_of(excel)[-1]["opt_status"] is None


def test_added_rows_and_columns(excel, check):
    excel.do(
        f"{TABLE}.ListRows.Add",
        'Range("A13:G13").Value = Array("New", "", 40, 600, 8, 18, 1)',
        f'{TABLE}.ListColumns.Add(48).Name = "Buyer"',
        'Range("AV6:AV13").Value = "mine"',
        'Range("C7").Value = CVErr(2042)',
        "XlsolverRecomputeAll",
    )
    check(status=1)
    rows = rows_of(excel)
    assert {row["buyer"] for row in rows} == {"mine"}
    assert (rows[-1]["opt_n"], rows[1]["opt_n"]) == (5, None)
    assert "SKUs!C7 (Olive oil 5 l): demand is #N/A" in rows[1]["opt_note"]


def test_a_single_row_and_an_empty_table(excel, check):
    excel.do(*[f"{TABLE}.ListRows(2).Delete"] * 6, 'Range("C6").Value = 80', "XlsolverRecomputeAll")
    check()
    excel.do('Range("A6:T6").ClearContents', "XlsolverRecomputeAll")
    assert (excel.told(), set(rows_of(excel)[0].values())) == ([], {None})
    assert excel.get('Range("A2").Value').endswith("no SKUs.")


def test_several_selected_areas(excel):
    excel.do('Range("C6:C12").Value = 500', 'Range("A6,C8:D9").Select', "XlsolverRecomputeSelected")
    fresh = [row["opt_max_stock"] in range(500, 10**5, 500) for row in rows_of(excel)]
    assert fresh == [True, False, True, True, False, False, False]
    excel.do('Range("A1").Select', "XlsolverRecomputeSelected")
    assert "Select one or more SKU rows" in excel.told()[0]


@pytest.mark.parametrize(
    ("mishap", "words"),
    [
        ('Range("AS8").Formula = "=1+1"', "holds a formula"),
        ('Range("AS8").Value = "mine"', "did not write"),
        ('Range("C5").Value = "Something"', "No column was found for demand"),
        ("ActiveSheet.Protect", "unprotect it"),
        ("", "xlsolver doctor"),
    ],
)
def test_a_failure_changes_nothing_and_restores_excel(excel, mishap, words):
    excel.python.failure = None if mishap else EXITED
    excel.do('Range("C6").Value = 80', mishap)
    before = excel.get(STATE), rows_of(excel)
    excel.do("XlsolverRecomputeAll")
    assert (excel.get(STATE), rows_of(excel)) == before
    assert words in excel.told()[0]


def test_without_python_and_on_a_mac(excel):
    # With no interpreter in the profile, xlwings' XLPy stops in InterpreterPath.
    stand_in = "Function XLPy()\nXLPy = InterpreterPath()\nEnd Function"
    excel.app.add_module(stand_in, name="xlwings")
    excel.do("XlsolverRecomputeAll")
    assert 'run "xlsolver setup"' in excel.told()[0]
    excel.system = "Macintosh (Intel) Version 14.5"
    excel.do("XlsolverBuildReport")
    assert "xlsolver solve FILE --in-place" in excel.told()[1]


def test_wrappers_return_real_errors(excel):
    assert excel.get("INV_OPT_N(1, 40, 0.5, 600, 8, 18, 1, 0.9, 10, 2)") == 5
    assert excel.get('INV_OPT_N(, "lots", , 600, 8, , 1)') == com_error(2015)
    excel.do('Range("C7").Value = -1', 'Range("C8").Value = 0', 'Range("C9").Value = CVErr(2007)')
    spilled = excel.get('INV_OPT_N(, Range("C6:C9"), , 600, 8, , 1)')
    assert spilled == ((5,), (com_error(2036),), (com_error(2042),), (com_error(2007),))
    excel.do('Range("R20:Z20").Value = 7')
    assert excel.get('INV_FORECAST(Range("R20:Z20"))')[0][0] == pytest.approx(7)
    assert excel.get('INV_FORECAST(Range("A6:C6"))') == ((com_error(2015),) * 2,)
    excel.python.failure = EXITED
    assert excel.get("INV_OPT_N(, 40, , 600, 8, , 1)") == com_error(2029)
    assert "xlsolver doctor" in excel.get("INV_CHECK(, 40, , 600, 8, , 1)")


def test_build_report_opens_the_report(excel, tmp_path):
    excel.do("XlsolverBuildReport")
    assert excel.told() == []
    assert excel.get("ActiveWorkbook.Name").startswith("plan report ")
    assert len(list(tmp_path.glob("plan report *.xlsx"))) == 1


@pytest.mark.parametrize("as_table", [True, False])
def test_the_ribbon_recomputes_a_planners_own_table(server, tmp_path, as_table):
    addin = tmp_path / "xlsolver.xlam"
    addin.write_bytes(addin_bytes())
    rows = [("Item No", "Weekly demand", *books.HEADER[2:]), *books.ROWS[1:]]
    excel = Excel(books.workbook_of(tmp_path / "own.xlsx", Mine=rows), server, addin)
    make_table = 'ActiveSheet.ListObjects.Add xlSrcRange, Range("A1:E3"), , xlYes'
    excel.do(make_table * as_table, 'Range("H3").Formula = "="""""', 'Range("B2").Select')
    excel.do("XlsolverRibbonRecompute Nothing")
    assert "The results, from column I" in excel.told()[0]
    assert excel.get('Range("H3").HasFormula')
    excel.do('Range("F:U").ClearContents', *["XlsolverRibbonRecompute Nothing"] * 2)
    found = books.records(excel.get("ActiveSheet.UsedRange.Value2"), "Item No")
    assert [(len(row), row["opt_n"]) for row in found] == [(18, 5), (18, 3)]
    assert 'demand <- "Weekly demand"' in excel.told()[1]
    if as_table:
        assert excel.get("ActiveSheet.ListObjects(1).ListColumns.Count") == 18


def test_new_template_never_replaces_a_file(server, tmp_path, run):
    path = tmp_path / "new.xlsm"
    assert server.call("workbook.excel.buttons", "new_template", str(path))[0][:2] == [
        "",
        str(path),
    ]
    assert len(run("solve", path, "-o", "-").rows) == 40
    assert (
        "already exists" in server.call("workbook.excel.buttons", "new_template", str(path))[0][0]
    )


def ribbon_on(server, tmp_path, path):
    (tmp_path / "xlsolver.xlam").write_bytes(addin_bytes())
    return Excel(path, server, tmp_path / "xlsolver.xlam")


def test_a_button_reads_formats_and_gaps_as_the_command_does(server, tmp_path, run):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append((*books.HEADER, "Holding rate (%)", None, "max_order"))
    for row, cells, formats in (
        (2, ("percent", 40, 600, 8, 0.25), {"E": "0%"}),
        (3, ("date", 40, 600, 8, 46000), {"E": "d-mmm"}),
        (5, ("high rate", 130, 100, 5, None, 1.2), {"F": "0%"}),
        (6, (2, 40, 600, 8, "x"), {"A": "0000"}),
        (9, ("limited", 40, 600, 8, 1, None, None, 120), {}),
    ):
        for place, value in enumerate(cells, 1):
            sheet.cell(row, place, value)
        for letter, code in formats.items():
            sheet[f"{letter}{row}"].number_format = code
    sheet["Z500"].number_format = "0%"
    book.save(tmp_path / "own.xlsx")
    excel = ribbon_on(server, tmp_path, tmp_path / "own.xlsx")
    excel.do('Range("B2").Select', "XlsolverRibbonRecompute Nothing")
    found = [row for row in books.records(excel.get('Range("A1:U9").Value2'), "sku") if row["sku"]]
    books.assert_same_results(found, run("solve", tmp_path / "own.xlsx", "-o", "-", status=1).rows)
    assert [row["opt_quantity"] for row in found] == [None, None, 520, None, 120]
    assert "(0002)" in found[3]["opt_note"]


def test_a_protected_sheet_is_reported_on_whole(server, tmp_path):
    excel = ribbon_on(server, tmp_path, books.workbook_of(tmp_path / "own.xlsx", Mine=books.ROWS))
    excel.do('Range("B2").Select', "ActiveSheet.Protect", "XlsolverRibbonReport Nothing")
    (report,) = tmp_path.glob("own report *.xlsx")
    assert books.stored(report)["Summary"]["A2"].value.startswith("2 SKUs")


def test_a_failed_start_is_waited_for_once(excel):
    excel.python.failure = EXITED
    assert {excel.get("INV_OPT_N(, 40, , 600, 8, , 1)") for _ in range(5)} == {com_error(2029)}
    assert len(excel.python.calls) == 1
    excel.python.failure = None
    excel.do("XlsolverRecomputeAll")
    assert (excel.told(), excel.get("INV_OPT_N(, 40, , 600, 8, , 1)")) == ([], 5)


@pytest.mark.parametrize(
    ("failure", "words"),
    [
        (
            (
                1000,
                "Could not create Python process.\nError message: Access is denied.\nCommand: x",
            ),
            ["Defender", "IT department", "Access is denied"],
        ),
        (
            (-2147467259, "Unexpected Python Error: MemoryError: 9 GB\n" + '  File "a.py"\n' * 99),
            ["Cause: MemoryError: 9 GB"],
        ),
    ],
)
def test_a_failure_names_its_cause(excel, failure, words):
    excel.python.failure = failure
    excel.do("XlsolverRecomputeAll")
    assert all(part in excel.told()[0] for part in words) and "a.py" not in excel.told()[0]


def test_escape_becomes_an_error_that_restores_excel(excel):
    before = excel.get(STATE)
    excel.python.failure = (18, "User interrupt occurred")
    excel.do("XlsolverRecomputeAll")
    assert (excel.cancel_keys[0], excel.get(STATE)) == (excel.get("xlErrorHandler"), before)
    assert "You stopped the job" in excel.told()[0]


def test_new_template_on_onedrive_says_so(server):
    answer = server.call("workbook.excel.buttons", "new_template", "https://example.test/a.xlsm")
    assert "OneDrive" in answer[0][0]
