"""A list of events: times out of stock, promotions, and extra orders."""

import re
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Dates, Flags, Floats, Texts, as_texts
from xlsolver.basics.notices import Hint, Words
from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of
from xlsolver.basics.words import quoted, typed
from xlsolver.tables.layout.amounts import DASHES
from xlsolver.tables.side.columns import ReadingRules
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.stock import NO_END
from xlsolver.tables.side.uplifts import read_uplifts

OUT_OF_STOCK, PROMOTION, EXTRA = "out of stock", "promotion", "extra"
EVENT_KINDS = (OUT_OF_STOCK, PROMOTION, EXTRA)
_CHOICES = f"{OUT_OF_STOCK}, {PROMOTION} or {EXTRA}"
_LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_KIND_OF_KEY = {
    key: kind for kind, phrases in VOCABULARY["event_kinds"].items() for key in keys_of(phrases)
}


def event_kind(word: str) -> str:
    """One of EVENT_KINDS, or "" for a word that names none."""
    return _KIND_OF_KEY.get(key_of(word), "")


def _find_columns(entries: Entries) -> None:
    chooser = entries.chooser
    if "event" not in entries.places:
        chooser.missing["event"] = Words(
            f"Add a column headed Event, with {_CHOICES} on each line. If it has one, ",
            Hint.any_header("event"),
            ".",
        )
    # Without its last day, a time out of stock would be taken to last for ever.
    contents = {place: entries.lines.content(place) for place in chooser.unused}
    dated = [place for place, one in contents.items() if not one.is_empty and one.holds_dates]
    if dated and entries.lacks("to"):
        chooser.ask("to", dated, Words("If there is none, ", Hint.no_column("to"), "."))


EVENT_RULES = ReadingRules(find_columns=_find_columns, keeps_unnamed_lines=True)


@dataclass(frozen=True)
class EventLines:
    """An entry for each line of the table."""

    entries: Entries
    # One of EVENT_KINDS, or "".
    kind: Texts
    first_day: Dates
    # NO_END for a time out of stock that still lasts.
    last_day: Dates
    uplift: Floats
    quantity: Floats
    # Each of the others has an error among the entries' notices.
    is_usable: Flags


def read_events(entries: Entries) -> EventLines:
    kind = as_texts([event_kind(word) for word in entries.texts("event").tolist()])
    entries.blame(kind == "", "event", f"which is not {_CHOICES}", f"Type {_CHOICES}.")
    first_day, last_day = _days(entries, kind)
    is_extra, is_promotion = kind == EXTRA, kind == PROMOTION
    quantity, _ = entries.numbers("quantity")
    lacks_quantity = is_extra & ~(quantity > 0)
    entries.blame(
        lacks_quantity, "quantity", "which is no number of units above 0", "Type the extra units."
    )
    _check_decimal_mark(entries, quantity)
    uplift = read_uplifts(entries, is_promotion)
    _check_unused(entries, "uplift", (kind != "") & ~is_promotion, "a promotion")
    _check_unused(entries, "quantity", (kind != "") & ~is_extra, "an extra")
    is_usable = (kind != "") & (first_day <= last_day) & ~lacks_quantity & ~entries.is_shifted
    return EventLines(entries, kind, first_day, last_day, uplift, quantity, is_usable)


def _days(entries: Entries, kind: Texts) -> tuple[Dates, Dates]:
    """Each line's first and last day, with NaT for one that is missing or cannot be read."""
    first_day, last_day = entries.days_together("from", "to")
    entries.blame(entries.texts("from") == "", "from", "", "Type the first day.")
    entries.blame(last_day < first_day, "to", "which is before its first day")
    has_no_end = entries.texts("to") == ""
    entries.blame(has_no_end & (kind == PROMOTION), "to", "", "Type the promotion's last day.")
    last_day = np.where(has_no_end & (kind == EXTRA), first_day, last_day)
    return first_day, np.where(has_no_end & (kind == OUT_OF_STOCK), NO_END, last_day)


def _check_decimal_mark(entries: Entries, quantity: Floats) -> None:
    """An uplift of 2.5 makes the point a decimal mark, also in a quantity of 1.250."""
    texts = entries.texts("quantity")
    for line in np.flatnonzero(quantity < 1000).tolist():
        if _LIKE_THOUSANDS.fullmatch(texts[line]):
            entries.notices.check(
                f"{entries.place_of(line, 'quantity')}: quantity {quoted(texts[line])} is read as"
                f" {typed(quantity[line])}. Type thousands without a mark."
            )


def _check_unused(entries: Entries, name: str, is_other_kind: Flags, owner: str) -> None:
    # An export fills the cells that do not apply with 0.
    is_unused = is_other_kind & ~np.isin(entries.texts(name), ["", "0", *DASHES])
    if is_unused.any():
        cell = entries.place_of(int(is_unused.argmax()), name)
        others = f" and {is_unused.sum() - 1:,} more" if is_unused.sum() > 1 else ""
        entries.notices.check(
            f"{cell}{others}: this {name} is not used, as only {owner} has one. Clear it, or"
            " change the event."
        )
