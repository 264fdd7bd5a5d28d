"""xlsolver solve, as a planner runs it."""

import subprocess
import sys

import pytest

from tests.support import books, exact
from tests.support.books import PLAIN, ROWS


def policies(done):
    return {row["sku"]: (row["opt_m"], row["opt_n"]) for row in done.rows}


@pytest.mark.parametrize("name", ["examples.csv", "table5.csv"])
def test_paper_cases(run, name):
    rows = run("solve", exact.DATA / name, "-o", "-").rows
    assert len(rows) == len(exact.paper_cases(name))
    for row in rows:
        for field in ("m", "n", "quantity", "backorders", "cost", "profit"):
            expected = pytest.approx(float(row[f"expected_{field}"]), abs=1e-6)
            assert float(row[f"opt_{field}"]) == expected


@pytest.mark.parametrize("with_options", [True, False])
def test_a_real_sku_list(run, sample, with_options):
    path = sample("sku_eoq_100.xlsx")
    headers = next(books.stored(path).active.values)
    words = {"sku": "id", "annual_demand": "demand", "unit_cost": "unit_cost"}
    words |= {"order_cost": "order", "holding_rate": "holding"}
    options = [
        f"--column={name}={next(header for header in headers if word in header.lower())}"
        for name, word in words.items()
    ]
    rows = run("solve", path, "-o", "-", *options * with_options).rows
    assert [row["opt_status"] for row in rows] == ["ok"] * 100
    found = [float(rows[i][f"opt_{name}"]) for i in (0, 1) for name in ("n", "quantity")]
    assert found == pytest.approx([1, 313.365, 4, 104.615], abs=5e-4)
    assert float(rows[1]["opt_cost"]) == pytest.approx(198.328, abs=5e-4)


def test_a_run_of_months(run, sample):
    path = sample("sku_supplychainpy.csv")
    options = "--column=demand=jan:dec", "--set=order_cost=50", "--set=holding_rate=25%"
    done = run("solve", path, "-o", "-", *options, status=1)
    assert "498 ok, 1 error" in done.stderr
    months = path.read_text().splitlines()[1].split(",")[1:13]
    assert float(done.rows[0]["demand"]) == pytest.approx(sum(map(float, months)) / 12)
    assert "Time unit: month" in done.stderr


def test_an_erp_export(run, tmp_path):
    done = run("solve", exact.DATA / "erp_export.csv", "-o", "-")
    assert policies(done) == {"0010": ("0", "5"), "10": ("2", "6"), "Crème brûlée": ("2", "6")}
    assert "Not a SKU (totals)" in done.stderr
    run("solve", exact.DATA / "erp_export.csv", "-o", tmp_path / "out.csv")
    before = (exact.DATA / "erp_export.csv").read_bytes().splitlines()
    after = (tmp_path / "out.csv").read_bytes().splitlines()
    assert all(new.startswith(old.rstrip(b";")) for old, new in zip(before, after, strict=True))
    assert b";213,33333" in (tmp_path / "out.csv").read_bytes()


def test_a_sheet_typed_by_hand(run, tmp_path):
    done = run("solve", exact.DATA / "typed_by_hand.csv", "-o", "-", status=1)
    statuses = [row["opt_status"] for row in done.rows]
    assert statuses == ["ok", "error", "no demand", "error", "error", "ok", "ok"]
    assert "#N/A" in done.rows[1]["opt_note"]
    assert "below unit_cost" in done.rows[3]["opt_note"]
    assert policies(done)["'=1+1"] == ("0", "5")
    run("solve", exact.DATA / "typed_by_hand.csv", "-o", tmp_path / "out.xlsx", status=1)
    assert books.stored(tmp_path / "out.xlsx").active["A8"].value == "=1+1"


def test_an_ambiguous_number_needs_an_option(run):
    path = exact.DATA / "ambiguous.csv"
    assert "--decimal" in run("solve", path, status=2).stderr
    rows = [run("solve", path, "-o", "-", "--decimal", mark).rows[0] for mark in ("point", "comma")]
    assert sorted(float(row["demand"]) for row in rows) == [1.2, 1200]


