"""Reads the sales, and joins them to the SKUs."""

from dataclasses import dataclass, replace

import numpy as np

from workbook.loading.exports import Export
from workbook.loading.ledger_records import usual_date_order
from workbook.loading.sheet_sales import joined_to, kept_sales, read_sheet_sales, with_imported_days
from workbook.loading.sources import Sources
from workbook.side_tables import SALES
from xlsolver.basics.arrays import Floats, Ints, as_texts, blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.basics.words import listed, quoted_list
from xlsolver.business.calendar import Calendar
from xlsolver.business.keys import Keys
from xlsolver.business.sales import Sales
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.ledger.findings import join_notices, overlap_words
from xlsolver.tables.ledger.joining import Unjoinable
from xlsolver.tables.ledger.lines_behind import lines_behind
from xlsolver.tables.sales.columns import NAMES
from xlsolver.tables.sales.combining import combined
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import by_period
from xlsolver.tables.sales.reading import GIVEN_NAMES, read_history
from xlsolver.tables.sales.today import until


def read_sales(
    sources: Sources, notices: Notices, calendar: Calendar | None = None, more: tuple[str, ...] = ()
) -> History | None:
    """Those of the sheet and of the files, up to the calendar's day if there is one.

    `more` names what else may be set for this job.
    """
    if exports := sources.exports_of(SALES):
        history = read_exports(sources, notices, calendar, more)
        if calendar is None or not sources.has_sheets or not sources.filled_sheet(SALES):
            return history
        name = listed([export.name for export in exports])
        return _after_the_sheet(history, name, sources, calendar, notices)
    if (on_sheet := read_sheet_sales(sources)) is None:
        return None
    notices += on_sheet.history.notices.about(SALES)
    return _up_to_today(with_imported_days(sources, on_sheet, notices), sources, calendar, notices)


def read_exports(
    sources: Sources, notices: Notices, calendar: Calendar | None, more: tuple[str, ...] = ()
) -> History:
    """The sales of the files alone, of which there is at least one."""
    exports = sources.exports_of(SALES)
    usual_order = usual_date_order(sources.memory)
    histories = []
    for export in exports:
        about = export.name if len(exports) > 1 else ""
        with sources.reading(SALES, about):
            histories.append(history_of(export, more, usual_order))
        notices += notices_of(histories[-1], export).about(about or SALES)
    history = histories[0]
    if len(histories) > 1:
        with sources.reading(SALES):
            history = combined(histories, [export.name for export in exports], notices)
    return _up_to_today(history, sources, calendar, notices)


def _up_to_today(
    history: History, sources: Sources, calendar: Calendar | None, notices: Notices
) -> History:
    history = replace(history, delivery=sources.answers[SALES].get("delivery"))
    with sources.reading(SALES):
        return until(history, calendar, notices) if calendar else history


def _after_the_sheet(
    history: History, name: str, sources: Sources, calendar: Calendar, notices: Notices
) -> History:
    """An export joined to the workbook's own sales as Import would, for this one run."""
    kept = kept_sales(sources, calendar)
    if not kept.ledger.periods:
        return history
    try:
        join = joined_to(kept, history, name, sources, calendar)
    except Unjoinable as error:
        notices.check(error.words, ", so the sales in the workbook are not used.")
        return history
    notices.reading(f"The sales of {name} are joined to those in the workbook.")
    if join.overlap.is_conflict:
        notices.check(f"{overlap_words(join, name)} Those of {name} are used.")
    notices += join_notices(join, name, calendar)
    return replace(kept.history_with(join.ledger, join.is_listed), delivery=history.delivery)


def history_of(
    export: Export, more: tuple[str, ...] = (), usual_order: str | None = None
) -> History:
    """`usual_order` is that of the dates in earlier sales."""
    options = export.whole_reading.for_lines(NAMES, (*GIVEN_NAMES, *more))
    return read_history(export.grid, replace(options, usual_date_order=usual_order), export.name)


def notices_of(history: History, export: Export) -> Notices:
    """The rows that could not be read come last."""
    of_reading = history.notices.of(Level.READING, Level.REMARK, Level.CHECK)
    return Notices([*of_reading, *export.book.notices, *history.notices.of(Level.ERROR)])


