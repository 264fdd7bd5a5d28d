"""Workbooks and text files that are legal, but laid out or spelled in an unusual way."""

import re
import zipfile

import openpyxl
import pytest
from openpyxl.worksheet.table import Table

from tests.support import books

SHEET = "xl/worksheets/sheet1.xml"
HEADER = ("sku", "demand", "order_cost", "unit_cost", "price", "holding_cost")
# By hand: n(n + 1) ≥ 2·100/(0.2·10) gives n = 10, so 100 units.
BASE = [HEADER, *((f"S{number}", 10, 100, 5, 9, 0.2) for number in range(1, 7))]


@pytest.fixture
def base(tmp_path):
    def make(change=lambda sheet: None, rows=BASE, title="S"):
        book = openpyxl.load_workbook(books.workbook_of(tmp_path / "a.xlsx", **{title: rows}))
        change(book.active)
        book.save(tmp_path / "a.xlsx")
        return tmp_path / "a.xlsx"

    return make


def quantities(run, path, *options, status=0):
    return [
        row["opt_quantity"] for row in run("solve", path, "-o", "-", *options, status=status).rows
    ]


def test_only_the_table_of_the_inputs_grows(run, base):
    def tables(sheet):
        for name, area in (("Own", "A1:F7"), ("Second", "H1:I20"), ("Third", "K12:L15")):
            for number, cell in enumerate(sheet[area][0] if name != "Own" else ()):
                cell.value = f"{name} {number}"
            sheet.add_table(Table(displayName=name, ref=area))

    path = base(tables)
    before = books.audit(path)
    assert "Do not sort" in run("solve", path, "--in-place").stderr
    areas = dict(books.stored(path).active.tables.items())
    assert areas == {"Own": "A1:F7", "Second": "H1:I20", "Third": "K12:L15"}
    assert books.audit(path) == before


@pytest.mark.parametrize(("area", "remark"), [("A1:F7", "G2"), ("A1:H7", "H3")])
def test_a_filter_takes_in_the_results(run, base, area, remark):
    def filtered(sheet):
        sheet.auto_filter.ref, sheet[remark] = area, "call first"

    path = base(filtered, title="R&D")
    run("solve", path, "--in-place")
    sheet = books.stored(path).active
    assert sheet.auto_filter.ref == sheet.dimensions
    last = sheet.dimensions.partition(":")[2].rstrip("7")
    assert f"$A$1:${last}$7".encode() in books.parts_of(path)["xl/workbook.xml"]


def test_results_beyond_a_note_come_with_a_warning(run, base):
    def noted(sheet):
        sheet.add_table(Table(displayName="Own", ref="A1:F7"))
        sheet["H2"] = "call first"

    assert "Do not sort" in run("solve", base(noted), "--in-place").stderr


def with_formula(base, header, formula, cached):
    path = base(rows=[(*HEADER, header), (*BASE[1], formula)])
    value = f"<v>{cached}</v>".encode()
    books.rewrite(path, {SHEET: lambda xml: re.sub(rb"<v ?/>|<v></v>", value, xml)})
    calculated = b'<calcPr calcId="124519"/>'
    return books.rewrite(
        path, {"xl/workbook.xml": lambda x: re.sub(rb"<calcPr.*?>", calculated, x)}
    )


def test_a_formula_that_reads_a_new_estimate_must_be_recalculated(run, base, write):
    path = with_formula(base, "min_order", "=B2*8", 80)
    days = "".join(f"S1,2026-03-{day:02},100\n" for day in range(2, 30))
    run("fit", write("sku,date,quantity\n" + days, "sales.csv"), "--into", path)
    assert "Open the file in Excel" in run("solve", path, status=2).stderr


def test_a_stored_zero_is_still_a_result_on_the_second_run(run, base):
    path = with_formula(base, "lost_sale_cost", "=D2*0", 0)
    for _ in range(2):
        run("solve", path, "--in-place")
        assert books.records(books.stored(path).active.values, "sku")[0]["opt_quantity"] == 100


@pytest.mark.parametrize(("suffix", "kind"), [(".xls", "MS Excel 97"), (".ods", "calc8")])
def test_older_formats_keep_their_number_formats(run, calc, base, suffix, kind):
    def formatted(sheet):
        for address, code in (("A2", "0000"), ("E2", "0%"), ("F3", "0%")):
            sheet[address].number_format = code

    header = (*HEADER[:4], "Holding rate (%)", "Holding cost")
    path = base(formatted, [header, (2, 10, 100, 5, 1.2), ("B", 10, 100, 5, None, 0.25)])
    calc.open(path)
    calc.save_as(path.with_suffix(suffix), kind)
    for file in (path, path.with_suffix(suffix)):
        rows = run("solve", file, "-o", "-", status=1).rows
        assert [(row["sku"], row["opt_quantity"]) for row in rows] == [("0002", "130"), ("B", "")]


