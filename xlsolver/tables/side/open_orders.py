"""A table of open orders: for each line, what is still to come and what has come."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Dates, Flags, Floats, Ints, factorise
from xlsolver.basics.notices import Hint, Option, Topic
from xlsolver.basics.vocabulary import key_of
from xlsolver.basics.words import counted, quoted
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.layout.kinds import Sorting, lines_that_count
from xlsolver.tables.side.columns import ReadingRules
from xlsolver.tables.side.cues import speaks_of
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.order_columns import find_order_columns
from xlsolver.tables.side.order_doubts import check_unused_columns
from xlsolver.tables.side.order_progress import LineProgress, read_progress
from xlsolver.tables.side.order_statuses import CHARGES, NO_ITEMS, Fate, fates_under
from xlsolver.tables.side.order_units import read_conversion
from xlsolver.tables.side.status_columns import status_places

_VERDICTS = {Fate.COMING: True, Fate.ARRIVED: False, Fate.VOID: False}


@dataclass(frozen=True)
class OpenLines:
    entries: Entries
    # What is still to come, with NaN where that cannot be read; and what has come.
    quantity: Floats
    arrived: Floats
    due_date: Dates
    # NaT where the line does not say.
    arrived_on: Dates
    # Where those two count packs of a size that the file does not give. Else they are our units.
    in_packs: Flags

    def in_units(self, pack_sizes: Floats) -> "OpenLines":
        """With a pack size for each line. A line whose size is NaN stays `in_packs`."""
        is_converted = self.in_packs & (pack_sizes > 0)
        factor = np.where(is_converted, pack_sizes, 1)
        return replace(
            self,
            quantity=self.quantity * factor,
            arrived=self.arrived * factor,
            in_packs=self.in_packs & ~is_converted,
        )


class _Outcome(NamedTuple):
    """The lines that are not coming."""

    is_void: Flags
    has_arrived: Flags


def read_open_orders(entries: Entries) -> OpenLines:
    lines = entries.lines
    progress = read_progress(entries)
    is_void, has_arrived = _sort_lines(entries, progress)
    lines.stop_for_questions()

    is_named = entries.texts("sku") != ""
    is_open = progress.may_be_open & ~is_void & ~has_arrived
    entries.blame(is_open & ~is_named, "sku", "")
    is_open &= is_named
    entries.blame(is_open & np.isnan(progress.ordered), "quantity", "which is no number of units")
    ordered = np.where(is_void, 0, progress.ordered)
    for name, is_unclear in progress.unclear.items():
        entries.blame(is_open & is_unclear, name, "which is neither x nor a number of units")
        ordered[is_open & is_unclear] = np.nan
    arrived = np.where(has_arrived, ordered, np.minimum(progress.received, ordered))
    to_come = np.where(is_open, ordered - arrived, 0)
    if entries.is_own_sheet:
        # A supplier may send more than was ordered.
        arrived = np.where(ordered > 0, np.maximum(arrived, progress.received), arrived)
    conversion = read_conversion(entries, is_open)
    check_unused_columns(entries, is_open, to_come)

    _tell_left_out(entries, (is_void | has_arrived) & is_named)
    if "due_date" not in entries.places:
        lines.notices.check(
            "The open orders have no due dates, so none can be found to be late. If a column has"
            " them, ",
            Hint.any_header("due_date"),
            ".",
        )
    lines.keep(is_named)
    return OpenLines(
        entries,
        quantity=np.where(is_open, to_come * conversion.factor, 0)[is_named],
        arrived=np.nan_to_num(arrived * conversion.factor)[is_named],
        due_date=entries.days("due_date")[0],
        arrived_on=_days_of_arrival(entries),
        in_packs=conversion.in_packs[is_named],
    )


def _days_of_arrival(entries: Entries) -> Dates:
    """A date may also stand as the tick."""
    if entries.is_own_sheet:
        days, _ = entries.days("received_date")
    else:
        days = entries.dates_among("received_date")
    return np.where(np.isnat(days), entries.dates_among("received"), days)


def _ask_about_lines(entries: Entries) -> None:
    _sort_lines(entries, read_progress(entries))


OPEN_ORDER_RULES = ReadingRules(find_order_columns, _ask_about_lines, keeps_unnamed_lines=True)


def _tell_left_out(entries: Entries, is_left_out: Flags) -> None:
    if is_left_out.any():
        count = counted(is_left_out.sum(), "line")
        words = f"Left out, as arrived, cancelled, drafts, returns or no items: {count}."
        entries.notices.reading(words, topic=Topic.ROWS_LEFT_OUT)


def _sort_lines(entries: Entries, progress: LineProgress) -> _Outcome:
    """Adds a question for each column with unknown values on lines that might be coming."""
    is_return = progress.ordered < 0
    is_void = progress.is_cancelled | is_return | _is_no_item(entries)
    has_arrived = progress.is_ticked.copy()
    is_partial = np.zeros(len(entries), dtype=bool)
    fates_by_place = {place: _fates_in(entries, place) for place in status_places(entries)}
    for place in fates_by_place:
        labels, codes = entries.lines.coded(place)
        is_partial |= np.array([speaks_of(one, "partial") for one in labels], dtype=bool)[codes]
    has_arrived |= progress.has_arrival_date & ~is_partial

    is_at_stake = progress.may_be_open & ~is_void & ~has_arrived
    for fates in fates_by_place.values():
        is_at_stake &= ~np.isin(fates, [Fate.VOID, Fate.ARRIVED])
    for place, fates in fates_by_place.items():
        is_known = fates != Fate.UNKNOWN
        counts = _lines_that_are_coming(entries, place, among=is_at_stake | is_known)
        has_arrived |= ~counts & (fates == Fate.ARRIVED)
        is_void |= ~counts & (fates != Fate.ARRIVED)
    return _Outcome(is_void, has_arrived & ~is_void)


def _is_no_item(entries: Entries) -> Flags:
    """Charges in place of a SKU; and, of lines without one, comments and what is called no item."""
    if entries.is_own_sheet:
        return np.zeros(len(entries), dtype=bool)
    skus = entries.texts("sku")
    is_charge = np.array([key_of(sku) in CHARGES for sku in skus.tolist()], dtype=bool)
    is_unnamed = skus == ""
    if "sku" not in entries.places or not is_unnamed.any():
        return is_charge
    is_excused = entries.texts("quantity") == ""
    for place in entries.chooser.unused:
        labels, codes = entries.lines.coded(place)
        is_excused |= np.array([key_of(one) in NO_ITEMS for one in labels], dtype=bool)[codes]
    return is_charge | (is_unnamed & is_excused)


def _fates_in(entries: Entries, place: int) -> Ints:
    """Each line's Fate by this column, unless the user has said otherwise."""
    labels, codes = entries.lines.coded(place)
    header = entries.lines.headers.get(place, "")
    fates = fates_under(header, labels.tolist())
    for answer in entries.options.kinds:
        if squashed(answer.header) == squashed(header):
            answered = [label for label in fates if label.casefold() == answer.value.casefold()]
            fates |= dict.fromkeys(answered, Fate.COMING if answer.equal else Fate.VOID)
    return np.array(list(fates.values()), dtype=np.int64)[codes]


