"""Joins a sales export to the workbook's ledger, and shows its totals on the sheet Sales."""

import numpy as np

from workbook.jobs.importing.sales_cells import show_sales, show_totals
from workbook.jobs.outcome import Fork, JobOutcome
from workbook.loading import sheets
from workbook.loading.kept_sales import KeptSales, is_cut_short
from workbook.loading.ledger_records import ledger_changes
from workbook.loading.replies import ForkTopic
from workbook.loading.sheet_sales import OtherSkus, joined_to, kept_sales, shares_no_sku
from workbook.loading.sources import Sources
from workbook.side_tables import SALES
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import counted
from xlsolver.business.calendar import Calendar
from xlsolver.tables.ledger.blocks import Ledger
from xlsolver.tables.ledger.findings import days_in_words, join_notices, overlap_words
from xlsolver.tables.ledger.joining import Join, Unjoinable
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import by_period, doubts_about


def take_sales(
    outcome: JobOutcome, sources: Sources, calendar: Calendar, history: History, name: str
) -> str:
    """`name` is what to call the export. Returns what was done, in words."""
    kept = kept_sales(sources, calendar)
    try:
        join = _joined(outcome, kept, history, name, sources, calendar)
    except Unjoinable as error:
        _ask_to_start_afresh(outcome, sources, kept, history, error)
        if not history.dated:
            return _take_undated(outcome, sources, history, name)
        kept = KeptSales(Ledger())
        join = joined_to(kept, history, name, sources, calendar)
    else:
        _ask_about_paste(outcome, sources, kept)
    if not sources.memory.is_kept and join.is_by_day:
        # Format 2 keeps no days. This refuses an export that makes no whole period.
        by_period(history, join.ledger.period)

    outcome.records |= ledger_changes(sources.ledger, join.ledger)
    outcome.notices += join_notices(join, name, calendar)
    taken = f"the sales of {days_in_words(join.days[0], join.days[-1])} from {name}"
    if not kept.periods_to_show(join.ledger):
        outcome.notices.remark(f"The sheet Sales shows them once a {join.ledger.period} is whole.")
        return taken
    show_sales(outcome, sources.needed_sheet(SALES), kept, join)
    totals = by_period(kept.history_with(join.ledger, join.is_listed), sources.time_unit)
    outcome.put_date(sources, sheets.SALES_END, totals.last_day)
    outcome.notices += doubts_about(totals, calendar.day)
    known = (~np.isnan(totals.units).all(axis=0)).sum()
    return f"{taken}, which makes {counted(known, totals.period)} in all"


def _joined(
    outcome: JobOutcome,
    kept: KeptSales,
    history: History,
    name: str,
    sources: Sources,
    calendar: Calendar,
) -> Join:
    """Added to the sales that it overlaps, or in their place, as the planner says."""
    try:
        join = joined_to(kept, history, name, sources, calendar)
    except OtherSkus:
        fork = Fork(
            ForkTopic.REPLACE_SALES,
            f"No SKU of {name} is on the sheet Sales. Is it the whole history?",
            if_yes="replace all the sales that are there",
            if_no="add it to them",
        )
        if outcome.choose(sources, fork):
            raise
    else:
        if shares_no_sku(kept, join):
            outcome.ask(f"No SKU of {name} is on the sheet Sales. They will be added to it.")
            return joined_to(kept, history, name, sources, calendar, adds=True)
        if not join.overlap.is_conflict and not _is_said_to_add(sources, join):
            return join
        fork = Fork(
            ForkTopic.REPLACE_SALES,
            f"{overlap_words(join, name)} Are they the same sales, corrected?",
            if_yes="replace them",
            if_no="add them, as those of another branch",
        )
        if outcome.choose(sources, fork):
            return join
    return joined_to(kept, history, name, sources, calendar, adds=True)


def _is_said_to_add(sources: Sources, join: Join) -> bool:
    """Unasked, as by --add. Lines that are all there already are still not added again."""
    says_add = (sources.replies or {}).get(ForkTopic.REPLACE_SALES) is False
    return says_add and join.overlap.units_changed > 0


def _ask_to_start_afresh(
    outcome: JobOutcome, sources: Sources, kept: KeptSales, history: History, why: Unjoinable
) -> None:
    grid = sources.needed_sheet(SALES)
    if isinstance(why, OtherSkus) or not sheets.has_lines(grid, SALES):
        return
    if is_cut_short(kept.ledger, len(np.unique(history.seconds))):
        earlier = counted(len(kept.ledger.periods), kept.ledger.period)
        raise UserError(
            f"Nothing was changed. {why}, so it cannot be joined to the {earlier} that are there."
            f" Export the sales by the day. Or, to start afresh, clear the sheet {grid.sheet}."
        )
    outcome.ask(f"{why}. What the sheet {grid.sheet} holds now will be replaced.")


def _ask_about_paste(outcome: JobOutcome, sources: Sources, kept: KeptSales) -> None:
    """A sheet that Import did not lay out is written anew."""
    grid = sources.needed_sheet(SALES)
    if kept.sheet or not sheets.has_lines(grid, SALES):
        return
    fate = "added up by the period" if kept.has_paste else "replaced"
    outcome.ask(f"What the sheet {grid.sheet} holds now will be {fate}.")


def _take_undated(outcome: JobOutcome, sources: Sources, history: History, name: str) -> str:
    """Periods without a year have no place in the ledger."""
    totals = by_period(history, sources.time_unit)
    show_totals(outcome, sources.needed_sheet(SALES), history.keys, totals)
    outcome.records |= ledger_changes(sources.ledger, Ledger())
    return f"{totals} of sales from {name}"
