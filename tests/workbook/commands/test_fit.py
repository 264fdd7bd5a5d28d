"""xlsolver fit, on exports as they really are."""

import re
from datetime import datetime, timedelta

import openpyxl
import pytest

from tests.support import books

# Two units every day at 15:00, for eight weeks. The average one sells 3 days and 15 hours in.
SALES = [datetime(2027, 1, 4, 15) + timedelta(days=day) for day in range(56)]
PATTERN, AT_MIDDAY = 3.625 / 3.375, 1
ISO = "sku,date,quantity\n" + "".join(f"A,{moment},2\n" for moment in SALES)


def estimate(done):
    (row,) = done.rows
    return float(row["demand"]), pytest.approx(float(row["pattern"])), row["periods"]


@pytest.mark.parametrize(
    ("header", "lines", "pattern"),
    [
        ("StockCode,InvoiceDate,Quantity", ["A,{0.month}/{0.day}/%Y %H:%M,2"], PATTERN),
        ("Item;Datum;Qty", ["A;%d.%m.%y %H:%M:%S;2,0"], PATTERN),
        ("Date,Time,Product,Units Sold", ["%d/%m/%Y,%I:%M %p,A,2"], PATTERN),
        ("date,time,sku,quantity", ["%Y%m%d,%H%M,A,2"], PATTERN),
        (
            "date,datetime,sku",
            ["%Y-%m-%d,%Y-%m-%dT%H:%M:%S.120Z,A\n%Y-%m-%d,%Y-%m-%d 3pm,A"],
            PATTERN,
        ),
        ("sku,date,quantity", ["A,{1},2"], PATTERN),
        ("sku,date,quantity", ['A,"%a, %b %d, %Y 3:00\u202fPM",2', "A,%d-%b-%y 15:00,2"], PATTERN),
        ("sku,date,quantity", ["A,%d.%m.%Y 15:00,2", "A,%m/%d/%Y 15:00,2", "A\0,{1},2"], PATTERN),
        ("sku,date,quantity", ["A,%Y-%m-%d,2"], AT_MIDDAY),
        ("sku,date,quantity", ["A,%Y-%m-%d 00:00:00,2"], AT_MIDDAY),
        ("datum,A,Year,Hour,Weekday Name,Total", ["%Y-%m-%d %H:%M,2,%Y,276,%A,2"], PATTERN),
    ],
)
def test_layouts_and_date_formats(run, write, header, lines, pattern):
    def line(index, moment):
        serial = (moment - datetime(1899, 12, 30)) / timedelta(days=1)
        parts = lines[index % len(lines)].format(moment, serial)
        # strftime takes no NUL, and on Windows nothing outside the code page.
        return re.sub("%[a-zA-Z]", lambda code: moment.strftime(code[0]), parts)

    text = "\n".join(["Till export", header, *map(line, range(56), SALES)])
    assert estimate(run("fit", write(text), "-o", "-")) == (14, pattern, "8")


@pytest.mark.parametrize("since_1904", [False, True])
def test_a_workbook_with_real_dates_and_times(run, tmp_path, since_1904):
    book = openpyxl.Workbook()
    book.epoch = datetime(1904, 1, 1) if since_1904 else book.epoch
    for row in [("Date", "Time", "SKU", "Qty"), *((m.date(), m.time(), 10, 2) for m in SALES)]:
        book.active.append(row)
    book.save(tmp_path / "sales.xlsx")
    assert estimate(run("fit", tmp_path / "sales.xlsx", "-o", "-")) == (14, PATTERN, "8")


def test_dates_that_excel_has_half_swapped(run, tmp_path):
    cells = [
        m.replace(month=m.day, day=m.month) if m.day < 13 else f"{m:%d/%m/%Y %H:%M}" for m in SALES
    ]
    rows = [("sku", "date", "quantity"), *(("A", cell, 2) for cell in cells)]
    done = run("fit", books.workbook_of(tmp_path / "sales.xlsx", Sales=rows), "-o", "-")
    assert (estimate(done), "swapped back" in done.stderr) == ((14, PATTERN, "8"), True)


