"""Lines of a sales file that are marked as no sale: cancellations, drafts, refunds and receipts."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from xlsolver.basics.arrays import Flags
from xlsolver.basics.vocabulary import key_of
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.kinds import Sorting, lines_that_count
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.sales.header_words import is_about_something_else
from xlsolver.tables.sales.kind_words import (
    REVERSAL,
    STOCK_MOVEMENT,
    LineMeaning,
    are_movement_codes,
    are_steps_of_a_sale,
    meanings_of,
)

# These keep a message short.
_STATUSES_LISTED = 3
_SALES_LISTED = 12
# With more values, a column such as "Cancelled at" holds dates, which are not worth listing.
_MOST_CANCELLATION_MARKS = 12


@dataclass
class Marks:
    """What the columns that sort the lines say about the quantities."""

    # Whether goods coming in were told by their kind, so that a sign need not tell them.
    receipts_are_out: bool
    # The lines that take an earlier issue back.
    reversals: Flags


def drop_marked(lines: Lines, columns: Chooser) -> Marks:
    """Leave out the lines that are marked as no sale, and ask about marks that we do not know."""
    marks = Marks(receipts_are_out=False, reversals=np.zeros(len(lines), dtype=bool))
    for place, role in columns.markers.items():
        labels, codes = lines.coded(place)
        meanings = meanings_of([key_of(label) for label in labels.tolist()], role)
        if role == "cancelled" and len(labels) > _MOST_CANCELLATION_MARKS:
            counts = np.array([meaning.counts for meaning in meanings], dtype=bool)[codes]
        else:
            sorting = Sorting(
                verdicts=partial(_verdicts, role=role, header=lines.headers[place]),
                counting_means="sales",
                answers=columns.options.kinds,
                filters=columns.options.where,
            )
            counts = lines_that_count(lines, place, lines.sound, sorting)

        is_movement = np.array([meaning is STOCK_MOVEMENT for meaning in meanings])[codes]
        is_reversal = np.array([meaning is REVERSAL for meaning in meanings])[codes]
        marks.reversals |= is_reversal
        if (((is_movement & ~counts) | is_reversal) & lines.sound).any():
            marks.receipts_are_out = True
        _leave_out(lines, place, role, meanings, ~counts)
        if role != "cancelled":
            _tell_what_counts(lines, place)
    return marks


def _verdicts(keys: list[str], role: str, header: str) -> list[bool | None]:
    meanings = meanings_of(keys, role)
    is_status = role != "status" or are_steps_of_a_sale(meanings) or are_movement_codes(keys)
    if is_status or not is_about_something_else(header):
        return [meaning.counts for meaning in meanings]
    # Any channel or customer counts. One called "Quote" may be no sale, or where a sale began.
    return [None if meaning.counts is False else True for meaning in meanings]


def _leave_out(
    lines: Lines, place: int, role: str, meanings: list[LineMeaning], unwanted: Flags
) -> None:
    """Set the `unwanted` lines aside, with one notice for each reason."""
    labels, codes = lines.coded(place)
    label_is_unwanted = np.bincount(codes[unwanted], minlength=len(labels)) > 0
    wordings = np.array([meaning.wording or "you asked" for meaning in meanings])
    for wording in dict.fromkeys(wordings[label_is_unwanted].tolist()):
        label_has_reason = label_is_unwanted & (wordings == wording)
        evidence = lines.title(place)
        if role != "cancelled":
            statuses = [quoted(label) for label in labels[label_has_reason]]
            evidence += f" is {listed(statuses, _STATUSES_LISTED)}"
        lines.leave_out(label_has_reason[codes], f"{wording} ({evidence})")


def _tell_what_counts(lines: Lines, place: int) -> None:
    """List the kinds that were taken for sales, where a column has several."""
    kinds = [kind for kind in lines.kinds if kind.place == place]
    sales = [
        f"{quoted(kind.value) if kind.value else 'blank'} ({counted(kind.lines, 'line')})"
        for kind in kinds
        if kind.counts
    ]
    if sales and len(kinds) > 1:
        title = lines.title(place)
        lines.notices.reading(f"Counted as sales, under {title}: {listed(sales, _SALES_LISTED)}.")
