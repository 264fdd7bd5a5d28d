"""Import of several files at once. Either all of them go in, or none and their questions."""

from dataclasses import replace
from datetime import date

import numpy as np

from workbook.jobs.counting import NewCount, no_count, on_hand_place, take_count
from workbook.jobs.files_sheet import show_files
from workbook.jobs.importing.events import take_events
from workbook.jobs.importing.items import incoming_items, take_items, with_missing_stock_as_none
from workbook.jobs.importing.open_orders import take_open_orders
from workbook.jobs.importing.reading import Incoming, Picked, read_files
from workbook.jobs.importing.sales import take_sales
from workbook.jobs.importing.suppliers import sheet_suppliers, take_suppliers, with_supplier_names
from workbook.jobs.outcome import JobOutcome
from workbook.loading import sheets
from workbook.loading.advice import OUTDATED_ADVICE
from workbook.loading.exports import OF_ITEMS
from workbook.loading.files_sheet import waiting_paths
from workbook.loading.ledger_records import date_order_record
from workbook.loading.purposes import TO_IMPORT
from workbook.loading.skus import read_skus
from workbook.loading.sources import Sources
from workbook.loading.time_unit import check_kept_time_unit
from workbook.side_tables import EVENTS, OPEN_ORDERS, SALES, SUPPLIERS
from xlsolver.basics.arrays import Dates, all_blank, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices, Words
from xlsolver.basics.words import listed
from xlsolver.business.calendar import Calendar
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.sales.history import History


def import_files(
    sources: Sources, calendar: Calendar, picked: Picked, counted_on: date | None = None
) -> JobOutcome:
    """Without any path, the files that wait for answers on the sheet Files are read again."""
    files_sheet = sources.needed_sheet(sheets.FILES)
    if not picked.paths:
        picked = replace(picked, paths=waiting_paths(files_sheet))
    if not picked.paths:
        raise UserError("No file is waiting for an answer. Click Import on Start to pick some.")
    check_kept_time_unit(sources)
    skus = read_skus(sources, TO_IMPORT, None, Notices())
    incoming = read_files(sources, picked, skus, calendar)
    outcome = JobOutcome()
    show_files(outcome, files_sheet, incoming.understood)
    if questions := incoming.questions:
        outcome.refusal = Words.joined("\n\n", ["Nothing was imported yet.", *questions])
        outcome.sheet_to_show = sheets.FILES
        return outcome

    outcome.notices += incoming.notices
    outcome.keeps_way_back = True
    outcome.records |= OUTDATED_ADVICE
    taken = _take(outcome, sources, calendar, incoming, skus, counted_on)
    outcome.sum_up(sources, calendar.day, f"took {listed(taken)}.")
    return outcome


def _take(
    outcome: JobOutcome,
    sources: Sources,
    calendar: Calendar,
    incoming: Incoming,
    skus: SkuTable,
    counted_on: date | None,
) -> list[str]:
    """Returns what was taken from which files, in words."""
    taken = []
    on_sheet = sheet_suppliers(sources, skus.time_unit)
    items = incoming_items(incoming, skus)
    count, place = no_count(skus), on_hand_place(skus)
    if items is not None:
        items = with_supplier_names(items, [*incoming.suppliers, on_sheet])
        items = with_missing_stock_as_none(outcome, skus, items)
        names = incoming.names_of(*OF_ITEMS) or incoming.names_of(SALES)
        words, count, place = take_items(outcome, skus, items, names)
        count = replace(count, day=_days_of(count, counted_on, calendar))
        if not all_blank(count.units):
            words += f" with the stock of {count.day.max()},"
        taken.append(f"{words} from {names}")
    sources = take_count(outcome, sources, skus, calendar.today, count, place)
    named = no_texts(0) if items is None else items.suppliers
    if words := take_suppliers(outcome, on_sheet, incoming.suppliers, named):
        taken.append(f"{words} from {incoming.names_of(SUPPLIERS) or 'those'}")
    if incoming.history:
        names = incoming.names_of(SALES)
        _check_locations(sources, skus, incoming.history, names)
        taken.append(take_sales(outcome, sources, calendar, incoming.history, names))
        outcome.records |= date_order_record(incoming.history.date_order)
    if incoming.open_orders:
        tables = [skus] if items is None else [replace(items, columns=items.given), skus]
        words = take_open_orders(outcome, sources, incoming.open_orders, tables, calendar.today)
        taken.append(f"{words} from {incoming.names_of(OPEN_ORDERS)}")
    if incoming.events:
        words = take_events(outcome, sources, incoming.events)
        taken.append(f"{words} from {incoming.names_of(EVENTS)}")
    return taken


def _check_locations(sources: Sources, skus: SkuTable, history: History, name: str) -> None:
    """Sales without a location would take the place of those that each row is planned from."""
    are_by_location = any(skus.keys.places()) and any(place for _, place in sources.ledger.keys)
    if are_by_location and not any(history.keys.places()):
        raise UserError(
            f"Nothing was changed: the SKUs and their sales are by location, and {name} names none."
            " Export it again with the location."
        )


def _days_of(count: NewCount, given: date | None, calendar: Calendar) -> Dates:
    """A line without a day has the latest in the files, or else today."""
    if given or np.isnat(count.day).all():
        return np.full(len(count.day), given or calendar.day, dtype=count.day.dtype)
    return np.where(np.isnat(count.day), np.fmax.reduce(count.day), count.day)