def test_an_xls_that_miscounts_its_strings(run, calc, base):
    path = base().with_suffix(".xls")
    calc.open(base())
    calc.save_as(path, "MS Excel 97")
    data = bytearray(path.read_bytes())
    # The SST record, by its two counts: 12 strings in all, and 12 distinct ones.
    at = re.search(rb"\xfc\x00..\x0c\0\0\0\x0c\0\0\0", data, re.DOTALL).start()
    data[at + 8] = 40
    path.write_bytes(data)
    assert quantities(run, path) == ["100"] * 6


def test_a_million_hidden_empty_rows(run, base):
    rows = "".join(f'<row r="{row}" hidden="1"/>' for row in range(8, 1_048_577)) + "</sheetData>"
    path = books.rewrite(base(), {SHEET: lambda xml: xml.replace(b"</sheetData>", rows.encode())})
    run("solve", path, "--in-place")
    assert quantities(run, path) == ["100"] * 6


def test_a_style_inside_alternate_content_is_counted_once(run, base):
    plain = b'<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
    either = (
        b'<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/'
        b'2006"><mc:Choice Requires="x">%s</mc:Choice><mc:Fallback>%s</mc:Fallback>'
        b"</mc:AlternateContent></cellXfs>" % (plain, plain)
    )
    path = books.rewrite(base(), {"xl/styles.xml": lambda x: x.replace(b"</cellXfs>", either)})
    run("solve", path, "--in-place")
    parts = books.parts_of(path)
    styles = parts["xl/styles.xml"].partition(b"<cellXfs")[2].partition(b"</cellXfs>")[0]
    highest = max(map(int, re.findall(rb' s="(\d+)"', parts[SHEET])))
    assert highest == styles.count(b"<xf ") - 2


def test_a_small_file_that_stands_for_a_huge_sheet_is_refused(run, tmp_path):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f'<office:document-content {names}><table:table table:name="S"><table:table-row'
            ' table:number-rows-repeated="1000000"><table:table-cell office:value-type="float"'
            ' office:value="1" table:number-columns-repeated="29"/></table:table-row>'
            "</table:table></office:document-content>",
        )
    assert "cells" in run("solve", tmp_path / "a.ods", status=2).stderr


def test_one_line_of_stray_commas_is_refused(run, write, tmp_path):
    lines = [",".join(map(str, row)) for row in (HEADER, *[BASE[1]] * 12_000)]
    path = write("\n".join([*lines, "," * 16_000]))
    assert "line 12002" in run("solve", path, "-o", tmp_path / "x.csv", status=2).stderr


def test_odd_texts_and_numbers_give_valid_files(run, write, tmp_path):
    text = ",".join(HEADER) + "\nA\uffffB,10,100,5,9,0.2\nC,10,1e300,1e300,1e308,1e300\n"
    for command in ("solve", "report"):
        run(command, write(text), "-o", tmp_path / f"{command}.xlsx", status=0)
        assert books.audit(tmp_path / f"{command}.xlsx") == []
        assert not any(b">inf<" in x for x in books.parts_of(tmp_path / f"{command}.xlsx").values())


def test_escaped_texts_are_read_as_excel_shows_them(run, base):
    def escaped(xml):
        return xml.replace(b">S1<", b">S_xD83D__xDE00_<").replace(b">S2<", b">S\r\n2<")

    path = books.rewrite(base(), {SHEET: escaped})
    labels = [row["sku"] for row in run("solve", path, "-o", "-").rows[:2]]
    assert (labels[0], labels[1].split()) == ("S😀", ["S", "2"])
    assert "\r" not in labels[1]


def test_a_row_of_units_is_used(run, base):
    units = ("", "per year", "EUR", "EUR", "EUR", "per week")
    assert quantities(run, base(rows=[HEADER, units, ("A", 520, *BASE[1][2:])])) == ["100"]


@pytest.mark.parametrize(
    ("encoding", "label"),
    [
        ("cp1251", "Молоко пастеризованное"), ("gbk", "不锈钢螺丝和螺母"),
        ("cp932", "ステンレスのねじ"), ("cp949", "스테인리스 나사"),
    ],
)  # fmt: skip
def test_other_scripts_are_detected_or_their_code_page_named(run, write, encoding, label):
    done = run("solve", write(books.PLAIN.replace("A", label), encoding=encoding), "-o", "-")
    assert done.rows[0]["sku"] == label or f"--encoding {encoding}" in done.stderr


def test_a_set_quantity_follows_the_decimal_mark(run, write):
    sales = write("sku;date\n" + "".join(f"A;2026-03-{day:02}\n" for day in range(2, 30)))
    done = run("fit", sales, "--set", "quantity=1,250", "--decimal", "comma", "-o", "-")
    assert float(done.rows[0]["demand"]) == 7 * 1.25
