"""Whether goods are in a count already, where the day on which they came was not given."""

import numpy as np

from workbook.files.edits import Edit, edited
from workbook.jobs.outcome import Fork, JobOutcome
from workbook.loading.receipts import read_received
from workbook.loading.replies import ForkTopic
from workbook.loading.sources import Sources
from workbook.results.columns import DAY
from workbook.side_tables import RECEIVED
from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Texts
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import quoted_list
from xlsolver.business.keys import Keys
from xlsolver.cells.grid import serials_of
from xlsolver.tables.items.sku_table import SkuTable

DAY_NOT_GIVEN = "Dated when it was entered"
"""The note on a receipt that may have come earlier. Without it, its day is taken as sure."""


def at_lines(days: Dates, skus: SkuTable, lines: Keys) -> Dates:
    """From a day for each SKU, one for each line. NaT where a line has no one SKU."""
    return np.append(days, NO_DATE)[np.maximum(skus.match(lines).rows, -1)]


def may_be_in_count(entered_on: Dates, due: Dates, count_day: Dates) -> Flags:
    """Goods that were not due before an earlier count are taken to have come after it."""
    return (entered_on == count_day) | ((entered_on > count_day) & ~(due >= count_day))


def in_count_fork(names: Texts, count_day: Dates, chosen: Flags) -> Fork:
    return Fork(
        ForkTopic.IN_COUNT,
        f"Are the goods received for {_some(names, chosen)} in the count of"
        f" {count_day[chosen].max()} already?",
        if_yes="leave the stock as counted",
        if_no="add them to it",
    )


def tell_of_added_goods(outcome: JobOutcome, names: Texts, count_day: Dates, chosen: Flags) -> None:
    if chosen.any():
        outcome.notices.check(
            f"The goods for {_some(names, chosen)} are added to the count of"
            f" {count_day[chosen].max()}. If they were counted, give them an earlier day on the"
            " sheet Received."
        )


def _some(names: Texts, chosen: Flags) -> str:
    return quoted_list(dict.fromkeys(names[chosen]), 5)


def settle_receipts(outcome: JobOutcome, sources: Sources, skus: SkuTable, day: Dates) -> Sources:
    """For goods that were received before a new count came in, whose days are `day`."""
    log = read_received(sources, Notices())
    if log is None:
        return sources
    count_day = at_lines(day, skus, log.entries.keys)
    is_added = (log.units > 0) & (log.day >= count_day)
    is_unsure = is_added & np.array([DAY_NOT_GIVEN in one for one in log.entries.texts("note")])
    is_unsure &= may_be_in_count(log.day, log.entries.dates_among("due_date"), count_day)
    is_told = is_unsure | (is_added & (log.day == count_day))
    if not is_told.any():
        return sources
    names = log.entries.keys.names()
    if is_unsure.any() and outcome.choose(sources, in_count_fork(names, count_day, is_unsure)):
        rows, days = log.entries.lines.rows[is_unsure], serials_of(count_day[is_unsure] - 1)
        edits = [Edit(log.entries.places["received_date"], rows, days, number_format=DAY)]
        outcome.write(RECEIVED, edits)
        sources = sources.with_sheet(RECEIVED, edited(log.entries.lines.grid, edits))
        is_told &= ~is_unsure
    tell_of_added_goods(outcome, names, count_day, is_told)
    return sources
