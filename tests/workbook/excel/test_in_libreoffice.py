"""The generated template's own VBA, run by LibreOffice."""

from pathlib import Path

import pytest

from tests.support import books
from tests.support.calc import without_com
from xlsolver.cells.grid import letters_of

TABLE = "A5:BJ12"


@pytest.fixture
def opened(calc, template, tmp_path):
    calc.open(without_com(template, tmp_path / "opened.xlsm"))
    return calc


@pytest.fixture
def solved(opened, run, tmp_path):
    """What `xlsolver solve` gives for the sheet as it stands."""

    def solved(status=0):
        opened.save_as(tmp_path / "saved.xlsx", "Calc MS Excel 2007 XML")
        return run("solve", tmp_path / "saved.xlsx", "-o", "-", status=status).rows

    return solved


def test_formulas_evaluate_and_follow_an_edit(opened, solved):
    opened.recalculate()
    assert {"INV_POLICY", "INV_PROFIT"} <= set(opened.calls())
    # Example 3 of the paper.
    best = [cell for (cell,) in opened.values("One SKU", "B6:B9")]
    assert best == [2, 6, 232, pytest.approx(44.2222, abs=1e-4)]
    opened.type("SKUs", "C6", 80)
    row = solved()[0]
    expected = [float(row[f"opt_{name}"]) for name in ("m", "n", "quantity", "profit")]
    assert [cell for (cell,) in opened.values("One SKU", "B6:B9")] == pytest.approx(expected)
    assert expected != best


def test_stored_values_are_what_the_formulas_give(opened, template):
    opened.recalculate()
    for name in ("Start", "One SKU", "Settings"):
        for row in books.stored(template)[name].iter_rows():
            (live,) = opened.values(name, f"{row[0].coordinate}:{row[-1].coordinate}")
            kept = ["" if cell.value is None else cell.value for cell in row]
            assert list(live) == pytest.approx(kept)


def test_a_range_formula_spills_from_one_call(opened):
    opened.array_formula("Start", "H1:H2", "=INV_OPT_N(1;SKUs.C6:C7;1;600;8;18;1)")
    assert opened.values("Start", "H1:H2") == ((5,), (5,))


def test_recompute_all(opened, solved):
    opened.insert_column("SKUs", 3)
    for address, entry in (("D5", "Mine"), ("D6", "keep"), ("C6", 80), ("C8", "lots"), ("Y7", 300)):
        opened.type("SKUs", address, entry)
    opened.hide_row("SKUs", "A7")
    opened.click("SKUs", "Recompute all")
    assert (opened.told(), opened.calls().count("recompute")) == ([], 1)
    rows = books.records(opened.values("SKUs", TABLE), "SKU")
    books.assert_same_results(rows, solved(status=1))
    assert (rows[0]["mine"], rows[1]["opt_note"]) == ("keep", "Limited by min_order.")
    assert opened.values("SKUs", "A2")[0][0].endswith("5 ok, 1 do not stock, 1 error.")


def stale_rows(opened):
    """Evaluates the conditional format's own formula."""
    return [row for row in range(6, 13) if opened.condition_holds("SKUs", f"AR{row}")]


def test_recompute_selected_rows_and_the_stale_marks(opened, solved):
    assert stale_rows(opened) == []
    for address, entry in (("C6", 80), ("C7", 90), ("S9", "soon")):
        opened.type("SKUs", address, entry)
    assert stale_rows(opened) == [6, 7, 9]
    opened.select("SKUs", "C7")
    opened.click("SKUs", "Recompute selected rows")
    rows = books.records(opened.values("SKUs", TABLE), "SKU")
    books.assert_same_results(rows[1:2], solved(status=1)[1:2])
    assert (rows[0]["opt_quantity"], stale_rows(opened)) == (232, [6, 9])
    opened.click("SKUs", "Recompute all")
    assert stale_rows(opened) == []
    opened.type("Settings", "B3", "day")
    assert stale_rows(opened) == list(range(6, 13))


def test_a_unit_after_the_order_interval_reaches_one_sku_and_the_stale_marks(opened):
    headers = opened.values("SKUs", "A5:AZ5")[0]
    opened.type("SKUs", f"{letters_of(headers.index('Period') + 1)}6", "")
    for entry, weeks in (("14 days", 2), ("month", 52 / 12)):
        opened.type("Settings", "B7", entry)
        assert opened.values("One SKU", "B14")[0][0] == pytest.approx(weeks)
    assert stale_rows(opened) == list(range(6, 13))
    opened.click("SKUs", "Recompute all")
    assert stale_rows(opened) == []


def test_each_change_of_the_order_interval_makes_the_rows_stale(calc, run, tmp_path):
    run("template", tmp_path / "weekly.xlsm", "--set=period=1 week")
    calc.open(without_com(tmp_path / "weekly.xlsm", tmp_path / "opened.xlsm"))
    calc.recalculate()

    def is_stale():
        status = calc.values("SKUs", "A5:BZ5")[0].index("Opt status") + 1
        return calc.condition_holds("SKUs", f"{letters_of(status)}6")

    assert not is_stale()
    for entry in ("2 weeks", "2 days", " 12  Days ", "21d", 2):
        calc.type("Settings", "B7", entry)
        assert is_stale(), entry
        calc.click("SKUs", "Recompute all")
        assert not is_stale(), entry


def test_one_skus_chart_draws_the_forecast_of_each_month_from_today(calc, run, write, tmp_path):
    months = ",".join(f"2026-{month:02}" for month in range(1, 13))
    skus = write("sku,unit_cost,order_cost,holding_rate\nA,5,20,0.25\nB,5,20,0.25")
    sales = write(f"sku,{months}\nA{',9' * 12}\nB{',62' * 12}", "sales.csv")
    events = write("sku,from,event,quantity\nB,2027-03-30,extra,500", "events.csv")
    files = "--from", skus, "--sales", sales, "--events", events
    run("template", tmp_path / "plan.xlsm", *files, "--today=2027-01-17")
    calc.open(without_com(tmp_path / "plan.xlsm", tmp_path / "opened.xlsm"))
    calc.type("One SKU", "B3", "B")
    labels, _, units = zip(*calc.values("One SKU", "J61:L73"), strict=True)
    assert labels[:2] == ("2027-01-17", "2027-02-01")
    assert units == pytest.approx([30, 62, 562, *[62] * 9, 0], abs=0.01)


def test_build_report_uses_the_unsaved_sheet(opened, solved):
    opened.type("SKUs", "C6", 80)
    opened.click("SKUs", "Build report")
    assert opened.told() == []
    (report,) = Path(opened.folder()).glob("opened report *.xlsx")
    profit = next(row for row in books.stored(report)["Summary"].values if row[0] == "Profit")
    assert profit[2] == pytest.approx(sum(float(row["opt_profit"]) for row in solved()))


def test_one_sku_applies_the_limits_and_shows_min_and_max(opened, solved):
    for address, entry in (("X6", 500), ("O6", 12), ("J6", 2)):
        opened.type("SKUs", address, entry)
    row = solved()[0]
    assert opened.values("One SKU", "B8")[0][0] == pytest.approx(float(row["opt_quantity"]))
    assert float(row["opt_quantity"]) >= 500
    levels = [float(row[name]) for name in ("opt_reorder_point", "opt_order_up_to")]
    assert [cell for (cell,) in opened.values("One SKU", "F6:F7")] == levels
