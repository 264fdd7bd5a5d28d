"""How far each line of an order has got, going by its quantities, ticks and dates."""

import re
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.basics.notices import Hint
from xlsolver.basics.vocabulary import key_of
from xlsolver.basics.words import quoted
from xlsolver.tables.layout.header_units import is_in_packs
from xlsolver.tables.side.cues import names_quantity, speaks_of
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.order_statuses import NO, YES, Fate, fate_of, is_blank
from xlsolver.tables.side.order_units import is_outstanding

# A date has at least so many digits, unless it is written like 1/2/27.
_DIGITS_OF_A_DATE = 5
_SHORT_DATE = re.compile(r"\d{1,2}([./-])\w{1,3}\1\d\d")
# What databases write for no date.
_NULL_DATE = re.compile(r"\b(0000|0001|1753|1899|1900|9999)\b|^[0\W]*$")


class TickColumn(NamedTuple):
    """A column such as Received, whose cells hold units, or a tick or a date for the whole line."""

    # NaN where the cell holds none.
    units: Floats
    is_ticked: Flags
    is_unclear: Flags


class LineProgress(NamedTuple):
    """In the file's own units."""

    # Less what was cancelled. NaN where it cannot be read, and below 0 for a return.
    ordered: Floats
    received: Floats
    is_cancelled: Flags
    is_ticked: Flags
    # Where a day of arrival is all that says how much has come.
    has_arrival_date: Flags
    # By the name of a column: its cells that cannot be read.
    unclear: dict[str, Flags]

    @property
    def may_be_open(self) -> Flags:
        is_settled = (self.received >= self.ordered) | self.is_cancelled | self.is_ticked
        return ~is_settled


def read_progress(entries: Entries) -> LineProgress:
    quantity, _ = entries.amounts("quantity")
    received = _read_marks(entries, "received", Fate.ARRIVED)
    cancelled = _read_marks(entries, "cancelled", Fate.VOID)
    is_cancelled = cancelled.is_ticked
    if _holds_ones_and_zeros(entries, "cancelled"):
        is_cancelled = cancelled.units == 1
    if _holds_ones_and_zeros(entries, "received") and not entries.is_own_sheet:
        _check_ones(entries)

    dates = entries.texts("received_date").tolist()
    has_date = np.array([_is_tick(text, Fate.ARRIVED) for text in dates], dtype=bool)
    # An empty date may be written as "  /  /  ", which has no letters, like a tick.
    has_date &= np.array([bool(key_of(text)) for text in dates], dtype=bool)
    ordered = quantity - np.clip(np.nan_to_num(np.abs(cancelled.units)), 0, np.abs(quantity))
    received_units = np.maximum(np.nan_to_num(received.units), 0)
    if is_outstanding(entries.header("quantity")):
        ordered = quantity
        received_units = np.zeros(len(entries))
        has_date[:] = False
    elif received_units.any():
        _check_same_unit(entries)
    return LineProgress(
        ordered=ordered,
        received=received_units,
        is_cancelled=is_cancelled,
        is_ticked=received.is_ticked,
        has_arrival_date=has_date & np.isnan(received.units),
        unclear={"received": received.is_unclear, "cancelled": cancelled.is_unclear},
    )


def _is_date(text: str) -> bool:
    has_digits = sum(map(str.isdigit, text)) >= _DIGITS_OF_A_DATE or _SHORT_DATE.match(text)
    return bool(has_digits) and not _NULL_DATE.search(text)


def _is_tick(text: str, meaning: Fate) -> bool:
    """Whether a cell says yes for its whole line: by a sign, a date or a word."""
    if is_blank(text):
        return False
    return key_of(text) in YES or _is_date(text) or fate_of(text) is meaning


def _read_marks(entries: Entries, name: str, meaning: Fate) -> TickColumn:
    units, is_text = entries.numbers(name)
    is_ticked = np.zeros(len(entries), dtype=bool)
    is_unclear = np.zeros(len(entries), dtype=bool)
    texts = entries.texts(name)
    for line in np.flatnonzero(is_text).tolist():
        text = texts[line]
        is_ticked[line] = _is_tick(text, meaning)
        is_untouched = fate_of(text) is Fate.COMING and not speaks_of(text, "partial")
        says_no = is_untouched or key_of(text) in NO or _NULL_DATE.search(text)
        is_unclear[line] = not (is_ticked[line] or says_no)
    return TickColumn(units, is_ticked, is_unclear)


def _holds_ones_and_zeros(entries: Entries, name: str) -> bool:
    """Whether a column may say yes and no with 1 and 0."""
    values = set(entries.texts(name).tolist()) - {""}
    return "1" in values and values <= {"0", "1"} and not names_quantity(entries.header(name))


def _check_ones(entries: Entries) -> None:
    header = entries.header("received")
    entries.notices.check(
        f"A 1 under {quoted(header)} in {entries.name} is read as one unit. If it means that the"
        " whole line has come, ",
        Hint.header("status", header),
        ".",
    )


def _check_same_unit(entries: Entries) -> None:
    ordered, received = entries.header("quantity"), entries.header("received")
    if is_in_packs(ordered) != is_in_packs(received):
        entries.notices.check(
            f"{quoted(received)} in {entries.name} is taken to be in the same unit as"
            f" {quoted(ordered)}, though only one of them speaks of packs."
        )
