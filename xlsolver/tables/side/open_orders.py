"""A table of open orders: for each line, what is still to come and what has come."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Dates, Flags, Floats, as_texts
from xlsolver.basics.notices import Hint, Topic
from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of
from xlsolver.basics.words import counted
from xlsolver.tables.layout.header_units import is_in_packs
from xlsolver.tables.layout.headers import USUAL, roles_of
from xlsolver.tables.side.entries import Entries

_CLOSED = keys_of(VOCABULARY["open_orders"]["closed"][0])
_VOID = [
    *keys_of(VOCABULARY["no_sale"]["cancelled"]),
    *keys_of(VOCABULARY["no_sale"]["drafts or quotations"]),
]
_NO = ("no", "n", "false", "nein", "non")
# A tick such as ✓ has no letters, and so has the key "".
_YES = ("x", "yes", "y", "true", "ja", "oui", "si", "ok", "")
# A date's key is its digits, and there are at least this many.
_DIGITS_OF_A_DATE = 6


@dataclass(frozen=True)
class OpenLines:
    entries: Entries
    # What is still to come, with NaN where that cannot be read; and what has come.
    quantity: Floats
    arrived: Floats
    due_date: Dates


def read_open_orders(entries: Entries) -> OpenLines:
    lines = entries.lines
    quantity, _ = entries.numbers("quantity")
    statuses = as_texts([key_of(text) for text in entries.texts("status").tolist()])
    is_void = np.isin(statuses, _VOID)
    received, is_ticked, is_unclear = _read_received(entries)
    is_closed = np.isin(statuses, _CLOSED) | is_ticked
    is_unclear &= ~is_closed
    entries.blame(is_unclear, "received", "which is neither x nor a number of units")
    is_unreadable = ~(quantity >= 0)
    entries.blame(is_unreadable & ~is_void & ~is_closed, "quantity", "which is no number of units")

    place = entries.places["quantity"]
    header = lines.headers.get(place, "")
    if is_in_packs(header):
        lines.notices.check(f"{lines.title(place)} counts packs, but is read as units.")
    # A header such as "Outstanding" says that what has come is taken off already.
    if roles_of(header, "open_orders").get("quantity") == USUAL:
        received = np.zeros(len(entries))
    ordered = np.where(is_void, 0, np.where(is_unreadable | is_unclear, np.nan, quantity))
    arrived = np.where(is_closed, ordered, np.clip(received, 0, ordered))

    if (is_void | is_closed).any():
        count = counted((is_void | is_closed).sum(), "line")
        words = f"Left out, as arrived, cancelled or drafts: {count}."
        lines.notices.reading(words, topic=Topic.ROWS_LEFT_OUT)
    if "due_date" not in entries.places:
        lines.notices.check(
            "The open orders have no due dates, so none can be found to be late. If a column has"
            " them, ",
            Hint.any_header("due_date"),
            ".",
        )
    return OpenLines(
        entries,
        quantity=np.where(is_closed, 0, ordered - arrived),
        arrived=np.nan_to_num(arrived),
        due_date=entries.days("due_date")[0],
    )


def _read_received(entries: Entries) -> tuple[Floats, Flags, Flags]:
    """The units that have come; where a tick or a date says that all has; and where neither."""
    units, is_text = entries.numbers("received")
    marks = as_texts([key_of(text) for text in entries.texts("received").tolist()])
    is_date = np.array([one.isdecimal() and len(one) >= _DIGITS_OF_A_DATE for one in marks], bool)
    is_ticked = is_text & (is_date | np.isin(marks, [*_YES, *_CLOSED]))
    return np.nan_to_num(units), is_ticked, is_text & ~is_ticked & ~np.isin(marks, _NO)
