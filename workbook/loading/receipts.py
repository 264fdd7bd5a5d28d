"""What has come, and on which day: the sheet Received, and the lines ticked on Open orders."""

from dataclasses import dataclass

import numpy as np

from workbook.loading.counts import dates_each_count
from workbook.loading.sources import Sources
from workbook.side_tables import OPEN_ORDERS, RECEIVED, SIDE_TABLES
from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Floats, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import quoted_list
from xlsolver.business.keys import Keys
from xlsolver.business.stock import Receipts
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.open_orders import OpenLines

# A SKU may be taken off the list long after its last delivery.
_RECENT_DAYS = 31
_CONVERSIONS = {"unit", "conversion_factor", "base_quantity"}


@dataclass(frozen=True)
class ReceivedLines:
    entries: Entries
    # 0 for a line that was only cancelled.
    units: Floats
    day: Dates


def read_received(sources: Sources, notices: Notices) -> ReceivedLines | None:
    entries = sources.entries(RECEIVED)
    if entries is None:
        return None
    with sources.reading(RECEIVED):
        place_of = {header: place for place, header in entries.lines.headers.items()}
        for column in SIDE_TABLES[RECEIVED].sheet_columns:
            if column.name in ("quantity", "received_date") and column.header not in place_of:
                raise UserError(
                    f"{entries.name} has lost its header {column.header}. Type it again."
                )
            if column.header in place_of:
                entries.places.setdefault(column.name, place_of[column.header])
        units, is_wrong = entries.numbers("quantity")
        entries.blame(is_wrong, "quantity", "which is no number of units")
        days, is_no_day = entries.days("received_date")
        units = np.nan_to_num(units)
        entries.blame((units != 0) & np.isnat(days) & ~is_no_day, "received_date", "")
    notices += sources.notices_of(RECEIVED, entries)
    return ReceivedLines(entries, units, days)


def is_ticked_by_hand(lines: OpenLines, sources: Sources) -> bool:
    """False for another system's list, whose Received holds all that has ever come."""
    entries = lines.entries
    is_ours = entries.is_own_sheet and _CONVERSIONS.isdisjoint(entries.places)
    return is_ours and not sources.exports_of(OPEN_ORDERS)


def days_of_arrival(lines: OpenLines, sources: Sources, today: np.datetime64) -> Dates:
    """For each line. NaT where what has come of it is taken to be in every count."""
    guess = np.full(len(lines.entries), NO_DATE)
    if not dates_each_count(sources) and not sources.exports_of(OPEN_ORDERS):
        # Format 2 takes goods to have come when due, and to be in that day's count.
        guess = np.fmin(lines.due_date, today) - 1
    elif is_ticked_by_hand(lines, sources):
        # So they are in a count of today, and in no earlier one.
        guess[:] = today - 1
    return np.where(np.isnat(lines.arrived_on), guess, lines.arrived_on)


def receipts_of(
    table: SkuTable,
    lines: OpenLines | None,
    sources: Sources,
    today: np.datetime64,
    notices: Notices,
) -> Receipts:
    """`lines` are in the table's units."""
    found: list[tuple[Keys, Floats, Dates]] = []
    if received := read_received(sources, notices):
        found.append((received.entries.keys, received.units, received.day))
    if lines:
        units = np.where(lines.in_packs, 0, lines.arrived)
        found.append((lines.entries.keys, units, days_of_arrival(lines, sources, today)))

    item = np.concatenate([np.zeros(0, np.int64), *(table.match(one[0]).rows for one in found)])
    units = np.concatenate([np.zeros(0), *(one[1] for one in found)])
    days = np.concatenate([np.full(0, NO_DATE), *(one[2] for one in found)])
    has_come: Flags = (item >= 0) & (units != 0)
    names = np.concatenate([no_texts(0), *(one[0].names() for one in found)])
    if (is_lost := (item < 0) & (units != 0) & (days >= today - _RECENT_DAYS)).any():
        notices.check(
            f"Goods received for {quoted_list(names[is_lost], 5)} are in no stock, as"
            " they fit no one row of SKUs. Mend their SKU or location."
        )
    if (is_ahead := has_come & (days > today)).any():
        ahead = quoted_list(names[is_ahead], 5)
        notices.check(
            f"Goods are said to have arrived on a day after today: {ahead}. They are"
            " counted as stock. If they are only due then, put them on Open orders."
        )
    return Receipts(item[has_come], units[has_come], days[has_come])
