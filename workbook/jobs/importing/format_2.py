"""The Import of format 2, whose macros send one file: sales or a stock count."""

from datetime import date
from pathlib import Path

from workbook.jobs.importing.pasted_count import import_count
from workbook.jobs.importing.sales import take_sales
from workbook.jobs.outcome import JobOutcome
from workbook.loading.sales import read_exports
from workbook.loading.sources import Sources
from workbook.side_tables import SALES, STOCK_COUNT
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices, Words
from xlsolver.tables.layout.headers import USUAL, roles_of
from xlsolver.tables.side.entries import Entries

_COLUMNS_SEARCHED_FOR_DATES = 30


def import_pasted_count(sources: Sources, today: date) -> JobOutcome:
    count = sources.entries(STOCK_COUNT)
    if count is None:
        raise UserError("Paste the count here first, or click Import on Start to pick a file.")
    return import_count(sources, today, count, is_pasted=True)


def import_file(sources: Sources, today: date, path: Path) -> JobOutcome:
    count, refusals = None, []
    try:
        count = sources.with_files({STOCK_COUNT: [path]}).entries(STOCK_COUNT)
    except UserError as error:
        refusals.append(error.words)
    if count is not None and _says_stock(count):
        return import_count(sources, today, count, is_pasted=False)
    notices, calendar = Notices(), sources.calendar(today)
    try:
        history = read_exports(sources.with_files({SALES: [path]}), notices, calendar)
    except UserError as error:
        if count is not None and not _has_dates(count):
            return import_count(sources, today, count, is_pasted=False)
        raise UserError(Words.joined("\n\n", dict.fromkeys([error.words, *refusals]))) from None
    outcome = JobOutcome(notices=notices, shows_reading=True)
    taken = take_sales(outcome, sources, calendar, history, path.name)
    outcome.sum_up(sources, today, f"took {taken}.", SALES)
    return outcome


def _has_dates(entries: Entries) -> bool:
    others = entries.chooser.unused[:_COLUMNS_SEARCHED_FOR_DATES]
    return any(entries.lines.content(place).holds_dates for place in others)


def _says_stock(entries: Entries) -> bool:
    """A count names its stock as such, and each SKU about once. Sales repeat theirs."""
    header = entries.lines.headers.get(entries.places["on_hand"], "")
    is_named_stock = roles_of(header, "stock_count").get("on_hand", USUAL) <= USUAL + 1
    has_each_sku_once = 2 * len(set(entries.keys.names())) > len(entries)
    return is_named_stock and (has_each_sku_once or not _has_dates(entries))
