"""forecast, order and replay, and what the other commands gain with them."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import xlsolver
from examples import make_business
from tests.conftest import BUSINESS
from tests.support import books

SKUS, SALES = BUSINESS / "skus.csv", f"--sales={BUSINESS}/sales.csv"
TERMS, OPEN = f"--suppliers={BUSINESS}/suppliers.csv", f"--open-orders={BUSINESS}/open_orders.csv"
TODAY = "--today=2027-01-04"
STOCK = (
    "sku,supplier,demand,order_cost,unit_cost,holding_cost,on_hand,lead_time\n"
    "A,North,40,600,8,1,0,1\nB,South,40,600,8,1,0,1\n"
)


def history():
    return pd.read_csv(BUSINESS / "sales.csv", index_col=0, na_values="OOS")


def daily(skus="A", weeks=12, days=range(7)):
    dates = (date(2026, 3, 2) + timedelta(7 * week + day) for week in range(weeks) for day in days)
    return "sku,date,quantity\n" + "".join(f"{sku},{day},10\n" for day in dates for sku in skus)


def column(done, name):
    return [float(row[name] or "nan") for row in done.rows]


def test_the_example_files_are_what_their_script_makes(tmp_path):
    make_business.write(tmp_path)
    for path in BUSINESS.iterdir():
        assert pd.read_csv(tmp_path / path.name).shape == pd.read_csv(path).shape
    assert (tmp_path / "suppliers.csv").read_text() == (BUSINESS / "suppliers.csv").read_text()


def test_forecast_gives_what_the_function_gives(run):
    done = run("forecast", BUSINESS / "sales.csv", "--set", "lead_time=2", "-o", "-")
    ahead = xlsolver.forecast(history(), lead_time=2)
    assert list(done.rows[0]) == "sku demand demand_sd pattern periods note".split()
    assert column(done, "demand") == pytest.approx(ahead.demand, rel=1e-12)
    assert column(done, "demand_sd") == pytest.approx(ahead.demand_sd, rel=1e-12)


def test_a_week_that_ends_on_friday_is_whole_and_old_sales_are_flagged(run, write):
    done = run("forecast", write(daily(days=range(5))), "-o", "-")
    assert (column(done, "demand"), column(done, "periods")) == (pytest.approx([50]), [12])
    assert column(done, "pattern") == pytest.approx([2.5 / 4.5])
    assert "Check: The sales end on 2026-05-24" in done.stderr
    cut = run("forecast", write(daily() + "A,2026-05-25,10\n"), "-o", "-")
    assert (column(cut, "demand"), column(cut, "periods")) == (pytest.approx([70]), [12])


def test_time_out_of_stock_is_unknown(run, write):
    lines = [line for line in daily().splitlines() if not "A,2026-05-08" < line < "A,2026-05-18"]
    outs = write("sku,from,to\nA,2026-05-08,2026-05-17\nZ,2026-05-01,soon\n", "outs.csv")
    done = run("forecast", write("\n".join(lines)), "--stock-outs", outs, "-o", "-", status=1)
    assert (column(done, "demand"), column(done, "periods")) == (pytest.approx([70]), [11])
    assert 'outs.csv, C3: to is "soon"' in done.stderr


def test_months_are_forecast_as_months_and_quarters_refused(run, write):
    months = write("sku," + ",".join(f"2026-{m:02}" for m in range(1, 13)) + "\nA" + ",52" * 12)
    assert column(run("forecast", months, "-o", "-"), "demand") == pytest.approx([52])
    assert column(
        run("forecast", months, "--time-unit=week", "-o", "-"), "demand"
    ) == pytest.approx([12])
    assert "each quarter" in run("forecast", write("sku,Q1,Q2,Q3\nA,1,2,3"), status=2).stderr


def test_forecast_into_a_table_spares_the_override(run, write):
    skus = write(
        "sku,demand_override,order_cost,unit_cost,holding_cost\nA,40,600,8,1\nB,,600,8,1\n"
    )
    run("forecast", write(daily("AB"), "sales.csv"), "--into", skus)
    done = run("solve", skus, "-o", "-")
    assert column(done, "demand") == pytest.approx([70, 70])
    assert column(done, "opt_quantity") == pytest.approx([200, 280])
    assert list(done.rows[0])[-6:-4] == ["opt_reorder_point", "opt_order_up_to"]


def test_a_header_that_only_hints_at_a_spread_widens_nothing(run, write):
    done = run("solve", write(books.PLAIN.replace("\n", ",Std dev\n", 1)), "-o", "-")
    assert list(done.rows[0])[-1] == "opt_limit_cost" and "is it demand_sd?" in done.stderr


def test_order_gives_what_the_functions_give(run, week):
    skus = pd.read_csv(SKUS).merge(pd.read_csv(BUSINESS / "suppliers.csv"), "left", "supplier")
    coming = pd.read_csv(BUSINESS / "open_orders.csv")
    rows = pd.Index(skus.sku).get_indexer(coming.sku)
    ahead = xlsolver.forecast(history(), lead_time=skus.lead_time)
    today = xlsolver.order_today(
        **skus, forecast=ahead, today="2027-01-04", budget=9000,
        open_orders=xlsolver.OpenOrders(rows, coming.quantity, coming.due_date.tolist()),
    )  # fmt: skip
    done = run("order", SKUS, SALES, TERMS, OPEN, TODAY, "--budget=9000", "-o", "-")
    assert list(done.rows[0]) == "supplier sku action quantity value arrival_date reason".split()
    ordered = {row["sku"]: float(row["quantity"]) for row in done.rows if row["quantity"]}
    assert ordered == {sku: q for sku, q in zip(skus.sku, today.quantity, strict=True) if q}
    assert {row["action"] for row in done.rows} >= {"order", "expedite", "wait"}
    assert run("order", week, TODAY, "--budget=9000", "-o", "-").rows == done.rows


def test_purchase_orders_show_nothing_internal(run, tmp_path):
    path = tmp_path / "order.xlsx"
    run("order", SKUS, SALES, TERMS, OPEN, TODAY, "-o", path)
    lines = [r for r in run("order", SKUS, SALES, TERMS, OPEN, TODAY, "-o", "-").rows if r["value"]]
    book = books.stored(path)
    assert books.audit(path) == [] and book.sheetnames[0] == "Summary"
    for supplier in {row["supplier"] for row in lines}:
        *own, total = books.records(book[f"PO {supplier}"].values, "Item")
        assert list(total) == "item deliver_by packs quantity unit_price amount".split()
        wanted = [row for row in lines if row["supplier"] == supplier]
        assert [row["item"] for row in own] == [row["sku"] for row in wanted]
        assert total["amount"] == pytest.approx(sum(float(row["value"]) for row in wanted))


@pytest.mark.parametrize(
    ("option", "text", "ordered", "words"),
    [
        ("open-orders", "sku,qty,due\nA,900,whenever", "B", 'C2: due_date is "whenever"'),
        ("open-orders", "sku,qty,due\nA,lots,2027-01-05\nB,1,", "B", 'B2: quantity is "lots"'),
        (
            "suppliers",
            "supplier,min order value\nNorth,5\nNorth,6\nSouth,5",
            "B",
            "B3: North is on two",
        ),
        (
            "suppliers",
            "supplier,order days\nNorth,Mon\nSouth,often",
            "A",
            'terms are unclear. b.csv, B3: order_days is "often"',
        ),
    ],
)
def test_a_bad_cell_is_named_and_the_other_rows_go_on(run, write, option, text, ordered, words):
    done = run(
        "order", write(STOCK), f"--{option}", write(text, "b.csv"), TODAY, "-o", "-", status=1
    )
    assert [row["sku"] for row in done.rows if row["quantity"]] == [ordered]
    assert words in done.stderr


def test_an_export_of_open_orders_counts_only_what_is_still_to_come(run, write):
    text = (
        "PO,Item,Qty ordered,Qty received,Status,ETA\n1,A,500,450,Open,2027-01-04\n"
        "2,A,900,,Cancelled,2027-01-04\n3,B,900,,Received,2026-12-01\n4,Z,5,,Open,2027-01-04\n"
    )
    done = run("order", write(STOCK), "--open-orders", write(text, "b.csv"), TODAY, "-o", "-")
    assert column(done, "quantity") == [240 - 50, 240]
    assert 'On order, but not among the SKUs (1): "Z"' in done.stderr


def test_order_needs_the_stock_and_names_how_to_settle_another_file(run, write):
    assert "No column was found for on_hand" in run("order", write(books.PLAIN), status=2).stderr
    other = write("Thing,Other thing,quantity\nA,B,900\n", "b.csv")
    said = run("order", write(STOCK), "--open-orders", other, status=2).stderr
    assert '--answer "open orders: column sku=' in said
    done = run(
        "order",
        write(STOCK),
        "--open-orders",
        other,
        "--answer=open orders: column sku=Thing",
        "-o",
        "-",
    )
    assert [row["sku"] for row in done.rows] == ["B"]


def test_schedule_counts_open_orders_and_names_the_late_ones(run, write):
    late = write("sku,quantity,due_date\nA,400,2027-02-01\n", "b.csv")
    done = run(
        "schedule",
        write(STOCK),
        "--open-orders",
        late,
        "--start=2027-01-04",
        "--horizon=6",
        "-o",
        "-",
    )
    assert {row["supplier"] for row in done.rows} == {"South"}
    assert "Expedite A: 400 is due only on 2027-02-01" in done.stderr


def test_the_example_calendar_keeps_its_shelf_lives(run):
    skus = BUSINESS.with_name("skus.csv")
    done = run("schedule", skus, "--start=2027-01-04", "--horizon=52", "-o", "-")
    assert "breaks" not in done.stdout and "Rounded down to keep shelf_life" in done.stdout


def test_replay_gives_what_the_function_gives_and_draws_it(run, tmp_path):
    options = "replay", SKUS, SALES, "--warm-up=90", "--set=lead_time=1"
    done = run(*options, "-o", "-")
    found = xlsolver.replay(history(), warm_up=90, lead_time=1, **pd.read_csv(SKUS))
    own = "cost fill_rate mean_stock_value orders".split()
    names = [*own, *(f"textbook_{name}" for name in own), "expected_cost", "expected_fill_rate"]
    assert list(done.rows[0]) == ["sku", *names]
    for name in names:
        assert column(done, name) == pytest.approx(getattr(found, name), nan_ok=True)
    run(*options, "--sku", "Knock box", "-o", tmp_path / "replay.xlsx")
    assert books.audit(tmp_path / "replay.xlsx") == []
    assert sum("charts/chart" in name for name in books.parts_of(tmp_path / "replay.xlsx")) == 2


def test_replay_says_plainly_where_we_lose(run, write):
    """Sales that had died come back, and only the textbook rule still has stock."""
    weeks = [str(date(2026, 1, 5) + timedelta(weeks=week)) for week in range(46)]
    sales = write(f"sku,{','.join(weeks)}\nA" + ",50" * 20 + ",0" * 22 + ",50" * 4, "sales.csv")
    skus = write("sku,order_cost,unit_cost,price,holding_cost,lead_time\nA,5,1,90,0.01,2\n")
    assert (
        "more than the textbook rule"
        in run("replay", skus, "--sales", sales, "--warm-up=38").stderr
    )


def test_the_report_of_a_week_has_the_order_the_replay_and_both_kinds_of_figures(
    run, week, tmp_path
):
    run("report", week, "-o", tmp_path / "report.xlsx")
    book = books.stored(tmp_path / "report.xlsx")
    assert {"Order today", "Replay", "Replay charts"} <= set(book.sheetnames)
    assert books.audit(tmp_path / "report.xlsx") == []
    expected = next(row for row in book["Summary"].values if row[0] == "Expected cost")
    assert expected[2] == pytest.approx(
        np.nansum(column(run("solve", week, "-o", "-"), "opt_expected_cost"))
    )
    texts = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert "If demand were known" in texts and "never out of stock" not in texts
