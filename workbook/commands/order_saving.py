"""xlsolver order --save"""

from dataclasses import replace
from datetime import date
from pathlib import Path

from workbook.commands.changing import carry_out_and_tell, open_workbook
from workbook.files.saving import free_name_beside
from workbook.jobs.order import advice_on_the_sheet
from workbook.jobs.save import edits_to_save, save_orders
from workbook.loading.answers import Answers
from workbook.loading.settings import Settings
from workbook.loading.sources import Files
from workbook.orders.lines import OrderLines
from workbook.side_tables import EVENTS, SALES, STOCK_OUTS
from xlsolver.basics.errors import UserError

# These only shape the forecast, so the workbook need not hold them.
_FOR_ONE_RUN = (SALES, STOCK_OUTS, EVENTS)


def order_and_save(
    book: Path, files: Files, answers: Answers, settings: Settings, today: date, agrees: bool
) -> tuple[OrderLines, int]:
    """Returns the lines and the exit status. Today's edits on the sheet are saved as they stand."""
    if others := [paths[0] for kind, paths in files.items() if paths and kind not in _FOR_ONE_RUN]:
        raise UserError(f"--save orders from the workbook itself. Import {others[0].name} first.")
    file, sources = open_workbook(book, {}, answers)
    status = 0
    asks_anew = any(files.values()) or settings != sources.settings
    lines = None if asks_anew else edits_to_save(sources, today)
    if lines is None:
        sources = replace(sources, settings=settings).with_files(files)
        outcome, order = advice_on_the_sheet(sources, today)
        status = carry_out_and_tell(outcome, file, agrees)
        lines = order.lines
        file, sources = open_workbook(book, {}, answers)
    outcome = save_orders(sources, today, free_name_beside(book, "purchase orders", today))
    return lines, max(status, carry_out_and_tell(outcome, file, agrees))
