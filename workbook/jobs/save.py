"""Save purchase orders: the lines on Order today become papers to send, and open orders."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from workbook.files.edits import Edit
from workbook.jobs.catching_up import catch_up
from workbook.jobs.order import order_today
from workbook.jobs.outcome import Clearing, Fork, JobOutcome, Way
from workbook.jobs.saved_lines import KnownOrders, enter_lines, lines_as_saved
from workbook.loading.advice import SavedLines, has_news, saved_lines, saved_record
from workbook.loading.loader import Loaded, load
from workbook.loading.purposes import TO_SAVE
from workbook.loading.replies import ForkTopic
from workbook.loading.sheets import ORDER_TODAY
from workbook.loading.sources import Sources
from workbook.orders.edited_lines import edited_lines
from workbook.orders.lines import OrderLines, first_day_of
from workbook.orders.order_sheet import OrderSheet, shown_record
from workbook.orders.sheet_columns import HALF_A_CENT, ORDER_COLUMNS
from xlsolver.basics.arrays import Flags
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.cells.grid import Area, serials_of

# The macros of format 2 cannot ask before the file is written, and so refuse only older advice.
_DAYS_GOOD_IN_FORMAT_2 = 7


def save_orders(sources: Sources, today: date, target: Path) -> JobOutcome:
    """`target` is a free name for the file of purchase orders."""
    outcome = JobOutcome()
    sheet, loaded, known, lines = _read(sources, today)
    before = saved_lines(sources.memory)
    if before is None:
        before = _saved_by_the_sheet(sheet, lines)

    is_new = ~np.isin(lines.reference, [key.reference for key in before])
    is_advised = is_new & (lines.quantity > 0) & (sheet.numbers("Advised") > 0)
    if is_advised.any() and (fork := _if_outdated(sheet, loaded, sources)):
        if not outcome.choose(sources, fork):
            return order_today(sources, today)
        lines = _sent_today(lines, is_new, sheet, np.datetime64(today, "D"))

    after = lines_as_saved(lines)
    changed = [key for key in before | after if before.get(key) != after.get(key)]
    if not changed:
        summary = "these orders are saved already." if after else "nothing to save."
        outcome.sum_up(sources, today, summary, ORDER_TODAY)
        return outcome
    references = list(dict.fromkeys(key.reference for key in changed))
    amended = {key.reference for key in before}.intersection(references)
    known.refuse_arrived(changed)
    if sources.memory.is_kept:
        known.refuse_outdated(before, after, amended)
    sources = enter_lines(outcome, sources, known, lines, before, after, changed)
    catch_up(outcome, sources, today)
    _mark_as_saved(outcome, sheet, lines)
    outcome.records |= saved_record(after)
    outcome.records |= shown_record(lines)

    # An order with one changed line is sent again whole.
    is_sent = np.isin(lines.reference, references)
    to_send = replace(lines, quantity=np.where(is_sent, lines.quantity, 0.0))
    summary = _send(outcome, to_send, amended, today, target)
    outcome.sum_up(sources, today, summary, ORDER_TODAY)
    return outcome


def edits_to_save(sources: Sources, today: date) -> OrderLines | None:
    """The lines on the sheet, if the planner has changed them and they are still today's."""
    if not OrderSheet.of(sources.needed_sheet(ORDER_TODAY)).has_unsaved_edits(sources.memory):
        return None
    sheet, loaded, _, lines = _read(sources, today)
    return None if _if_outdated(sheet, loaded, sources) else lines


def _read(sources: Sources, today: date) -> tuple[OrderSheet, Loaded, KnownOrders, OrderLines]:
    sheet = OrderSheet.of(sources.needed_sheet(ORDER_TODAY))
    loaded = load(sources, TO_SAVE, sources.calendar(today), Notices())
    known = KnownOrders.of(sources, loaded.table)
    return sheet, loaded, known, edited_lines(sheet, loaded, known.suppliers)


def _saved_by_the_sheet(sheet: OrderSheet, lines: OrderLines) -> SavedLines:
    """Format 2 remembers only each row's quantity."""
    return lines_as_saved(replace(lines, quantity=np.nan_to_num(sheet.numbers("Saved"))))


