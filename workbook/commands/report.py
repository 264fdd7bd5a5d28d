"""xlsolver report"""

from collections.abc import Sequence
from pathlib import Path

from workbook.commands.messages import ERRORS_SHOWN, say, tell_ending, with_row_errors
from workbook.commands.opening import Opened
from workbook.commands.options import calendar_of, start_date
from workbook.commands.output import check_output_apart
from workbook.files.saving import replacing
from workbook.loading.answers import Answers
from workbook.loading.sources import Files
from workbook.report.build import ReportRequest, order_to_report, to_report, write_report
from workbook.results.order_calendar import plan_orders
from workbook.results.solved_table import status_counts
from workbook.side_tables import OPEN_ORDERS, SKUS
from workbook.wording import as_flag
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import PER_YEAR


def run(
    file: Path,
    files: Files,
    answers: Answers,
    output: Path,
    skus: Sequence[str],
    today: str | None,
    start: str | None,
    horizon: float | None,
    force: bool,
) -> int:
    if horizon is not None and start is None:
        raise UserError("--horizon is for the Orders sheet, which needs --start too.")
    if start is not None:
        start_date(start)
    if OPEN_ORDERS in files and start is None:
        raise UserError("--open-orders is for the Orders sheet, which needs --start too.")
    check_output_apart(output, file, files, force, (".xlsx",))
    opened = Opened.of(file, answers, files)
    sources, notices = opened.sources, opened.notices
    calendar = calendar_of(sources.settings, start or today)
    has_orders = start is not None or sources.has_sheets
    loaded = opened.load(to_report(sources, has_orders), calendar)
    plan, order = None, None
    if start is not None:
        a_year = PER_YEAR[loaded.business.time_unit]
        plan = plan_orders(loaded, a_year if horizon is None else horizon)
    elif sources.has_sheets:
        order = order_to_report(loaded, sources.budget, notices)
    request = ReportRequest(file.name, as_flag(SKUS), skus, plan, order)
    with replacing(output) as target:
        figures = write_report(target, loaded, request, notices)
    say(f"Wrote {output}.", f"{status_counts(figures.results['status'])}.")
    say(*list(figures.baseline_faults.values())[:ERRORS_SHOWN])
    return tell_ending(with_row_errors(plan.fields if plan else figures.results, notices))
