"""xlsolver report"""

from collections.abc import Sequence
from pathlib import Path

from workbook.commands.messages import ERRORS_SHOWN, say, tell_errors
from workbook.commands.options import start_date
from workbook.commands.output import check_output
from workbook.commands.weekly import load_week
from workbook.files.saving import replacing
from workbook.loading.answers import OPEN_ORDERS, SALES, STOCK_OUTS, SUPPLIERS, Answers
from workbook.report.build import report_job, write_report
from workbook.results.solved_table import status_counts
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import PER_YEAR


def run(
    file: Path, output: Path, skus: Sequence[str], start: str | None, horizon: float | None,
    sales: Path | None, stock_outs: Path | None, open_orders: Path | None, suppliers: Path | None,
    force: bool, answers: Answers,
) -> int:  # fmt: skip
    if horizon is not None and start is None:
        raise UserError("--horizon is for the Orders sheet, which needs --start too.")
    first_day = None if start is None else start_date(start)
    if open_orders and start is None:
        raise UserError("--open-orders is for the Orders sheet, which needs --start too.")
    files = {SALES: sales, STOCK_OUTS: stock_outs, OPEN_ORDERS: open_orders, SUPPLIERS: suppliers}
    for source in (file, *files.values()):
        check_output(output, source, force, (".xlsx",))
    week, loaded = load_week(file, answers, files, report_job(bool(first_day)), first_day)
    table, plan = loaded.table, None
    if first_day:
        plan = week.calendar(first_day, PER_YEAR[table.time_unit] if horizon is None else horizon)
    with replacing(output) as target:
        figures = write_report(target, week, file.name, skus, plan, week.has_sheets and not plan)
    say(f"Wrote {output}.", f"{status_counts(figures.results['status'])}.")
    say(*list(figures.baseline_faults.values())[:ERRORS_SHOWN])
    fields = plan.fields if plan else figures.results
    return tell_errors(fields, table, week.account)
