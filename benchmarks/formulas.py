"""The Python side of a formula and of the buttons: python -m benchmarks.formulas

Calls go through xlwings' Windows conversions. Only the COM hop is left out.
"""

from functools import partial

import numpy as np

import xlsolver
from benchmarks.common import best_time, ordinary_skus, verdict, weekly_sales
from tests.support import windows_xlwings
from workbook.orders.sheet_columns import ORDER_COLUMNS
from workbook.template.content import TemplateContent
from xlsolver.tables.items.columns import SkuOptions

CALLS, ROWS, WEEK_ROWS = 500, 20_000, 5_000


def main() -> None:
    call_udf = windows_xlwings.load()
    skus = ordinary_skus(ROWS)
    rows = list(zip(*(column.tolist() for column in skus.values()), strict=True))
    seconds = best_time(lambda: [call_udf("udfs", "INV_OPT_N", row) for row in rows[:CALLS]], 40)
    verdict("Milliseconds for a single-cell formula", seconds / CALLS * 1000, at_most=0.5)
    spilled = best_time(lambda: call_udf("udfs", "INV_OPT_N", (rows, *[None] * 9)))
    print(f"One range formula is {seconds / CALLS * ROWS / spilled:.0f} times as fast per SKU")

    # The template's whole width, with the results of an earlier run in it.
    content = TemplateContent.of_examples(True, SkuOptions())
    columns = {name.lower().replace(" ", "_"): [None] * ROWS for name in content.places}
    columns |= {f"opt_{n}": c.tolist() for n, c in vars(xlsolver.solve(**skus)).items()}
    columns |= {name: column.tolist() for name, column in skus.items()}
    columns |= {"sku": [f"SKU-{row}" for row in range(ROWS)], "opt_limit_cost": [None] * ROWS}
    cells = (tuple(content.places), *zip(*columns.values(), strict=True))
    settings = (("Time unit", "week"), ("Format version", 2.0))
    arguments = (cells, 5, 1, "SKUs", 0, settings, "all")
    recompute = partial(call_udf, "workbook.excel.buttons", "recompute", arguments)
    assert len(recompute()) > ROWS
    base = best_time(recompute)
    verdict(f"Seconds for Recompute all, {ROWS:,} rows", base, at_most=0.5)
    for job in ("update_forecast", "order_today"):
        click = partial(call_udf, "workbook.excel.buttons", job, week_arguments(content))
        assert len(click()) > 1000
        verdict(f"{job}, {WEEK_ROWS:,} SKUs, times that", best_time(click, 3) / base, at_most=10)


def week_arguments(content: TemplateContent) -> tuple:
    """Two years of weekly sales, and 50 suppliers with a lead time and a fee."""
    sales, names = weekly_sales(WEEK_ROWS, 104), [f"SKU-{row}" for row in range(WEEK_ROWS)]
    columns = {name.lower().replace(" ", "_"): [None] * WEEK_ROWS for name in content.places}
    skus = ordinary_skus(WEEK_ROWS) | {"on_hand": np.rint(4 * sales.mean(axis=1))}
    columns |= {name: column.tolist() for name, column in skus.items() if name != "period"}
    columns |= {"sku": names, "supplier": [f"S{row % 50}" for row in range(WEEK_ROWS)]}
    weeks = (np.datetime64("2025-01-06") + 7 * np.arange(104)).astype(str).tolist()
    sheets = {
        "start": [("Start",), (None,)],
        "sales": [
            ("SKU", *weeks),
            *((n, *row) for n, row in zip(names, sales.tolist(), strict=True)),
        ],
        "suppliers": [
            ("Supplier", "Lead time", "Supplier order cost"),
            *((f"S{number}", 2.0, 80.0) for number in range(50)),
        ],
        "order today": [tuple(ORDER_COLUMNS)],
        "chart data": [("Chart data",)],
    }
    sent = tuple((kind, tuple(rows), 5, 1, kind, "") for kind, rows in sheets.items())
    cells = (tuple(content.places), *zip(*columns.values(), strict=True))
    settings = (("Time unit", "week"), ("Format version", 2.0))
    return cells, 5, 1, "SKUs", 0, settings, "", "", "", sent


if __name__ == "__main__":
    main()
