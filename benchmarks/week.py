"""A week's import against Order today, on a large workbook; and imports that are killed."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

from benchmarks.common import XLSOLVER, best_of, run_process, verdict, weekly_sales

SKUS, WEEKS, KILLS = 5000, 104, 20
MONDAY = pd.Timestamp("2027-01-04")
NEXT_MONDAY = "--today=2027-01-11"
ORDER_TODAY = """
import datetime, pathlib, sys
from workbook.commands.changing import carry_out, open_workbook
from workbook.jobs.order import order_today
file, sources = open_workbook(pathlib.Path(sys.argv[1]), {})
carry_out(order_today(sources, datetime.date(2027, 1, 11)), file)
"""


def make_files(folder: Path) -> Path:
    """Returns a workbook with two years of sales. Beside it are the next week's exports."""
    names = [f"S{number:05}" for number in range(SKUS)]
    sales = weekly_sales(SKUS, WEEKS + 1)
    weeks = pd.date_range(end=MONDAY, periods=WEEKS + 1, freq="7D").strftime("%Y-%m-%d")
    stock = pd.DataFrame({"SKU": names, "On hand": (3 * sales.mean(axis=1)).round()})
    stock.assign(**{"On hand": stock["On hand"] + 1}).to_csv(folder / "stock.csv", index=False)
    suppliers = [f"Supplier {number % 50}" for number in range(SKUS)]
    items = stock.assign(**{"Unit cost": 5, "Price": 9, "Lead time": 2, "Supplier": suppliers})
    items.to_csv(folder / "items.csv", index=False)
    past = pd.DataFrame(sales[:, :-1], pd.Index(names, name="SKU"), weeks[:-1])
    past.to_csv(folder / "past sales.csv")
    by_day = np.random.default_rng(0).multinomial(sales[:, -1].astype(int), [1 / 7] * 7)
    sku, day = np.nonzero(by_day)
    days = MONDAY + pd.to_timedelta(day, "D")
    lines = pd.DataFrame(
        {"date": days, "sku": np.array(names)[sku], "units sold": by_day[sku, day]}
    )
    lines.to_csv(folder / "sales.csv", index=False)

    book = folder / "plan.xlsm"
    run_process(*XLSOLVER, "template", book, "--empty")
    first_files = folder / "items.csv", folder / "past sales.csv"
    run_process(*XLSOLVER, "import", book, *first_files, "--today=2027-01-04")
    run_process(*XLSOLVER, "forecast", "--into", book, "--today=2027-01-04")
    return book


def sales_columns(book: Path) -> int:
    sheet = openpyxl.load_workbook(book, read_only=True)["Sales"]
    return sum(cell is not None for cell in next(sheet.iter_rows(5, 5, values_only=True)))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        book, copy = make_files(folder), folder / "copy.xlsm"
        command = (
            *XLSOLVER,
            "import",
            copy,
            folder / "sales.csv",
            folder / "stock.csv",
            NEXT_MONDAY,
        )

        def importing() -> tuple[float, float]:
            shutil.copy(book, copy)
            return run_process(*command)

        def ordering() -> tuple[float, float]:
            return run_process(sys.executable, "-c", ORDER_TODAY, copy)

        (import_time, _), (order_time, _) = best_of(3, importing, ordering)
        print(f"Import {import_time:.2f} s, Order today {order_time:.2f} s")
        verdict("Import against Order today", import_time / order_time, at_most=1)

        states = []
        for share in np.linspace(0.5, 1.1, KILLS):
            shutil.copy(book, copy)
            with subprocess.Popen([*map(str, command)], stderr=subprocess.DEVNULL) as process:
                time.sleep(share * import_time)
                process.kill()
            is_old = copy.read_bytes() == book.read_bytes()
            states.append("old" if is_old else "new" if sales_columns(copy) == WEEKS + 2 else "bad")
        print(
            f"After {KILLS} kills: {states.count('old')} as before, {states.count('new')} imported"
        )
        verdict("Workbooks harmed", states.count("bad"), at_most=0)


if __name__ == "__main__":
    main()