def test_an_open_date_order_needs_an_option(run, write):
    path = write("sku,date\n" + "".join(f"A,{day:02}/01/2027\n" for day in range(4, 11)))
    said = run("fit", path, status=2).stderr
    assert 'B2 is "04/01/2027"' in said and "--date-order" in said
    assert estimate(run("fit", path, "-o", "-", "--date-order", "dmy")) == (7, 1, "1")
    path = write("sku,date\n" + "".join(f"A,{moment:%y-%m-%d}\n" for moment in SALES))
    assert "year may come first" in run("fit", path, status=2).stderr
    assert estimate(run("fit", path, "-o", "-", "--date-order", "ymd")) == (7, 1, "8")


def test_unreadable_rows_are_counted_and_named(run, write):
    bad = ["A,soon,2", "A,2027-02-30,2", "A,2027-01-05,#N/A", ",2027-01-05,2", "A,2072-01-05,2"]
    bad += ["A,2027-01-05 25:00,2", "A,2027-01-05,", "Total,,112"]
    done = run("fit", write(ISO + "\n".join(bad)), "-o", "-", status=1)
    assert estimate(done) == (14, PATTERN, "8")
    for words in ("unreadable: 7 rows", 'B58: date is "soon"', "months away", "2 more", "row 65"):
        assert words in done.stderr


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (ISO.replace("quantity", "Sales"), (), '--column quantity="Sales"'),
        (ISO.replace("sku", "Thing"), (), '--column sku="Thing"'),
        (ISO.replace("date", "When"), (), '--column date="When"'),
        (ISO.replace("2027", "x"), (), "Too few rows"),
        (ISO[:100], (), "no whole week"),
        (ISO, ("--delivery", "noon"), "Mon 06:00"),
        (ISO, ("--time-unit", "year"), "day, week or month"),
    ],
)
def test_mistakes_get_a_mend(run, write, text, options, words):
    assert words in run("fit", write(text), *options, status=2).stderr


def test_into_changes_only_demand_and_pattern(run, write, tmp_path):
    sales = write(ISO + "".join(ISO.replace("A,", f"{sku},")[18:] for sku in "BCZ"))
    rows = [(*books.HEADER, "period"), books.ROWS[1], ("B", "=1+1", 6, 8, 1), ("C", 4, 6, 8, 1, 2)]
    path = books.workbook_of(tmp_path / "skus.xlsx", Mine=[*rows, ("D", 9, 6, 8, 1)])
    said = run("fit", sales, "--into", path).stderr
    after = list(openpyxl.load_workbook(path).active.values)
    assert [row[1] for row in after] == ["demand", 14, "=1+1", 14, 9]
    assert [row[6] for row in after] == ["pattern", *[pytest.approx(PATTERN)] * 2, None, None]
    assert after[1][2:6] == (600, 8, 1, None)
    for words in ('or a merged cell (1): "B"', 'not in the sales (1): "D"', 'table (1): "Z"'):
        assert words in said


@pytest.mark.parametrize("twin", ["Café\xa01", "Café  1", "Cafe\u0301 1", "\u200bCafé 1 "])
def test_labels_that_look_alike_are_one_sku(run, write, twin):
    sales = write(ISO.replace("A,", f"{twin},", 9).replace("A,", "Café 1,"), "sales.csv")
    assert estimate(run("fit", sales, "-o", "-")) == (14, PATTERN, "8")
    skus = write(f"{books.PLAIN}{twin},1,6,8,1\nCafé 1,1,6,8,1\nCAFÉ 1,1,6,8,1\n")
    assert "on row 4" in run("fit", sales, "--into", skus).stderr
    rows = run("solve", skus, "-o", "-").rows[2:]
    found = [(row["demand"], "Duplicate" in row["opt_note"]) for row in rows]
    assert found == [("1", True), ("1", True), ("1", False)]


def test_into_checks_the_time_unit(run, write, template):
    sales, before = write(ISO.replace("A,", "Office chair,"), "sales.csv"), template.read_bytes()
    assert (
        "Settings say week"
        in run("fit", sales, "--into", template, "--time-unit=day", status=2).stderr
    )
    assert template.read_bytes() == before
    monthly = write("sku,Demand per month\nOffice chair,1\n")
    assert "by the month" in run("fit", sales, "--into", monthly, status=2).stderr
    yearly = write("sku,annual_demand,pattern\nOffice chair,1,1\n")
    run("fit", sales, "--into", yearly)
    assert yearly.read_text().splitlines()[1].startswith("Office chair,728,1.074")
