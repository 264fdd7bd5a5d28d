"""The columns of open orders that a known header alone does not settle."""

from collections.abc import Callable

import numpy as np

from xlsolver.basics.vocabulary import key_of, words_of
from xlsolver.tables.layout import groups
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.header_units import is_in_packs, without_packs
from xlsolver.tables.layout.headers import roles_of
from xlsolver.tables.side.cues import is_harmless, names_quantity, speaks_of
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.order_units import is_known_unit, is_outstanding
from xlsolver.tables.side.status_columns import find_status_columns

# What each line has for itself, so that a blank is never the value of the line above.
_OF_ONE_LINE = (
    "sku",
    "quantity",
    "received",
    "cancelled",
    "unit",
    "stock_unit",
    "conversion_factor",
    "base_quantity",
    "pack_size",
)


def find_order_columns(entries: Entries) -> None:
    if not entries.is_own_sheet:
        _take(entries, "received", _is_received_quantity)
        _take(entries, "cancelled", _is_cancelled_quantity)
        _take(entries, "cancelled", _is_cancellation_date)
        _take(entries, "quantity", _is_open_quantity)
        _take(entries, "quantity", _is_quantity_in_packs)
        _take(entries, "received_date", _is_actual_date)
        _take(entries, "due_date", _is_planned_date)
        _take(entries, "unit", _holds_units)
        if "unit" in entries.places:
            # Without a unit of purchase beside it, this header is the stock on hand.
            _take(entries, "base_quantity", lambda one: key_of(one.header) == "stockqty")
        # What was billed has come, for all that a file without receipts can tell.
        _take(entries, "received", _is_billed_quantity)
        _take_receipt_date(entries)
        _carry_down_from_first_lines(entries)
    find_status_columns(entries)


def _take(entries: Entries, name: str, fits: Callable[[Content], bool]) -> None:
    """Give a name the one unused column that fits. Several are left for a question or a Check."""
    if not entries.lacks(name):
        return
    fitting = [place for place in entries.chooser.unused if fits(entries.lines.content(place))]
    if len(fitting) == 1:
        entries.places[name] = fitting[0]


def _is_quantity_of(content: Content, cue: str) -> bool:
    header = content.header
    if not (names_quantity(header) and speaks_of(header, cue)):
        return False
    is_qualified = speaks_of(header, "negation", "planned") or "base" in words_of(header)
    return content.counts_units and not is_qualified


def _is_received_quantity(content: Content) -> bool:
    return _is_quantity_of(content, "received")


def _is_cancelled_quantity(content: Content) -> bool:
    return _is_quantity_of(content, "cancelled")


def _is_billed_quantity(content: Content) -> bool:
    return _is_quantity_of(content, "billing")


def _is_open_quantity(content: Content) -> bool:
    header = content.header
    return names_quantity(header) and is_outstanding(header) and content.counts_units


def _is_quantity_in_packs(content: Content) -> bool:
    """As under "Cases" or "Cartons ordered"."""
    if not is_in_packs(content.header) or "per" in words_of(content.header):
        return False
    rest = without_packs(" ".join(words_of(content.header))).strip()
    return content.counts_units and (not rest or "quantity" in roles_of(rest, "open_orders"))


def _is_date_of(content: Content, *cues: str) -> bool:
    return speaks_of(content.header, *cues) and not content.is_empty and content.holds_dates


def _is_cancellation_date(content: Content) -> bool:
    return _is_date_of(content, "cancelled")


def _is_actual_date(content: Content) -> bool:
    header = content.header
    if speaks_of(header, "planned", "negation", "paperwork", "billing"):
        return False
    is_actual_arrival = speaks_of(header, "actual") and speaks_of(header, "receiving")
    return _is_date_of(content, "received") or (
        is_actual_arrival and _is_date_of(content, "actual")
    )


def _is_planned_date(content: Content) -> bool:
    is_of_arrival = speaks_of(content.header, "receiving")
    return is_of_arrival and _is_date_of(content, "planned")


def _take_receipt_date(entries: Entries) -> None:
    """Some systems mean the planned day by it. Beside a due date, it is the actual one."""

    def is_receipt_date(content: Content) -> bool:
        return key_of(content.header) == "receiptdate"

    _take(entries, "received_date" if "due_date" in entries.places else "due_date", is_receipt_date)


def _holds_units(content: Content) -> bool:
    values = set(content.labels[content.filled].tolist())
    if not values or is_harmless(content.header) or content.is_flag:
        return False
    return all(map(is_known_unit, values))


def _carry_down_from_first_lines(entries: Entries) -> None:
    """An export may give an order's number, status and date on its first line alone."""
    lines, places = entries.lines, entries.places
    of_one_line = {places[name] for name in _OF_ONE_LINE if name in places}
    anchor = places.get("reference", min(lines.headers))
    if anchor in of_one_line or not len(lines):
        return
    references = entries.texts_at(anchor)
    is_unnumbered = references == ""
    if is_unnumbered[0]:
        return
    is_repeated = np.append(False, references[1:] == references[:-1])
    follows = is_unnumbered if is_unnumbered.any() else is_repeated
    if not follows.any():
        return

    carried = []
    for place in lines.headers.keys() - of_one_line:
        is_filled = lines.pick(place).filled()
        if is_filled[follows].any() or not is_filled.any():
            continue
        # Where each line has its number, a value on some first lines only is about those lines.
        is_of_order = is_filled[~follows].all() and place != places.get("received_date")
        if is_unnumbered.any() or is_of_order:
            carried.append(place)
    # Blanks in the order's number alone are omissions, and no layout.
    if carried != [anchor]:
        for place in sorted(carried):
            groups.carry_down(lines, place, follows)
