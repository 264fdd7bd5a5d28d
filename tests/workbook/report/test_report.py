"""xlsolver report"""

import re
from pathlib import Path

import pytest

from tests.support import books, exact

EXAMPLES = Path(__file__).parents[3] / "examples" / "skus.csv"
HEADER = "sku,demand,order_cost,unit_cost,holding_cost"


@pytest.fixture
def report(run, tmp_path):
    def report(source, *options, status=0):
        path = tmp_path / "report.xlsx"
        run("report", source, "-o", path, *options, status=status)
        assert books.audit(path) == []
        everything = b"".join(books.parts_of(path).values())
        assert not re.search(rb"</f><v|vbaProject|externalLink|>nan<|>inf<", everything)
        return books.stored(path)

    return report


def summary_of(book):
    return {row[0]: row[1:] for row in book["Summary"].values}


def words_of(sheet):
    return " ".join(cell for row in sheet.values for cell in row if isinstance(cell, str))


def test_totals_are_the_sums_of_solve(run, report):
    book = report(EXAMPLES, "--start", "2027-01-04")
    summary, rows = summary_of(book), run("solve", EXAMPLES, "-o", "-").rows
    for label, column in (("Profit", "opt_profit"), ("Cost, in total", "opt_cost")):
        total = sum(float(row[column]) for row in rows)
        assert summary[label] == pytest.approx((len(rows), total, 52 * total))
    parts = [summary[part][1] for part in ("Ordering", "Holding", "Backorders", "Lost sales")]
    assert sum(parts) == pytest.approx(summary["Cost, in total"][1])
    orders = sum(52 / float(row["opt_cycle"]) for row in rows if row["opt_cycle"])
    assert summary["Orders per year"][0] == pytest.approx(orders)

    pages = [name for name in book.sheetnames if name.startswith("SKU ")]
    assert (len(pages), pages[0]) == (5, "SKU Printer paper, box")
    assert [len(book[name]._charts) for name in ("Policies", *pages)] == [1, 3, 3, 3, 3, 3]
    actions = books.records(book["Actions"].values, "Issue")
    money = [action["money_per_year"] for action in actions]
    assert money == sorted(money, reverse=True)
    assert {action["issue"] for action in actions} == {
        "Do not stock",
        "Long stock-out",
        "Costly limit",
    }
    scheduled = run("schedule", EXAMPLES, "--start=2027-01-04", "--horizon=52", "-o", "-").rows
    listed = books.records(book["Orders"].values, "Order date")
    assert [order["value"] for order in listed] == [float(order["value"]) for order in scheduled]


def test_one_sku_of_the_paper(report, write):
    values = ",".join(map(str, exact.EXAMPLE_3.values()))
    book = report(write(f"sku,{','.join(exact.NAMES)},current_n,current_m\nA,{values},4,1"))
    assert book["SKU A"]["A2"].value == (
        "If demand is known: order 232 units every 6 weeks; out of stock for the last 2."
    )
    item, summary = exact.as_typed(exact.EXAMPLE_3), summary_of(book)
    gain = exact.cost(item, 1, 4) - exact.cost(item, 2, 6)
    assert summary["Gain over today's policy"][1] == pytest.approx(float(gain))
    assert summary["Fill rate (units served straight from stock)"][0] == pytest.approx(4 / 6)
    # Four weeks of stock that start at 160, 120, 80 and 40, and a third of 40 sold on average.
    assert summary["Average stock value"][0] == pytest.approx((400 - 160 / 3) / 6 * 12.25)


def test_the_page_holds_table_5(report):
    sheet = report(exact.DATA / "table5.csv", "--sku", "T5-041")["SKU T5-041"]
    rows = {row[:2]: row[2:18] for row in sheet.values}
    for case in exact.paper_cases("table5.csv"):
        start = 4 * [0.0625, 0.5, 1, 2].index(case["pattern"])
        policy, *numbers = rows[case["backorder_share"], case["period"]][start : start + 4]
        assert policy == f"{case['expected_m']:.0f}, {case['expected_n']:.0f}"
        expected = [case[f"expected_{name}"] for name in ("quantity", "cost", "profit")]
        assert numbers == pytest.approx(expected, abs=1e-6)


def test_only_bad_rows(report, write):
    book = report(
        write(f"{HEADER}\nA,lots,600,8,1\nB,40,600,8,0"), "--start=2027-01-04", "--sku=A", status=1
    )
    assert "leave out 2 rows (A and B)" in words_of(book["Summary"])
    assert "Profit" not in summary_of(book)
    assert 'demand is "lots"' in words_of(book["Actions"])
    assert 'demand is "lots"' in words_of(book["SKU A"])


def test_no_prices(report, write):
    book = report(write(books.PLAIN))
    assert summary_of(book)["Profit"] == (0, None, None)
    assert summary_of(book)["Cost, in total"][1] == 660
    assert summary_of(book)["Gain over the textbook EOQ"][:2] == (2, 0)
    assert "Profit leaves out 2 rows" in words_of(book["Summary"])


def test_a_wrong_current_policy_spoils_only_the_gain(report, write):
    book = report(write(f"{HEADER},current_n\nA,40,600,8,1,2.5\nB,40,600,8,1,x\nC,40,600,8,1,4"))
    assert summary_of(book)["Cost, in total"][0] == 3
    assert summary_of(book)["Gain over today's policy"][:2] == (1, 10)
    assert "F2 (A): current_n is 2.5" in words_of(book["Actions"])


def test_awkward_labels(report, write):
    labels = ["=1+1", "Crème brûlée " * 30 + "!", "a/b:*[c]?'", "A\\B:*[C]?'", "Summary", "😀" * 40]
    path = write("\n".join([HEADER, *(f"{label},40,600,8,1" for label in labels)]))
    book = report(path, *(f"--sku={label}" for label in labels))
    assert [row["sku"] for row in books.records(book["Policies"].values, "SKU")] == labels
    assert len({name.casefold() for name in book.sheetnames}) == 10
    assert all(re.fullmatch(r"[^\\/:*?\[\]']{1,31}", name) for name in book.sheetnames)
    assert book.worksheets[3]["A1"].value == "=1+1"


def test_an_unknown_sku_writes_nothing(run, tmp_path):
    done = run("report", EXAMPLES, "-o", tmp_path / "r.xlsx", "--sku", "Office chiar", status=2)
    assert ('Did you mean "Office chair"?' in done.stderr, list(tmp_path.iterdir())) == (True, [])
