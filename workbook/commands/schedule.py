"""xlsolver schedule"""

from pathlib import Path

from workbook.commands.messages import say, tell_ending, with_row_errors
from workbook.commands.opening import Opened
from workbook.commands.options import start_date
from workbook.commands.output import LISTING_SUFFIXES, check_output_apart, write_listing
from workbook.loading.answers import Answers
from workbook.loading.purposes import TO_SCHEDULE
from workbook.loading.sources import Files
from workbook.results.columns import print_table
from workbook.results.order_calendar import plan_orders


def run(
    file: Path,
    files: Files,
    answers: Answers,
    start: str,
    horizon: float,
    output: Path | None,
    force: bool,
) -> int:
    first_day = start_date(start)
    check_output_apart(output, file, files, force, LISTING_SUFFIXES)
    opened = Opened.of(file, answers, files)
    loaded = opened.load(TO_SCHEDULE, opened.sources.calendar(first_day))
    plan = plan_orders(loaded, horizon)
    months, spend = plan.spend_columns()
    if output is None:
        print_table(plan.columns())
        print()
        print_table([months, spend], len(spend.values))
    else:
        sheets = {
            "Orders": plan.columns(output.suffix.lower() == ".xlsx"),
            "Spend": [months, spend],
        }
        write_listing(output, sheets, opened.file.book, loaded.table.decimal_mark)
        monthly = zip(months.values, spend.values, strict=True)
        say(*(f"Spend in {month}: {amount:,.2f}" for month, amount in monthly))
    say(*plan.remarks)
    return tell_ending(with_row_errors(plan.fields, opened.notices))
