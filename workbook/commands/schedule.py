"""xlsolver schedule"""

from pathlib import Path

from workbook.commands.messages import say, tell_errors
from workbook.commands.options import start_date
from workbook.commands.output import LISTING_SUFFIXES, check_output, write_listing
from workbook.commands.weekly import load_week, tell_reading
from workbook.loading.answers import OPEN_ORDERS, Answers
from workbook.loading.loader import SCHEDULE
from workbook.results.columns import print_table


def run(
    file: Path, start: str, horizon: float, output: Path | None, force: bool, answers: Answers,
    open_orders: Path | None,
) -> int:  # fmt: skip
    first_day = start_date(start)
    check_output(output, file, force, LISTING_SUFFIXES)
    week, loaded = load_week(file, answers, {OPEN_ORDERS: open_orders}, SCHEDULE, first_day)
    plan = week.calendar(first_day, horizon)
    tell_reading(week.account)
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
        write_listing(output, sheets, loaded.book, loaded.table.decimal_mark)
        monthly = zip(months.values, spend.values, strict=True)
        say(*(f"Spend in {month}: {amount:,.2f}" for month, amount in monthly))
    say(*plan.remarks)
    return tell_errors(plan.fields, loaded.table, week.account)