def _lines_that_are_coming(entries: Entries, place: int, among: Flags) -> Flags:
    lines, options = entries.lines, entries.options
    header = lines.headers.get(place, "")
    labels, _ = factorise(lines.pick(place).labels().tolist())
    # The values are judged whole, as their keys have lost the breaks between words.
    verdicts = [_VERDICTS.get(fate) for fate in fates_under(header, labels).values()]
    if entries.is_own_sheet:
        # A planner's own words are no reason to stop, as a line is ticked off under Arrived.
        verdicts = [verdict is not False for verdict in verdicts]
    sorting = Sorting(lambda keys: verdicts, "still coming", options.kinds, options.where)
    counts = lines_that_count(lines, place, among, sorting)
    if not entries.is_own_sheet:
        _check_single_value(entries, place, among)
    return counts


def _check_single_value(entries: Entries, place: int, among: Flags) -> None:
    """One unknown value on all lines is no choice between lines, and so gets no question."""
    lines, options = entries.lines, entries.options
    header = lines.headers.get(place, "")
    values = set(entries.texts_at(place)[among].tolist())
    is_settled = any(squashed(one.header) == squashed(header) for one in options.where)
    if (
        len(values) == 1
        and not is_settled
        and (_fates_in(entries, place)[among] == Fate.UNKNOWN).all()
    ):
        value = values.pop()
        lines.notices.check(
            f"The open orders have {quoted(value)} under {lines.title(place)}, which we do not"
            " know. They are taken to be still coming. If they are, ",
            Hint(Option.INCLUDE, f"{header}={value}", is_text=True),
            ". If not, ",
            Hint(Option.EXCLUDE, f"{header}={value}", is_text=True),
            ".",
        )