@dataclass(frozen=True)
class SalesRows:
    """A table's SKUs, followed by the series that it lacks; and each series' place among them."""

    keys: Keys
    of_series: Ints


def rows_for(history: History, table: SkuTable | None, notices: Notices) -> SalesRows:
    """Matches the series to the table, and says what did not match."""
    if table is None:
        return SalesRows(history.keys, np.arange(len(history.keys)))
    found = table.match(history.keys)
    has_lines = history.has_lines
    in_table, in_sales = table.keys.names(), history.keys.names()
    if found.unknown[has_lines].all():
        raise UserError(
            f"No SKU is in both files. The sales have {quoted_list(in_sales[has_lines], 3)};"
            f" the table has {quoted_list(in_table, 3) or 'none'}."
        )
    contested = zip(in_table[found.contested], table.rows[found.contested], strict=True)
    notices.remark_on(
        "Left alone, as the sales do not say which of its rows is meant",
        as_texts([f"{name} on row {row}" for name, row in contested]),
    )
    row_of_series = found.rows.copy()
    is_matched = row_of_series >= 0
    successor = successors(table)
    _check_successors(table, successor, notices)
    row_of_series[is_matched] = successor[row_of_series[is_matched]]
    is_unsold = ~found.contested & ~np.isin(np.arange(len(table)), row_of_series[has_lines])
    for name in ("discontinued", "replaced_by"):
        is_unsold &= table.text(name) == ""
    notices.remark_on("In the table but not in the sales", in_table[is_unsold])
    notices.remark_on("In the sales but not in the table", in_sales[found.unknown & has_lines])
    if is_unsold.any() and (found.unknown & has_lines).any():
        notices.remark(
            "If one of those was renamed, keep a row for the old name, with the new one under"
            " Replaced by (replaced_by)."
        )

    others = np.flatnonzero(found.rows < 0)
    row_of_series[others] = len(table) + np.arange(len(others))
    return SalesRows(Keys(np.concatenate([in_table, in_sales[others]])), row_of_series)


def successors(table: SkuTable) -> Ints:
    """For each row, the one that takes over its sales: itself, or the last to replace it."""
    successor = np.arange(len(table))
    replaced_by = table.text("replaced_by")
    replaced = np.flatnonzero(replaced_by != "")
    if not len(replaced):
        return successor
    found = table.match(replace(table.keys.take(replaced), skus=replaced_by[replaced])).rows
    successor[replaced[found >= 0]] = found[found >= 0]
    # Each pass doubles the length of the chains that have been followed to their end.
    for _ in range(len(replaced).bit_length()):
        successor = successor[successor]
    return successor


def _check_successors(table: SkuTable, successor: Ints, notices: Notices) -> None:
    if (is_lost := table.text("replaced_by")[successor] != "").any():
        notices.check(
            f"{quoted_list(table.keys.names()[is_lost], 3)}: replaced by a SKU that is not in the"
            " list, or by one that leads back to it. So nothing is ordered for those sales."
        )


def sales_of(history: History, table: SkuTable | None, time_unit: str, notices: Notices) -> Sales:
    by_series = by_period(history, time_unit)
    rows = rows_for(history, table, notices)
    pattern = blanks(len(rows.keys))
    # Totals of a period say nothing of when in it things sell.
    if time_unit == by_series.period and (lines := lines_behind(history)):
        pattern = _pattern(lines.regrouped(rows.keys, rows.of_series), time_unit)
    return Sales(
        keys=history.keys,
        by_series=by_series,
        row_of_series=rows.of_series,
        has_lines=history.has_lines,
        row_keys=rows.keys,
        pattern=pattern,
    )


def _pattern(history: History, time_unit: str) -> Floats:
    pattern = blanks(len(history.keys))
    try:
        fitted = history.fitted(time_unit)
    except ValueError:
        # The history is too short for a pattern, but may still do for a forecast.
        return pattern
    is_measured = ~np.isnan(fitted.pattern_low)
    pattern[fitted.sku[is_measured].astype(np.int64)] = fitted.pattern[is_measured]
    return pattern
