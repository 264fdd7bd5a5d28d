"""Checks for the unused columns of open orders that may change what is coming."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats
from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.basics.vocabulary import key_of
from xlsolver.tables.layout.amounts import rough_numbers
from xlsolver.tables.layout.column_naming import choice
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import roles_of
from xlsolver.tables.side.cues import holds_codes, is_harmless, names_quantity, speaks_of
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.order_units import is_outstanding

# By the name that the column would get: what it would then be.
_OF_DATES = {"received_date": "the day on which the goods came"}
_OF_NUMBERS = {
    "quantity": "what is still to come",
    "received": "what has come",
    "cancelled": "what was cancelled",
    "conversion_factor": "the number of your units in each",
}


def check_unused_columns(entries: Entries, is_open: Flags, to_come: Floats) -> None:
    """`to_come` is in the file's own units."""
    if entries.is_own_sheet:
        return
    lines = entries.lines
    for place in entries.chooser.unused:
        content = lines.content(place)
        if not lines.pick(place).filled()[is_open].any():
            continue
        if content.holds_dates and not names_quantity(content.header):
            if _may_be_arrival(entries, content):
                _check(entries, place, _OF_DATES)
        elif _may_be_quantity(entries, content):
            values = np.nan_to_num(rough_numbers(lines.pick(place)))
            if not _tells_nothing_new(entries, content.header, values, to_come)[is_open].all():
                _check(entries, place, _OF_NUMBERS)


def _may_be_arrival(entries: Entries, content: Content) -> bool:
    header = content.header
    if "received" in entries.places or is_outstanding(entries.header("quantity")):
        return False
    if speaks_of(header, "received", "actual"):
        return True
    if key_of(header) == "date" or is_harmless(header) or holds_codes(content):
        return False
    is_of_order = speaks_of(header, "order_date") and not speaks_of(header, "receiving")
    return not (is_of_order or speaks_of(header, "planned") or roles_of(header, "open_orders"))


def _may_be_quantity(entries: Entries, content: Content) -> bool:
    header = content.header
    if not content.counts_units or holds_codes(content):
        return False
    if is_outstanding(entries.header("quantity")):
        # What was ordered, received or billed is allowed for already.
        is_ordered = "quantity" in roles_of(header, "open_orders")
        if is_ordered or speaks_of(header, "received", "receiving", "billing"):
            return False
    return names_quantity(header) or not is_harmless(header)


def _tells_nothing_new(entries: Entries, header: str, values: Floats, to_come: Floats) -> Flags:
    """For each line, whether the number is 0, or agrees with what was read."""
    agrees: Flags = values == 0
    if "received" in entries.places:
        received = np.nan_to_num(entries.numbers("received")[0])
        agrees |= (values == received) | (values == to_come)
        if speaks_of(header, "billing"):
            agrees |= values <= received
    if speaks_of(header, "outstanding", "planned") or "quantity" in roles_of(header, "open_orders"):
        agrees |= values == to_come
    return agrees


def _check(entries: Entries, place: int, meanings: dict[str, str]) -> None:
    lines = entries.lines
    ways = [
        Words(f" If it is {meaning}, ", choice(name, place, lines.headers), ".")
        for name, meaning in meanings.items()
    ]
    lines.notices.check(
        f"{lines.title(place)} ({lines.samples(place)}) in {entries.name} is not used, but may"
        " change what is still coming.",
        *ways,
        " If not, ",
        Hint(Option.IGNORE, lines.headers[place], is_text=True),
        ".",
    )
