"""xlsolver order"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from workbook.commands.messages import say, tell_ending
from workbook.commands.opening import Opened
from workbook.commands.options import calendar_of, with_working_days
from workbook.commands.output import LISTING_SUFFIXES, check_output_apart, write_listing
from workbook.files.saving import replacing
from workbook.loading.answers import Answers
from workbook.loading.purposes import TO_ORDER
from workbook.loading.settings import money_in
from workbook.loading.sources import Files
from workbook.orders.todays_order import NO_SUPPLIER, TodaysOrder, todays_order
from workbook.results.columns import MONEY, TERMINAL_ROWS, Listed, print_table
from workbook.side_tables import SKUS
from workbook.wording import as_flag
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.errors import UserError


def run(
    paths: Sequence[Path],
    files: Files,
    answers: Answers,
    today: str | None,
    budget: str | None,
    working_days: str | None,
    holidays: str | None,
    output: Path | None,
    force: bool,
    save: bool = False,
    yes: bool = False,
) -> int:
    file, *more = paths
    files = {SKUS: more, **files}
    check_output_apart(output, file, files, force, LISTING_SUFFIXES)
    if save and output and output.suffix.lower() == ".xlsx":
        raise UserError(
            "--save writes the purchase orders beside the workbook. Give -o a .csv file."
        )
    opened = Opened.of(file, answers, {} if save else files)
    settings = with_working_days(opened.sources.settings, working_days, holidays)
    if budget is not None:
        settings = replace(settings, budget=money_in(budget, "--budget"))
    if save:
        from workbook.commands.order_saving import order_and_save

        day = calendar_of(settings, today).day
        lines, status = order_and_save(file, files, answers, settings, day, yes)
        references = Listed("reference", np.where(lines.quantity > 0, lines.reference, ""))
        if output:
            write_listing(output, {"Order": [*lines.columns(), references]}, opened.file.book, ".")
        elif len(lines):
            print_table([*(one for one in lines.columns() if one.header != "reason"), references])
        return status
    loaded = opened.load(TO_ORDER, calendar_of(settings, today))
    order = todays_order(loaded, settings.budget, opened.notices)
    if output is None:
        _print(order)
    elif output.suffix.lower() == ".xlsx":
        from workbook.report.order_summary import write_order_book

        with replacing(output) as target:
            write_order_book(target, order, opened.notices, as_flag(SKUS))
        say(f"Wrote {output}.")
    else:
        sheets = {"Order": order.lines.columns()}
        write_listing(output, sheets, opened.file.book, loaded.table.decimal_mark)
    say(f"Order of {order.day}: {order.headline}.", *order.budget_words)
    return tell_ending(opened.notices)


def _print(order: TodaysOrder) -> None:
    suppliers, urgent = order.suppliers, order.urgent
    if not suppliers:
        return
    print_table(
        [
            Listed("supplier", as_texts([one.name or NO_SUPPLIER for one in suppliers])),
            Listed("lines", np.array([one.lines for one in suppliers])),
            Listed("value", np.array([one.value for one in suppliers]), MONEY),
            Listed("fee", np.array([one.fee for one in suppliers]), MONEY),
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
