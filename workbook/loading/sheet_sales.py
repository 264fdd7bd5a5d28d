"""Reads the sheet Sales, whatever it holds, and joins an export to it."""

from dataclasses import dataclass, replace

import numpy as np

from workbook.loading.kept_sales import KeptSales, is_cut_short
from workbook.loading.sales_sheet import SalesSheet
from workbook.loading.sources import Sources
from workbook.side_tables import SALES
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices, Words
from xlsolver.basics.words import counted
from xlsolver.business.calendar import Calendar
from xlsolver.tables.ledger.blocks import Ledger
from xlsolver.tables.ledger.joining import Join, Unjoinable, joined
from xlsolver.tables.sales.columns import NAMES
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import by_period
from xlsolver.tables.sales.reading import GIVEN_NAMES, read_history
from xlsolver.tables.sales.today import until

# Without a ledger to compare it with, a pasted history this short gets a Check.
_FEW_PERIODS = 4


class OtherSkus(Unjoinable):
    """A whole history that shares no SKU with the workbook's."""


@dataclass(frozen=True)
class SheetSales:
    history: History
    # None where it is not laid out by Import.
    layout: SalesSheet | None


def read_sheet_sales(sources: Sources) -> SheetSales | None:
    if (grid := sources.filled_sheet(SALES)) is None:
        return None
    layout = SalesSheet.of(grid, sources.ledger, sources.time_unit)
    try:
        with sources.reading(SALES):
            if layout:
                return SheetSales(layout.history(), layout)
            options = sources.sheet_options(SALES, NAMES, GIVEN_NAMES)
            return SheetSales(read_history(grid, options), None)
    except UserError as error:
        if layout or not sources.ledger.periods:
            raise
        raise UserError(error.words, "\n\n", _paste_words(sources)) from None


def _paste_words(sources: Sources) -> str:
    words = (
        "A paste on the sheet Sales takes the place of all sales, so it needs the whole history."
    )
    if periods := len(sources.ledger.periods):
        earlier = counted(periods, sources.ledger.period)
        return f"{words} Import the export instead, which also brings back the earlier {earlier}."
    return f"{words} To add the latest sales to it, click Import."


def with_imported_days(sources: Sources, on_sheet: SheetSales, notices: Notices) -> History:
    """The sheet's history, for a forecast."""
    history, stored = on_sheet.history, sources.ledger
    if stored.periods or (sources.has_sheets and not on_sheet.layout):
        _doubt_paste(sources, on_sheet, notices)
    if on_sheet.layout and stored.days:
        return replace(history, ledger=KeptSales.of(stored, on_sheet.layout, history).ledger)
    return history


def _doubt_paste(sources: Sources, on_sheet: SheetSales, notices: Notices) -> None:
    count = _count_periods(sources, on_sheet)
    is_short = count < _FEW_PERIODS and not on_sheet.layout
    if is_short or is_cut_short(sources.ledger, count):
        period = on_sheet.history.step.unit or sources.time_unit
        notices.check(f"The sales cover only {counted(count, period)}. {_paste_words(sources)}")


def _count_periods(sources: Sources, on_sheet: SheetSales) -> int:
    if on_sheet.layout:
        return len(on_sheet.layout.places)
    try:
        return by_period(on_sheet.history, sources.time_unit).count
    except UserError:
        return 0


def kept_sales(sources: Sources, calendar: Calendar) -> KeptSales:
    """What an export can be joined to. A paste that cannot be read is not among it."""
    stored = sources.ledger
    try:
        on_sheet = read_sheet_sales(sources)
    except UserError:
        if SalesSheet.of(sources.needed_sheet(SALES), stored, sources.time_unit):
            raise
        return KeptSales(stored, is_restored=True)
    if on_sheet is None:
        # To clear the sheet is to start afresh. Days that make no period yet were never on it.
        has_periods = any(not block.lacks_file for block in stored.periods.values())
        return KeptSales(Ledger() if has_periods else stored)
    if on_sheet.layout:
        _refuse_unclear_rows(on_sheet.history)
        kept = KeptSales.of(stored, on_sheet.layout, on_sheet.history)
        if len(np.unique(kept.series)) == len(kept.series):
            return kept
    is_restored = is_cut_short(stored, _count_periods(sources, on_sheet))
    ledger = stored if is_restored else Ledger()
    try:
        pasted = replace(on_sheet.history, delivery=sources.answers[SALES].get("delivery"))
        pasted = until(pasted, calendar, Notices())
        join = joined(ledger, pasted, "the sheet Sales", sources.time_unit, calendar, adds=False)
    except UserError:
        return KeptSales(ledger, is_restored=is_restored)
    return KeptSales(join.ledger, is_restored=is_restored, has_paste=True)


def _refuse_unclear_rows(history: History) -> None:
    """Such a row would be taken for a new SKU's, and stand twice."""
    if errors := history.notices.of(Level.ERROR):
        faults = Words.joined("\n", [error.words for error in errors])
        raise UserError("Nothing was changed. Mend the sheet Sales first.\n", faults)


def joined_to(
    kept: KeptSales,
    history: History,
    name: str,
    sources: Sources,
    calendar: Calendar,
    adds: bool = False,
) -> Join:
    """Raises Unjoinable if the export is of other periods, or of another business."""
    join = joined(kept.ledger, history, name, sources.time_unit, calendar, adds)
    periods = len(join.timeline.between(join.days[0], join.days[-1]))
    # A short export of other SKUs can only be a new part of the range.
    may_replace = not adds and not is_cut_short(kept.ledger, periods)
    if may_replace and shares_no_sku(kept, join):
        raise OtherSkus(f"No SKU of {name} is on the sheet Sales")
    return join


def shares_no_sku(kept: KeptSales, join: Join) -> bool:
    """Whether there are sales already, and all of them of other SKUs than the export's."""
    listed = {join.ledger.keys[series][0] for series in np.flatnonzero(join.is_listed)}
    return bool(kept.ledger.periods) and listed.isdisjoint(sku for sku, _ in kept.ledger.keys)
