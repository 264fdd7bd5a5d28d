"""A table of open orders, a stock count, and a list of stock-outs."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Dates, Floats
from xlsolver.basics.notices import Hint, Topic
from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of
from xlsolver.basics.words import counted
from xlsolver.cells.grid import Grid
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.layout.headers import USUAL, is_in_packs, roles_of
from xlsolver.tables.side.entries import Entries

# For each kind: the columns that it needs, and those that it may have.
OPEN_ORDER_NAMES = (
    ("sku", "quantity"),
    ("due_date", "location", "supplier", "reference", "received", "status"),
)
STOCK_COUNT_NAMES = (("sku", "on_hand"), ("location",))
STOCK_OUT_NAMES = (("sku", "from", "to"), ("location",))
_CLOSED = set(keys_of(VOCABULARY["open_orders"]["closed"][0]))
_VOID = {key for phrases in list(VOCABULARY["no_sale"].values())[:2] for key in keys_of(phrases)}
_NO = ("no", "n", "false", "nein", "non")
_YES = ("x", "yes", "y", "true", "ja", "oui", "si", "ok", "")


@dataclass
class OpenLines:
    entries: Entries
    # What is still to come, with NaN where that cannot be read; and what has come.
    quantity: Floats
    arrived: Floats
    due_date: Dates


def read_open_orders(grid: Grid, options: LineOptions) -> OpenLines:
    entries = Entries(grid, "open_orders", *OPEN_ORDER_NAMES, options)
    lines, place = entries.lines, entries.places["quantity"]
    quantity, _ = entries.numbers("quantity")
    states = [key_of(text) for text in entries.texts("status").tolist()]
    void, closed = (np.array([s in words for s in states], bool) for words in (_VOID, _CLOSED))
    received, is_text = entries.numbers("received")
    marks = np.array([key_of(text) for text in entries.texts("received").tolist()], dtype=object)
    is_date = is_text & np.array([mark.isdecimal() and len(mark) > 5 for mark in marks], bool)
    closed |= is_date | (is_text & np.isin(marks, [*_YES, *_CLOSED]))
    unclear = is_text & ~closed & ~np.isin(marks, _NO)
    entries.blame(unclear, "received", "which is neither x nor a number of units")
    entries.blame(~(quantity >= 0) & ~void & ~closed, "quantity", "which is no number of units")
    header = lines.headers.get(place, "")
    if is_in_packs(header):
        lines.notices.check(f"{lines.title(place)} counts packs, but is read as units.")
    is_net = roles_of(header, "open_orders").get("quantity") == USUAL
    ordered = np.where(void, 0, np.where((quantity >= 0) & ~unclear, quantity, np.nan))
    arrived = np.where(closed, ordered, np.clip(np.nan_to_num(received) * (not is_net), 0, ordered))
    if (void | closed).any():
        count = counted((void | closed).sum(), "line")
        lines.notices.reading(
            f"Left out, as arrived, cancelled or drafts: {count}.", topic=Topic.ROWS_LEFT_OUT
        )
    if "due_date" not in entries.places:
        lines.notices.check(
            "The open orders have no due dates, so none can be found to be late. If a column has"
            " them, ",
            Hint.any_header("due_date"),
            ".",
        )
    still_open = np.where(closed, 0, ordered - arrived)
    return OpenLines(entries, still_open, np.nan_to_num(arrived), entries.days("due_date")[0])


def read_stock_count(grid: Grid, options: LineOptions) -> tuple[Entries, Floats]:
    entries = Entries(grid, "stock_count", *STOCK_COUNT_NAMES, options)
    stock, _ = entries.numbers("on_hand")
    entries.blame(np.isnan(stock), "on_hand", "which is no number of units")
    return entries, stock


def read_stock_outs(grid: Grid, options: LineOptions) -> tuple[Entries, Dates, Dates]:
    """Both days count. A blank `to` is a stock-out that still lasts."""
    entries = Entries(grid, "stock_outs", *STOCK_OUT_NAMES, options)
    (first, no_first), (last, no_last) = entries.days("from"), entries.days("to")
    entries.blame(np.isnat(first) & ~no_first, "from", "")
    entries.blame(last < first, "to", "which is before the stock-out began")
    lasting = np.isnat(last) & ~no_last
    return entries, first, np.where(lasting, np.datetime64("2999-01-01"), last)
