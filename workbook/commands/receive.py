"""xlsolver receive"""

from pathlib import Path

from workbook.commands.changing import carry_out_and_tell, open_workbook
from workbook.commands.options import calendar_of, start_date
from workbook.jobs.receive import Delivery, receive_delivery
from xlsolver.basics.errors import UserError


def run(
    book: Path,
    reference: str,
    sku: str | None,
    quantity: float | None,
    on: str | None,
    cancel: bool,
    today: str | None,
) -> int:
    if quantity is not None and not 0 < quantity < float("inf"):
        raise UserError("--quantity must be a number above 0.")
    file, sources = open_workbook(book, {})
    now = calendar_of(sources.settings, today).day
    day = start_date(on, "--on") if on else None
    if today and day and day > now:
        raise UserError(f"--on {day} is after --today {now}.")
    delivery = Delivery(reference, sku, quantity, day, cancel)
    return carry_out_and_tell(
        receive_delivery(sources, max(now, day or now), delivery), file, agrees=True
    )