@pytest.mark.parametrize(
    ("header", "cell", "options"),
    [
        ("Annual_Demand_Units", 2080, ()),
        ("Demand per month", 2080 / 12, ()),
        ("Daily demand", 40 / 7, ()),
        ("λ", 40, ()),
        ("Absatz", 40, ("--column", "demand=absatz")),
        ("Absatz", "", ("--set", "demand=40")),
    ],
)
def test_ways_to_give_demand(run, write, header, cell, options):
    path = write(
        f"Item No,{header},Ordering Cost (EUR),Unit cost,Holding_Cost_Percent\nA,{cell},600,208,25"
    )
    (row,) = run("solve", path, "-o", "-", *options).rows
    assert float(row["opt_quantity"]) == pytest.approx(200)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (PLAIN.replace("demand", "x"), (), '--column demand="HEADER"'),
        (PLAIN.replace("order_cost", "usage"), (), "More than one column could be demand"),
        (PLAIN.replace("demand", "demand per hour"), (), "cannot be converted"),
        (PLAIN, ("--column", "demand=nope"), 'no column is headed "nope"'),
        (PLAIN, ("--set", "patern=2"), "Did you mean pattern?"),
        (PLAIN, ("--set", "backorder_share=90"), "Type 90% or 0.9"),
        (PLAIN, ("-o", "out.pdf"), "must end in"),
        (PLAIN, ("-o", "nowhere/out.csv"), "does not exist"),
        (PLAIN.replace("A,", '"A,'), (), "is not closed"),
        (PLAIN.splitlines()[0], (), "has no SKUs"),
        ("", (), "is empty"),
    ],
)
def test_mistakes_get_a_mend(run, write, text, options, words):
    assert words in run("solve", write(text), *options, status=2).stderr


def test_a_bad_row_is_named_and_the_rest_solved(run, tmp_path):
    rows = [
        (*ROWS[0], "backorder_share", "ω", "price"),
        (*ROWS[1], 90, 1, 9),
        ROWS[2],
        ("B", "=B3", 600, 8, 1),
    ]
    done = run("solve", books.workbook_of(tmp_path / "a.xlsx", SKUs=rows), "-o", "-", status=1)
    notes = [row["opt_note"] for row in done.rows]
    assert notes[0] == (
        "SKUs!F2 (A): backorder_share is 90, but must be between 0 and 1. Type 90% or 0.9."
    )
    assert (done.rows[1]["opt_n"], notes[1]) == ("3", "Duplicate: this SKU is on 2 rows.")
    assert "formula with no stored result" in notes[2]


def test_the_sheet_is_found_or_asked_for(run, tmp_path):
    titled = [("Plan 2027",), (), *((None, *row) for row in ROWS)]
    path = books.workbook_of(tmp_path / "a.xlsx", Notes=[("Hello",)], Mine=titled)
    assert list(policies(run("solve", path, "-o", "-"))) == ["A", "B"]
    books.workbook_of(path, North=ROWS, South=ROWS[:2])
    assert '--sheet "North"' in run("solve", path, status=2).stderr
    assert len(run("solve", path, "-o", "-", "--sheet", "south").rows) == 1


def test_no_file_is_replaced_unasked(run, write):
    source, other = write(PLAIN), write("mine", "other.csv")
    assert "--force" in run("solve", source, "-o", other, status=2).stderr
    run("solve", source, "-o", source, "--force", status=2)
    assert (source.read_text(), other.read_text()) == (PLAIN, "mine")
    run("solve", source, "-o", other, "--force")
    assert "opt_n" in other.read_text()


def test_the_terminal_shows_totals(run, write):
    assert "Total cost: 660.00 per week, over 2 SKUs." in run("solve", write(PLAIN)).stdout


def test_help_imports_nothing_heavy():
    code = "import sys, workbook.cli; print({'numpy', 'openpyxl', 'xlwings'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