def _if_outdated(sheet: OrderSheet, loaded: Loaded, sources: Sources) -> Fork | None:
    made_on, today = first_day_of(sheet.texts("Reference")), loaded.business.calendar.today
    if sources.replies is None:
        if made_on < today - _DAYS_GOOD_IN_FORMAT_2:
            raise UserError(f"Nothing was saved: this advice is of {made_on}. Click Order today.")
        return None
    if made_on < today:
        why = f"This advice is of {made_on}"
    elif has_news(sources, loaded.business, sheet.texts("Reference")):
        why = "The stock, sales, open orders, events or lead times have changed since this advice"
    else:
        return None
    return Fork(
        ForkTopic.OLD_ADVICE,
        f"{why}, and Order today may now give other quantities. Save it all the same?",
        if_yes="save it as it stands",
        if_no="run Order today again",
    )


def _sent_today(
    lines: OrderLines, is_new: Flags, sheet: OrderSheet, today: np.datetime64
) -> OrderLines:
    """Goods that are ordered later come so much later."""
    is_late = is_new & (lines.order_date < today) & (sheet.texts("Arrival date") != "")
    delay = np.where(is_late, today - lines.order_date, np.timedelta64(0, "D"))
    return replace(
        lines, order_date=lines.order_date + delay, arrival_date=lines.arrival_date + delay
    )


def _send(
    outcome: JobOutcome, lines: OrderLines, amended: set[str], today: date, target: Path
) -> str:
    """Returns the summary."""
    # Only this job needs openpyxl, which is slow to load.
    from workbook.purchase_order.pages import purchase_orders

    sent = set(lines.reference[lines.quantity > 0])
    if withdrawn := sorted(amended - sent):
        outcome.notices.check(f"Nothing is left of {listed(withdrawn)}. Tell the supplier.")
    outcome.notices += _against_terms(lines)
    if not sent:
        return "the struck lines are taken off Open orders."
    outcome.documents[target] = purchase_orders(lines, today, amended)
    orders = counted(len(sent), "purchase order")
    if amended & sent:
        orders += f" ({len(amended & sent):,} amended)"
    return f"saved {orders} worth {lines.value.sum():,.2f} in {target.name}, and on Open orders."


def _mark_as_saved(outcome: JobOutcome, sheet: OrderSheet, lines: OrderLines) -> None:
    """A line that the planner added then shows what was filled in for it."""
    has_quantity = lines.quantity > 0
    lacks_cost = np.flatnonzero(has_quantity & (sheet.texts("Unit cost") == ""))
    formulas = sheet.formulas_of(lines, sheet.rows, lacks_cost)
    for row in sheet.rows[lacks_cost].tolist():
        areas = (Area(row, edit.place, row, edit.place) for edit in formulas)
        outcome.steps += [Clearing(ORDER_TODAY, area) for area in areas]
    outcome.write(ORDER_TODAY, formulas, Way.FORMULAS)

    everywhere = np.ones(len(lines), dtype=bool)
    columns = {
        "Saved": (lines.quantity, everywhere),
        "Lines": (np.full(len(lines), float(len(lines))), everywhere),
        "Reference": (lines.reference, everywhere),
        "Supplier": (lines.supplier, lines.supplier != sheet.texts("Supplier")),
        "Order date": (serials_of(lines.order_date), has_quantity),
        "Arrival date": (serials_of(lines.arrival_date), has_quantity),
    }
    for header, (cells, is_written) in columns.items():
        code = ORDER_COLUMNS[header].number_format
        edit = Edit(
            sheet.places[header], sheet.rows[is_written], cells[is_written], number_format=code
        )
        outcome.write(ORDER_TODAY, [edit])


def _against_terms(lines: OrderLines) -> Notices:
    doubts = Notices()
    packs = lines.quantity / lines.figure("pack_size")
    names = lines.items.keys.names()[lines.item]
    for name in names[np.abs(packs - packs.round()) > 1e-6]:
        doubts.check(f"{name} is not in whole packs.")
    usual = lines.text("supplier")
    is_elsewhere = (lines.quantity > 0) & (lines.supplier != usual) & (usual != "")
    for line in np.flatnonzero(is_elsewhere).tolist():
        doubts.check(
            f"{quoted(names[line])} is ordered from {lines.supplier[line]}, at the cost and for the"
            f" day shown. Its usual supplier is {usual[line]}."
        )
    minimums = np.where(is_elsewhere, np.nan, lines.figure("min_order_value"))
    for reference in dict.fromkeys(lines.reference[lines.quantity > 0].tolist()):
        is_in_order = lines.reference == reference
        gap = np.fmax.reduce(minimums[is_in_order]) - lines.value[is_in_order].sum()
        if gap > HALF_A_CENT:
            supplier = lines.supplier[is_in_order][0]
            doubts.check(f"The order to {supplier} is {gap:,.2f} below its minimum.")
    return doubts
