"""The Python side of a formula and of Recompute all: python -m benchmarks.formulas

Calls go through xlwings' Windows conversions. Only the COM hop is left out.
"""

from functools import partial

import xlsolver
from benchmarks.common import best_time, ordinary_skus, verdict
from tests.support import windows_xlwings
from workbook.template.content import Content
from xlsolver.tables.sku_columns import Options

CALLS, ROWS = 500, 20_000


def main() -> None:
    call_udf = windows_xlwings.load()
    skus = ordinary_skus(ROWS)
    rows = list(zip(*(column.tolist() for column in skus.values()), strict=True))
    seconds = best_time(lambda: [call_udf("udfs", "INV_OPT_N", row) for row in rows[:CALLS]], 40)
    verdict("Milliseconds for a single-cell formula", seconds / CALLS * 1000, at_most=0.5)
    spilled = best_time(lambda: call_udf("udfs", "INV_OPT_N", (rows, *[None] * 9)))
    print(f"One range formula is {seconds / CALLS * ROWS / spilled:.0f} times as fast per SKU")

    # The template's whole width, with the results of an earlier run in it.
    content = Content.of_examples(True, Options())
    columns = {name.lower().replace(" ", "_"): [None] * ROWS for name in content.places}
    columns |= {f"opt_{n}": c.tolist() for n, c in vars(xlsolver.solve(**skus)).items()}
    columns |= {name: column.tolist() for name, column in skus.items()}
    columns |= {"sku": [f"SKU-{row}" for row in range(ROWS)], "opt_limit_cost": [None] * ROWS}
    cells = (tuple(content.places), *zip(*columns.values(), strict=True))
    settings = (("Time unit", "week"), ("Format version", 1.0))
    arguments = (cells, 5, 1, "SKUs", 0, settings, "all")
    recompute = partial(call_udf, "workbook.excel.buttons", "recompute", arguments)
    assert len(recompute()) > ROWS
    verdict(f"Seconds for Recompute all, {ROWS:,} rows", best_time(recompute), at_most=0.5)


if __name__ == "__main__":
    main()
