"""xlsolver schedule"""

from pathlib import Path

from workbook.commands.messages import load_and_tell, say, tell_errors
from workbook.commands.options import start_date
from workbook.commands.output import LISTING_SUFFIXES, check_output, write_listing
from workbook.loading.answers import SKUS, Answers
from workbook.loading.tables import Request
from workbook.results.columns import print_table
from workbook.results.order_calendar import plan_orders
from xlsolver.calendar import CALENDAR_INPUTS


def run(
    file: Path, start: str, horizon: float, output: Path | None, force: bool, answers: Answers
) -> int:
    first_day = start_date(start)
    check_output(output, file, force, LISTING_SUFFIXES)
    loaded = load_and_tell(Request.of(file, answers[SKUS], used=CALENDAR_INPUTS))
    plan = plan_orders(loaded.table, first_day, horizon)
    months, spend = plan.spend_columns()
    if output is None:
        print_table(plan.columns())
        print()
        print_table([months, spend], len(spend.values))
    else:
        sheets = {"Orders": plan.columns(), "Spend": [months, spend]}
        write_listing(output, sheets, loaded.book, loaded.table.decimal_mark)
        monthly = zip(months.values, spend.values, strict=True)
        say(*(f"Spend in {month}: {amount:,.2f}" for month, amount in monthly))
    say(*plan.remarks)
    return tell_errors(plan.fields, loaded.table)
