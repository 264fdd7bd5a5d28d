"""xlsolver report"""

from collections.abc import Sequence
from pathlib import Path

from workbook.commands.messages import ERRORS_SHOWN, load_and_tell, say, tell_errors
from workbook.commands.options import start_date
from workbook.commands.output import check_output
from workbook.files.saving import replacing
from workbook.loading.answers import SKUS, Answers
from workbook.loading.tables import Request
from workbook.report.build import REPORT_INPUTS, write_report
from workbook.results.order_calendar import plan_orders
from workbook.results.solved_table import status_counts
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import PER_YEAR
from xlsolver.inputs.declared import INPUTS


def run(
    file: Path, output: Path, skus: Sequence[str], start: str | None, horizon: float | None,
    force: bool, answers: Answers,
) -> int:  # fmt: skip
    if horizon is not None and start is None:
        raise UserError("--horizon is for the Orders sheet, which needs --start too.")
    first_day = None if start is None else start_date(start)
    check_output(output, file, force, (".xlsx",))
    used = tuple(INPUTS) if first_day else REPORT_INPUTS
    table = load_and_tell(Request.of(file, answers[SKUS], used=used)).table
    plan = None
    if first_day:
        horizon = PER_YEAR[table.time_unit] if horizon is None else horizon
        plan = plan_orders(table, first_day, horizon)
    with replacing(output) as target:
        figures = write_report(target, table, file.name, skus, plan)
    say(f"Wrote {output}.", f"{status_counts(figures.results['status'])}.")
    say(*list(figures.baseline_faults.values())[:ERRORS_SHOWN])
    fields = plan.fields if plan else figures.results
    return tell_errors(fields, table)
