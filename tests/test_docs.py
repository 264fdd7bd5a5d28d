"""The manual's commands and examples run, and its tables match the code."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from docs import make_reference

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def follow(run, tmp_path, monkeypatch):
    """Runs the commands of a page that work on the examples, and says how many there were."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    def follow(page):
        blocks = re.findall(r"```console\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
        lines = "".join(block for block in blocks if "examples/" in block).splitlines()
        for line in lines:
            run(*shlex.split(line.removeprefix("xlsolver ")))
        return len(lines)

    return follow


def test_from_sales_to_a_report_in_three_commands(follow):
    assert follow("docs/forecast.md") == 5
    sales = pd.read_csv("examples/sales.csv")
    sold_at = pd.to_datetime(sales.date + " " + sales.time)
    sales["weeks"] = (sold_at - pd.Timestamp("2026-09-07 06:00")) / pd.Timedelta(weeks=1)
    oil = sales[(sales.sku == "Olive oil 5 l") & sales.weeks.between(0, 12)]
    mean_time = (oil.weeks % 1 * oil.quantity).sum() / oil.quantity.sum()

    skus = pd.read_excel("fitted.xlsm", "SKUs", header=4, index_col=0, engine="openpyxl")
    row = skus.loc["Olive oil 5 l"]
    assert row["Demand"] == pytest.approx(oil.quantity.sum() / 12)
    assert row["Pattern"] == pytest.approx(mean_time / (1 - mean_time))
    policies = openpyxl.load_workbook("report.xlsx", data_only=True)["Policies"].values
    reported = next(cells for cells in policies if cells[0] == "Olive oil 5 l")
    # It is never out of stock, so all its demand is bought, at 8 a unit.
    assert reported[2] == pytest.approx(row["Demand"] * 8 * 52)


@pytest.mark.parametrize(("page", "count"), [("docs/orders.md", 2), ("docs/week.md", 6)])
def test_the_other_guides_run(follow, page, count):
    assert follow(page) == count


def test_the_reference_is_up_to_date_and_its_example_runs():
    page = make_reference.PAGE.read_text("utf-8")
    assert make_reference.filled(page) == page, "run: python -m docs.make_reference"
    outcome = doctest.testfile(str(make_reference.PAGE), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
                assert anchor in anchors, (page.name, anchor)
