"""xlsolver order"""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from workbook.commands.messages import say, tell_errors
from workbook.commands.options import start_date
from workbook.commands.output import LISTING_SUFFIXES, check_output, write_listing
from workbook.commands.weekly import load_week, tell_reading
from workbook.files.opening import read_file
from workbook.files.saving import replacing
from workbook.loading.answers import OPEN_ORDERS, SALES, STOCK_OUTS, SUPPLIERS, Answers
from workbook.loading.loader import ORDER
from workbook.loading.settings import dates_in, money_in, working_days_in
from workbook.orders.todays_order import MONEY, NO_SUPPLIER, TodaysOrder
from workbook.results.columns import TERMINAL_ROWS, Listed, print_table
from xlsolver.basics.arrays import as_texts


def run(
    file: Path, sales: Path | None, stock_outs: Path | None, open_orders: Path | None,
    suppliers: Path | None, today: str | None, budget: str | None, working_days: str | None,
    holidays: str | None, output: Path | None, force: bool, answers: Answers,
) -> int:  # fmt: skip
    day = start_date(today, "--today") if today else date.today()
    files = {SALES: sales, STOCK_OUTS: stock_outs, OPEN_ORDERS: open_orders, SUPPLIERS: suppliers}
    for source in (file, *files.values()):
        check_output(output, source, force, LISTING_SUFFIXES)
    if holidays and not holidays[:4].isdecimal():
        holidays = read_file(Path(holidays)).decode("utf-8-sig", "replace")
    stated = {
        name: read(text, f"--{name.replace('_', '-')}")
        for name, text, read in (
            ("budget", budget, money_in),
            ("working_days", working_days, working_days_in),
            ("holidays", holidays, dates_in),
        )
        if text is not None
    }
    week, loaded = load_week(file, answers, files, ORDER, day)
    week.settings = replace(week.settings, **stated)  # type: ignore[arg-type]
    order = week.order_today()
    tell_reading(week.account)
    if output is None:
        _print(order)
    elif output.suffix.lower() == ".xlsx":
        from workbook.report.order_book import write_order_book

        with replacing(output) as target:
            write_order_book(target, order, week.account.notices)
        say(f"Wrote {output}.")
    else:
        sheets = {"Order": order.lines.columns()}
        write_listing(output, sheets, loaded.book, loaded.table.decimal_mark)
    say(f"Order of {day}: {order.headline}.", *order.budget_words)
    return tell_errors(None, loaded.table, week.account)


def _print(order: TodaysOrder) -> None:
    suppliers, urgent = order.suppliers, order.urgent
    if not suppliers:
        return
    print_table(
        [
            Listed("supplier", as_texts([one.name or NO_SUPPLIER for one in suppliers])),
            Listed("lines", np.array([one.lines for one in suppliers])),
            *(
                Listed(n, np.array([getattr(s, n) for s in suppliers]), MONEY)
                for n in ("value", "fee")
            ),
            Listed("note", as_texts([one.note for one in suppliers]), wraps=True),
        ]
    )
    print()
    print_table([column for column in order.lines.columns() if column.header != "arrival_date"])
    if urgent:
        print("\nUrgent:")
        print(*(f"  {sku}: {why}" for _, sku, why in urgent[:TERMINAL_ROWS]), sep="\n")
    if len(urgent) > TERMINAL_ROWS:
        print(f"  ... and {len(urgent) - TERMINAL_ROWS:,} more. See them all with -o FILE.xlsx.")
