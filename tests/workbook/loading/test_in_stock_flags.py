from datetime import date, timedelta

import openpyxl
import pytest

WEEKS = [date(2026, 10, 12) + timedelta(weeks=week) for week in range(12)]
IN_STOCK = [week not in (4, 9, 10) for week in range(12)]
A_AND_B = {"A": [70 * flag for flag in IN_STOCK], "B": [30] * 12}


def grid(rows, headers=WEEKS):
    lines = [["sku", *headers], *([sku, *cells] for sku, cells in rows)]
    return "\n".join(",".join(map(str, line)) for line in lines)


def flags(yes="TRUE", no="FALSE"):
    return [yes if flag else no for flag in IN_STOCK]


@pytest.fixture
def forecast(run, write):
    def forecast(outs, status=0):
        sales = write(grid(A_AND_B.items()), "sales.csv")
        outs = write(outs, "outs.csv") if isinstance(outs, str) else outs
        options = "--stock-outs", outs, "--today=2027-01-04", "-o", "-"
        return run("forecast", sales, *options, status=status)

    return forecast


def periods(done):
    return [float(row["periods"]) for row in done.rows]


@pytest.mark.parametrize(
    ("yes", "no"), [("TRUE", "FALSE"), ("True", "False"), (1, 0), (1.0, 0.0), ("yes", "No")]
)
def test_periods_flagged_as_without_stock_are_unknown(forecast, yes, no):
    done = forecast(grid([("B", [yes] * 12), ("A", flags(yes, no))]))
    assert [float(row["demand"]) for row in done.rows] == pytest.approx([70, 30])
    assert periods(done) == [9, 12] and "Check" not in done.stderr


def test_excels_own_flags_and_dates_are_read_and_empty_weeks_ahead_left_out(forecast, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Item", "Description", *WEEKS, date(2027, 1, 4)])
    book.active.append(["A", "Apples", *IN_STOCK])
    book.save(tmp_path / "outs.xlsx")
    assert periods(forecast(tmp_path / "outs.xlsx")) == [9, 12]


DAYS = [WEEKS[9] + timedelta(day) for day in range(-1, 9)]


@pytest.mark.parametrize(
    ("headers", "cells", "first", "last"),
    [
        (DAYS, [1, *[0] * 8, 1], "2026-12-14", "2026-12-21"),
        (["Week ending 2026-12-13", "Week ending 2026-12-20"], [1, 0], "2026-12-14", "2026-12-20"),
        (["2026-10-31", "2026-11-30", "2026-12-31"], [1, 0, 1], "2026-11-01", "2026-11-30"),
    ],
)
def test_a_flag_stands_for_the_days_of_its_period(forecast, headers, cells, first, last):
    listed = forecast(f"sku,from,to\nA,{first},{last}")
    assert forecast(grid([("A", cells)], headers)).rows == listed.rows


@pytest.mark.parametrize("cell", ["", "x", "2", "-1", "0.5", "maybe"])
def test_a_doubtful_cell_is_named_and_its_row_left_out(forecast, cell):
    done = forecast(grid([("A", [1, cell, *flags()[2:]]), ("B", [0, *[1] * 11])]), status=1)
    assert "C2: the flag is " in done.stderr and periods(done) == [12, 11]


@pytest.mark.parametrize(
    ("headers", "words"),
    [
        ([f"Out of stock {week}" for week in WEEKS], "read as in stock"),
        (range(46307, 46391, 7), "head them with successive dates"),
        ([f"Week {week}" for week in range(1, 13)], "names no year"),
        ([f"Q{1 + quarter % 4} {2024 + quarter // 4}" for quarter in range(12)], "day, week or"),
        ([*WEEKS[:4], "9.11.", *WEEKS[5:]], 'F1: "9.11." is not like the periods'),
        ([f"{shop} {week}" for shop in ("Leeds", "York") for week in WEEKS[:6]], "H1: "),
    ],
)
def test_doubtful_headers_are_refused(forecast, headers, words):
    assert words in forecast(grid([("A", flags())], headers), status=2).stderr


def test_rows_for_the_same_sales_must_agree(forecast):
    assert periods(forecast(grid([("A", flags()), ("A", flags())]))) == [9, 12]
    done = forecast(grid([("A", flags()), ("A", [1] * 12)]), status=1)
    assert 'outs.csv, A3: sku is "A"' in done.stderr and periods(done) == [12, 12]


def test_flags_that_hide_most_sales_are_asked_about(forecast):
    assert "the wrong way round" in forecast(grid([("A", flags(0, 1))])).stderr
