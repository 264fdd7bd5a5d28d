"""xlsolver schedule"""

from pathlib import Path

from workbook.commands.messages import say, tell_ending, with_row_errors
from workbook.commands.opening import Opened
from workbook.commands.options import calendar_of, start_date
from workbook.commands.output import LISTING_SUFFIXES, check_output_apart, write_listing
from workbook.loading.answers import Answers
from workbook.loading.events import check_events_without_sales
from workbook.loading.purposes import TO_ORDER, TO_SCHEDULE
from workbook.loading.sources import Files
from workbook.orders.todays_order import tell_of_business
from workbook.results.columns import print_table
from workbook.results.order_calendar import plan_orders
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import PER_YEAR


def run(
    file: Path,
    files: Files,
    answers: Answers,
    today: str | None,
    start: str | None,
    horizon: float | None,
    output: Path | None,
    force: bool,
) -> int:
    if start is not None:
        start_date(start)
    check_output_apart(output, file, files, force, LISTING_SUFFIXES)
    opened = Opened.of(file, answers, files)
    sources = opened.sources
    calendar = calendar_of(sources.settings, start or today)
    if sources.has_sales:
        loaded = opened.load(TO_ORDER, calendar)
        tell_of_business(loaded, opened.notices)
    elif horizon is None or not (start or today):
        raise UserError("Without sales, give --start and --horizon.")
    else:
        loaded = opened.load(TO_SCHEDULE, calendar)
        check_events_without_sales(sources, opened.notices)
    a_year = PER_YEAR[loaded.business.time_unit]
    plan = plan_orders(loaded, a_year if horizon is None else horizon)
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
